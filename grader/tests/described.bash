# What the tests of described labs share.

# lab SHAPE: makes $LAB from a shape.
lab() {
    LAB=$BATS_TEST_TMPDIR/lab
    heapgrade new "$LAB" --like "$1" >/dev/null
}

# edit FILE EXPRESSION: changes a file of the lab with sed, and fails if nothing changed.
edit() {
    local before
    before=$(cat "$LAB/$1")
    sed -i "$2" "$LAB/$1"
    [[ $(cat "$LAB/$1") != "$before" ]]
}

# expect_verdict EXPECTED [OPTION...]: the checks that the lab's reference does not pass, as "id=status ...".
expect_verdict() {
    expect_json "$(heapgrade check "$LAB" "$LAB/reference" --json "${@:2}")" \
        '[.exercises[].checks[] | select(.status != "pass") | "\(.id)=\(.status)"] | join(" ")' "$1"
}
