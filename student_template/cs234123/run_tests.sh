#!/usr/bin/env bash
# Runs the public tests of the given parts with their drivers. Exit: 0 if all pass, else 1.
set -uo pipefail

main() {
    local part calls difference status=0
    for part in "$@"; do
        for calls in "tests/malloc_$part"/*.in; do
            if difference=$(timeout 10 "./driver_$part" <"$calls" 2>&1 |
                diff --label expected --label yours -U 1 "${calls%.in}.out" -); then
                printf 'pass  %s\n' "$calls"
            else
                printf 'FAIL  ./driver_%s < %s\n%s\n' "$part" "$calls" "$(head -n 12 <<<"$difference")"
                status=1
            fi
        done
    done
    return "$status"
}

main "$@"
