#!/usr/bin/env bats
# CS2106: the references, the student template and its testers.

load helpers

setup_file() {
    export BUILT=$BATS_FILE_TMPDIR/built
    cp -RL "$ROOT/student_template/cs2106" "$BUILT"
    solution cs2106 "$BUILT"
    make -s -C "$BUILT/ex1" ex1M.exe
}

# Prints the last line of each exercise's run of the tests in FOLDER/exN.
run_public_tests() {
    local exercise
    for exercise in ex1 ex2 ex3 ex4; do
        (cd "$BUILT/$exercise" && ./run_tests.sh "$exercise" "$1/$exercise")
    done
}

@test "cs2106: the references reproduce all 31 outputs that the course published" {
    need_course_data
    run -0 run_public_tests "$COURSE_DATA/cs2106"
    [ "$output" = "$(printf '%s public tests pass.\n' '8 of 8' '9 of 9' '3 of 3' '11 of 11')" ]
}

@test "cs2106: make test passes with a reference" {
    run -0 make -s -C "$BUILT/ex4" test
    [ "$output" = '5 of 5 public tests pass.' ]
    run -0 make -s -C "$BUILT/ex5" test
    expect_text "$output" 'showed no race'
}

@test "cs2106: each skeleton builds without a warning, and make test shows where it differs" {
    cp -RL "$ROOT/student_template/cs2106" "$BATS_TEST_TMPDIR/template"
    cd "$BATS_TEST_TMPDIR/template"
    local exercise
    for exercise in ex1 ex2 ex3 ex4 ex5; do
        make -s -C "$exercise" CFLAGS='-Wall -Wextra -Werror' "$exercise.exe"
    done
    run -2 make -s -C ex3 test
    expect_text "$output" '< A[11]: [+    0]'
    expect_text "$output" '0 of 3 public tests pass.'
}

@test "cs2106: a long buddy list wraps after its seventh partition" {
    make -s -C "$BUILT/ex4" ex4.exe
    run -0 "$BUILT/ex4/ex4.exe" 1 72 8 8 0
    expect_text "$output" $'[+   48] \n\t[+   56] [+   64] \nA[2]: '
}

@test "cs2106: the manual tester skips comments and stops at the end of its input" {
    run -0 "$BUILT/ex1/ex1M.exe" 64 2 < <(printf '\xef\xbb\xbf# 1 9\r\n1 2 # 1 3\r\n1 4')
    expect_text "$output" $'Total Occupied Partitions: 2\n\tTotal Occupied Size: 24 bytes'
}

@test "cs2106: the manual tester frees nothing for an index out of range" {
    run -0 "$BUILT/ex1/ex1M.exe" 64 1 <<<'1 2  2 -1  2 1  2 99999999'
    expect_text "$output" 'Total Occupied Partitions: 1'
}

@test "cs2106: the manual tester names bad input" {
    run -1 "$BUILT/ex1/ex1M.exe" 64 1 <<<'1 two'
    expect_text "$output" "'two' is not a whole number"
    run -1 "$BUILT/ex1/ex1M.exe" 64 1 <<<'1 1 1 1'
    expect_text "$output" 'More than 1 partitions are in use'
}
