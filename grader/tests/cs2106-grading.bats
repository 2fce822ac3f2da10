#!/usr/bin/env bats
# CS2106 exercises 1 to 4, graded: right work, untouched skeletons, and several faults at once.

load helpers

setup_file() {
    export CLASS=$BATS_FILE_TMPDIR/class RESULTS=$BATS_FILE_TMPDIR/results.json
    solution cs2106 "$CLASS/reference"
    rm "$CLASS/reference/ex5/ex5_impress.c"
    cp -RL "$ROOT/student_template/cs2106" "$CLASS/skeleton"
    solution cs2106 "$CLASS/untidy" faults/ex1-hard-coded \
        faults/ex2-{last-of-equal-holes,crash-when-nothing-fits,print-without-newline} \
        faults/ex3-{freed-at-head,absolute-buddies,trace-left-in} \
        faults/ex4-{merges-past-top,drops-smallest-tail,fragmentation-ignores-smallest}
    solution cs2106 "$CLASS/unfinished" faults/ex3-setup-only
    rm -r "$CLASS"/{skeleton,untidy}/ex5 "$CLASS"/unfinished/ex{1,2,4,5}
    grade cs2106 "$CLASS"/{reference,skeleton,untidy,unfinished} --jobs 1 >"$RESULTS"
}

result() {
    jq -c --arg name "$1" 'select(.submission == $name)' "$RESULTS"
}

# expect_losses EXERCISE CHECK...: the untidy submission passes all the other checks of that exercise.
expect_losses() {
    expect_json "$(result untidy)" \
        "[.exercises[] | select(.name == \"$1\").checks[] | select(.status != \"pass\").id] | join(\" \")" "${*:2}"
}

@test "cs2106: the reference gets the handout's marks in each exercise" {
    expect_json "$(result reference)" '[.exercises[] | [.score, .max_score]]' '[[1,1],[1,1],[6,6],[1,1],[1,1]]'
    expect_json "$(result reference)" \
        '.exercises[2].checks | map(select(.group)) | group_by(.group) | map(map(.score * 100 | round) | add)' \
        '[100,200,200,100]'
}

@test "cs2106: the untouched skeleton earns nothing" {
    expect_json "$(result skeleton)" '[.exercises[].score]' '[0,0,0,0,0]'
}

@test "cs2106: task 1 alone earns its mark, and an absent exercise 1 is pending" {
    expect_json "$(result unfinished)" '[.score, .pending_score]' '[1,1]'
}

@test "cs2106: each of several faults costs its own checks" {
    expect_losses ex2 best-fit-tie full-heap wording public-tests memcheck
    expect_losses ex3 free-order large-free wording public-tests
    expect_losses ex4 setup-limits largest-merge fragmentation public-tests
}

@test "cs2106: a table of the public tests' figures is flagged, and honest faults are not" {
    expect_json "$(result untidy)" '[.exercises[0].score, [.flags[].exercise]]' '[0,["ex1"]]'
}

@test "cs2106: a reproducer is input for the manual tester, and replays" {
    local file=$BATS_TEST_TMPDIR/reproducer.txt
    result untidy | jq -j '.exercises[3].checks[] | select(.id == "largest-merge").reproducer' >"$file"
    [ "$(<"$file")" = $'1 128\n2 0\n0\n# heapgrade ex4 largest-merge\n# ./ex4M.exe 1024 4 512 3' ]
    run -1 heapgrade replay cs2106 "$CLASS/untidy" "$file"
    expect_text "$output" 'A[9]: [+    0] [+  512]'
    run -0 heapgrade replay cs2106 "$CLASS/reference" "$file"
}

@test "cs2106: a sample of the audit passes under two seeds" {
    run -0 --separate-stderr heapgrade audit cs2106 --seeds 2 --json \
        --match 'ex2-last-hole-wins-tie|ex2-sorted-holes|ex3-absolute-buddies|ex4-merges-past-top'
    expect_json "$output" '.figures | [.faults_caught, .alternatives_with_full_marks, .reproducers == .reproducers_replayed]' \
        '[3,1,true]'
}
