#!/usr/bin/env bats
# Runs that are killed at many moments, disks that fill at many points, and a busy machine.
load ../helpers
load ../stack
load ../misbehaving

setup() {
    open_stage
    BUSY=()
    enrol "$STACK/reference" stack.c right
    stack_with "$STAGE/class/one-fault" 'size = size > 2000 ? 2000 : size;'
    stack_with "$STAGE/class/broken" 'this does not compile;'
    GRADE=("$HEAPGRADE" grade "$STACK" "$STAGE/class" --json --seed 1)
    grade "$STACK" "$STAGE/class" | sort >"$STAGE/expected"
}

teardown() {
    ((${#BUSY[@]} == 0)) || kill "${BUSY[@]}"
    close_stage
}

# Whatever was graded was graded rightly.
expect_no_wrong_grade() {
    run -1 grep -vxFf "$STAGE/expected" <(grep '"status": *"graded"' "$1")
}

@test "killed at any moment, a run writes nothing by half, and the next one finishes it" {
    local start=$EPOCHREALTIME whole moment process killed=0
    "${GRADE[@]}" --out "$STAGE/results/timed" >/dev/null
    whole=$(awk -v start="$start" -v end="$EPOCHREALTIME" 'BEGIN { print end - start }')
    for moment in {1..8}; do
        staged '' "${GRADE[@]}" --out "$STAGE/results/$moment" >/dev/null 2>&1 &
        process=$!
        sleep "$(awk -v whole="$whole" -v moment="$moment" 'BEGIN { print whole * moment / 9 }')"
        kill -KILL "$process" 2>/dev/null || true
        wait "$process" || killed=$((killed + 1))
        wait_until no_process_is_left
        expect_whole_results "$STAGE/results"
        (staged '' "${GRADE[@]}" --out "$STAGE/results/$moment") | sort | diff "$STAGE/expected" -
        diff <(cd "$STAGE/results/timed" && find . -type f | sort) <(cd "$STAGE/results/$moment" && find . -type f | sort)
        expect_nothing_left
    done
    ((killed >= 2))
}

@test "a scratch disk of any size gives the right grade or an error" {
    need_small_disk
    local size status statuses=
    for size in $(seq 256 64 1024) 16384; do
        status=0
        on_small_disk "$STAGE/tmp" "$size" env TMPDIR="$STAGE/tmp" "${GRADE[@]}" --jobs 1 \
            --out "$STAGE/results/$size" >"$STAGE/lines" 2>"$STAGE/said" || status=$?
        echo "at $size KB: $(<"$STAGE/said")"
        statuses+=$status
        expect_no_wrong_grade "$STAGE/lines"
        [[ $statuses == *0 ]] || grep -q 'No space left' "$STAGE/said" "$STAGE/lines"
    done
    [[ $statuses =~ ^2[02]*0$ ]]
}

@test "a results disk of any size loses nothing, and a second run finishes the job" {
    need_small_disk
    local size status statuses=
    mkdir "$STAGE/disk"
    for size in $(seq 4 24 148) 4096; do
        status=0
        # shellcheck disable=SC2016
        on_small_disk "$STAGE/disk" "$size" sh -c 'from=$1 to=$2; shift 2; "$@"; status=$?; cp -a "$from" "$to"; exit $status' \
            sh "$STAGE/disk" "$STAGE/results/$size" "${GRADE[@]}" --out "$STAGE/disk" >"$STAGE/lines" 2>"$STAGE/said" ||
            status=$?
        echo "at $size KB: $(<"$STAGE/said")"
        statuses+=$status
        expect_no_wrong_grade "$STAGE/lines"
        [[ $statuses == *0 ]] || grep -q 'No space left' "$STAGE/said" "$STAGE/lines"
        expect_whole_results "$STAGE/results/$size"
        "${GRADE[@]}" --out "$STAGE/results/$size" | sort | diff "$STAGE/expected" -
    done
    [[ $statuses =~ ^2[02]*0$ ]]
}

@test "four busy loops for each core change no grade" {
    rm -r "$STAGE/class"
    enrol "$ROOT/reference/cs2106" ex2/ex2.c right endless-sleep
    solution cs2106 "$STAGE/class/hangs" faults/ex3-hangs-on-full-heap faults/ex2-last-of-equal-holes
    local verdicts='[.submission, .score, [.exercises[].checks[] | [.id, .status, .message, .steps]]]' loop
    grade cs2106 "$STAGE/class" | jq -c "$verdicts" | sort >"$STAGE/quiet"
    for ((loop = 0; loop < 4 * $(nproc); loop++)); do
        timeout 1800 sh -c 'while :; do :; done' 3>&- &
        BUSY+=($!)
    done
    grade cs2106 "$STAGE/class" | jq -c "$verdicts" | sort | diff "$STAGE/quiet" -
    [[ $(jq '.[1]' "$STAGE/quiet" | sort -u | wc -l) == 3 ]]
}

@test "with room for any number of processes, a grade is right or an error" {
    ((EUID == 0)) || skip "it needs a user id of its own"
    local id=$((54000 + RANDOM % 400)) room status statuses=
    heapgrade prepare "$STACK"
    chown -R "$id" "$STAGE"
    jq -c '[.submission, .score]' "$STAGE/expected" >"$STAGE/scores"
    for room in 3 4 5 6 7 8 10 12 40; do
        status=0
        prlimit --nproc="$room" setpriv --reuid "$id" --regid "$id" --clear-groups env HOME="$STAGE" \
            "${GRADE[@]}" --jobs 1 --out "$STAGE/results/$room" >"$STAGE/lines" || status=$?
        statuses+=$status
        run -1 grep -vxFf "$STAGE/scores" <(jq -c 'select(.status == "graded") | [.submission, .score]' "$STAGE/lines")
    done
    [[ $statuses =~ ^2[02]*0$ ]]
}
