# What the tests of archives, code pages and repositories share. Every student here is an invented example.
# shellcheck source=class.bash
source "$(dirname "${BASH_SOURCE[0]}")/class.bash"
# shellcheck source=intake.bash
source "$(dirname "${BASH_SOURCE[0]}")/intake.bash"

setup_file() {
    stand_in comp3511 "$BATS_FILE_TMPDIR/assignment"
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    export LC_ALL=C.UTF-8
    echo 'similarity: false' >course.yaml
}

# right FILE and wrong FILE: work that earns the stand-in's one point, and work that does not.
right() { mkdir -p "$(dirname "$1")" && printf '#include <stdio.h>\nint marker_%s;\n' "${2-}" >"$1"; }
wrong() { mkdir -p "$(dirname "$1")" && printf '#error wrong\n' >"$1"; }

pack() { python3 "$ROOT/grader/tests/packers.py" "$@"; }

# spoil FILE OLD NEW: changes some bytes in place.
spoil() { LC_ALL=C sed -i "s/$2/$3/" "$1"; }

# outcomes PATH...: grades with course.yaml, and prints NAME=SCORE or NAME=waits for each submission. The results are
# left in results.json and the folder results.
outcomes() {
    rm -rf results
    heapgrade grade "$BATS_FILE_TMPDIR/assignment" "$@" --settings course.yaml --out results --json --jobs 1 2>log |
        jq -s . >results.json
    jq -r 'map("\(.submission)=\(if .exercises[0].checks[0].status == "pending" then "waits" else .score end)")
        | sort | join(" ")' results.json
}

# expect_told NAME WORDS: the class page tells the staff this about the submission.
expect_told() {
    grep -q "$1.*$2" results/class.html || {
        echo "the class page does not say '$2' of $1" && cat log
        return 1
    }
}
