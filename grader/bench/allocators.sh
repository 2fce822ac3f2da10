#!/usr/bin/env bash
# Measures the throughput and peak utilisation of each reference allocator beside glibc and mimalloc.
#
#     allocators.sh [ALLOCATOR...]     such as cs234123/malloc_4; glibc is always measured
#
# ROUNDS sets how often each is timed. The programs stay in build/bench/allocators, for a profiler.
set -euo pipefail
export LC_ALL=C MALLOCVERBOSE=NO

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
sources=$root/grader/bench/allocators
built=$root/build/bench/allocators
rounds=${ROUNDS:-5}
rivals=(glibc mimalloc cs234123/malloc_4)
all=(mimalloc cs234123/malloc_{4,3,2,1} cs354/MyMalloc cs2106/ex{1,2,3,4,5} comp3511/smm cs307/allocator)

die() {
    printf '%s: %s\n' "${0##*/}" "$1" >&2
    exit 2
}

# Without builtins, the compiler neither drops a malloc nor turns one into a call of calloc.
compile() {
    gcc -O2 -g -fno-builtin-{malloc,calloc,realloc,free} "$@"
}

# compile_renamed SOURCE OBJECT
compile_renamed() {
    local name renames=()
    for name in malloc calloc realloc free memalign aligned_alloc posix_memalign valloc pvalloc malloc_usable_size; do
        renames+=(--redefine-sym "$name=bench_$name")
    done
    compile -c -o "$2" "$1"
    objcopy "${renames[@]}" "$2"
}

build() {
    local program=$built/${1##*/} reference=$root/reference/$1 parts
    case $1 in
    glibc) parts=("$sources/malloc_heap.c") ;;
    mimalloc) parts=(-DPREFIX=mi_ "$sources/malloc_heap.c" -lmimalloc) ;;
    cs234123/* | cs354/*)
        compile_renamed "$reference".c[cp]* "$program.o"
        parts=(-DPREFIX=bench_ "$sources/malloc_heap.c" "$program.o" -lstdc++)
        [[ $1 != */malloc_1 ]] || parts+=(-DMALLOC_ONLY)
        ;;
    cs2106/*)
        parts=(-DEXERCISE="${1: -1}" -I"$root/student_template/$1" "$sources/cs2106_heap.c" "$reference/${1##*/}.c")
        ;;
    cs307/allocator) parts=("$sources/cs307_heap.cpp" -lstdc++) ;;
    comp3511/smm)
        compile -c -Dmain=smm_main -o "$program.o" "$reference.c"
        parts=("$sources/comp3511_heap.c" "$program.o")
        ;;
    esac
    compile -o "$program" "$built"/{driver,traces}.o -Wl,--as-needed "${parts[@]}" -pthread
}

# measure KIND ALLOCATOR TRACE: prints them with the figure.
measure() {
    local figure
    figure=$("$built/${2##*/}" "$1" "$3") || die "$2 failed on the trace '$3'"
    echo "$1 $2 $3 $figure"
}

# Allocators take turns within a round, so that a busy moment does not fall on one alone. Apart from the rivals,
# one that does under a million operations a second on a trace is timed there once, because a pass takes long.
measure_all() {
    local round trace allocator line
    local -A slow=()
    for ((round = 1; round <= rounds; round++)); do
        printf 'round %d of %d\n' "$round" "$rounds" >&2
        for trace in $("$built/glibc" list); do
            for allocator in "$@"; do
                ((round > 1)) || measure space "$allocator" "$trace"
                [[ -z ${slow[$allocator$trace]-} ]] || continue
                line=$(measure speed "$allocator" "$trace") || exit
                echo "$line"
                [[ $line != *' 0.'* || " ${rivals[*]} " == *" $allocator "* ]] || slow[$allocator$trace]=1
            done
        done
    done
}

main() {
    local allocator allocators=("$@")
    (($# > 0)) || allocators=("${all[@]}")
    [[ $rounds =~ ^[1-9][0-9]*$ ]] || die "ROUNDS must be a whole number from 1 up, not '$rounds'"
    for allocator in "${allocators[@]}"; do
        [[ " ${all[*]} " == *" $allocator "* ]] || die "unknown allocator '$allocator'; use any of: ${all[*]}"
    done
    mkdir -p "$built"
    (cd "$built" && compile -c "$sources"/{driver,traces}.c)
    for allocator in glibc "${allocators[@]}"; do
        build "$allocator"
    done
    measure_all glibc "${allocators[@]}" >"$built/figures"
    awk -f "$sources/tables.awk" "$built/figures"
}

main "$@"
