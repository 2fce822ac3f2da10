#!/usr/bin/env bats
# Technion 234123: the references, the student template, and how submissions are marked.
load helpers

setup_file() {
    export LIBRARY=$BATS_FILE_TMPDIR/malloc_4.so
    g++ -O2 -fPIC -shared -o "$LIBRARY" "$ROOT/reference/cs234123/malloc_4.cpp"
}

# graded PART VARIANT...: prints the result of one part of the reference with those variants applied.
graded() {
    local folder
    folder=$(mktemp -d "$BATS_TEST_TMPDIR/solution.XXXXXX")
    solution cs234123 "$folder" "${@:2}"
    grade cs234123 "$folder" --only "malloc_$1"
}

FAILED='[.exercises[].checks[] | select(.status == "fail" and .max_score > 0) | .id] | join(" ")'

check_of() {
    printf '.exercises[].checks[] | select(.id == "%s")' "$1"
}

@test "cs234123: the reference earns 115, and fails no check" {
    result=$(grade cs234123 "$ROOT/reference/cs234123")
    expect_json "$result" '[.score, .max_score, [.exercises[].max_score]]' '[115,115,[10,40,50,15]]'
    expect_json "$result" '[.exercises[].checks[] | select(.status != "pass" or .remarks != null) | .id]' '[]'
}

@test "cs234123: the skeleton earns nothing, and its absent part 4 is skipped" {
    mkdir "$BATS_TEST_TMPDIR/skeleton"
    cp "$ROOT"/student_template/cs234123/{malloc_?.cpp,submitters.txt} "$BATS_TEST_TMPDIR/skeleton"
    result=$(grade cs234123 "$BATS_TEST_TMPDIR/skeleton")
    expect_json "$result" '.score' 0
    expect_json "$result" '[.exercises[3].checks[].status] | unique' '["skip"]'
}

@test "cs234123: a part 3 with other metadata, rounding, order and split side earns full marks" {
    expect_json "$(graded 3 alternatives/newest-first-high-piece)" '.score' 50
}

@test "cs234123: three faults at once cost their own checks" {
    result=$(graded 3 faults/part3-{merges-one-side,copies-new-size,start-unaligned})
    expect_json "$result" "$FAILED" 'merge-both odd-break realloc-copy'
    expect_json "$result" "$(check_of realloc-copy) | .hint" \
        'The old block is smaller than the new one. How many bytes do you copy?'
    expect_json "$result" "$(check_of merge-both) | .steps | length <= 7" true
}

@test "cs234123: a merge that is miscounted costs the statistics, not the merge" {
    expect_json "$(graded 3 faults/part3-merge-miscounted)" "$FAILED" statistics-merge
}

@test "cs234123: printf inside malloc fails ls alone, with the cause" {
    result=$(graded 2 faults/part2-prints-in-malloc)
    expect_json "$result" "$FAILED" ls
    expect_text "$(jq -r "$(check_of ls) | .message" <<<"$result")" 'ls crashed with SIGSEGV'
}

@test "cs234123: either bonus can be earned alone, and a copy of part 3 earns none" {
    expect_json "$(graded 4 faults/part4-one-bin)" '.score' 5
    expect_json "$(graded 4 faults/part4-no-mmap)" '.score' 10
    expect_json "$(graded 4 faults/part4-is-part-3)" '.score' 0
}

@test "cs234123: code that only an old g++ took is flagged for a person" {
    result=$(graded 2 faults/part2-cast-as-lvalue)
    expect_json "$result" '[.score, [.flags[].check]]' '[0,["old-compiler"]]'
}

@test "cs234123: a later edition is named, not graded" {
    solution cs234123 "$BATS_TEST_TMPDIR/later"
    sed -Ei 's/\b(malloc|calloc|realloc|free)\(/s\1(/' "$BATS_TEST_TMPDIR"/later/*.cpp
    result=$(grade cs234123 "$BATS_TEST_TMPDIR/later")
    expect_json "$result" '.score' 0
    expect_text "$(jq -r .cause <<<"$result")" 'later edition'
}

@test "cs234123: the template's tests fail on the skeleton and pass on the reference" {
    cp -RL "$ROOT/student_template/cs234123" "$BATS_TEST_TMPDIR/template"
    cd "$BATS_TEST_TMPDIR/template"
    run ! make -s test
    expect_text "$output" 'FAIL  ./driver_3 < tests/malloc_3/merge.in'
    make -s clean
    cp "$ROOT"/reference/cs234123/*.cpp .
    run -0 make -s test
    [ "$(grep -c '^pass' <<<"$output")" -eq 13 ]

    run -0 ./driver_3 -v < <(printf '\xef\xbb\xbfmalloc a 1000\r\n# a comment\r malloc b 10 ')
    expect_text "$output" 'malloc b 10: a block (at +1032)'
    run -2 ./driver_3 <<<'free z'
    expect_text "$output" 'no such block: z'
}

@test "cs234123: ls, sort, bash, python3 and g++ run on malloc_4" {
    cd "$BATS_TEST_TMPDIR"
    LD_DEBUG=bindings LD_PRELOAD=$LIBRARY ls -lR "$ROOT/reference" >listing 2>loader.log
    grep -q "binding file ls .* to $LIBRARY .*symbol .malloc'" loader.log
    diff listing <(ls -lR "$ROOT/reference")
    seq 200000 >numbers
    LD_PRELOAD=$LIBRARY sort -rn --parallel=2 numbers | tac | cmp - numbers
    # shellcheck disable=SC2016
    [ "$(LD_PRELOAD=$LIBRARY bash -c 'for i in {1..3000}; do a[i]=$i; done; echo "$(echo ${#a[@]})"')" = 3000 ]
    [ "$(PYTHONMALLOC=malloc LD_PRELOAD=$LIBRARY python3 -c 'print(len({str(i): [i] for i in range(200000)}))')" = 200000 ]
    g++ -O2 -S -o plain.s "$ROOT/reference/cs234123/malloc_3.cpp"
    LD_PRELOAD=$LIBRARY g++ -O2 -S -o preloaded.s "$ROOT/reference/cs234123/malloc_3.cpp"
    cmp plain.s preloaded.s
}

@test "cs234123: malloc_4 serves threads, fork, the memalign family and other users of sbrk" {
    gcc -D_GNU_SOURCE -w -fno-builtin -pthread -o "$BATS_TEST_TMPDIR/extras" "$BATS_TEST_DIRNAME/programs/malloc_4_extras.c"
    LD_PRELOAD=$LIBRARY "$BATS_TEST_TMPDIR/extras"
}
