# Ubuntu 22.04 has bats 1.2, which lacks the temporary folders and the options of `run` that these tests use.
export BATS_FILE_TMPDIR=$BATS_RUN_TMPDIR/file-${BATS_TEST_FILENAME##*/}
export BATS_TEST_TMPDIR=$BATS_RUN_TMPDIR/test-$$
mkdir -p "$BATS_FILE_TMPDIR" "$BATS_TEST_TMPDIR"

# run [!|-STATUS] [--separate-stderr] COMMAND...
# shellcheck disable=SC2034 # the tests read what it sets
run() {
    local wanted='' errors='' flags=$-
    [[ $1 != '!' && $1 != -[0-9]* ]] || { wanted=${1#-} && shift; }
    [[ $1 != --separate-stderr ]] || { errors=$BATS_TEST_TMPDIR/stderr-$BASHPID && shift; }
    set +eET
    if [[ -n $errors ]]; then output=$("$@" 2>"$errors"); else output=$("$@" 2>&1); fi
    status=$?
    set "-${flags//[^eET]/}"
    [[ -z $errors ]] || stderr=$(<"$errors")
    mapfile -t lines < <(grep . <<<"$output" || true)
    [[ -z $wanted || $wanted == "$status" || ($wanted == '!' && $status != 0) ]] || {
        printf 'expected the exit status %s, not %s, from: %s\n%s\n' "$wanted" "$status" "$*" "$output" >&2
        return 1
    }
}
