#!/usr/bin/env bats
# CS354: the whole audit. docs/assignments/cs354.md quotes its figures.
load ../helpers

@test "cs354: under 10 seeds every fault loses marks, every alternative keeps them, and reproducers are short" {
    run --separate-stderr heapgrade audit cs354 --seeds 10 --json
    expect_json "$output" '[(.faults + .alternatives)[] | select(.problems) | {name, problems}]' '[]'
    expect_json "$output" '.figures | .faults >= 15 and .alternatives >= 4' true
    expect_json "$output" '.figures | .reproducers_short >= 0.9 * .reproducers' true
    [ "$status" -eq 0 ]
}

@test "cs354: at least 95% of the mutants that break a rule are caught" {
    run --separate-stderr heapgrade audit cs354 --only-mutants --json
    expect_json "$output" '.figures | .mutants > 100 and .mutants_caught >= 0.95 * (.mutants - .mutants_harmless)' true
}
