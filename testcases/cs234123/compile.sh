#!/usr/bin/env bash
# compile.sh SOURCE OBJECT: compiles a part as forgivingly as the students' old 32-bit g++ did, and renames its
# functions so that the C library stays off its heap.
set -euo pipefail

tools=$(dirname "${BASH_SOURCE[0]}")
read -ra lenient <"$tools/lenient.flags" || true
flags=(-c -g -fPIC -fpermissive -w -ffunction-sections -fdata-sections "${lenient[@]}" "$1" -o "$2")
headers=(-include stdlib.h -include unistd.h -include cstring)

# A global named `size` or `index` can clash with C++17 or with a header that the student never included.
if ! errors=$(g++ -std=gnu++17 "${headers[@]}" "${flags[@]}" 2>&1); then
    g++ -std=gnu++11 "${headers[@]}" "${flags[@]}" 2>/dev/null || g++ -std=gnu++11 "${flags[@]}" 2>/dev/null || {
        printf '%s\n' "$errors" >&2
        exit 1
    }
fi
objcopy --redefine-syms="$tools/renamed.txt" "$2"
