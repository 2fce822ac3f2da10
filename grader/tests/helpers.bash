# What every bats file shares. HEAPGRADE_UNDER_TEST names another build, such as the sanitized one.
if declare -F bats_require_minimum_version >/dev/null; then
    bats_require_minimum_version 1.5.0
else
    # shellcheck source=old_bats.bash
    source "$(dirname "${BASH_SOURCE[0]}")/old_bats.bash"
fi

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
HEAPGRADE=${HEAPGRADE_UNDER_TEST:-$ROOT/build/heapgrade}
# A fresh machine has no locale, and the tests type names in many scripts.
export LC_ALL=C.UTF-8
COURSE_DATA=$ROOT/../shared/data

heapgrade() {
    "$HEAPGRADE" "$@"
}

# CI has all that the tests need, so there a reason to skip is a failure.
skip_outside_ci() {
    [[ ${CI-} == true ]] || skip "$1"
    echo "CI must not skip this test, but $1" >&2
    return 1
}

# The courses' published files are not part of the project.
need_course_data() {
    [[ -d $COURSE_DATA ]] || skip_outside_ci "the courses' published files are not in ../shared/data"
}

# solution ASSIGNMENT FOLDER [VARIANT...]: copies the reference, then applies each variant, such as faults/NAME.
solution() {
    "$ROOT/scripts/solution.sh" "$@"
}

# grade ASSIGNMENT PATH... [OPTION...]: prints the JSON results, from a fresh results folder and seed 1.
grade() {
    heapgrade grade "$1" --json --seed 1 --out "$(mktemp -d "${BATS_TEST_TMPDIR:-$BATS_FILE_TMPDIR}/results.XXXXXX")" "${@:2}"
}

# expect_json JSON FILTER EXPECTED: the filter's compact, raw output must be EXPECTED.
expect_json() {
    local actual
    actual=$(jq -rc "$2" <<<"$1")
    [[ $actual == "$3" ]] || {
        printf 'filter:   %s\nexpected: %s\nactual:   %s\n' "$2" "$3" "$actual" >&2
        return 1
    }
}

# expect_text TEXT PART: TEXT must hold PART.
expect_text() {
    [[ $1 == *"$2"* ]] || {
        printf 'expected to find: %s\nin: %s\n' "$2" "$1" >&2
        return 1
    }
}
