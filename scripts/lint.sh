#!/usr/bin/env bash
# Lints the given files, or the whole project: the layers, clang-format, clang-tidy, shellcheck,
# shfmt, and the compiler's warnings as errors on all but tests.
set -euo pipefail

cd "$(dirname "${BASH_SOURCE[0]}")/.."

project_files() {
    find .ci check_zip.sh grader reference scripts student_template testcases packaging -type f 2>/dev/null | sort
}

is_shell() {
    [[ $1 == *.sh || $1 == *.bash || $1 == *.bats ]] || head -n 1 "$1" | grep -qaE '^#!.*(ba)?sh$'
}

# An assignment's own compile flags, one on each line, are in testcases/ID/lint.flags.
assignment_flags() {
    local id folder
    [[ ! $1 =~ ^packaging/shapes/[^/]+ ]] || echo "-I${BASH_REMATCH[0]}/student_template"
    [[ $1 =~ ^(reference|student_template|testcases)/([^/]+)/ ]] || return 0
    id=${BASH_REMATCH[2]}
    folder=$(dirname "$1")
    printf '%s\n' "-I$folder" "-Itestcases/$id" "-Istudent_template/$id"
    [[ $1 != reference/* ]] || printf '%s\n' "-Istudent_template/${folder#reference/}"
    [[ ! -f testcases/$id/lint.flags ]] || cat "testcases/$id/lint.flags"
}

lint_compiled() {
    local file=$1 compiler=gcc flags extra tidy=() status=0
    read -ra flags <<<"$LINT_INCLUDES"
    flags=("${flags[@]/#-DHEAPGRADE_VERSION=*/-DHEAPGRADE_VERSION=\"0\"}")
    [[ $file == grader/* ]] || flags=("${flags[@]/#-D_GNU_SOURCE/-D_GNU_SOURCE=}")
    if [[ $file == *.cc || $file == *.cpp ]]; then
        compiler=g++
        flags=("${flags[@]/#-std=c11/-std=gnu++17}")
        flags=("${flags[@]/#-D_GNU_SOURCE=/-D_GNU_SOURCE}")
    fi
    mapfile -t extra < <(assignment_flags "$file")
    flags=("${extra[@]}" "${flags[@]}")
    if [[ $file != grader/tests/* ]]; then
        "$compiler" "${flags[@]}" -Wall -Wextra -Wconversion -Werror -fsyntax-only "$file" || status=1
    fi
    # A replacement for malloc cannot take the C library's parameter names, which are reserved.
    [[ $file == grader/* ]] || tidy=(--checks=-readability-inconsistent-declaration-parameter-name)
    clang-tidy --quiet "${tidy[@]}" "$file" -- "${flags[@]}" -w -fno-caret-diagnostics || status=1
    return "$status"
}

main() {
    if [[ ${1-} == --compiled ]]; then
        lint_compiled "$2"
        return
    fi
    local files=("$@") file formatted=() compiled=() shell=() status=0
    (($# > 0)) || mapfile -t files < <(project_files)
    for file in "${files[@]}"; do
        case $file in
        # Wrong on purpose, or in students' own styles.
        */faults/* | */alternatives/* | grader/tests/samples/*) ;;
        *.h) formatted+=("$file") ;;
        *.c | *.cc | *.cpp)
            formatted+=("$file")
            # A skeleton's stubs leave parameters unused. What it gives is in its reference, which is linted.
            [[ $file == student_template/* && -f reference/${file#*/} ]] && continue
            compiled+=("$file")
            ;;
        *) ! is_shell "$file" || shell+=("$file") ;;
        esac
    done

    LINT_INCLUDES=$(make -s print-INCLUDES)
    export LINT_INCLUDES
    scripts/check-layers.sh || status=1
    ((${#formatted[@]} == 0)) || clang-format --dry-run --Werror "${formatted[@]}" || status=1
    ((${#shell[@]} == 0)) || shfmt -i 4 -d "${shell[@]}" || status=1
    ((${#shell[@]} == 0)) || shellcheck -x -P SCRIPTDIR "${shell[@]}" || status=1
    ((${#compiled[@]} == 0)) || printf '%s\n' "${compiled[@]}" |
        xargs -n 1 -P "$(nproc)" scripts/lint.sh --compiled || status=1
    return "$status"
}

main "$@"
