#!/usr/bin/env bash
# Makes a solution: solution.sh ASSIGNMENT FOLDER [VARIANT...]
# Copies the reference, then applies each variant, such as faults/NAME. The variant "skeleton" is the template's files.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

use_skeleton() {
    local file
    while IFS= read -r file; do
        rm "$2/$file"
        [[ ! -f $root/student_template/$1/$file ]] || cp "$root/student_template/$1/$file" "$2/$file"
    done < <(cd "$root/reference/$1" && find . -type f)
}

main() {
    local variant cases=$root/testcases/$1
    mkdir -p "$2"
    cp -R "$root/reference/$1/." "$2"
    for variant in "${@:3}"; do
        if [[ $variant == skeleton ]]; then
            use_skeleton "$1" "$2"
        elif [[ -d $cases/$variant ]]; then
            cp -R "$cases/$variant/." "$2"
        else
            patch -s -p1 --no-backup-if-mismatch -d "$2" <"$cases/$variant.patch"
        fi
    done
}

main "$@"
