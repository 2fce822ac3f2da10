#!/usr/bin/env bats
# CS307: the reference, the clients, and the rulings that an audit does not show.

load helpers

setup_file() {
    export BUILT=$BATS_FILE_TMPDIR/built CLASS=$BATS_FILE_TMPDIR/class
    cp -RL "$ROOT/student_template/cs307" "$BUILT"
    solution cs307 "$BUILT"
    make -s -C "$BUILT" CXXFLAGS='-Wall -Wextra -Wconversion -Werror' manual samplerun1 samplerun2

    local variant
    solution cs307 "$CLASS/reference"
    for variant in faults/{untouched,merges-one-side,layout-after-relock,has-main} alternatives/own-words; do
        solution cs307 "$CLASS/${variant#*/}" "$variant"
    done
    solution cs307 "$CLASS/printing-faults" faults/{init-is-void,failed-free-prints-nothing,format-labels}
    sed -i -e '1i // Name: Example Student' -e '/pthread_mutex_lock/i std::cout << "here" << std::endl;' \
        "$CLASS/own-words/allocator.cpp"
    rm "$CLASS/own-words/report.pdf"
    solution cs307 "$CLASS/hoarder"
    sed -i -e '1i #include <sys/mman.h>' -e '/Memory initialized/i \
        for (size_t n = 1UL << 46; n >= 1 << 20; n /= 2) while (mmap(0, n, 0, MAP_PRIVATE | MAP_ANON, -1, 0) != MAP_FAILED);' \
        "$CLASS/hoarder/allocator.cpp"
    grade cs307 "$CLASS" >"$BATS_FILE_TMPDIR/results"
}

result_of() {
    jq -c --arg name "$1" 'select(.submission == $name)' "$BATS_FILE_TMPDIR/results"
}

check_of() {
    result_of "$1" | jq -c --arg id "$2" '.exercises[0].checks[] | select(.id == $id)'
}

FAILED='[.exercises[0].checks[] | select(.status == "fail" and .max_score > 0) | .id] | join(" ")'

# Makes the calls, given as "M ID SIZE,F ID INDEX", from one thread, and prints what a sample client would.
replay_sample() {
    sed 's/M/malloc/g; s/F/free/g; s/,/\n/g' <<<"init 100,$1,print" | "$BUILT/manual" |
        grep -vE '^(my|End of input)' | sed '$i Execution is done'
}

@test "cs307: the reference reproduces the handout's four samples" {
    need_course_data
    "$BUILT/samplerun1" | cmp - "$COURSE_DATA/cs307/handout_sample1.out"
    "$BUILT/samplerun2" | cmp - "$COURSE_DATA/cs307/handout_sample2.out"
    replay_sample 'M 0 40,F 0 0,M 0 20,F 0 0,M 1 40,F 1 0,M 1 20,F 1 0' | cmp - "$COURSE_DATA/cs307/handout_sample3.out"
    local requests='M 0 14,M 1 28,M 4 24,M 2 17,M 3 10,M 2 3,M 3 11,F 3 83,M 0 4,F 2 66,F 2 93,M 1 1,M 4 13'
    replay_sample "$requests,F 0 0,F 0 83,F 1 14,F 1 66,F 4 42,F 4 67" | cmp - "$COURSE_DATA/cs307/handout_sample4.out"
}

@test "cs307: make test passes with the reference and fails with the skeleton" {
    make -s -C "$BUILT" test
    cp -RL "$ROOT/student_template/cs307" "$BATS_TEST_TMPDIR/skeleton"
    run -2 make -s -C "$BATS_TEST_TMPDIR/skeleton" CXXFLAGS='-Wall -Wextra -Werror' test
    expect_text "$output" 'FAIL tests/one-chunk.in'
}

@test "cs307: the manual client skips comments and names a bad line" {
    run -1 "$BUILT/manual" < <(printf '\xef\xbb\xbf# a comment\r\ninit 10\r\n\r\nmalloc 1 4\r\nmalloc 1\r\n')
    expect_text "$output" 'myMalloc(1, 4) returned 0'
    expect_text "$output" 'line 5 is not'
    run -1 "$BUILT/manual" <<<'init 10 malloc 1 4'
    expect_text "$output" 'line 1 is not'
}

@test "cs307: the reference gets 80, and its report waits for a person" {
    expect_json "$(result_of reference)" '[.score, .pending_score, .max_score, .adjustments]' '[80,20,100,[]]'
    expect_json "$(result_of reference)" '[.. | .remarks? // empty | .[]]' '[]'
}

@test "cs307: compiling alone earns 10, and is a precondition of everything" {
    expect_json "$(result_of untouched)" .score 10
    expect_json "$(result_of has-main)" '[.score, .pending_score]' '[0,0]'
    expect_text "$(check_of has-main compiles)" 'int main()'
}

@test "cs307: a wrong list costs its check and concurrency, with an input for the manual client" {
    expect_json "$(result_of merges-one-side)" "[.score, ($FAILED)]" '[57,"merge-both"]'
    expect_json "$(check_of merges-one-side concurrency)" .status skip
    run -0 "$BUILT/manual" < <(check_of merges-one-side merge-both | jq -r .reproducer)
    [[ ${lines[-3]} == "$(check_of merges-one-side merge-both | jq -r .expected)" ]]
}

@test "cs307: faults of printing cost their own checks, and not concurrency" {
    expect_json "$(result_of printing-faults)" "[.score, ($FAILED)]" '[73,"init failure-message layout-printed layout-format"]'
}

@test "cs307: other wording and debug prints are remarks" {
    expect_json "$(result_of own-words)" .score 80
    expect_text "$(check_of own-words success-message)" 'where the samples have'
    expect_text "$(check_of own-words success-message)" 'debug print'
}

@test "cs307: printing in a second locked section is found, and told as a story" {
    expect_json "$(result_of layout-after-relock)" "[.score, ($FAILED)]" '[60,"concurrency"]'
    expect_json "$(check_of layout-after-relock concurrency)" '[.story[].thread] | unique | length >= 2' true
}

@test "cs307: a name in a comment and a missing report are flagged, and cost nothing" {
    expect_json "$(result_of own-words)" '[any(.flags[]; .check == "anonymous"), any(.flags[]; .message | test("report.pdf"))]' '[true,true]'
    expect_json "$(result_of reference)" '.flags | length' 0
}

@test "cs307: code that leaves no room for a thread gets a grade, and the machine is not blamed" {
    expect_json "$(result_of hoarder)" "[.score, ($FAILED)]" '[60,"concurrency"]'
    expect_text "$(check_of hoarder concurrency)" 'that a new thread needs'
}
