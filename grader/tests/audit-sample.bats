#!/usr/bin/env bats
# A small, fixed part of each assignment's audit (CS2106's is in cs2106-grading.bats). The whole audits are in full/.
load helpers

# expect_sample ASSIGNMENT ALTERNATIVE FAULT...: every fault is caught, with a reproducer that replays, and the
# alternative keeps its marks.
expect_sample() {
    local faults=("${@:3}") names
    names=$(IFS='|' && echo "${faults[*]}")
    run -0 --separate-stderr heapgrade audit "$1" --seeds 1 --json --match "^(alternatives/$2|faults/($names))$"
    expect_json "$output" '.figures | [.faults_caught, .alternatives_with_full_marks]' "[${#faults[@]},1]"
    expect_json "$output" '[.faults[] | .reproducers | length > 0 and all(.replays)] | unique' '[true]'
}

@test "comp3511: a sample of the audit passes" {
    expect_sample comp3511 void-arithmetic best-fit free-looks-at-ten-blocks
}

@test "cs307: a sample of the audit passes" {
    expect_sample cs307 own-words layout-after-relock
}

@test "cs354: a sample of the audit passes" {
    expect_sample cs354 upper-end list-64-unsorted free-not-locked
}

@test "cs234123: a sample of the audit passes" {
    expect_sample cs234123 always-pads part3-merges-one-side
}
