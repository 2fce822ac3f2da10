#!/usr/bin/env bats
# COMP3511: every fault, alternative and mutant.

load ../helpers
load audit_targets

@test "comp3511: under 10 seeds the audit meets its targets" {
    audit_into "$BATS_TEST_TMPDIR/audit.json" comp3511 --seeds 10
    expect_audit_targets "$BATS_TEST_TMPDIR/audit.json"
}

@test "comp3511: every mutant is caught or is listed as harmless" {
    expect_no_harmful_survivor comp3511
}

@test "comp3511: with the course's five tests in place of ours, the reference gets 100" {
    need_course_data
    local course=$BATS_TEST_TMPDIR/course
    cp -R "$ROOT/testcases/comp3511" "$course"
    cp -R "$ROOT/reference/comp3511" "$course/reference"
    cp -RL "$ROOT/student_template/comp3511" "$course/student_template"
    cp "$COURSE_DATA"/comp3511/*.txt "$course/public"
    expect_json "$(grade "$course" "$course/reference/smm.c")" .score 100
}
