#!/usr/bin/env bash
# Asks the compilers on PATH where their programs, headers and libraries are, and prints each place on a line.
# The sandbox shows these. Distributions move them: Debian 13 has the kernel's headers in /usr/lib/linux.
# Usage: toolchain-paths.sh [FLAG...]
set -uo pipefail
prefix=${TOOL_PREFIX-} # as in compilers.sh

folders_of() {
    xargs -r -d '\n' realpath -qe -- | sed 's|/[^/]*$||'
}

programs() {
    local name
    command -v "$prefix"{gcc,g++,objcopy,nm}
    for name in cc1 cc1plus collect2 as ld; do command -v "$("${prefix}gcc" -print-prog-name="$name")"; done
}

libraries() {
    local name
    for name in crt1.o libc.so libc.so.6 libgcc.a libgcc_s.so.1 libstdc++.so libtsan.so; do
        "${prefix}gcc" "$@" -print-file-name="$name"
    done | grep '^/'
    programs | xargs -r -d '\n' ldd | sed -n 's/.* => \(.*\) (0x.*/\1/p'
}

headers() {
    "${prefix}g++" "$@" -E -v -x c++ /dev/null 2>&1 >/dev/null | sed -n '/search starts here/,/End of search/s/^ //p' |
        xargs -r -d '\n' realpath -qe --
    printf '#include <%s>\n' errno.h limits.h asm/unistd.h linux/types.h | "${prefix}gcc" "$@" -E -H -x c - 2>&1 >/dev/null |
        sed -n 's/^\.\+ //p' | folders_of
}

# The dynamic loader is a single file, named as programs name it.
loader() {
    local path
    path=$("${prefix}gcc" "$@" -### /dev/null 2>&1 | grep -oE -- '-dynamic-linker"? "?[^ "]+' | sed 's/.*[ "]//')
    [[ -z $path ]] || printf '%s\n' "$path" "$(realpath "${path%/*}")/${path##*/}"
}

{
    programs | folders_of
    libraries "$@" | folders_of
    headers "$@"
    loader "$@"
} 2>/dev/null | LC_ALL=C sort -u
exit 0
