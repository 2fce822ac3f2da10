# The targets that an assignment's audit must meet.

# audit_into FILE ASSIGNMENT [OPTION...]: on a failure, names the variants at fault.
audit_into() {
    heapgrade audit "${@:2}" --json >"$1" || {
        jq -c '.. | select(.problems?) | {name, problems}' "$1" >&2
        return 1
    }
}

# expect_audit_targets FILE
expect_audit_targets() {
    expect_json "$(<"$1")" '[(.faults + .alternatives)[] | select(.problems) | {name, problems}]' '[]'
    expect_json "$(<"$1")" '.figures | {
        enough_faults: (.faults >= 15),
        all_caught: (.faults_caught == .faults),
        half_pass_public_tests: (2 * .faults_caught_by_public_tests <= .faults),
        enough_alternatives: (.alternatives >= 4),
        all_keep_marks: (.alternatives_with_full_marks == .alternatives),
        short_reproducers: (10 * .reproducers_short >= 9 * .reproducers),
        all_replay: (.reproducers_replayed == .reproducers)
    } | with_entries(select(.value | not)) | keys' '[]'
}

# expect_no_harmful_survivor ASSIGNMENT [FEWEST_MUTANTS]
expect_no_harmful_survivor() {
    audit_into "$BATS_TEST_TMPDIR/mutants.json" "$1" --only-mutants
    expect_json "$(<"$BATS_TEST_TMPDIR/mutants.json")" \
        ".figures | [.mutants >= ${2:-20}, .mutants_caught + .mutants_harmless == .mutants]" '[true,true]'
}
