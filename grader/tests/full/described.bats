#!/usr/bin/env bats
# Each shape's whole audit, under ten seeds.
load ../helpers
load ../described

passes_its_audit() {
    lab "$1"
    run -0 --separate-stderr heapgrade audit "$LAB" --seeds 10 --json
    expect_json "$output" '[.passed, .notes]' '[true,null]'
    run -1 --separate-stderr heapgrade check "$LAB" "$LAB/student_template" --json
    expect_json "$output" .score 0
    cp "$LAB/reference/alloc.c" "$LAB/student_template/"
    make -C "$LAB/student_template" test
}

@test "basic passes its audit" {
    passes_its_audit basic
}

@test "region passes its audit" {
    passes_its_audit region
}

@test "fit-policies passes its audit" {
    passes_its_audit fit-policies
}

@test "boundary-tags passes its audit" {
    passes_its_audit boundary-tags
}

@test "static-array passes its audit" {
    passes_its_audit static-array
}
