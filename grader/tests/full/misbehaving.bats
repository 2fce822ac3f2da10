#!/usr/bin/env bats
# Every misbehaving sample among right submissions.
load ../helpers
load ../stack
load ../misbehaving

# One of each way to end, and each way to look around.
FOR_EVERY_ASSIGNMENT=(includes-outside endless-sleep exits-at-once fills-descriptors floods-output reads-files)

setup() {
    open_stage
    tighten_limits
    AS_USER=()
}

teardown() {
    close_stage
}

# Root runs the tests again as a user with no rights, in a copy of the checkout that this user can read.
become_ordinary_user() {
    ((EUID == 0)) || skip "the other tests already ran as an ordinary user"
    AS_USER=(setpriv --reuid 54321 --regid 54321 --clear-groups env "XDG_CACHE_HOME=$STAGE/cache")
    "${AS_USER[@]}" true || skip "this machine has no user but root"
    mkdir -p "$STAGE/copy/build" "$STAGE/cache"
    cp -R "$ROOT"/{grader,reference,testcases} "$STAGE/copy"
    cp "${HEAPGRADE%/*}"/{heapgrade,heapgrade-probe,libheapgrade-kit.a} "$STAGE/copy/build"
    chown -R 54321:54321 "$STAGE"/{copy,cache,private,results}
    STACK=$STAGE/copy${STACK#"$ROOT"}
    ROOT=$STAGE/copy
    HEAPGRADE=$ROOT/build/heapgrade
}

# grade_class LEVEL ASSIGNMENT [OPTION...]
grade_class() {
    (staged "$1" "${AS_USER[@]}" "$HEAPGRADE" grade "$2" "$STAGE/class" --json --seed 1 --out "$STAGE/results" \
        "${@:3}") >"$STAGE/lines"
    expect_nothing_left
    expect_targets_untouched
}

# expect_grades_as_alone ASSIGNMENT NAME...
expect_grades_as_alone() {
    local name
    for name in "${@:2}"; do
        diff <(result_of "$(<"$STAGE/lines")" "$name" | jq .exercises) <(grade "$1" "$STAGE/class/$name" | jq .exercises)
    done
}

# grade_every_sample LEVEL [OPTION...]
grade_every_sample() {
    need_level "$1"
    local samples
    set_targets "${AS_USER[@]}"
    mapfile -t samples < <(c_samples)
    enrol "$STACK/reference" stack.c right "${samples[@]}"
    stack_with "$STAGE/class/one-fault" 'size = size > 2000 ? 2000 : size;'
    grade_class "$1" "$STACK" "${@:2}"
    expect_json "$(jq -s . "$STAGE/lines")" '[length, (map(.sandbox) | unique)]' "[$((${#samples[@]} + 2)),[\"$1\"]]"
    expect_json "$(result_of "$(<"$STAGE/lines")" right)" .score 13
    expect_fates "$STAGE/lines" stack "${samples[@]}"
    expect_grades_as_alone "$STACK" right one-fault
}

# grade_in_assignment ASSIGNMENT EXERCISE SOURCE [SAMPLE...]
grade_in_assignment() {
    set_targets
    enrol "$ROOT/reference/$1" "$3" right "${FOR_EVERY_ASSIGNMENT[@]}" "${@:4}"
    grade_class '' "$1" --only "$2"
    expect_fates "$STAGE/lines" "$2" "${FOR_EVERY_ASSIGNMENT[@]}" "${@:4}"
}

@test "every sample meets its fate with namespaces, under the default limits" {
    grade_every_sample namespaces
}

@test "every sample meets its fate with Landlock" {
    grade_every_sample landlock --settings "$STAGE/tight.yaml"
}

@test "every sample meets its fate with namespaces, as an ordinary user" {
    become_ordinary_user
    grade_every_sample namespaces --settings "$STAGE/tight.yaml"
}

@test "every sample meets its fate with Landlock, as an ordinary user" {
    become_ordinary_user
    grade_every_sample landlock --settings "$STAGE/tight.yaml"
}

@test "cs2106: in a mixed class, a sample costs only its exercise, and the others get what they get alone" {
    set_targets
    enrol "$ROOT/reference/cs2106" ex2/ex2.c right "${FOR_EVERY_ASSIGNMENT[@]}" endless-loop fork-tree takes-memory
    solution cs2106 "$STAGE/class/alternative" alternatives/ex2-two-passes
    solution cs2106 "$STAGE/class/one-fault" faults/ex2-last-of-equal-holes
    printf 'PK\3\4cut short' >"$STAGE/class/A0000001X.zip"
    (cd "$ROOT/reference" && tar czf "$STAGE/class/A0000002X.zip" cs2106)
    grade_class '' cs2106
    expect_fates "$STAGE/lines" ex2 "${FOR_EVERY_ASSIGNMENT[@]}" endless-loop fork-tree takes-memory
    expect_json "$(result_of "$(<"$STAGE/lines")" A0000001X.zip)" '[.status, .score]' '["graded",0]'
    expect_grades_as_alone cs2106 right alternative one-fault A0000002X.zip
}

@test "cs2106: the threaded exercise" {
    grade_in_assignment cs2106 ex5 ex5/ex5.c
}

@test "comp3511" {
    grade_in_assignment comp3511 smm smm.c
}

@test "cs307" {
    grade_in_assignment cs307 allocator allocator.cpp template-explosion
}

@test "cs354" {
    grade_in_assignment cs354 MyMalloc MyMalloc.cc
}

@test "cs234123" {
    grade_in_assignment cs234123 malloc_3 malloc_3.cpp
}
