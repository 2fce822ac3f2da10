#!/usr/bin/env bash
# Grades each assignment's reference, its alternatives and every Nth fault, and prints one line for each check.
# Two machines, or two commits, grade alike if they print the same. Usage: grade-variants.sh N [ASSIGNMENT...]
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

variants_of() {
    (
        cd "$root/testcases/$1"
        printf '%s\n' alternatives/*
        printf '%s\n' faults/* | LC_ALL=C sort | awk -v every="$2" '(NR - 1) % every == 0'
    ) | sed 's/\.patch$//'
}

grade_variants() {
    local class=$scratch/$1 variant
    "$root/scripts/solution.sh" "$1" "$class/reference"
    for variant in $(variants_of "$1" "$2"); do
        "$root/scripts/solution.sh" "$1" "$class/${variant/\//-}" "$variant"
    done
    "$root/build/heapgrade" grade "$1" "$class"/* --seed 7 --json --out "$class.results" | jq -r '
        "\(.assignment) \(.submission)" as $name | "\($name) total \(.status) \(.score) \(.pending_score)",
        (.exercises[] | .name as $exercise | .checks[] | "\($name) \($exercise)/\(.id) \(.status) \(.score)")' |
        LC_ALL=C sort
}

main() {
    (($# > 0)) || {
        echo "usage: ${0##*/} N [ASSIGNMENT...]" >&2
        exit 2
    }
    local every=$1 id
    shift
    (($# > 0)) || set -- "$root"/testcases/*
    scratch=$(mktemp -d)
    trap 'rm -rf "$scratch"' EXIT
    for id; do
        grade_variants "${id##*/}" "$every"
    done
}

main "$@"
