#!/usr/bin/env bats
# The thread check: on every kind of lock, and on CS2106's ex5.
load helpers

TICKETS=$ROOT/grader/tests/samples/threads
C_LOCKS=(MUTEX RECURSIVE ERRORCHECK TRYLOCK TIMED CONDITION POLLING RWLOCK SPINLOCK ONCE C11_MUTEX C11_FLAG GCC_COMPARE QUEUE)
CXX_LOCKS=(STD_MUTEX MONITOR)

# tickets FILE MACRO...: a submission, named after its macros.
tickets() {
    local macros=("${@:2}") folder
    folder=$BATS_FILE_TMPDIR/$1/$(IFS=- && echo "${macros[*]}")
    mkdir -p "$folder"
    cp "$TICKETS/reference/tickets.c" "$folder"
    {
        printf '#define %s\n' "${macros[@]}"
        cat "$TICKETS/reference/$1"
    } >"$folder/$1"
}

# ex5 NAME [VARIANT]: a submission without ex5_impress.c.
ex5() {
    solution cs2106 "$BATS_FILE_TMPDIR/ex5/$1" "${@:2}"
    rm "$BATS_FILE_TMPDIR/ex5/$1/ex5/ex5_impress.c"
}

# impress NAME FILE: the reference, with FILE as its ex5_impress.c.
impress() {
    solution cs2106 "$BATS_FILE_TMPDIR/ex5/$1"
    cp "$2" "$BATS_FILE_TMPDIR/ex5/$1/ex5/ex5_impress.c"
}

setup_file() {
    local lock name
    for lock in "${C_LOCKS[@]}"; do
        tickets tickets.c "$lock"
        tickets tickets.c "$lock" BROKEN
    done
    for lock in "${CXX_LOCKS[@]}"; do
        tickets tickets.cpp "$lock"
        tickets tickets.cpp "$lock" BROKEN
    done
    for lock in NO_LOCK NEVER_UNLOCKED FILE_LOCK OWN_THREAD OWN_THREAD_NO_LOCK; do
        tickets tickets.c "$lock"
    done
    # On a busy machine Helgrind can need more than the usual limit.
    printf 'limits:\n  run_cpu_ms: 20000\n' >"$BATS_FILE_TMPDIR/patient.yaml"
    grade "$TICKETS" "$BATS_FILE_TMPDIR/tickets.c" --only c --settings "$BATS_FILE_TMPDIR/patient.yaml" >"$BATS_FILE_TMPDIR/results"
    grade "$TICKETS" "$BATS_FILE_TMPDIR/tickets.cpp" --only cxx >>"$BATS_FILE_TMPDIR/results"

    for name in untouched lock-released-one-statement-early lock-kept-on-failure lock-order-differs uses-mutex \
        detector-gone-from-free; do
        ex5 "$name" "faults/ex5-$name"
    done
    for name in first-release racy-debug-counter named-semaphore; do
        ex5 "$name" "alternatives/ex5-$name"
    done
    solution cs2106 "$BATS_FILE_TMPDIR/ex5/reference"
    impress impress-one-lock "$ROOT/reference/cs2106/ex5/ex5.c"
    impress impress-no-lock "$ROOT/student_template/cs2106/ex5/ex5.c"
    grade cs2106 "$BATS_FILE_TMPDIR/ex5" --only ex5 >>"$BATS_FILE_TMPDIR/results"
}

result() {
    jq -c --arg name "$1" 'select(.submission == $name)' "$BATS_FILE_TMPDIR/results"
}

# check SUBMISSION ID
check() {
    result "$1" | jq -c --arg id "$2" '.exercises[].checks[] | select(.id == $id)'
}

story() {
    jq -r '.story[] | "\(.thread) \(.file // "-") \(.text)"' <<<"$1"
}

@test "every modelled lock passes, with no remark" {
    local lock
    for lock in "${C_LOCKS[@]}" "${CXX_LOCKS[@]}"; do
        echo "$lock"
        expect_json "$(check "$lock" atomic)" '[.status, .remarks]' '["pass",null]'
    done
}

@test "under every modelled lock, a gap in the locking is found" {
    local lock
    for lock in "${C_LOCKS[@]}" "${CXX_LOCKS[@]}"; do
        echo "$lock"
        expect_json "$(check "$lock-BROKEN" atomic)" '[.status, .message]' \
            '["fail","No serial order gives these tickets and this output."]'
    done
}

@test "a race is shrunk to two operations and told at the student's lines" {
    local failure
    failure=$(check NO_LOCK atomic)
    expect_json "$failure" '[.status, .score, .steps]' '["fail",0,["open","1: take","2: take"]]'
    [[ $(story "$failure") == "1 - starts 'take'
1 tickets.c reads 0: int ticket = next;
2 - starts 'take'
2 tickets.c reads 0: int ticket = next;
2 tickets.c writes 1: next = ticket + 1;
2 - finishes 'take'
1 tickets.c writes 1: next = ticket + 1;
1 - finishes 'take'" ]]
}

@test "what happens inside the C++ library is told at the student's call" {
    expect_text "$(story "$(check STD_MUTEX-BROKEN atomic)")" "tickets.cpp unlocks: guard.unlock();"
}

@test "a spin that can never end is a fault" {
    expect_json "$(check NEVER_UNLOCKED atomic)" .status fail
    expect_text "$(check NEVER_UNLOCKED atomic | jq -r .message)" "went round a loop that never ends"
}

@test "right code that the scheduler cannot control loses nothing, and the result says what was not tested" {
    local lock
    for lock in FILE_LOCK OWN_THREAD; do
        expect_json "$(check "$lock" atomic)" .status pass
        expect_text "$(check "$lock" atomic | jq -r '.remarks[]')" "tested only by stress runs and Helgrind"
        expect_text "$(result "$lock" | jq -r '.flags[].message')" "Thread safety was not decided"
    done
    expect_text "$(check OWN_THREAD atomic | jq -r '.remarks[]')" "Helgrind sees no data race"
}

@test "code with no lock never passes unseen, even if the scheduler cannot control it" {
    [[ $(check OWN_THREAD_NO_LOCK atomic | jq -r .status) != fail ]] || return 0
    local increment
    increment=$(grep -nE 'ticket = next;|next = ticket' "$BATS_FILE_TMPDIR/tickets.c/OWN_THREAD_NO_LOCK/tickets.c" | cut -d: -f1)
    expect_text "$(result OWN_THREAD_NO_LOCK | jq -r '.flags[].message')" "Thread safety was not decided"
    check OWN_THREAD_NO_LOCK atomic | jq -r '.remarks[]' | grep -oP 'possible data race at tickets.c:\K\d+' | grep -qxF "$increment"
}

@test "Helgrind runs on request" {
    local graded
    graded=$(HEAPGRADE_HELGRIND=1 grade "$TICKETS" "$BATS_FILE_TMPDIR/tickets.c/MUTEX" --only c \
        --settings "$BATS_FILE_TMPDIR/patient.yaml")
    expect_json "$graded" '[.score, .exercises[0].checks[1].remarks]' '[1,["Helgrind sees no data race in your code."]]'
}

@test "the probe has a double for each wrapped name, and wraps each double" {
    local listed defined
    listed=$(grep -o '"[^"]*"' "$ROOT/grader/probe/threads/wrapped.h" | tr -d '"' | tr -s ' ' '\n' | sort)
    defined=$(nm "$(dirname "$HEAPGRADE")"/objects/grader/probe/threads/*.o | sed -n 's/.* T __wrap_//p' | sort)
    [[ -n $listed && $listed == "$defined" ]]
}

@test "ex5: right solutions get the mark, from either release of the starter" {
    local name
    for name in reference first-release named-semaphore racy-debug-counter; do
        expect_json "$(result "$name")" '[.submission, .score]' "[\"$name\",1]"
    done
}

@test "ex5: a data race that harms nothing is a remark" {
    expect_text "$(result racy-debug-counter | jq -r '.exercises[].checks[].remarks[]?')" "A data race"
}

@test "ex5: the skeleton earns nothing, and the course's detector says why" {
    expect_json "$(result untouched)" .score 0
    expect_json "$(check untouched no-overlap)" .actual "** FAILED: Memory operation is NOT thread-safe"
}

@test "ex5: a lock released one statement early gives two threads one block" {
    local failure
    failure=$(check lock-released-one-statement-early no-corruption)
    expect_json "$failure" .message "Blocks a and b share memory: they got offsets 0 and 0."
    expect_text "$(story "$failure")" "ex5.c writes 1: chosen->status = OCCUPIED;"
}

@test "ex5: a deadlock shows where each thread waits, and costs its own check" {
    expect_json "$(result lock-order-differs)" .score 0.8
    local told
    told=$(story "$(check lock-order-differs no-deadlock)")
    expect_text "$told" "has to wait: sem_wait(&heapLock);"
    expect_text "$told" "has to wait: sem_wait(&listLock);"
    expect_json "$(check lock-kept-on-failure no-deadlock)" '[.status, (.steps | length)]' '["fail",3]'
}

@test "ex5: a mutex costs the rule of semaphores, and a changed detector the mark" {
    expect_json "$(result uses-mutex)" '.score < 1 and .score > 0' true
    expect_json "$(result uses-mutex)" '[.exercises[].checks[] | select(.status == "fail").id]' '["semaphores"]'
    expect_json "$(result detector-gone-from-free)" .score 0
    expect_json "$(check detector-gone-from-free detector)" .status fail
}

@test "ex5: ex5_impress.c is measured only when it is safe, and never changes the mark" {
    expect_json "$(check reference impress-concurrency)" '.metric.value > 2' true
    expect_json "$(check impress-one-lock impress-concurrency)" '.metric.value | . >= 1 and . < 1.2' true
    expect_json "$(check impress-no-lock impress-safe)" .status fail
    expect_json "$(check impress-no-lock impress-concurrency)" .status skip
    expect_json "$(result impress-no-lock)" .score 1
    expect_json "$(check first-release impress-safe)" .status skip
}

@test "ex5: the same seed gives the same story, and replay repeats it" {
    local name=lock-released-one-statement-early failure again
    failure=$(check "$name" no-corruption)
    again=$(grade cs2106 "$BATS_FILE_TMPDIR/ex5/$name" --only ex5)
    expect_json "$again" '.exercises[0].checks[] | select(.id == "no-corruption") | [.story, .reproducer]' \
        "$(jq -c '[.story, .reproducer]' <<<"$failure")"

    jq -r .reproducer <<<"$failure" >"$BATS_TEST_TMPDIR/reproducer.txt"
    run -1 heapgrade replay cs2106 "$BATS_FILE_TMPDIR/ex5/$name" "$BATS_TEST_TMPDIR/reproducer.txt"
    expect_text "$output" "Blocks a and b share memory"
    expect_text "$output" "chosen->status = OCCUPIED;"
    run -0 heapgrade replay cs2106 "$BATS_FILE_TMPDIR/ex5/reference" "$BATS_TEST_TMPDIR/reproducer.txt"
}
