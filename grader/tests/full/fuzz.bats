#!/usr/bin/env bats
# A brief run of libFuzzer on each reader. `make fuzz FUZZ_SECONDS=300` is the long one.
load ../helpers

@test "no reader fails in a few seconds of fuzzing" {
    readers=$(make -s -C "$ROOT" print-FUZZ_READERS)
    run -0 make -C "$ROOT" fuzz FUZZ_SECONDS=5 PART="$readers"
    for reader in $readers; do
        grep -qE "^$reader +no fault in [1-9][0-9]+ inputs" <<<"$output"
    done
}
