#!/usr/bin/env bats
# Described labs: the tests follow the description. The shapes' whole audits are in full/described.bats.
load helpers
load described

# follows RULE DESCRIPTION_EDIT REFERENCE_EDIT, in the first exercise of fit-policies.
follows() {
    lab fit-policies
    edit assignment.yaml "$2"
    expect_verdict "$1=fail" --only first
    edit reference/alloc.c "$3"
    expect_verdict "" --only first
}

@test "another alignment fails only align, until the solution follows" {
    follows align 's/align: 8/align: 16/' 's/ALIGNMENT = 8/ALIGNMENT = 16/'
}

@test "another header fails only header, until the solution follows" {
    follows header 's/header: 16/header: 24/' 's/uint64_t is_free;/uint64_t is_free, spare;/'
}

@test "another fit fails only fit, until the solution follows" {
    follows fit 's/fit: first/fit: best/; s/id: first-fit/id: fit/' 's/policy == BEST_FIT/policy != WORST_FIT/'
}

@test "another least remainder fails only split, until the solution follows" {
    follows split 's/least_remainder: 8/least_remainder: 64/' 's/LEAST_REMAINDER = 8/LEAST_REMAINDER = 64/'
}

@test "another merge fails only merge, until the solution follows" {
    follows merge 's/merge: both/merge: none/' 's/while (block->is_free/while (false/'
}

@test "the audit tells a disagreement in the lecturer's terms" {
    lab fit-policies
    edit reference/alloc.c 's/LEAST_REMAINDER = 8/LEAST_REMAINDER = 32/'
    rm -r "$LAB/faults" "$LAB/alternatives"
    run -2 heapgrade audit "$LAB" --only first
    expect_text "$output" "leaves a remainder of 8 unsplit; \`split.least_remainder\` says 8"
}

@test "faults that need old data, a neighbour or many calls are caught, and size classes are right" {
    lab basic
    run -0 --separate-stderr heapgrade audit "$LAB" --json --match 'old-data|reads-past|many-calls|size-classes'
    expect_json "$output" '[.faults[].failed[]] | join(" ")' "reuse realloc long-run"
    expect_json "$output" '[.figures.alternatives_with_full_marks, .notes]' '[1,null]'
}

@test "a failure has the description's words, a picture, and steps that replay" {
    lab boundary-tags
    patch -s -p1 -d "$LAB/reference" <"$LAB/faults/split-off-by-one.patch"
    edit assignment.yaml '/memcheck/d'
    run -1 --separate-stderr heapgrade check "$LAB" "$LAB/reference" --json
    local failed
    failed=$(jq '.exercises[0].checks[] | select(.status != "pass")' <<<"$output")
    expect_json "$failed" '[.id, (.rule | test("block of 16 bytes")), (.heap.expected | length > 0)]' '["split",true,true]'
    jq -r .reproducer <<<"$failed" >"$BATS_TEST_TMPDIR/steps.txt"
    run -1 heapgrade replay "$LAB" "$LAB/reference" "$BATS_TEST_TMPDIR/steps.txt"
    expect_text "$output" "remainder of 16 unsplit"
}

@test "a skeleton earns nothing, and each skipped check names what is in its way" {
    lab static-array
    run -1 --separate-stderr heapgrade check "$LAB" "$LAB/student_template" --json
    expect_json "$output" '[.score, [.exercises[0].checks[] | select(.status == "fail").id]]' '[0,["allocate"]]'
    expect_json "$output" '[.exercises[0].checks[] | select(.status == "skip").message] | unique[]' \
        "It cannot be tested until this holds: array_malloc gives memory that can be used."
}

@test "a measure earns its share of the points" {
    lab region
    edit assignment.yaml 's/scale: .*/scale: [{at: 0, percent: 0}, {at: 200, percent: 100}]/'
    run -1 --separate-stderr heapgrade check "$LAB" "$LAB/reference" --json
    expect_json "$output" '.exercises[0].checks[-1] | .metric.value > 50 and (.score - .metric.value / 20 | fabs) < 0.001' true
}

@test "a suite in C may use the names that the heap model uses" {
    heapgrade new "$BATS_TEST_TMPDIR/bump"
    echo 'int lab, op_allocates, scene_begin, description_read;' >"$BATS_TEST_TMPDIR/bump/suite/names.c"
    run -0 heapgrade check "$BATS_TEST_TMPDIR/bump" "$BATS_TEST_TMPDIR/bump/reference"
}

@test "a mistake in a description is named with its line and the values allowed" {
    lab basic
    cp "$LAB/assignment.yaml" "$BATS_TEST_TMPDIR/right.yaml"
    local change wanted
    while IFS='|' read -r change wanted; do
        cp "$BATS_TEST_TMPDIR/right.yaml" "$LAB/assignment.yaml"
        edit assignment.yaml "$change"
        run -2 heapgrade check "$LAB" "$LAB/reference"
        expect_text "$output" "assignment.yaml:$wanted"
    done <<'END'
s/align: 16/fit: good/|21: fit: 'good' is not one of: open, any, first, next, best, worst
s/align: 16/align: 12/|21: align: use open, 1, 2, 4
s/memory: sbrk/memory: static-array/|20: memory: give the heap's `size`
s/align: 16/split: {least_remainder: 8}/|21: least_remainder: it cannot be judged while `header` is open
s/free: my_free/free: void my_free(block_t b)/|17: free: cannot read the type in 'block_t b'
s/free_null: ignored/free_null: null/|27: free_null: 'null' is not one of: open, ignored, returns N
s/id: reuse/id: merge/|33: id: to judge 'merge', `allocator` must state `merge`
s/id: reuse/id: reusing/|33: id: 'reusing' is not one of this lab's rules: allocate, align, reuse
END
}

@test "new refuses an unknown shape, and copies an assignment under a new id" {
    cd "$BATS_TEST_TMPDIR"
    run -2 heapgrade new next --like buddy
    expect_text "$output" "use one of: basic, boundary-tags, fit-policies, region, static-array"
    [[ ! -e next ]]
    heapgrade new next --from comp3511
    expect_json "$(grade ./next next/reference)" '[.assignment, .score == .max_score]' '["next",true]'
}

@test "handout refuses an edited copy of the solution, and says when there is no template" {
    lab basic
    cd "$BATS_TEST_TMPDIR"
    heapgrade handout "$LAB"
    sed 's/^ *//; $a /* tidied */' "$LAB/reference/alloc.c" >"$LAB/student_template/old.txt"
    run -2 heapgrade handout "$LAB"
    expect_text "$output" "the template's old.txt is the reference solution"
    edit assignment.yaml '/given:/d'
    rm -r "$LAB/student_template"
    run -2 heapgrade handout "$LAB"
    expect_text "$output" "there is nothing to hand out"
}

@test "the first lab's description grades a best-fit solution, and the audit says that it has no variants" {
    lab fit-policies
    rm -r "$LAB/faults" "$LAB/alternatives"
    awk '/^```/ { inside = /yaml/; next } inside' "$ROOT/docs/first-lab.md" >"$LAB/assignment.yaml"
    cat >>"$LAB/reference/alloc.c" <<'END'
void *lab_malloc(size_t size) { return fit_malloc(size, BEST_FIT); }
void lab_free(void *address) { fit_free(address); }
END
    run -0 heapgrade audit "$LAB"
    expect_text "$output" "there is nothing else to grade"
}
