#!/usr/bin/env bash
# Writes the commands gcc, g++, cc and c++ into a folder: compilers.sh FOLDER [STANDARD [FLAG...]]
# Each runs the compiler of that name on PATH, so that every release of it takes the same code and gives it the same
# meaning. docs/platform.md says what is evened out. The grader and check_zip.sh both use this, so it is bash 3.2.
# With TOOL_PREFIX, such as i686-linux-gnu-, they run cross compilers, and the folder gets the matching binutils too.
set -euo pipefail
prefix=${TOOL_PREFIX-}

# Distributions differ in their hardening, and processors in the sign of char. A compiler gets those that it knows.
common_flags='-U_FORTIFY_SOURCE -fno-stack-protector -fsigned-char'
maybe_common_flags='-fno-stack-clash-protection -fcf-protection=none -fno-unreachable-traps
    -fzero-init-padding-bits=unions'
# What older compilers only warned of. gcc 14 has -fpermissive for all of it, and clang needs each named.
maybe_c_flags='-fpermissive'
clang_c_flags='-Wno-error=implicit-function-declaration -Wno-error=implicit-int -Wno-error=int-conversion
    -Wno-error=incompatible-pointer-types -Wno-error=incompatible-function-pointer-types -Wno-error=return-type
    -Wno-error=return-mismatch'
cxx_flags='-D_GLIBCXX_NO_ASSERTIONS'
maybe_cxx_flags='-Wno-error=template-body'

# The standard headers that other standard headers bring in with some releases and not with others.
headers='cctype cerrno climits cstddef cstdio cstdlib cstring ctime stdint.h pthread.h unistd.h algorithm
    functional iterator limits memory stdexcept string typeinfo utility vector'
cxx11_headers='cstdint array atomic chrono system_error tuple unordered_map'

# known COMPILER LANGUAGE FLAG...: prints the flags that the compiler takes for the language.
known() {
    local flag complaint
    command -v "$prefix$1" >/dev/null || return 0
    for flag in "${@:3}"; do
        if complaint=$("$prefix$1" -Werror "$flag" -E -x "$2" /dev/null 2>&1 >/dev/null); then
            printf ' %s' "$flag"
        elif [[ $complaint != *"${flag##*[-=]}"* ]]; then
            # The machine is in trouble. Leaving the flag out would change grades for as long as the folder is kept.
            echo "$1 cannot run: $complaint" >&2
            return 1
        fi
    done
}

write_headers() {
    local header
    for header in $headers; do echo "#include <$header>"; done
    echo '#if __cplusplus >= 201103L'
    for header in $cxx11_headers; do echo "#include <$header>"; done
    echo '#endif'
}

# The fixed half of each command. It is sh, which starts faster than bash.
write_body() {
    cat <<'END'
is_cxx=$prefers_cxx compiles=''
for word; do
    case $word in
    *.cc | *.cpp | *.cxx | *.hpp | *.C | c++ | c++-header) is_cxx=yes compiles=yes ;;
    esac
done
[ "$is_cxx" ] || exec "$compiler" $c_flags "$@"
[ "$compiles" ] || exec "$compiler" $cxx_flags "$@"

log=$(mktemp "${TMPDIR:-/tmp}/compiler.XXXXXX") || exit 126
finish() {
    [ ! -s "$1" ] || cat "$1" >&2
    rm -f "$log" "$log.again"
    exit "$2"
}
"$compiler" $cxx_flags "$@" 2>"$log" && finish "$log" 0
status=$?

# The code may use a name that a header has come to bring in, or lean on one that it no longer does.
again() {
    "$compiler" $cxx_flags "$@" 2>"$log.again" && finish "$log.again" 0
}
if grep -qE 'error: reference to .* is ambiguous' "$log"; then
    set -- "$@" -std=gnu++14
    again "$@"
fi
if grep -qE 'error: .*(not declared|not been declared|not a member of|does not name a|incomplete|is not a template)' "$log"; then
    named=''
    for header in $headers; do
        ! grep -qF "#include <$header>" "$log" || named="$named -include $header"
    done
    [ -z "$named" ] || again "$@" $named
    again "$@" -include "${0%/*}/standard-headers.h"
fi
finish "$log" "$status"
END
}

# shellcheck disable=SC2086 # the lists are split on purpose
write_command() {
    local compiler prefers_cxx=''
    compiler=$(command -v "$prefix$2") || return 0
    [[ $2 != *++ ]] || prefers_cxx=yes
    {
        echo '#!/bin/sh'
        printf '%s=%q\n' compiler "$compiler" prefers_cxx "$prefers_cxx"
        printf "%s='%s'\n" c_flags "$for_c" cxx_flags "$for_cxx" headers "$headers $cxx11_headers"
        write_body
    } >"$1/$2"
    chmod +x "$1/$2"
}

# shellcheck disable=SC2086
main() {
    local folder=$1 standard=${2-} c_standard=gnu17 cxx_standard=gnu++17 name
    case $standard in
    *++*) cxx_standard=$standard ;;
    ?*) c_standard=$standard ;;
    esac
    common_flags="${*:3} $common_flags$(known gcc c $maybe_common_flags)"
    [[ $(gcc --version) != *clang* ]] || maybe_c_flags=$clang_c_flags
    for_c="-std=$c_standard $common_flags$(known gcc c $maybe_c_flags)"
    for_cxx="-std=$cxx_standard $common_flags $cxx_flags$(known g++ c++ $maybe_cxx_flags)"
    mkdir -p "$folder"
    write_headers >"$folder/standard-headers.h"
    for name in gcc g++ cc c++; do write_command "$folder" "$name"; done
    for name in ${prefix:+ar as ld nm objcopy objdump strip}; do
        printf '#!/bin/sh\nexec %s "$@"\n' "$prefix$name" >"$folder/$name"
        chmod +x "$folder/$name"
    done
}

main "$@"
