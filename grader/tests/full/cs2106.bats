#!/usr/bin/env bats
# CS2106: every mutant; and for exercises 1 to 4, every fault and alternative, and every reproducer through the manual tester.

load ../helpers
load audit_targets

# Prints the sums of the audits' figures.
figures() {
    jq -sc 'map(.figures | to_entries[]) | group_by(.key) | map({(.[0].key): map(.value) | add}) | add' "$@"
}

setup_file() {
    export AUDIT=$BATS_FILE_TMPDIR/audit
    local exercise
    for exercise in ex1 ex2 ex3 ex4; do
        audit_into "$AUDIT-$exercise.json" cs2106 --only "$exercise" --seeds 10
    done
}

# build_manual_tester EXERCISE FOLDER [VARIANT]
build_manual_tester() {
    mkdir -p "$2"
    cp -RL "$ROOT/student_template/cs2106/$1" "$2"
    solution cs2106 "$2" "${@:3}"
    make -s -C "$2/$1" "$1M.exe" CFLAGS='-g -w -std=gnu17'
}

# tester_output FOLDER REPRODUCER [VALGRIND...]: the output and the exit status, with addresses counted from the heap's start.
tester_output() {
    local command
    read -ra command < <(sed -n 's|^# \./|./|p' <<<"$2")
    (cd "$1" && ulimit -t 5 && "${@:3}" "${command[@]}" <<<"$2" || echo "status $?") 2>/dev/null | head -c 100000 | python3 -c '
import re, sys
text: str = sys.stdin.read()
start: int = int((re.findall(r"Start Address = (0x\w+)", text) or ["0"])[0], 16)
print(re.sub(r"0x[0-9a-f]+", lambda found: str(int(found[0], 16) - start), text))'
}

# The course's tester may get any page for its heap, so a fault that depends on that page gets several tries.
tester_shows() {
    local expected try valgrind=()
    [[ $3 != *' memcheck'* ]] || valgrind=(valgrind -q --error-exitcode=9)
    expected=$(tester_output "$1" "$3" "${valgrind[@]}")
    [[ $expected == *'Heap Usage Statistics'* && $expected != *'status '* ]] || return 1
    for ((try = 0; try < 20; try++)); do
        [[ $(tester_output "$2" "$3" "${valgrind[@]}") == "$expected" ]] || return 0
    done
    return 1
}

@test "cs2106: under 10 seeds every fault loses marks and every alternative keeps them" {
    expect_json "$(figures "$AUDIT"-*.json)" '[.faults >= 30, .faults_caught == .faults,
        .alternatives >= 4, .alternatives_with_full_marks == .alternatives]' '[true,true,true,true]'
}

@test "cs2106: at least half of the faults pass every public test" {
    expect_json "$(figures "$AUDIT"-*.json)" '2 * .faults_caught_by_public_tests <= .faults' true
}

@test "cs2106: nine in ten reproducers have at most 10 operations, and all replay" {
    expect_json "$(figures "$AUDIT"-*.json)" \
        '[10 * .reproducers_short >= 9 * .reproducers, .reproducers_replayed == .reproducers]' '[true,true]'
}

@test "cs2106: the manual tester shows each reproducer that is written for it" {
    local work=$BATS_TEST_TMPDIR name exercise text count=0 unseen=()
    while IFS=$'\t' read -r name exercise text; do
        [[ -x $work/reference/$exercise/${exercise}M.exe ]] ||
            build_manual_tester "$exercise" "$work/reference"
        [[ -d $work/$name ]] || build_manual_tester "$exercise" "$work/$name" "$name"
        tester_shows "$work/reference/$exercise" "$work/$name/$exercise" "$(printf %b "$text")" || unseen+=("$name: $text")
        count=$((count + 1))
    done < <(jq -r '.faults[] | .name as $name | .reproducers[]? | select(.text | contains("M.exe")) |
        [$name, .exercise, .text] | @tsv' "$AUDIT"-*.json)
    printf '%s\n' "${unseen[@]}" "$count reproducers" >&2
    ((count > 100 && ${#unseen[@]} == 0))
}

@test "cs2106: only the hard-coded solution is flagged" {
    expect_json "$(jq -s . "$AUDIT"-*.json)" '[.[] | .faults[], .alternatives[] | select(.flagged).name]' \
        '["faults/ex1-hard-coded"]'
}

@test "cs2106: every mutant is caught or is listed as harmless" {
    expect_no_harmful_survivor cs2106 111 # over 100 besides the 10 of ex5
}
