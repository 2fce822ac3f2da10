#!/usr/bin/env bats
# The verdict on every locking fault and style of CS2106's ex5 is the same under 20 seeds, whatever the machine does.
load ../helpers

setup_file() {
    local patch name
    solution cs2106 "$BATS_FILE_TMPDIR/right/reference"
    for patch in "$ROOT"/testcases/cs2106/alternatives/ex5-*.patch; do
        name=$(basename "$patch" .patch)
        solution cs2106 "$BATS_FILE_TMPDIR/right/$name" "alternatives/$name"
        [[ $name == ex5-impress-* ]] || rm "$BATS_FILE_TMPDIR/right/$name/ex5/ex5_impress.c"
    done
}

# audit_locking COMMAND...: runs under a prefix such as taskset. The audit does not repeat a rule that passed without
# drawing on the seed, so the right styles are graded afresh instead.
audit_locking() {
    run -0 "$@" "$HEAPGRADE" audit cs2106 --only ex5 --seeds 20 --match 'faults/ex5-(lock|untouched)'
    (($(grep -c '^caught ' <<<"$output") >= 12))

    local seed results
    for seed in {1..20}; do
        results=$("$@" "$HEAPGRADE" grade cs2106 "$BATS_FILE_TMPDIR/right" --only ex5 --json --seed "$seed" \
            --out "$BATS_TEST_TMPDIR/results-$seed" | jq -s .)
        expect_json "$results" '[length >= 6, map(select(.score != 1 or any(.exercises[].checks[]; .status == "fail")).submission)]' \
            '[true,[]]'
    done
}

teardown() {
    [[ -z ${spinner-} ]] || kill "$spinner"
}

@test "each locking fault is caught, and each right style passes, under 20 seeds" {
    audit_locking env
}

@test "the same holds on one core that another process keeps busy" {
    local core
    core=$(taskset -cp $$ | sed 's/.*: *//; s/[,-].*//')
    taskset -c "$core" timeout 3600 sh -c 'while :; do :; done' 3>&- &
    spinner=$!
    audit_locking taskset -c "$core"
}
