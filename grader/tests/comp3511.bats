#!/usr/bin/env bats
# COMP3511: the reference, the template, and the rulings that an audit does not show.

load helpers

setup_file() {
    export BUILT=$BATS_FILE_TMPDIR/built CLASS=$BATS_FILE_TMPDIR/class
    cp -RL "$ROOT/student_template/comp3511" "$BUILT"
    solution comp3511 "$BUILT"
    make -s -C "$BUILT" CFLAGS='-Wall -Wextra -Wconversion -Werror'

    local variant
    solution comp3511 "$CLASS/reference"
    for variant in faults/{untouched,best-fit,split-leaves-back-link,reworded,library-by-macro,mmap,hard-coded} \
        alternatives/{names-of-the-library,blank-header-comment}; do
        solution comp3511 "$CLASS/${variant#*/}" "$variant"
    done
    solution comp3511 "$CLASS/three-faults" faults/{best-fit,sbrk-without-header,split-one-byte-early}
    mkdir "$CLASS/executable" "$CLASS/fall-2024"
    cp "$BUILT/smm" "$CLASS/executable/smm.c"
    printf 'struct MetaData { long size; };\nvoid mm_combine_nearby_free() {}\nint main() {}\n' >"$CLASS/fall-2024/smm.c"
    grade comp3511 "$CLASS" >"$BATS_FILE_TMPDIR/results"
}

result_of() {
    jq -c --arg name "$1" 'select(.submission == $name)' "$BATS_FILE_TMPDIR/results"
}

check_of() {
    result_of "$1" | jq -c --arg id "$2" '.exercises[0].checks[] | select(.id == $id)'
}

FAILED='[.exercises[0].checks[] | select(.status == "fail") | .id] | join(" ")'

@test "comp3511: the reference reproduces the course's five outputs byte for byte" {
    need_course_data
    local number
    for number in 1 2 3 4 5; do
        "$BUILT/smm" <"$COURSE_DATA/comp3511/in$number.txt" | cmp - "$COURSE_DATA/comp3511/out$number.txt"
    done
}

@test "comp3511: make test passes with the reference and fails with the skeleton" {
    make -s -C "$BUILT" test
    cp -RL "$ROOT/student_template/comp3511" "$BATS_TEST_TMPDIR/skeleton"
    run -2 make -s -C "$BATS_TEST_TMPDIR/skeleton" CFLAGS='-Wall -Wextra -Werror' test
    expect_text "$output" 'FAIL tests/in5.txt'
}

@test "comp3511: the driver names bad input" {
    run -1 "$BUILT/smm" <<<'malloc A 10'
    expect_text "$output" 'a name from a to z'
}

@test "comp3511: the reference gets 100 with no remark or flag, and the skeleton 0" {
    expect_json "$(result_of reference)" '[.score, .max_score, (.flags | length), ([.. | .remarks? // empty | .[]] | length)]' '[100,100,0,0]'
    expect_json "$(result_of untouched)" .score 0
}

@test "comp3511: a fault that the given tests miss costs one hidden test, with an input for smm" {
    expect_json "$(result_of best-fit)" "[.score, ($FAILED)]" '[90,"first-fit"]'
    local input
    input=$(check_of best-fit first-fit | jq -r .reproducer)
    (($(wc -l <<<"$input") <= 5))
    run -0 "$BUILT/smm" <<<"$input"
    expect_text "$output" "$(check_of best-fit first-fit | jq -r .expected)"
}

@test "comp3511: three faults cost three tests" {
    expect_json "$(result_of three-faults)" "[.score, ($FAILED)]" '[70,"first-fit split growth"]'
}

@test "comp3511: a broken link is found behind right output" {
    expect_json "$(result_of split-leaves-back-link)" "$FAILED" pointers
    expect_text "$(check_of split-leaves-back-link pointers)" 'the output is right, but'
}

@test "comp3511: other wording fails, and the report says that only the wording is wrong" {
    expect_json "$(result_of reworded)" .score 0
    expect_text "$(check_of reworded split)" 'the blocks are right'
}

@test "comp3511: the library's allocator earns 0 behind a macro, and its names alone cost nothing" {
    expect_json "$(result_of library-by-macro)" .score 0
    expect_text "$(check_of library-by-macro no-library-allocator)" calloc
    expect_json "$(result_of names-of-the-library)" .score 100
}

@test "comp3511: mmap and hard-coding are flagged for staff" {
    expect_json "$(result_of mmap)" '[.score, any(.flags[]; .check == "other-allocation")]' '[50,true]'
    expect_json "$(result_of hard-coded)" '[.score, any(.flags[]; .message | test("hard.cod"; "i"))]' '[50,true]'
    expect_json "$(result_of best-fit)" '.flags | length' 0
}

@test "comp3511: a blank name, email and declaration are warnings" {
    expect_json "$(result_of blank-header-comment)" \
        '[.score, [.exercises[0].checks[] | select(.remarks | length > 0) | .id]]' '[100,["name","email","declaration"]]'
    expect_json "$(result_of untouched)" '[.exercises[0].checks[] | select(.remarks | length > 0) | .id]' '["name","email"]'
}

@test "comp3511: an executable and another edition get 0 with the reason" {
    expect_json "$(result_of executable)" '[.score, (.cause | test("executable"))]' '[0,true]'
    expect_json "$(result_of fall-2024)" '[.score, (.cause | test("Fall 2024"))]' '[0,true]'
}
