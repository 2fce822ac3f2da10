# Helpers for the tests that use the sample assignment in samples/stack.
STACK=$ROOT/grader/tests/samples/stack

# stack_with FOLDER STATEMENTS: the reference, with these statements at the top of stack_take.
stack_with() {
    mkdir -p "$1"
    cp "$STACK"/reference/* "$1"
    STATEMENTS=$2 awk '
        /^#include <unistd.h>/ { print "#include <stdio.h>\n#include <stdlib.h>" }
        /^ *\/\/ SOLUTION/ { print ENVIRON["STATEMENTS"]; next }
        { print }' "$STACK/reference/stack.c" >"$1/stack.c"
}

# A copy of the assignment that a test may change.
own_stack() {
    cp -R "$STACK" "$1"
}

# result_of LINES NAME
result_of() {
    jq -c --arg name "$2" 'select(.submission == $name)' <<<"$1"
}

# check_of RESULT ID
check_of() {
    jq -c --arg id "$2" '.exercises[].checks[] | select(.id == $id)' <<<"$1"
}
