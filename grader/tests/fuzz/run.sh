#!/usr/bin/env bash
# run.sh SECONDS TARGET...: fuzzes each parser, assignment or ASSIGNMENT/EXERCISE. `make fuzz` builds them first.
# Corpora, logs and failing inputs stay in build/fuzz/found. FUZZ_INPUT=FILE runs that one input instead.
set -euo pipefail

cd "$(dirname "${BASH_SOURCE[0]}")/../../.."

# fuzz NAME COMMAND...
fuzz() {
    local found=build/fuzz/found/$1
    mkdir -p "$found/corpus"
    if FUZZ_CORPUS=$found/corpus "${@:2}" -max_total_time="$seconds" -timeout=30 -print_final_stats=1 \
        -artifact_prefix="$found/" "${FUZZ_INPUT:-$found/corpus}" >"$found/log" 2>&1; then
        printf '%-20s no fault in %s inputs\n' "$1" "$(awk '/number_of_executed_units/ { print $2 }' "$found/log")"
    else
        printf '%-20s FAILED; see %s\n' "$1" "$found/log"
        grep -aE -m 8 'runtime error|ERROR|SUMMARY|^ +#[0-3] |written to' "$found/log" || true
        status=1
    fi
}

fuzz_models() {
    local id=${1%/*} exercises exercise
    exercises=$(build/fuzz-stage "$id")
    [[ $1 != */* ]] || exercises=${1#*/}
    for exercise in $exercises; do
        # The kit keeps what it has observed until it exits.
        ASAN_OPTIONS=detect_leaks=0 fuzz "$id/$exercise" build/fuzz-stage "$id" "$exercise" "build/fuzz/model-$id" \
            -max_len=128 -len_control=0
    done
}

main() {
    local seconds=$1 target status=0
    export UBSAN_OPTIONS=print_stacktrace=1
    for target in "${@:2}"; do
        if [[ -d testcases/${target%/*} ]]; then
            fuzz_models "$target"
        else
            FUZZ_PARSER=$target fuzz "$target" build/fuzz/parser
        fi
    done
    return "$status"
}

main "$@"
