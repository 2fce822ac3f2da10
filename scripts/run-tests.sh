#!/usr/bin/env bash
# Runs the test files side by side, and ends with the line "N passed, N failed".
#   quick          the unit tests and grader/tests/*.bats, with the sanitized grader
#   full [NAME]    grader/tests/full/*.bats, or one of them, one at a time, with the ordinary grader
set -euo pipefail

cd "$(dirname "${BASH_SOURCE[0]}")/.."

# run_file LOGS FILE: shows the file's failures and skips, and a line for the rest.
run_file() {
    local log=$1/${2//\//-}.tap start=$SECONDS status=0
    if [[ $2 == *.bats ]]; then
        local options=(--tap)
        [[ $(bats --help) != *--print-output-on-failure* ]] || options+=(--print-output-on-failure)
        bats "${options[@]}" "$2" >"$log" 2>&1 || status=$?
    else
        "$2" --jobs=1 --tap=- >"$log" 2>&1 || status=$?
    fi
    if ((status != 0)) && ! grep -q '^not ok' "$log"; then
        echo "not ok - $2 ended with status $status" >>"$log"
    fi
    {
        if ((status != 0)); then grep -v '^ok' "$log"; else grep -i '^ok.* # skip' "$log" || true; fi
        printf '%-40s %3d passed in %d s\n' "$2" "$(count_passes "$log")" $((SECONDS - start))
    } >"$log.summary"
    cat "$log.summary"
}

count_passes() {
    cat "$@" | grep '^ok' | grep -civ ' # skip' || true
}

# A sanitizer's report fails the run even where a test expected the grader to fail.
check_sanitizers() {
    local reports=("$1"/sanitizer/*)
    if [[ -e ${reports[0]} ]]; then
        head -n 40 "${reports[@]:0:3}"
        echo "not ok - ${#reports[@]} sanitizer reports" >"$1/sanitizers.tap"
    fi
}

main() {
    if [[ ${1-} == --file ]]; then
        run_file "$2" "$3"
        return
    fi
    local files jobs=1 failed
    logs=$(mktemp -d)
    trap 'rm -rf "$logs"' EXIT
    if [[ ${1-} == full ]]; then
        files=(grader/tests/full/*.bats)
        [[ -z ${2-} ]] || files=("grader/tests/full/$2.bats")
    else
        # The largest first, so that no core waits for one long file at the end.
        mapfile -t files < <(stat -c '%s %n' build/sanitized/unit-tests grader/tests/*.bats | sort -rn | cut -d ' ' -f 2-)
        jobs=$(($(nproc) + 1))
        chmod 711 "$logs" && mkdir -m 1777 "$logs/sanitizer"
        export HEAPGRADE_UNDER_TEST=$PWD/build/sanitized/heapgrade
        export ASAN_OPTIONS=exitcode=99:log_path=$logs/sanitizer/address
        export UBSAN_OPTIONS=exitcode=99:print_stacktrace=1:log_path=$logs/sanitizer/undefined
    fi
    printf '%s\n' "${files[@]}" | xargs -n 1 -P "$jobs" scripts/run-tests.sh --file "$logs"
    check_sanitizers "$logs"
    failed=$(cat "$logs"/*.tap | grep -c '^not ok' || true)
    echo "$(count_passes "$logs"/*.tap) passed, $failed failed"
    ((failed == 0))
}

main "$@"
