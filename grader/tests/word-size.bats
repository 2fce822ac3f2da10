#!/usr/bin/env bats
# Assignments that were set on 32-bit machines: the better word size counts, with or without an emulator.
load helpers
load stack
load misbehaving

ONLY_IN_32='if (sizeof(void *) == 8) abort();'
ONLY_IN_64='if (sizeof(void *) == 4) abort();'
VERDICT='[.score, .toolchain.word_size]'

setup_file() {
    export LAB=$BATS_FILE_TMPDIR/stack
    own_stack "$LAB"
    echo 'platform: {word_size: 32}' >>"$LAB/assignment.yaml"
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    echo 'word_size: 32' >only-32.yaml
    echo 'word_size: 64' >only-64.yaml
}

# hiding PATH COMMAND...: runs the command on a machine where that folder is empty, or that program is gone.
hiding() {
    local cover=(--tmpfs "$1")
    [[ -d $1 ]] || cover=(--ro-bind /dev/null "$1")
    HEAPGRADE_SANDBOX=landlock bwrap --dev-bind / / "${cover[@]}" "${@:2}"
}

@test "the better word size counts, the handout's wins a tie, and the result says which" {
    stack_with class/right ''
    stack_with class/narrow "$ONLY_IN_32"
    stack_with class/wide "$ONLY_IN_64"
    stack_with class/builds-wide '_Static_assert(sizeof(long) == 8, "");'
    stack_with class/wrong 'if (size > 8) size = 8;'
    results=$(grade "$LAB" class/*)
    expect_json "$(result_of "$results" right)" "$VERDICT" '[13,32]'
    expect_json "$(result_of "$results" narrow)" "$VERDICT" '[13,32]'
    expect_json "$(result_of "$results" wide)" "$VERDICT" '[13,64]'
    expect_json "$(result_of "$results" builds-wide)" "$VERDICT" '[13,64]'
    expect_json "$(result_of "$results" wide)" .toolchain.note \
        "stack did better in 64 bits, so that result counts. The rest was graded in 32 bits, as on the course's machine."
    expect_json "$(result_of "$results" wrong)" '[.score < 13, .toolchain.word_size]' '[true,32]'
    expect_text "$(check_of "$(result_of "$results" narrow)" memcheck)" 'Valgrind runs only the 64-bit build'
}

@test "a memory error still costs marks where the code runs in 64 bits" {
    stack_with unset 'volatile int never_set; if (never_set == 77) getpid();'
    result=$(grade "$LAB" unset)
    expect_json "$result" "$VERDICT" '[12,32]'
    jq -r .reproducer <<<"$(check_of "$result" memcheck)" >steps.txt
    run -1 heapgrade replay "$LAB" unset steps.txt
    expect_text "$output" 'Valgrind finds a memory error'
}

@test "memcpy treats overlapping blocks in 32 bits as it does in 64, whatever the processor" {
    stack_with overlaps 'static char bytes[900]; for (int i = 0; i < 900; i++) bytes[i] = i % 101;
        void *memcpy(void *, const void *, size_t); memcpy(bytes + 20, bytes, 800);
        for (int i = 0; i < 800; i++) if (bytes[20 + i] != i % 101) abort();'
    expect_json "$(check_of "$(grade "$LAB" overlaps --settings only-32.yaml)" disjoint)" .status pass
}

@test "the setting word_size fixes one size, and a results folder does not mix them up" {
    stack_with wide "$ONLY_IN_64"
    stack_with narrow "$ONLY_IN_32"
    again=(heapgrade grade "$LAB" wide --json --seed 1 --out results)
    expect_json "$("${again[@]}")" "$VERDICT" '[13,64]'
    expect_json "$("${again[@]}" --only extra)" .toolchain.word_size 64
    expect_json "$("${again[@]}" --settings only-32.yaml)" "$VERDICT" '[5,32]'
    expect_json "$(grade "$LAB" narrow --settings only-64.yaml)" "$VERDICT" '[5,64]'

    run -2 heapgrade grade "$STACK" wide --out other --settings only-32.yaml
    expect_text "$output" 'written for 64 bits only'
}

@test "a reproducer runs in the word size that it names, or else in the one that counts" {
    stack_with wide "$ONLY_IN_64"
    check_of "$(grade "$LAB" wide --settings only-32.yaml)" disjoint | jq -r .reproducer >steps.txt
    grep -qx '# word size 32' steps.txt
    run -1 heapgrade replay "$LAB" wide steps.txt
    run -0 heapgrade replay "$LAB" "$LAB/reference" steps.txt

    sed -i '/word size/d' steps.txt
    run -0 heapgrade replay "$LAB" wide steps.txt
    stack_with broken 'abort();'
    run -1 heapgrade replay "$LAB" broken steps.txt
}

@test "32-bit code is confined as 64-bit code is, at both levels, run by the kernel or the emulator" {
    stack_with calls ''
    cat "$BATS_TEST_DIRNAME/programs/calls_of_32_bits.c" >>calls/stack.c
    for level in namespaces landlock; do
        level_works $level || continue
        for runner in '' qemu; do
            result=$(HEAPGRADE_SANDBOX=$level HEAPGRADE_32BIT=$runner grade "$LAB" calls --settings only-32.yaml --only stack)
            expect_json "$result" '[.score, .sandbox]' "[8,\"$level\"]"
        done
    done
}

@test "a kernel that runs no 32-bit program gives the same result through the emulator" {
    gcc -o without_32_bits "$BATS_TEST_DIRNAME/programs/without_32_bits.c" -lseccomp
    stack_with crashes 'if (size == 9) abort();'
    command=("$HEAPGRADE" grade "$LAB" crashes --json --seed 1 --only stack --settings only-32.yaml)
    usual=$("${command[@]}" --out usual)
    emulated=$(./without_32_bits "${command[@]}" --out emulated)
    expect_json "$(check_of "$emulated" disjoint)" .status fail
    diff <(jq .exercises <<<"$usual") <(jq .exercises <<<"$emulated")
    HEAPGRADE_32BIT=native run -2 ./without_32_bits "${command[@]}" --out refused
    expect_text "$output" 'this kernel does not run 32-bit programs'
}

@test "a missing compiler or emulator is an error that names the package, and stops no 64-bit grading" {
    need_level namespaces
    need_level landlock
    [[ -d /usr/lib32 ]] || skip 'this machine has cross compilers'
    run -2 --separate-stderr hiding /usr/lib32 "$HEAPGRADE" grade "$LAB" "$LAB/reference" --json --out results
    expect_json "$output" .status error
    # shellcheck disable=SC2154 # run sets it
    expect_text "$stderr" 'install the package gcc-multilib'
    HEAPGRADE_32BIT=qemu run -2 hiding /usr/bin/qemu-i386 "$HEAPGRADE" check "$LAB" "$LAB/reference"
    expect_text "$output" 'the package is qemu-user'

    run -0 hiding /usr/lib32 "$HEAPGRADE" prepare
    expect_text "$output" 'cs354 is left out for now'
    run -0 hiding /usr/lib32 "$HEAPGRADE" doctor
    expect_text "$output" 'It cannot grade cs234123, cs354'
    run -0 --separate-stderr hiding /usr/lib32 "$HEAPGRADE" grade "$STACK" "$STACK/reference" --json --out results-64
    expect_json "$output" "$VERDICT" '[13,64]'
}

@test "the doubles that only the 32-bit probe has are those that wrapped_32.h lists" {
    threads=$ROOT/grader/probe/threads
    compiler=$(command -v i686-linux-gnu-gcc || echo gcc)
    "$compiler" -m32 -D_GNU_SOURCE -I"$ROOT/grader" -I"$ROOT/grader/common/include" -c "$threads/library_cxx.c"
    own=$(nm library_cxx.o | sed -n 's/.* T __wrap_//p' | grep -vxFf <(grep -oE '\w+' "$threads/wrapped.h") | sort)
    [[ -n $own && $own == "$(grep -oE '\b_Z\w+' "$threads/wrapped_32.h" | sort)" ]]
}

@test "cs234123: code that is right only in 32 bits keeps every mark, and is not told of 64" {
    solution cs234123 narrow alternatives/part3-right-on-32-bits
    expect_json "$(grade cs234123 narrow --only malloc_3)" '[.score, .toolchain.note]' \
        "[50,\"Graded as a 32-bit program, as on the course's machine.\"]"
}

@test "cs354: code that is right only in 32 bits keeps every mark, thread safety included" {
    solution cs354 narrow alternatives/header-of-8-bytes
    expect_json "$(grade cs354 narrow)" "$VERDICT" '[100,32]'
}
