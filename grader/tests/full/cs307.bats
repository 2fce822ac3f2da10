#!/usr/bin/env bats
# CS307: every fault, alternative and mutant.

load ../helpers
load audit_targets

@test "cs307: under 10 seeds the audit meets its targets" {
    audit_into "$BATS_TEST_TMPDIR/audit.json" cs307 --seeds 10
    expect_audit_targets "$BATS_TEST_TMPDIR/audit.json"
}

@test "cs307: every mutant is caught or is listed as harmless" {
    expect_no_harmful_survivor cs307
}

@test "cs307: the threaded samples make all their requests and end with an empty heap" {
    cp -RL "$ROOT/student_template/cs307" "$BATS_TEST_TMPDIR/built"
    solution cs307 "$BATS_TEST_TMPDIR/built"
    cd "$BATS_TEST_TMPDIR/built"
    make -s CXXFLAGS='-Wall -Wextra -Wconversion -Werror' samplerun3 samplerun4
    run -0 ./samplerun3
    [[ ${#lines[@]} == 20 && ${lines[-1]} == '[-1][100][0]' ]]
    run -0 ./samplerun4
    [[ $(grep -ci allocate <<<"$output") == 10 && ${lines[-1]} == '[-1][100][0]' ]]
}

# The check `compiles` builds only the manual client.
@test "cs307: the manual client builds exactly when the sample clients do" {
    local variant work manual samples
    for variant in "$ROOT"/testcases/cs307/alternatives/*/ \
        "$ROOT"/testcases/cs307/faults/{init-is-void,free-is-void,other-class-name,print-is-private,init-memory,has-main}; do
        variant=${variant#"$ROOT/testcases/cs307/"}
        work=$BATS_TEST_TMPDIR/$(basename "$variant")
        cp -RL "$ROOT/student_template/cs307" "$work"
        solution cs307 "$work" "$variant"
        manual=builds samples=builds
        make -s -C "$work" manual CXXFLAGS=-w 2>/dev/null || manual=fails
        make -s -C "$work" samplerun4 CXXFLAGS=-w 2>/dev/null || samples=fails
        expect_text "$variant: manual $manual" "manual $samples"
    done
}
