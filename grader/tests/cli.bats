#!/usr/bin/env bats
# The command line, the terminal report, and mistakes in an assignment.
load helpers
load stack

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

# refused PART ARGUMENT...
refused() {
    run -2 --separate-stderr heapgrade "${@:2}"
    # shellcheck disable=SC2154
    expect_text "$stderr" "$1"
    [ -z "$output" ]
}

# mistake SED_SCRIPT PART
mistake() {
    rm -rf stack
    own_stack stack
    sed -i "$1" stack/assignment.yaml
    refused "$2" prepare ./stack
}

# What a command prints when its output is a terminal.
on_terminal() {
    TERM=xterm script -qec "$(printf '%q ' "$HEAPGRADE" "$@")" /dev/null </dev/null
}

@test "--version, --help and every command's help work, with examples" {
    run -0 heapgrade --version
    [[ $output =~ ^heapgrade\ [0-9]+\.[0-9]+\.[0-9]+$ ]]
    local name names
    mapfile -t names < <(heapgrade --help | awk '/^  [a-z]+  / { print $1 }')
    ((${#names[@]} >= 15))
    for name in "${names[@]}"; do
        run -0 heapgrade "$name" --help
        expect_text "$output" $'Examples:\n'
    done
}

@test "list gives the five assignments with the handouts' maxima" {
    run -0 heapgrade list
    [ "$(awk '/^[a-z]/ { id = $1 } /points:/ { print id "=" $1 }' <<<"$output" | xargs)" = \
        "comp3511=100 cs2106=10 cs234123=115 cs307=100 cs354=100" ]
}

@test "a wrong command, flag, path, assignment or exercise is exit 2, and writes nothing" {
    refused "Usage:"
    refused "unknown command 'mark'" mark
    refused "Unknown option --fast" grade cs2106 . --fast
    refused "usage: heapgrade grade ASSIGNMENT PATH..." grade cs2106
    refused "cannot read missing.zip" grade cs2106 missing.zip --json
    refused "cannot read missing.zip" check cs2106 missing.zip
    refused "use a folder that holds assignment.yaml, or one of: comp3511, cs2106" grade cs9999 .
    refused "use one of: ex1, ex2" check cs2106 . --only ex9
    refused "--jobs takes a whole number" grade cs2106 . --jobs 0
    refused "--seed takes a whole number" grade cs2106 . --seed -1
    [ ! -e heapgrade-results ]
}

@test "a mistake in assignment.yaml is told with its file, line and key" {
    mistake 's/points: 4/pionts: 4/' "assignment.yaml:21: pionts: unknown key"
    mistake 's/points: 4/points: four/' "assignment.yaml:21: points: 'four' is not a number"
    mistake 's/kind: diff/kind: dif/' "assignment.yaml:25: kind: 'dif' is not one of: rule, heap, build"
    mistake 's/on_failure: remark/on_failure: note/' "assignment.yaml:43: on_failure: 'note' is not one of"
    mistake 's/requires: \[disjoint\]/requires: [disjiont]/' "assignment.yaml:23: requires: stack has no check"
    mistake 's/id: disjoint,/id: disjoint, requires: [memcheck],/' "assignment.yaml:21: requires: 'memcheck' needs"
    mistake 's/after: \[driver\]/after: [module]/' "assignment.yaml:18: after: there is no earlier build step"
    mistake 's/given: \[stack.h\]/given: stack.h/' "assignment.yaml:14: given: expected a list"
    mistake 's/given: \[stack.h\]/given: [stak.h]/' "assignment.yaml:14: given: there is no file"
    mistake 's/malloc|calloc/"(malloc"/' "assignment.yaml:35: forbid:"
    mistake '/title: Taking memory/d' "assignment.yaml:11: title: this key is missing"
    mistake 's/id: many/id: disjoint/' "assignment.yaml:22: id: stack already has"
    mistake 's/id: many/id: lots/' "needs HG_RULE(stack, lots, ...)"
    mistake 's/^id: stack/id: [stack/' "assignment.yaml:4:"
}

@test "a broken suite is the grader's error, never a student's zero" {
    own_stack stack
    sed -i 's/hg_try_generated(rule, generate(rule, 300));/hg_try_text(rule, "tkae a 1");/' stack/suite/rules.c
    run -2 --separate-stderr heapgrade grade ./stack stack/reference --json
    expect_json "$output" '[.status, .exercises[0].checks[1].status, .exercises[1].score]' '["error","error",5]'
}

@test "the report gives the rule, the steps and the first difference, in colour only on a terminal" {
    stack_with work 'size = 8;'
    run -0 heapgrade grade "$STACK" work --only stack --seed 1
    expect_text "$output" "  Rule      Blocks must not overlap."
    expect_text "$output" "  Steps     take a 9 / take b 8"
    expect_text "$output" $'  Expected  24\n  Yours     16'
    [[ $output != *$'\e'* ]]
    expect_text "$(on_terminal grade "$STACK" work --only stack)" $'\e[1;31mFAIL'
    [[ $(NO_COLOR=1 on_terminal grade "$STACK" work --only stack) != *$'\e'* ]]
}

@test "the grader's source names no assignment" {
    local ids
    ids=$(heapgrade list | awk '/^[a-z]/ { print $1 }' | paste -sd '|')
    run -1 grep -rilE "$ids" "$ROOT"/grader/{src,probe,kit}
}

@test "the example class of make grade gets the marks that its faults deserve" {
    "$ROOT/scripts/example-class.sh" class
    run -0 heapgrade grade cs2106 class --out results --only ex2
    [ "$(awk '/^A0/ { print $2 }' <<<"$output" | xargs)" = "1 0 1 0.85 1 1 0" ]
    [ "${lines[-1]}" = "Class page:  results/class.html" ]
}
