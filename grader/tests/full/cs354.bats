#!/usr/bin/env bats
# Purdue CS354: every fault, alternative and mutant.

load ../helpers
load audit_targets

@test "cs354: under 10 seeds the audit meets its targets" {
    audit_into "$BATS_TEST_TMPDIR/audit.json" cs354 --seeds 10
    expect_audit_targets "$BATS_TEST_TMPDIR/audit.json"
}

@test "cs354: every mutant is caught or is listed as harmless" {
    expect_no_harmful_survivor cs354 101
}
