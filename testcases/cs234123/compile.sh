#!/usr/bin/env bash
# compile.sh SOURCE: compiles a part into student.o as forgivingly as the students' old 32-bit g++ did, and renames
# its functions so that the C library stays off its heap. student.link gets the linker's arguments.
set -euo pipefail

tools=$(dirname "${BASH_SOURCE[0]}")
flags=(-c -g -fPIC -fpermissive -w -ffunction-sections -fdata-sections "$1" -o student.o)
headers=(-include stdlib.h -include unistd.h -include cstring)

# A global named `size` or `index` can clash with C++17 or with a header that the student never included.
if ! errors=$(g++ "${headers[@]}" "${flags[@]}" 2>&1); then
    g++ -std=gnu++11 "${headers[@]}" "${flags[@]}" 2>/dev/null || g++ -std=gnu++11 "${flags[@]}" 2>/dev/null || {
        printf '%s\n' "$errors" >&2
        exit 1
    }
fi
objcopy --redefine-syms="$tools/renamed.txt" student.o

# Reading the C++ library takes most of a link's time, and few parts need it.
libraries=$(nm --undefined-only student.o | grep -Ev ' (s?brk|mem(set|cpy|move)|m(un)?map|_GLOBAL_OFFSET_TABLE_)$' || true)
echo student.o ${libraries:+-lstdc++ -lm} >student.link
