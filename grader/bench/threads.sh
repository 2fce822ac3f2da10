#!/usr/bin/env bash
# How often each method catches each locking fault of CS2106's ex5, and what the scheduler costs on a right solution.
# RUNS (default 5) is the number of runs of each method on each fault.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
heapgrade=$root/build/heapgrade
runs=${RUNS:-5}
methods=(scheduler detector stress helgrind tsan)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# prepare [PATCH]: the solution in $scratch/solution, and the course's tester built plainly and with ThreadSanitizer.
prepare() {
    rm -rf "$scratch/solution"
    mkdir -p "$scratch/solution/ex5"
    cp "$root/reference/cs2106/ex5/ex5.c" "$scratch/solution/ex5"
    (($# == 0)) || patch -s -p1 --no-backup-if-mismatch -d "$scratch/solution" <"$1"
    local template=$root/student_template/cs2106/ex5
    local sources=(-g -I"$template" "$scratch/solution/ex5/ex5.c" "$template/mmalloc_driver.c" -pthread)
    gcc "${sources[@]}" -o "$scratch/plain"
    gcc "${sources[@]}" -fsanitize=thread -o "$scratch/sanitized"
}

grade() {
    rm -rf "$scratch/results"
    "$heapgrade" grade cs2106 "$scratch/solution" --only ex5 --json --seed "$1" --out "$scratch/results" 2>/dev/null
}

# Each method takes a seed, and succeeds if it raises an alarm. For all of them a hang or a crash is an alarm.
tester_output() {
    (timeout "$@" || echo "ended with $?") 2>&1
}

scheduler() {
    [[ $(grade "$1" | jq '.score < .max_score') == true ]]
}

# The handout's own command, and all that the tester reports.
detector() {
    [[ $(tester_output 2 "$scratch/plain" "$1" 4096 500 5) =~ FAILED|ended\ with ]]
}

# A heap that does not fill at once and more of everything, judged by outcomes alone.
stress() {
    [[ $(tester_output 5 "$scratch/plain" "$1" 262144 1000 8) == *"ended with"* ]]
}

helgrind() {
    [[ $(tester_output 8 valgrind -q --tool=helgrind --error-exitcode=9 "$scratch/plain" "$1" 16384 100 4) == *"ended with"* ]]
}

tsan() {
    [[ $(tester_output 8 setarch -R "$scratch/sanitized" "$1" 65536 500 5) == *"ended with"* ]]
}

# row NAME: prints the alarms of each method, and adds them to `totals`.
row() {
    local method seed alarms
    printf '%-38s' "$1"
    for method in "${methods[@]}"; do
        alarms=0
        for ((seed = 1; seed <= runs; seed++)); do
            if "$method" "$seed"; then alarms=$((alarms + 1)); fi
        done
        totals[$method]=$((${totals[$method]:-0} + alarms))
        printf '%10d' "$alarms"
    done
    echo
}

catch_rates() {
    local -A totals=()
    local patch method faults=("$root"/testcases/cs2106/faults/ex5-{untouched,lock-*}.patch)
    printf '%-38s' "Alarms in $runs runs"
    printf '%10s' "${methods[@]}"
    echo
    prepare
    row "(the reference)"
    totals=()
    for patch in "${faults[@]}"; do
        prepare "$patch"
        row "$(basename "$patch" .patch)"
    done
    printf '%-38s' "All faults, of $((runs * ${#faults[@]}))"
    for method in "${methods[@]}"; do printf '%10d' "${totals[$method]}"; done
    echo
}

# The least wall time of seven runs, in milliseconds.
best_time() {
    local best=0 round start elapsed
    for ((round = 0; round < 7; round++)); do
        start=${EPOCHREALTIME/[.,]/}
        "$@" >/dev/null 2>&1 || true
        elapsed=$(((${EPOCHREALTIME/[.,]/} - start) / 1000))
        ((best > 0 && best <= elapsed)) || best=$elapsed
    done
    echo "$best"
}

cost() {
    prepare
    local graded valgrind
    graded=$(best_time grade 1)
    valgrind=$(best_time valgrind -q "$scratch/plain")
    printf '\nAll of ex5 on the reference, with start-up and build: %d ms; one valgrind start: %d ms; ratio %s (aim: 1)\n' \
        "$graded" "$valgrind" "$(awk "BEGIN { printf \"%.2f\", $graded / $valgrind }")"
    HEAPGRADE_SCHEDULE_LOG=$scratch/log grade 1 >/dev/null
    awk -F '\t' '!seen[$4]++ { runs += $2; scripts++; complete += $3 == "complete" }
        END { printf "%d schedules for %d scripts, of which %d were explored completely\n", runs, scripts, complete }' \
        "$scratch/log"
}

main() {
    [[ ${1-} == --cost ]] || catch_rates
    cost
}

main "$@"
