#!/usr/bin/env bats
# What a second run on a results folder runs again, and what it keeps.
load helpers
load stack

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    own_stack stack
    stack_with work ''
}

# Grades again, and prints the exercises that really ran.
ran() {
    : >timing
    HEAPGRADE_TIMING=timing heapgrade grade ./stack work --out results --json "$@" >result
    sed -n 's/^exercise:\([a-z]*\) .*/\1/p' timing | sort | xargs
}

@test "nothing runs again unless its source changed, and the seed is kept" {
    [ "$(ran)" = "extra stack" ]
    cp result first
    [ "$(ran)" = "" ]
    cmp result first
    echo 'int other;' >work/extra.c
    [ "$(ran)" = extra ]
    expect_json "$(<result)" .score 8
}

@test "a changed header, public test or suite is never served from the cache" {
    ran --only stack
    echo '/* changed */' >>stack/student_template/stack.h
    [ "$(ran --only stack)" = stack ]
    echo 9 >stack/public/a.out
    [ "$(ran --only stack)" = stack ]
    expect_json "$(check_of "$(<result)" public)" .status fail
    sed -i 's/value\[0\] == 0/value[0] != 0/' stack/suite/rules.c
    [ "$(ran --only stack)" = stack ]
    expect_json "$(check_of "$(<result)" many)" .status fail
}

@test "a changed seed, limit or compiler is never served from the cache" {
    ran --only extra --seed 1
    [ "$(ran --only extra --seed 2)" = extra ]
    [ "$(ran --only extra)" = "" ]
    printf 'limits:\n  run_cpu_ms: 3000\n' >course.yaml
    [ "$(ran --only extra --settings course.yaml)" = extra ]
    mkdir bin
    printf '#!/bin/sh\nexec %s "$@"\n' "$(command -v gcc)" >bin/gcc
    chmod +x bin/gcc
    [ "$(PATH=$PWD/bin:$PATH ran --only extra)" = extra ]
}

@test "--only prints one exercise, and the stored result keeps the others" {
    ran
    ran --only extra
    expect_json "$(<result)" '[.score, .max_score, [.exercises[].name]]' '[5,5,["extra"]]'
    expect_json "$(<results/work.json)" .score 13
}

@test "a mended fault leaves no old reproducer behind" {
    stack_with work 'size = 8;'
    ran --only stack
    [ -f results/feedback/work/stack-disjoint.txt ]
    stack_with work ''
    ran --only stack
    [ ! -e results/feedback/work/stack-disjoint.txt ]
}

@test "another assignment's folder, or a newer format, is refused" {
    ran --only extra
    run -2 heapgrade grade comp3511 work --out results
    expect_text "$output" "holds results for stack"
    sed -i 's/"format": 1/"format": 99/' results/.heapgrade/folder.json
    run -2 heapgrade grade ./stack work --out results
    expect_text "$output" "newer heapgrade"
}
