#!/usr/bin/env bash
# Runs an exercise's public tests, from its folder: run_tests.sh exN [FOLDER OF TESTS]
# As in grading, your file is compiled without DEBUG, so your own traces do no harm.
set -euo pipefail

readonly THREAD_RUNS=20

# Prints an output with addresses counted from the heap's start, without the trace lines of the course's own
# solution, and with a doubled Total Space line once.
normalise() {
    awk '
        function value(hex, i, sum) {
            for (i = 3; i <= length(hex); i++) sum = sum * 16 + index("0123456789abcdef", substr(hex, i, 1)) - 1
            return sum
        }
        NR == FNR { if (/^Start Address = /) start = value($4); next }
        /^(Adding partition|\tBuddy |\tCant merge|Inserting before|S: minIdx|B$)/ { next }
        /^Total Space: / && $0 == previous { next }
        {
            while (match($0, /0x[0-9a-f]+/))
                $0 = substr($0, 1, RSTART - 1) "start+" (value(substr($0, RSTART, RLENGTH)) - start) substr($0, RSTART + RLENGTH)
            print previous = $0
        }
    ' "$1" "$1"
}

# Stops a tester that loops or prints without end.
run_bounded() {
    (ulimit -t 10 -f 65536 && "$@") >"$work/output"
}

# KIND_1_2_3.out is the output of that kind of tester, with the arguments 1 2 3.
passes() {
    local name=${1##*/} input=${1%.out}.in arguments
    name=${name%.out}
    IFS=_ read -ra arguments <<<"${name#*_}"
    [[ -f $input ]] || input=/dev/null
    run_bounded "$work/${name%%_*}" "${arguments[@]}" <"$input" >"$work/differences" || {
        echo "The tester ended with status $?." >"$work/differences"
        return 1
    }
    diff <(normalise "$1") <(normalise "$work/output") >"$work/differences"
}

test_outputs() {
    local expected passed=0 count=0
    gcc -DDEBUG -o "$work/debug" "$work/yours.o" mmalloc_driver.c
    gcc -DDEBUG -o "$work/manual" "$work/yours.o" mmalloc_manual.c
    for expected in "$1"/*.out; do
        count=$((count + 1))
        if passes "$expected"; then
            passed=$((passed + 1))
        else
            echo "FAIL $expected ('<' is expected, '>' is yours)"
            head -n 10 "$work/differences"
        fi
    done
    echo "$passed of $count public tests pass."
    ((passed == count))
}

test_threads() {
    local run
    for ((run = 1; run <= THREAD_RUNS; run++)); do
        if ! run_bounded timeout 20 "$work/auto" "$run" 65536 2000 5 ||
            ! grep -q 'operation is thread-safe' "$work/output"; then
            echo "FAIL ./ex5.exe $run 65536 2000 5"
            tail -n 2 "$work/output"
            return 1
        fi
    done
    echo "$THREAD_RUNS runs showed no race. A rare one can still hide from them."
}

main() {
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    gcc -Wall -c -o "$work/yours.o" "${1:?name the exercise, such as ex2}.c"
    gcc -o "$work/auto" "$work/yours.o" mmalloc_driver.c -lpthread
    if [[ $1 == ex5 ]]; then
        test_threads
    else
        test_outputs "${2:-TC}"
    fi
}

main "$@"
