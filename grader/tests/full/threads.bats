#!/usr/bin/env bats
# The verdict on every locking fault and style of CS2106's ex5 is the same under 20 seeds, whatever the machine does.
load ../helpers

# audit_locking [COMMAND...]: audits under a prefix such as taskset. The audit fails on any wrong verdict.
audit_locking() {
    run -0 "$@" "$HEAPGRADE" audit cs2106 --only ex5 --seeds 20 --match 'faults/ex5-(lock|untouched)|alternatives/ex5-'
    (($(grep -c '^caught ' <<<"$output") >= 12))
    (($(grep -c '^right ' <<<"$output") >= 6))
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
