#!/usr/bin/env bats
# A grade does not depend on the compiler's release, and code that does not compile is shown to a person.
load class
load stack

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

# part_3 FOLDER STATEMENTS: the reference of cs234123, with a further function in malloc_3.cpp.
part_3() {
    solution cs234123 "$1"
    printf 'void *unused(char *bytes, int *words)\n{\n    %s\n    return bytes;\n}\n' "$2" >>"$1/malloc_3.cpp"
}

@test "the compilers take old C, in the standard that they are given, with no hardening" {
    "$ROOT/grader/assets/compilers.sh" bin c99
    cat >old.c <<'END'
#if __STDC_VERSION__ != 199901 || defined __SSP__ || defined __SSP_STRONG__ || _FORTIFY_SOURCE
#error the language is not the assignment's
#endif
typedef int bool;
static count;
int later();
void nothing(void) { return 0; }
int main(void) { char *text = count; long *other = &count; nothing(); return later(1) + abs(0); }
int later(int one) { if (one) return one - 1; return; }
END
    bin/gcc -O1 -o old old.c
    ./old
}

@test "the compilers let C++ run off a function's end, index past a size, and lean on standard includes" {
    "$ROOT/grader/assets/compilers.sh" bin
    cat >old.cpp <<'END'
#include <iostream>
using namespace std;
int byte;
static int no_return() { byte = 1; }
int main()
{
    vector<uintptr_t> sizes;
    sizes.reserve(2);
    sizes[0] = get<0>(make_tuple(7, 8));
    no_return();
    cout << sizes[0] + byte;
}
END
    bin/g++ -o old old.cpp
    expect_equal "$(./old)" 8
    echo 'int main() { return undeclared; }' >wrong.cpp
    run -1 bin/g++ -c wrong.cpp
    expect_text "$output" 'wrong.cpp:1:21: error'
}

@test "check_zip.sh takes what the grader takes" {
    solution cs307 work alternatives/tuple-without-include
    run -0 "$ROOT/check_zip.sh" -a cs307 work/allocator.cpp
    expect_text "$output" 'allocator: Success'
}

@test "code that leans on one release of the compiler keeps full marks" {
    local variant
    for variant in comp3511:smm:return-null-in-void cs234123:malloc_2:uintptr-through-iostream; do
        IFS=: read -r id exercise name <<<"$variant"
        solution "$id" "$name" "alternatives/$name"
        expect_json "$(grade "$id" "$name" --only "$exercise")" \
            '[.score == .max_score, (.toolchain | (.compiler | test("^g.. \\d")), (.c_library | test("^glibc 2")))]' '[true,true,true]'
    done
}

@test "code that only the course's older compiler took waits for a person; with a slip of its own it fails" {
    part_3 class/cast '(char *)words += 4;'
    part_3 class/cast-and-slip '(char *)words += 4; missing_name++;'
    part_3 class/no-cast 'bytes + 1 = bytes;'
    rm class/*/submitters.txt
    run -0 --separate-stderr heapgrade grade cs234123 class --only malloc_3 --json --out results
    expect_json "$(jq -s . <<<"$output")" 'map([.submission, .score, .pending_score])' '[["cast",0,50],["cast-and-slip",0,0],["no-cast",0,0]]'
    # shellcheck disable=SC2154
    expect_text "$stderr" 'cast, malloc_3/compiles: malloc_3.cpp:'
    expect_text "$(<results/marks.csv)" 'cast,,malloc_3,,50'
    expect_text "$(<results/feedback/cast/report.txt)" "The course's older compiler"
    run -1 heapgrade check cs234123 class/cast --only malloc_3
    expect_text "$output" 'lvalue required'
}

@test "code that does not compile is listed with its first error until it is marked, and its report says so" {
    stack_with class/slip 'int unused = 1 int other;'
    run -0 heapgrade grade "$STACK" class/slip --out results
    expect_text "$output" $'Does not compile (1):\n  slip, stack/compiles: stack.c:'
    expect_text "$(<results/class.html)" 'Does not compile'
    expect_text "$(<results/feedback/slip/report.html)" 'they may review the mark'
    printf 'student,item,points,reason\nslip,stack,6,a missing semicolon\n' >marks.csv
    run -0 heapgrade rescore results --marks marks.csv
    expect_no_text "$output" 'Does not compile'
}

@test "only the kinds of valgrind error that the assignment lists cost marks" {
    own_stack own
    stack_with reads-fresh-memory '{ char *fresh = sbrk(8); if (*fresh == 1) sbrk(8); }'
    expect_json "$(check_of "$(grade ./own reads-fresh-memory --only stack)" memcheck)" .status fail
    echo 'platform: {memcheck_errors: [InvalidRead, InvalidWrite]}' >>own/assignment.yaml
    expect_json "$(check_of "$(grade ./own reads-fresh-memory --only stack)" memcheck)" \
        '[.status, (.remarks[0] | test("uninitialised"))]' '["pass",true]'
    sed -i 's/InvalidWrite/InvalidWright/' own/assignment.yaml
    run -2 heapgrade list ./own
    expect_text "$output" "memcheck_errors: 'InvalidWright' is not one of: InvalidRead"
}

@test "a build step may link a file into another folder at both levels of the sandbox" {
    own_stack own
    sed -i 's/run: gcc -c extra.c/& \&\& mkdir inner \&\& ln extra.o inner/' own/assignment.yaml
    local level
    for level in $(heapgrade doctor | awk '$1 == "ok" && $3 ~ /^works/ { print $2 }'); do
        expect_json "$(HEAPGRADE_SANDBOX=$level grade ./own own/reference --only extra)" '[.sandbox, .score]' "[\"$level\",5]"
    done
    [[ -n $level ]]
}
