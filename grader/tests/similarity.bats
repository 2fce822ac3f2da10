#!/usr/bin/env bats
# Finding similar code in a class.
load class

# ex3 NAME FOLDER: a submission that holds only that exercise 3.
ex3() {
    mkdir -p "class/$1/ex3"
    cp -L "$2/ex3.c" "$2/mmalloc.h" "class/$1/ex3"
}

disguise() {
    "$ROOT/grader/tests/disguise.py" "$@"
}

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    local alternatives=$ROOT/testcases/cs2106/alternatives
    solution cs2106 recursive alternatives/ex3-recursive-habits
    ex3 recursive recursive/ex3
    ex3 bitmaps "$alternatives/ex3-bitmaps/ex3"
    ex3 tree "$alternatives/ex3-tree/ex3"
    ex3 copy "$alternatives/ex3-tree/ex3"
    disguise class/copy/ex3/ex3.c rename recomment reorder
    solution cs2106 doubly alternatives/ex4-doubly-linked
    solution cs2106 table alternatives/ex4-one-sorted-table
    for name in doubly table; do
        cp "$name/ex4/ex4.c" "$name/ex4/ex3.c"
        ex3 "$name" "$name/ex4"
    done
    ex3 skeleton1 "$ROOT/student_template/cs2106/ex3"
    ex3 skeleton2 "$ROOT/student_template/cs2106/ex3"
    for name in repeats1 repeats2; do
        ex3 "$name" "$ROOT/student_template/cs2106/ex3"
        { printf '#include "/dev/zero"\n"\xff\\\n' && seq 100000 | sed 's/.*/a;/'; } >"class/$name/ex3/ex3.c"
    done
    # Nothing is compiled for an exercise that nobody handed in; the sources are kept all the same.
    heapgrade grade cs2106 class --only ex2 --seed 1 --jobs 1 --out results >/dev/null 2>&1
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp -R "$BATS_FILE_TMPDIR/results" .
}

@test "a disguised copy ranks first, and untouched skeletons do not match" {
    run -0 --separate-stderr heapgrade similarity results
    [[ ${lines[0]} =~ ^\ ?(9[0-9]|100)%\ \ copy\ and\ tree$ ]]
    expect_no_text "$output" skeleton
    expect_no_text "$output" repeats
    run -0 browser open:results/similarity.html \
        'say:[...document.querySelector("#pair-1 tr:has(.same ~ .same)").querySelectorAll("td")].map(cell => cell.innerText.includes("my_"))'
    expect_equal "$output" true,false
}

@test "teammates are not compared, and further starter code is left out" {
    printf 'team,student\nA,copy\nA,tree\n' >teams.csv
    run -0 --separate-stderr heapgrade similarity results --teams teams.csv
    expect_no_text "$output" 'copy and tree'
    echo "starter: $BATS_FILE_TMPDIR/class/tree" >course.yaml
    run -0 --separate-stderr heapgrade similarity results --forget teams --settings course.yaml
    expect_no_text "$output" 'copy and tree'
    run -0 --separate-stderr heapgrade similarity results --forget settings
    expect_text "${lines[0]}" 'copy and tree'
}

@test "the layout for JPlag has a folder for each submission, and the starter" {
    run -0 heapgrade similarity results --jplag jplag
    expect_text "$output" "-l c -M RUN -bc 'jplag'/base 'jplag'/submissions"
    cmp jplag/submissions/tree/ex3/ex3.c "$BATS_FILE_TMPDIR/class/tree/ex3/ex3.c"
    cmp jplag/base/ex3/ex3.c "$ROOT/student_template/cs2106/ex3/ex3.c"
    run -2 heapgrade similarity results --jplag jplag
}
