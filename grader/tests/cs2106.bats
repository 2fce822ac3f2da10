#!/usr/bin/env bats
# CS2106: the references, the student template and its testers.

setup_file() {
    export PROJECT=$BATS_TEST_DIRNAME/../.. BUILT=$BATS_FILE_TMPDIR/built
    cp -rL "$PROJECT/student_template/cs2106" "$BUILT"
    cp -r "$PROJECT"/reference/cs2106/* "$BUILT"
    local exercise
    for exercise in ex1 ex2 ex3 ex4 ex5; do
        make -s -C "$BUILT/$exercise" CFLAGS='-Wall -Wextra -Wconversion -Werror'
    done
}

# Prints an output without the trace lines of the course's own solution, and with addresses counted from the heap's start.
normalise() {
    awk '
        function value(hex, i, sum) {
            for (i = 3; i <= length(hex); i++) sum = sum * 16 + index("0123456789abcdef", substr(hex, i, 1)) - 1
            return sum
        }
        NR == FNR { if (/^Start Address = /) start = value($4); next }
        /^(Adding partition|\tBuddy |\tCant merge|Inserting before|S: minIdx|B$)/ { next }
        {
            while (match($0, /0x[0-9a-f]+/))
                $0 = substr($0, 1, RSTART - 1) "@" (value(substr($0, RSTART, RLENGTH)) - start) substr($0, RSTART + RLENGTH)
            print
        }
    ' "$1" "$1"
}

# Runs the reference on each exN/KIND_ARGUMENTS.out of a folder, and prints how many it reproduced.
reproduce_outputs() {
    local expected name exercise arguments program input count=0 actual=$BATS_TEST_TMPDIR/actual
    for expected in "$1"/ex?/*.out; do
        name=$(basename "$expected" .out)
        exercise=$(basename "$(dirname "$expected")")
        IFS=_ read -ra arguments <<<"${name#*_}"
        case $name in
        auto_*) program=$exercise.exe input=/dev/null ;;
        debug_*) program=${exercise}D.exe input=/dev/null ;;
        *) program=${exercise}M.exe input=${expected%.out}.in ;;
        esac
        "$BUILT/$exercise/$program" "${arguments[@]}" <"$input" >"$actual" || return
        diff <(normalise "$expected") <(normalise "$actual") >&2 || return
        count=$((count + 1))
    done
    echo "$count"
}

@test "cs2106: the references reproduce all 31 outputs that the course published" {
    local published=$PROJECT/../shared/data/cs2106
    if [[ ! -d $published && ${CI-} != true ]]; then
        skip "the course's files are not in ../shared/data/cs2106"
    fi
    [ "$(reproduce_outputs "$published")" -eq 31 ]
}

@test "cs2106: the references reproduce our public outputs" {
    [ "$(reproduce_outputs "$PROJECT/testcases/cs2106/public")" -ge 16 ]
}

@test "cs2106: each skeleton builds without a warning and runs" {
    cp -rL "$PROJECT/student_template/cs2106" "$BATS_TEST_TMPDIR/template"
    cd "$BATS_TEST_TMPDIR/template"
    local exercise
    for exercise in ex1 ex2 ex3 ex4 ex5; do
        make -s -C "$exercise" CFLAGS='-Wall -Wextra -Werror' "$exercise.exe"
    done
    ex1/ex1.exe 1 1024 10
    ex2/ex2.exe 1 1024 10
    ex3/ex3.exe 1 1024 10
    ex4/ex4.exe 1 1200 32 512 10
    ex5/ex5.exe 1 1024 10 1
}

@test "cs2106: the ex5 reference is thread-safe by the course's detector" {
    run "$BUILT/ex5/ex5.exe" 1234 4096 500 5
    [ "$status" -eq 0 ]
    [ "${lines[-1]}" = '** Memory operation is thread-safe' ]
}

@test "cs2106: a long buddy list wraps after its seventh partition" {
    run "$BUILT/ex4/ex4.exe" 1 72 8 8 0
    [[ $output == *$'[+   48] \n\t[+   56] [+   64] \nA[2]: '* ]]
}

@test "cs2106: the manual tester skips comments and stops at the end of its input" {
    run "$BUILT/ex1/ex1M.exe" 64 2 < <(printf '\xef\xbb\xbf# 1 9\r\n1 2 # 1 3\r\n1 4')
    [ "$status" -eq 0 ]
    [[ $output == *'Total Occupied Partitions: 2'*'Total Occupied Size: 24 bytes'* ]]
}

@test "cs2106: the manual tester frees nothing for an index out of range" {
    run "$BUILT/ex1/ex1M.exe" 64 1 <<<'1 2  2 -1  2 1  2 99999999'
    [ "$status" -eq 0 ]
    [[ $output == *'Total Occupied Partitions: 1'* ]]
}

@test "cs2106: the manual tester names bad input" {
    run "$BUILT/ex1/ex1M.exe" 64 1 <<<'1 two'
    [ "$status" -eq 1 ]
    [[ $output == *"'two' is not a whole number"* ]]
    run "$BUILT/ex1/ex1M.exe" 64 1 <<<'1 1 1 1'
    [ "$status" -eq 1 ]
    [[ $output == *'More than 1 partitions are in use'* ]]
}
