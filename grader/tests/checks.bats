#!/usr/bin/env bats
# The kinds of check, the rules of scoring, shrinking and replay, on the sample assignment.
load helpers
load stack

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    stack_with class/right ''
    stack_with class/overlap 'if (size > 2000) size -= 8;'
    stack_with class/limit 'static int count; if (++count > 250) return NULL;'
    stack_with class/crash 'if (size > 1000) *(volatile int *)0 = 0;'
    stack_with class/uninitialised 'int unset; if (unset == 12345) size += 0 * getpid();'
    stack_with class/hidden-malloc $'#define GET mal##loc\nvoid *(*get)(size_t) = malloc; (void)get;'
    stack_with class/mentions-malloc $'/* malloc(1); goto */ const char *word = "malloc(1) goto"; (void)word;'
    stack_with class/goto $'goto on;\non:;'
    stack_with class/broken 'int x = ;'
    stack_with class/own-main $'return 0; } int main(void) { size_t size = 0;'
    stack_with class/queue 'void queue_take(void);'
    stack_with class/hard-coded 'if (size != 8 && size != 16 && size != 40) size = 8;'
    stack_with class/spaces 'if (size == 40) printf(" ");'
    stack_with class/no-extra ''
    rm class/no-extra/extra.c
    heapgrade grade "$STACK" class --json --seed 1 --out results >lines
}

setup() {
    cd "$BATS_FILE_TMPDIR" || return
}

result() {
    result_of "$(<lines)" "$1"
}

statuses() {
    jq -r '[.exercises[].checks[] | select(.status != "pass") | "\(.id):\(.status)"] | join(" ")' <<<"$(result "$1")"
}

@test "a right solution earns all but what a person must mark" {
    expect_json "$(result right)" '[.schema, .status, .score, .max_score, .pending_score, .adjustments]' '[1,"graded",13,15,2,[]]'
    [ "$(statuses right)" = style:pending ]
}

@test "results come in the order of the submissions, and each is stored as printed" {
    [ "$(jq -r .submission lines)" = "$(LC_ALL=C ls class)" ]
    [ "$(jq -c . results/overlap.json)" = "$(result overlap)" ]
}

@test "every score is the sum of its parts" {
    jq -se 'length > 0 and all(.score == ([.exercises[].score] | add) and all(.exercises[]; .score == ([.checks[].score] | add)))' lines
}

@test "a fault that only generated tests reach is shrunk to two steps" {
    local check
    check=$(check_of "$(result overlap)" disjoint)
    expect_json "$check" '[.status, (.steps | length), .steps[1], .failing_step]' '["fail",2,"take b 1",1]'
    expect_json "$check" '.steps[0] | ltrimstr("take a ") | tonumber > 2000' true
    [ "$(jq -j .reproducer <<<"$check")" = "$(<results/feedback/overlap/stack-disjoint.txt)" ]
}

@test "a failed precondition skips what requires it, and nothing else" {
    [ "$(statuses overlap)" = "disjoint:fail memcheck:skip style:pending" ]
}

@test "a reproducer fails on the faulty code and passes on the right one" {
    run -1 heapgrade replay "$STACK" class/overlap results/feedback/overlap/stack-disjoint.txt
    expect_text "$output" "of block a changed"
    run -0 heapgrade replay "$STACK" class/right results/feedback/overlap/stack-disjoint.txt
}

@test "replay takes a typed script, and names the line of a mistake" {
    run -1 heapgrade replay "$STACK" class/overlap - --only stack --json <<<$'\xef\xbb\xbfTake a\xc2\xa02008\r\ntake b 8\r'
    expect_json "$output" '.checks | map(.id)' '["disjoint"]'
    run -2 heapgrade replay "$STACK" class/right - --only stack <<<$'take a 8\ngive a'
    expect_text "$output" "line 2: unknown operation 'give'; use one of: take"
    run -2 heapgrade replay "$STACK" class/right - <<<'take a 8'
    expect_text "$output" "name one with --only"
}

@test "a hidden test that does not shrink is withheld" {
    expect_json "$(check_of "$(result limit)" many)" '[.status, .steps, .reproducer]' '["fail",null,null]'
    expect_text "$(check_of "$(result limit)" many)" "has 251 steps"
    run -1 grep -r 'take [a-z]* [0-9]' results/feedback/limit
}

@test "a crash is told with its step and signal, and costs no other exercise" {
    local check
    check=$(check_of "$(result crash)" disjoint)
    expect_json "$check" '[.status, (.steps | length), .failing_step]' '["fail",1,0]'
    expect_text "$(jq -r .message <<<"$check")" "During '$(jq -r '.steps[0]' <<<"$check")', your code crashed with SIGSEGV"
    expect_json "$(result crash)" '.exercises[1].score' 5
}

@test "Memcheck places an error at the student's line" {
    [ "$(statuses uninitialised)" = "memcheck:fail style:pending" ]
    expect_text "$(check_of "$(result uninitialised)" memcheck)" "stack_take (stack.c:9)"
}

@test "a banned call is found behind a pointer, and zeroes every exercise" {
    expect_json "$(result hidden-malloc)" '[.score, .pending_score, .exercises[].score]' '[0,0,0,0]'
    expect_json "$(check_of "$(result hidden-malloc)" own-memory)" .message "The compiled code uses malloc."
}

@test "comments and strings trigger neither symbols nor source checks" {
    expect_json "$(result mentions-malloc)" '[.score, [.. | .remarks? // empty]]' '[13,[]]'
}

@test "a check that only remarks costs nothing" {
    expect_json "$(result goto)" .score 13
    expect_text "$(check_of "$(result goto)" no-goto)" "Line 9 of stack.c"
}

@test "a compile error is shown once in the compiler's words, and a skipped ban zeroes nothing" {
    expect_json "$(result broken)" '[.status, .score, ([.. | .log? // empty] | length)]' '["graded",5,1]'
    expect_text "$(check_of "$(result broken)" compiles)" "stack.c:9:9: error: expected expression"
    expect_text "$(check_of "$(result own-main)" compiles)" "a main function of its own"
}

@test "another edition gets 0 and the cause" {
    expect_json "$(result queue)" '[.status, .score]' '["graded",0]'
    expect_json "$(result queue)" .cause "This was written for another edition of the assignment: the queue edition."
}

@test "an absent optional part is skipped" {
    [ "$(statuses no-extra)" = "style:pending defines:skip" ]
}

@test "a difference in spaces alone is quoted, so that it can be seen" {
    expect_json "$(check_of "$(result spaces)" public)" '[.expected, .actual, .command]' '["\"0\"","\" 0\"","./driver < b.in"]'
}

@test "hard-coding is flagged for the marker alone, and an honest fault is not" {
    expect_text "$(jq -c .flags <<<"$(result hard-coded)")" "fails 2 of 2 near neighbours"
    [ -s results/feedback/hard-coded/report.txt ]
    run -1 grep -rilE 'hard-coding|neighbour' results/feedback
    expect_json "$(result overlap)" .flags '[]'
}

@test "Criterion's runner reaches the same verdicts" {
    local isolated
    isolated=$(grade "$STACK" class/overlap --isolate)
    expect_json "$isolated" '[.exercises[].checks[].status]' "$(jq -c '[.exercises[].checks[].status]' <<<"$(result overlap)")"
}

@test "the same seed gives the same result on one core, and no report holds the seed" {
    expect_json "$(grade "$STACK" class/overlap --jobs 1)" .exercises "$(jq -c .exercises <<<"$(result overlap)")"
    heapgrade grade "$STACK" class/overlap --seed 918273645546 --out seeded >report
    run -1 grep -r --exclude-dir=.heapgrade 918273645546 seeded report
}

@test "check skips hidden checks, and exits 1 on a failure" {
    run -0 heapgrade check "$STACK" class/limit
    expect_text "$output" "2 of the points are for hidden checks"
    run -1 --separate-stderr heapgrade check "$STACK" class/overlap --json --only stack
    expect_json "$output" '[.submission, .max_score, (.exercises | length)]' '["overlap",10,1]'
}

@test "the command that check prints shows the fault again" {
    run -1 heapgrade check "$STACK" class/overlap --only stack
    local steps
    steps=$(grep -m 1 '^  Steps' <<<"$output")
    run -1 eval "$(sed -n 's/^  Replay *//p' <<<"$output")"
    expect_text "$output" "FAIL  stack: blocks are disjoint"
    expect_text "$output" "$steps"
}

@test "the audit counts faults, alternatives, reproducers and mutants" {
    run -0 --separate-stderr heapgrade audit "$STACK" --seeds 2 --mutants --json
    expect_json "$output" '.figures | [.faults_caught, .faults_caught_by_public_tests, .alternatives_with_full_marks]' '[2,1,1]'
    expect_json "$output" '.figures | [.reproducers, .reproducers_short, .reproducers_replayed, .mutants]' '[2,2,2,9]'
    expect_json "$output" '.figures | [.mutants_caught, .mutants_caught_by_public_tests]' '[9,7]'
}

@test "the audit fails when a fault is missed" {
    own_stack "$BATS_TEST_TMPDIR/stack"
    mv "$BATS_TEST_TMPDIR"/stack/alternatives/masks.patch "$BATS_TEST_TMPDIR/stack/faults"
    run -1 heapgrade audit "$BATS_TEST_TMPDIR/stack" --match masks
    expect_text "$output" "MISSED  faults/masks"
}

@test "the audit fails when a right solution is marked down" {
    own_stack "$BATS_TEST_TMPDIR/stack"
    mv "$BATS_TEST_TMPDIR"/stack/faults/fixed-step.patch "$BATS_TEST_TMPDIR/stack/alternatives"
    run -1 heapgrade audit "$BATS_TEST_TMPDIR/stack" --match fixed
    expect_text "$output" "UNFAIR  alternatives/fixed-step"
}

@test "the audit refuses a reference that a check skips" {
    own_stack "$BATS_TEST_TMPDIR/stack"
    sed -i 's/hg_try_generated(rule, generate(rule, 300));/hg_skip(rule, "Not today.");/' "$BATS_TEST_TMPDIR/stack/suite/rules.c"
    run -2 heapgrade audit "$BATS_TEST_TMPDIR/stack" --match masks
    expect_text "$output" "the reference does not pass stack/many under seed 1: Not today."
}
