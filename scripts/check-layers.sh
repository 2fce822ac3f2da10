#!/usr/bin/env bash
# Holds the grader's source to its layers: check-layers.sh [GRADER_FOLDER]
# A folder may include only the folders before it in this list, and no header may include itself through others.
set -euo pipefail

layers="common probe kit assignment results intake sandbox build checks score lms roster store similarity output
        pipeline authoring review cli"

# Prints "FILE INCLUDED" for each of the project's own includes, both as paths below the grader's folder.
list_includes() {
    local file quote name place
    grep -rHoE --include='*.[ch]' '^ *# *include *["<][^">]+' common probe kit src | sed -E 's/:[^"<]*(["<])/ \1 /' |
        while read -r file quote name; do
            for place in "${file%/*}" . src common/include kit kit/include ''; do
                [[ -f $place/$name ]] && break
            done
            [[ $quote == '"' || ($name == */* && -n $place) ]] || continue
            [[ $name != *..* ]] || name=$(realpath --relative-to=. "$place/$name") place=.
            place=$place/$name
            echo "$file ${place#./}"
        done
}

check_order() {
    awk -v layers="${layers//$'\n'/ }" '
        function layer(path, parts) { split(path, parts, "/"); return parts[1] == "src" ? parts[2] : parts[1] }
        BEGIN { count = split(layers, names); for (i = 1; i <= count; i++) rank[names[i]] = i }
        !(layer($1) in rank) { print $1 ": its folder is not one of the layers"; wrong = 1; next }
        !(layer($2) in rank) { print $1 ": cannot find the include " $2; wrong = 1; next }
        rank[layer($2)] > rank[layer($1)] {
            print $1 ": includes " $2 ", but " layer($2) " comes after " layer($1) " in the layers"
            wrong = 1
        }
        END { exit wrong }'
}

main() {
    cd "${1:-$(dirname "${BASH_SOURCE[0]}")/../grader}"
    local includes
    includes=$(list_includes)
    check_order <<<"$includes"
    tsort <<<"$includes" >/dev/null || {
        echo "these headers include each other in a cycle"
        return 1
    }
}

main "$@"
