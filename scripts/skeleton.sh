#!/usr/bin/env bash
# Derives the students' skeletons from the reference solutions.
#
# A reference marks what students write:
#     // SOLUTION: text of the TODO        (or "// SOLUTION" alone, for no TODO)
#     ...the solution...
#     // SKELETON: a line that students get instead    (any number of these)
#     // END SOLUTION
#
# Each reference file that has a namesake under student_template/ is derived.
# With --check, nothing is written, and a stale skeleton gives exit status 1.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

derive() {
    awk '
        /^ *\/\/ SOLUTION(:.*)?$/ { inside = 1; if (sub(/SOLUTION:/, "TODO:")) print; next }
        /^ *\/\/ END SOLUTION$/ { inside = 0; next }
        /^ *\/\/ SKELETON:/ { sub(/\/\/ SKELETON: ?/, ""); sub(/ +$/, ""); print; next }
        !inside { print }
        END { if (inside) { print FILENAME ": a SOLUTION region has no end" > "/dev/stderr"; exit 2 } }
    ' "$1" | cat -s
}

main() {
    local reference skeleton status=0
    while IFS= read -r reference; do
        skeleton=student_template/${reference#reference/}
        [[ -f $root/$skeleton ]] || continue
        if [[ ${1-} != --check ]]; then
            derive "$root/$reference" >"$root/$skeleton"
        elif ! derive "$root/$reference" | cmp -s - "$root/$skeleton"; then
            printf '%s is stale: run scripts/skeleton.sh\n' "$skeleton"
            status=1
        fi
    done < <(cd "$root" && find reference -type f \( -name '*.[ch]' -o -name '*.cc' -o -name '*.cpp' \))
    return "$status"
}

main "$@"
