#!/usr/bin/env bats
# What holds for the reference and the skeleton of every assignment.
load helpers

setup() {
    cd "$ROOT/reference" || return
}

# Prints the code on standard input without comments, indentation and blank lines.
bare_code() {
    gcc -x c++ -fpreprocessed -dD -E -P -w - | sed -e 's/^ *//' -e '/^$/d'
}

# A TODO and the lines after it, up to the next blank line, are the student's to replace. The rest is given.
given_code() {
    sed '/\/\/ TODO/,/^$/d' "$1" | bare_code
}

@test "no reference has marker lines or work left to do" {
    run -1 grep -rnE 'SOLUTION|SKELETON|TODO' .
}

@test "what a skeleton gives is in its reference too, in the same order" {
    local file compared=0
    while IFS= read -r file; do
        [[ -f $ROOT/student_template/$file ]] || continue
        run diff --minimal --unchanged-line-format= --new-line-format= --old-line-format="only in the skeleton $file: %L" \
            <(given_code "$ROOT/student_template/$file") <(bare_code <"$file")
        [ "$output" = '' ]
        compared=$((compared + 1))
    done < <(find . -name '*.[ch]' -o -name '*.cc' -o -name '*.cpp')
    ((compared >= 13))
}

# A compiler may turn malloc and memset into calloc. Not every version does, so the call of malloc is looked for too.
@test "built with -O2, every reference's calloc works, and calls neither malloc nor itself" {
    local file files program=$BATS_TEST_TMPDIR/calls_calloc library=$BATS_TEST_TMPDIR/allocator.so
    gcc -fno-builtin -o "$program" "$BATS_TEST_DIRNAME/programs/calls_calloc.c"
    mapfile -t files < <(grep -rlE '^(extern "C" )?void \*calloc\(' .)
    ((${#files[@]} >= 4))
    for file in "${files[@]}"; do
        echo "$file"
        g++ -O2 -fPIC -shared -o "$library" "$file"
        timeout 20 env LD_PRELOAD="$library" "$program"
        run -0 objdump --disassemble=calloc "$library"
        expect_text "$output" '<calloc>:'
        run -1 grep -E '<[mc]alloc@plt>' <<<"$output"
    done
}

@test "every fault and alternative patch fits its reference exactly" {
    local patch id
    for patch in "$ROOT"/testcases/*/{faults,alternatives}/*.patch; do
        id=${patch#"$ROOT/testcases/"}
        patch --dry-run --silent --force --fuzz=0 -p1 -d "${id%%/*}" -i "$patch" || {
            echo "$patch"
            return 1
        }
    done
}

# Makes a small assignment, whose reference has no markers, in $BUMP.
new_bump() {
    BUMP=$BATS_TEST_TMPDIR/bump
    cd "$BATS_TEST_TMPDIR" && heapgrade new bump
}

mutated_lines() {
    heapgrade audit "$BUMP" --only-mutants --match "$1" --json | jq -r '.mutants[].name' | sed 's/^bump.c: //; s/ => .*//' | sort -u
}

@test "handout refuses a template that is a copy of the reference" {
    new_bump
    cp "$BUMP/reference/bump.c" "$BUMP/student_template"
    run -2 heapgrade handout "$BUMP"
    expect_text "$output" "the template's bump.c is the reference solution"
    [ ! -e bump-handout.zip ]
}

@test "mutants change the lines that the template lacks, or only SOLUTION regions if there are any" {
    new_bump
    printf 'int given = 100;\n' | tee -a "$BUMP/student_template/bump.c" >>"$BUMP/reference/bump.c"
    printf 'int solved = 100;\n' >>"$BUMP/reference/bump.c"
    [ "$(mutated_lines '= 101;')" = 'int solved = 100;' ]
    printf '// SOLUTION\nint marked = 100;\n// END SOLUTION\n' >>"$BUMP/reference/bump.c"
    [ "$(mutated_lines '= 101;')" = 'int marked = 100;' ]
}
