#!/usr/bin/env bats
# Faults of the machine are never a student's zero, and lose nothing. Also heapgrade doctor.
load helpers
load stack
load misbehaving

setup() {
    open_stage
    enrol "$STACK/reference" stack.c right
    GRADE=("$HEAPGRADE" grade "$STACK" "$STAGE/class/right" --json --seed 1 --jobs 1 --out "$STAGE/results")
}

teardown() {
    [[ -z ${RUN-} ]] || kill "$RUN" 2>/dev/null || true
    close_stage
}

expect_second_run_to_finish() {
    run -0 --separate-stderr staged '' "${GRADE[@]}"
    expect_json "$output" '[.status, .score]' '["graded",13]'
    expect_nothing_left
}

# The ids of the staged processes that have this name.
staged_named() {
    staged_processes | xargs -r ps -o pid=,comm= -p | awk -v name="$1" '$2 == name { print $1; found = 1 } END { exit !found }'
}

# start_stuck_run LEVEL: grades a right submission and then one whose job, and the job's child, sleep on.
start_stuck_run() {
    need_level "$1"
    stack_with "$STAGE/class/stuck" 'prctl(15, "stuck"); fork(); alarm(120); pause();'
    sed -i '1i #include <sys/prctl.h>' "$STAGE/class/stuck/stack.c"
    printf 'limits:\n  run_idle_ms: 100000\n' >"$STAGE/patient.yaml"
    staged "$1" "${GRADE[@]}" "$STAGE/class/stuck" --settings "$STAGE/patient.yaml" >"$STAGE/lines" &
    RUN=$!
    wait_until has_two_stuck
}

has_two_stuck() {
    (($(staged_named stuck | wc -l) == 2))
}

expect_run_to_end_with() {
    local status=0
    wait "$RUN" || status=$?
    RUN=
    [[ $status == "$1" ]]
}

interrupt_at() {
    start_stuck_run "$1"
    kill -INT "$RUN"
    expect_run_to_end_with 130
    expect_nothing_left
    [[ -f $STAGE/results/right.json && ! -e $STAGE/results/stuck.json ]]
}

kill_at() {
    start_stuck_run "$1"
    kill -KILL "$RUN"
    expect_run_to_end_with 137
    wait_until no_process_is_left
    expect_whole_results "$STAGE/results"
    run -2 heapgrade feedback "$STAGE/results"
    expect_text "$output" "the grading of stuck has not finished"
    HEAPGRADE_SANDBOX=$1 HEAPGRADE_TIMING=$STAGE/timing run -0 --separate-stderr staged "$1" "${GRADE[@]}"
    expect_json "$output" '[.status, .score]' '["graded",13]'
    expect_nothing_left
    run -1 grep '^exercise:' "$STAGE/timing"
}

kill_server_at() {
    start_stuck_run "$1"
    staged_named heapgrade-probe | xargs kill -KILL || true
    expect_run_to_end_with 2
    expect_json "$(result_of "$(<"$STAGE/lines")" stuck)" '[.status, (.cause | test("server"))]' '["error",true]'
    wait_until no_process_is_left
    expect_nothing_left
}

# with_broken TOOL SCRIPT COMMAND...: runs the command where the shell script stands in for one of gcc's programs.
with_broken() {
    printf '#!/bin/sh\n%s\n' "$2" >"$STAGE/broken"
    chmod 755 "$STAGE/broken"
    # shellcheck disable=SC2016
    unshare --map-root-user --mount sh -ec 'mount --bind "$1" "$2"; shift 2; exec "$@"' sh "$STAGE/broken" \
        "$(realpath "$(command -v "$(gcc -print-prog-name="$1")")")" "${@:3}"
}

expect_machine_error() {
    expect_json "$output" '[.status, ([.exercises[].checks[].status] | index("fail"))]' '["error",null]'
    # shellcheck disable=SC2154
    expect_text "$stderr" "$1"
}

@test "a missing compiler or valgrind is named, and a second run finishes the job" {
    for tool in gcc valgrind; do
        PATH=$(path_without "$tool") run -2 --separate-stderr staged '' "${GRADE[@]}"
        # shellcheck disable=SC2154
        expect_text "$stderr" "$tool"
        [[ $output != *'"graded"'* && ! -e $STAGE/results/right.json ]]
    done
    expect_second_run_to_finish
}

@test "a results folder that cannot be written is named" {
    touch "$STAGE/file"
    run -2 heapgrade grade "$STACK" "$STAGE/class/right" --out "$STAGE/file/results"
    expect_text "$output" "$STAGE/file/results"
}

@test "a full scratch disk is an error, and a second run finishes the job" {
    need_small_disk
    run -2 on_small_disk "$STAGE/tmp" 64 env TMPDIR="$STAGE/tmp" "${GRADE[@]}"
    expect_text "$output" "No space left on device"
    [[ $output != *'"graded"'* ]]
    expect_second_run_to_finish
}

# Each level has a test of its own, so that a machine without one still tests the other.
@test "Ctrl-C ends every child and cleans up, with namespaces" {
    interrupt_at namespaces
}

@test "Ctrl-C ends every child and cleans up, with Landlock" {
    interrupt_at landlock
}

@test "after kill -9 no process stays, nothing is exported, and a second run does only what is left, with namespaces" {
    kill_at namespaces
}

@test "after kill -9 no process stays, nothing is exported, and a second run does only what is left, with Landlock" {
    kill_at landlock
}

@test "a compiler whose parts cannot run, or are killed, is an error that the next run mends" {
    need_small_disk
    heapgrade prepare "$STACK"
    # shellcheck disable=SC2016
    run -2 --separate-stderr with_broken cc1 'kill -KILL $$' "${GRADE[@]}"
    expect_machine_error "cannot build even a right program"
    run -2 --separate-stderr with_broken collect2 'echo "cannot find crt1.o" >&2; exit 1' "${GRADE[@]}"
    expect_machine_error "cannot find crt1.o"
    expect_second_run_to_finish
}

@test "a failure under an inherited limit is an error that names the limit, and a soft limit changes nothing" {
    stack_with "$STAGE/class/deep" '{ volatile char room[3 << 19]; room[0] = 0; }'
    local deep=("${GRADE[@]/%right/deep}" --only stack)
    # shellcheck disable=SC2016
    run -2 --separate-stderr bash -c 'ulimit -s 1024; exec "$@"' bash "${deep[@]}"
    expect_machine_error "ulimit -s"
    # shellcheck disable=SC2016
    run -0 --separate-stderr bash -c 'ulimit -Ss 1024; exec "$@"' bash "${deep[@]}"
    expect_json "$output" .score 8
}

@test "a job that is killed from outside is an error, not a zero" {
    start_stuck_run landlock
    staged_named stuck | xargs kill -KILL || true
    expect_run_to_end_with 2
    expect_json "$(result_of "$(<"$STAGE/lines")" stuck)" '[.status, (.cause | test("killed from outside"))]' '["error",true]'
    expect_nothing_left
}

@test "a server that dies is an error, not a zero, and takes its job with it, with namespaces" {
    kill_server_at namespaces
}

@test "a server that dies is an error, not a zero, and takes its job with it, with Landlock" {
    kill_server_at landlock
}

@test "a second run on one results folder waits for the first" {
    start_stuck_run namespaces
    staged '' "${GRADE[@]}" >"$STAGE/second" 2>"$STAGE/said" &
    local second=$!
    wait_until grep -q "Waiting for another run" "$STAGE/said"
    [[ ! -s $STAGE/second ]]
    kill "$RUN"
    wait "$second"
    expect_json "$(<"$STAGE/second")" .score 13
}

@test "doctor passes a machine that can grade, and names the package of a missing tool" {
    run -0 heapgrade doctor
    expect_text "$output" "is the sandbox level in force"
    PATH=$(path_without valgrind) run -2 heapgrade doctor
    expect_text "$output" "apt-get install valgrind"
}

@test "without bubblewrap the level is Landlock; with neither, grading is refused unless --no-sandbox is given" {
    need_level landlock
    local path without_landlock=$BATS_TEST_TMPDIR/without_landlock
    path=$(path_without bwrap)
    PATH=$path run -0 --separate-stderr staged '' "${GRADE[@]}" --only extra
    expect_json "$output" .sandbox landlock

    gcc -o "$without_landlock" "$ROOT/grader/tests/programs/without_landlock.c" -lseccomp
    PATH=$path run -2 "$without_landlock" "${GRADE[@]}"
    expect_text "$output" "heapgrade doctor"
    PATH=$path run -2 "$without_landlock" "$HEAPGRADE" doctor
    expect_text "$output" "Linux 5.13"
    PATH=$path run -0 --separate-stderr "$without_landlock" "${GRADE[@]}" --no-sandbox
    expect_json "$output" '[.sandbox, .score]' '["none",13]'
}
