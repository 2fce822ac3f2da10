#!/usr/bin/env bats
# CS354: the reference, the student template, and the grading of a few whole submissions.
load helpers

setup_file() {
    export BUILT=$BATS_FILE_TMPDIR/built CLASS=$BATS_FILE_TMPDIR/class RESULTS=$BATS_FILE_TMPDIR/results
    cp -R "$ROOT/student_template/cs354" "$BUILT"
    solution cs354 "$BUILT"
    make -s -C "$BUILT" CXXFLAGS='-g -Wall -Wextra -Werror'

    solution cs354 "$CLASS/reference"
    solution cs354 "$CLASS/from-the-top" alternatives/word-tags-from-the-top
    solution cs354 "$CLASS/skeleton" faults/untouched
    solution cs354 "$CLASS/nearly-done" faults/several-nearly-done
    solution cs354 "$CLASS/realloc-race" faults/realloc-not-locked
    solution cs354 "$CLASS/recursion" faults/initialisation-recurses
    heapgrade grade cs354 "$CLASS" --seed 1 --jobs 1 --out "$RESULTS" >/dev/null
}

result() {
    cat "$RESULTS/$1.json"
}

# check SUBMISSION ID
check() {
    jq -c --arg id "$2" '.exercises[0].checks[] | select(.id == $id)' "$RESULTS/$1.json"
}

NOT_PASSED='[.exercises[0].checks[] | select(.status != "pass") | .id] | join(" ")'

@test "cs354: run-test passes the reference, with the heap sizes of 16-byte tags" {
    run -0 "$BUILT/run-test"
    [ "$(grep -oP 'heapsize was \K\d+' <<<"$output" | xargs)" = '16384 116448 16384 170096' ]
    expect_text "$output" 'Passed 4 of 4'
}

@test "cs354: the skeleton builds without a warning, and fails run-test with the course starter's heap sizes" {
    cp -R "$ROOT/student_template/cs354" "$BATS_TEST_TMPDIR/template"
    make -s -C "$BATS_TEST_TMPDIR/template" CXXFLAGS='-g -Wall -Wextra -Werror'
    run -1 "$BATS_TEST_TMPDIR/template/run-test"
    expect_text "$output" $'heapsize was 80\n*** test1 failed'
    expect_text "$output" $'heapsize was 738880\n*** test2 failed'
    expect_text "$output" $'heapsize was 317480\n*** test5 failed'
}

@test "cs354: the report has the starter's form, and MALLOCVERBOSE=NO turns it off" {
    run -0 "$BUILT/test1"
    expect_text "$output" $'-------------------\nHeapSize:\t16384 bytes\n# mallocs:\t2\n# reallocs:\t0\n# callocs:\t0\n# frees:\t2\n'
    MALLOCVERBOSE=NO run -0 "$BUILT/test1"
    expect_text "$output" 'test1 passed'
    [[ $output != *HeapSize* && $output != *mallocs* ]]
}

@test "cs354: a real program runs on the reference" {
    run -0 env LD_PRELOAD="$BUILT/MyMalloc.so" bash <<<"words=({0..4999}x); echo \${words[4999]}"
    [ "${lines[0]}" = 4999x ]
    [[ $output =~ mallocs:.[1-9] ]]
}

@test "cs354: the reference refuses what it cannot serve, and survives every kind of wrong free" {
    cat >"$BATS_TEST_TMPDIR/edges.c" <<'END'
#include <assert.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
int main(void)
{
    char *a = malloc(100), *b = malloc(100), *c = memset(malloc(1000), 1, 1000);
    assert(malloc(SIZE_MAX) == NULL && calloc(SIZE_MAX / 2 + 2, 2) == NULL);
    assert(setrlimit(RLIMIT_DATA, &(struct rlimit){1 << 24, 1 << 24}) == 0);
    assert(realloc(c, 1 << 25) == NULL && c[999] == 1);
    free(a), free(b), free(b), free(a), free(c + 504), free((void *)0x10000);
    assert(malloc(200) == a);
    assert((char *)malloc(100) >= c + 1000);
    for (int i = 0; i < 1000; i++)
        assert(c[i] == 1);
}
END
    gcc -w -fno-builtin -o "$BATS_TEST_TMPDIR/edges" "$BATS_TEST_TMPDIR/edges.c" "$BUILT/MyMalloc.so"
    "$BATS_TEST_TMPDIR/edges"
}

@test "cs354: the reference gets 100, with no remark, and the split is shown as ours" {
    expect_json "$(result reference)" '[.score, .max_score]' '[100,100]'
    expect_json "$(result reference)" "$NOT_PASSED" ''
    expect_json "$(result reference)" '[.exercises[0].checks[].remarks[]?]' '[]'
    expect_text "$(result reference | jq -r .marks_note)" "heapgrade's own"
}

@test "cs354: each of the handout's 12 cases has a check" {
    expect_json "$(result reference)" \
        '[.exercises[0].checks[].title | capture("case (?<n>[0-9]+)").n | tonumber] | sort' '[1,2,3,4,5,6,7,8,9,10,11,12]'
}

@test "cs354: a right allocator with another layout and 32-bit habits gets 100" {
    expect_json "$(result from-the-top)" .score 100
}

@test "cs354: the skeleton compiles, and gets 0" {
    expect_json "$(check skeleton compiles)" .status pass
    expect_json "$(result skeleton)" .score 0
}

@test "cs354: three faults at once cost their three checks" {
    expect_json "$(result nearly-done)" "$NOT_PASSED" 'large-list join-chunks no-debug-prints'
    expect_json "$(check nearly-done large-list)" '.steps | length | . >= 1 and . <= 10' true
    expect_json "$(result nearly-done)" .score 87
    expect_text "$(check nearly-done large-list | jq -r .expected)" 'either end of the free object of '
    expect_text "$(check nearly-done join-chunks | jq -r .hint)" 'fence posts between them'
}

@test "cs354: a race in realloc alone costs thread safety alone" {
    expect_json "$(result realloc-race)" "$NOT_PASSED" thread-safety
    expect_json "$(result realloc-race)" .score 92
    expect_text "$(check realloc-race thread-safety | jq -r .reproducer)" ': realloc '
}

@test "cs354: endless recursion is named, with one step that shows it" {
    expect_json "$(result recursion)" '[.status, .score]' '["graded",0]'
    expect_text "$(check recursion allocate | jq -r .message)" 'crashed with SIGSEGV'
    expect_json "$(check recursion allocate)" '.steps | length' 1
}

@test "cs354: a reproducer fails on its fault and passes on the reference" {
    check nearly-done large-list | jq -r .reproducer >"$BATS_TEST_TMPDIR/steps.txt"
    run -1 heapgrade replay cs354 "$CLASS/nearly-done" "$BATS_TEST_TMPDIR/steps.txt" --json
    expect_json "$output" '.checks | map(.id)' '["large-list","no-debug-prints"]'
    run -0 heapgrade replay cs354 "$CLASS/reference" "$BATS_TEST_TMPDIR/steps.txt"
}

@test "cs354: the allocator benchmark measures against glibc, and names a wrong argument" {
    ROUNDS=1 run -0 "$ROOT/grader/bench/allocators.sh" cs354/MyMalloc
    [ "$(grep -cE '^\| (glibc|cs354/MyMalloc) +(\| +[0-9.]+ ){8}\|$' <<<"$output")" -eq 4 ]
    run -2 "$ROOT/grader/bench/allocators.sh" tcmalloc
    expect_text "$output" "unknown allocator 'tcmalloc'"
}
