#!/usr/bin/env bats
# Finding similar code in a class.
load class

# ex3 NAME FOLDER: a submission that holds only that exercise 3.
ex3() {
    mkdir -p "class/$1/ex3"
    cp -L "$2/ex3.c" "$2/mmalloc.h" "class/$1/ex3"
}

# Renames what the student named, drops the comments, and reverses the order of the functions.
disguise() {
    python3 - "$1" <<'PYTHON'
import re, sys
text = re.sub(r"//.*|/\*[\s\S]*?\*/", "", open(sys.argv[1]).read())
kept = "break char const continue else for include int long return sizeof static struct typedef unsigned void while"
text = re.sub(r'"[^"]*"|<\w+\.h>|\b[a-z]\w{2,}', lambda m: m[0] if m[0][0] in '"<' or m[0] in kept.split() else f"my_{m[0][::-1]}", text)
open(sys.argv[1], "w").write("\n}\n".join(reversed(text.split("\n}\n")[:-1])).replace("\n{", " {") + "\n}\n")
PYTHON
}

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    local alternatives=$ROOT/testcases/cs2106/alternatives
    solution cs2106 recursive alternatives/ex3-recursive-habits
    ex3 recursive recursive/ex3
    ex3 bitmaps "$alternatives/ex3-bitmaps/ex3"
    ex3 tree "$alternatives/ex3-tree/ex3"
    ex3 copy "$alternatives/ex3-tree/ex3"
    disguise class/copy/ex3/ex3.c
    solution cs2106 doubly alternatives/ex4-doubly-linked
    solution cs2106 table alternatives/ex4-one-sorted-table
    for name in doubly table; do
        cp "$name/ex4/ex4.c" "$name/ex4/ex3.c"
        ex3 "$name" "$name/ex4"
    done
    ex3 skeleton1 "$ROOT/student_template/cs2106/ex3"
    ex3 skeleton2 "$ROOT/student_template/cs2106/ex3"
    # Text like this stalls sim for minutes unless it is thinned out first.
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
        'say:[...document.querySelector("#pair-1 .beside:not(.names)").querySelectorAll("pre")].map(pre => pre.innerText.includes("my_"))'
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

@test "without sim_c the grades stand, and the page says so" {
    rm results/.heapgrade/similarity.json
    PATH=/nowhere run -0 "$HEAPGRADE" rescore results
    expect_text "$(<results/class.html)" 'nothing was compared: cannot run sim_c'
}

@test "the layout for JPlag has a folder for each submission, and the starter" {
    run -0 heapgrade similarity results --jplag jplag
    expect_text "$output" "-l c -M RUN -bc 'jplag'/base 'jplag'/submissions"
    cmp jplag/submissions/tree/ex3/ex3.c "$BATS_FILE_TMPDIR/class/tree/ex3/ex3.c"
    cmp jplag/base/ex3/ex3.c "$ROOT/student_template/cs2106/ex3/ex3.c"
    run -2 heapgrade similarity results --jplag jplag
}
