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

# grade_quickly FOLDER...: nothing is compiled for an exercise that nobody handed in, but the sources are kept.
grade_quickly() {
    heapgrade grade cs2106 "$@" --only ex2 --seed 1 --jobs 1 >/dev/null 2>&1
}

# class_of NAME[=SOURCE]...: a new class, in which each has a copy of the shared class's SOURCE, or of NAME.
class_of() {
    local student
    rm -rf class results
    mkdir class
    for student; do cp -R "$BATS_FILE_TMPDIR/class/${student#*=}" "class/${student%=*}"; done
}

# append TEXT NAME...
append() {
    local student
    for student in "${@:2}"; do printf '%s\n' "$1" >>"class/$student/ex3/ex3.c"; done
}

# expect_pairs PAIRS [OPTION...]: grades ./class unless it is graded, and compares the sorted pairs, joined by commas.
expect_pairs() {
    [[ -d results ]] || grade_quickly class/* --out results
    run -0 --separate-stderr heapgrade similarity results "${@:2}"
    expect_equal "$(sed -nE 's/^ *[0-9]+%  //p' <<<"$output" | LC_ALL=C sort | paste -sd ,)" "$1"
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
    grade_quickly class --out results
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
    expect_text "${lines[1]}" 'statements that are not in the starter, under other names. Of these, '
    expect_text "$(<results/class.html)" 'under other names'
    expect_text "$(<results/similarity.html)" 'under other names'
}

@test "each disguise, and all of them at once, is seen through" {
    local ways
    for ways in rename recomment reformat reorder pad 'pad rename recomment reorder reformat'; do
        class_of tree bitmaps doubly table copy=bitmaps
        # shellcheck disable=SC2086 # each word is a disguise
        disguise class/copy/ex3/ex3.c $ways
        run -1 cmp -s class/{copy,bitmaps}/ex3/ex3.c
        expect_pairs 'bitmaps and copy'
        ((${lines[0]%%%*} >= 80))
    done
}

@test "a class of two, three copies in a class of four, and a copied part are all found" {
    class_of tree copy
    expect_pairs 'copy and tree'
    class_of tree copy third=tree bitmaps
    expect_pairs 'copy and third,copy and tree,third and tree'
    expect_text "$output" 'Some others have them too'
    class_of tree bitmaps doubly table
    append "$(grep -v '//\|/\*' class/tree/ex3/ex3.c | sed -n 30,80p)" table
    expect_pairs 'table and tree'
    expect_text "$output" 'one long passage'
}

@test "what most of a small class has is left out, though it is in no starter" {
    class_of tree bitmaps table
    append "$(<"$BATS_FILE_TMPDIR/class/doubly/ex3/ex3.c")" tree bitmaps table
    expect_pairs ''
    class_of tree second=tree third=tree
    expect_pairs ''
    expect_text "$output" '3 submissions consist almost wholly of code that most of the class has'
}

@test "a rare misspelt sentence counts, in a comment or a string, however it is wrapped" {
    class_of tree bitmaps doubly table skeleton1
    append '/* we must not forgett the budy on the left */' tree
    append $'// We must not forgett\n// the budy on the left!' bitmaps
    append 'void say(int n) { printf("sory but %d is to big for this heap\n", n); }' doubly
    append 'void tell(void) { fprintf(stderr, "Sory but %zu is " "to big for this heap", size); }' table
    expect_pairs 'bitmaps and tree,doubly and table'
    expect_text "$output" 'Both have the comment “We must not forgett the budy on the left”. Nobody else has it.'
    expect_text "$output" 'never uses the word “forgett”'
    expect_text "$(<results/similarity.html)" '/* we must not forgett the budy on the left */'
}

@test "a sentence that was prescribed, handed out or written by most does not count" {
    local name
    for name in ann bo cy di; do
        mkdir -p "class/$name"
        echo "int $name;" >"class/$name/allocator.cpp"
    done
    echo 'auto text = "Cannot allocate, requested size %d for thread %d is bigger than the remaining size";' |
        tee -a class/{ann,bo}/allocator.cpp
    echo '// a chunk is always coalesced with its neighbours before returning' | tee -a class/{cy,di}/allocator.cpp
    echo '// our lecturer wrote this peculiar line on the blackboard' | tee -a class/*/allocator.cpp
    rm -r results
    heapgrade grade cs307 class --out results --seed 1 --jobs 1 >/dev/null 2>&1
    expect_pairs 'cy and di'
    mkdir given
    printf 'Note that a chunk is always coalesced\nwith its neighbours before returning.\n' >given/handout.txt
    echo 'starter: given' >course.yaml
    expect_pairs '' --settings course.yaml
}

@test "a claim to be a team is a cover only when both make it" {
    local name
    rm -r results
    for name in 111111111 222222222; do
        mkdir -p "class/$name"
        cp "$BATS_FILE_TMPDIR/class/tree/ex3/ex3.c" "class/$name/malloc_3.cpp"
        printf 'Example Student a@example.edu %s\n' "$name" 333333333 >"class/$name/submitters.txt"
    done
    echo 'Example Student a@example.edu 111111111' >>class/222222222/submitters.txt
    heapgrade grade cs234123 class --only malloc_1 --out results --seed 1 --jobs 1 >/dev/null 2>&1
    run -0 --separate-stderr heapgrade similarity results
    [[ ${lines[0]} == 100%* ]]
    echo 'Example Student a@example.edu 222222222' >>class/111111111/submitters.txt
    heapgrade grade cs234123 class --only malloc_1 --out results --seed 1 --jobs 1 >/dev/null 2>&1
    expect_pairs ''
}

@test "the copies that Moodle makes for a group's members are not compared, and count as one" {
    local name number=100
    class_of tree copy
    mkdir download
    for name in 'Team A-Ann Example' 'Team A-Bo Example' 'Team A-Cy Example'; do
        cp -R class/tree "download/${name}_$((++number))_assignsubmission_file"
    done
    cp -R class/copy 'download/Team B-Di Example_104_assignsubmission_file'
    printf 'id,name\n1,Ann Example\n2,Bo Example\n3,Cy Example\n4,Di Example\n' >roster.csv
    grade_quickly download --roster roster.csv --out results
    expect_pairs 'Ann Example (1) and Di Example (4),Bo Example (2) and Di Example (4),Cy Example (3) and Di Example (4)'
}

@test "earlier years are compared with this one, and never with each other" {
    mv results 2024
    class_of bitmaps table old=table
    (cd class && zip_up old)
    mv class 2023
    class_of new=doubly tree=skeleton1 late=table
    cp -R 2024 before
    expect_pairs 'late and old.zip (earlier, in 2023),late and table (earlier, in 2023)' --earlier 2023 --earlier ./2023
    expect_pairs 'late and table (earlier, in 2024),new and doubly (earlier, in 2024)' --earlier 2024
    diff -r before 2024
    run -0 --separate-stderr heapgrade similarity results --earlier 2023 --earlier 2024
    expect_text "$output" 'late and old.zip (earlier, in 2023)'
    expect_text "$output" 'new and doubly (earlier, in 2024)'
    expect_pairs ''
    expect_text "$(<results/similarity-earlier.html)" 'late and old.zip (earlier, in 2023)'
    run -0 heapgrade similarity results --earlier 2023 --jplag jplag
    expect_text "$output" "-old 'jplag'/earlier"
    cmp jplag/earlier/2-old.zip/ex3/ex3.c 2023/table/ex3/ex3.c
}

@test "a refused command changes nothing" {
    local refused
    mkdir empty
    printf 'team,student\nA,copy\nA,tree\n' >teams.csv
    echo 'similarity: no' >off.yaml
    cp -R results before
    for refused in --earlier=absent --earlier=empty --earlier=results/. --jplag=before --settings=off.yaml; do
        run -2 heapgrade similarity results --teams teams.csv "$refused"
        diff -r before results
    done
}

@test "the cache of an earlier release is ignored, whole or damaged" {
    local cache
    for cache in '{"digest": "0", "pairs": [{"percent": 99, "sides": [{"index": 700}]}]}' '{"pairs": [nul'; do
        echo "$cache" >results/.heapgrade/similarity.json
        run -0 --separate-stderr heapgrade similarity results
        expect_text "${lines[0]}" 'copy and tree'
        cmp results/similarity.html "$BATS_FILE_TMPDIR/results/similarity.html"
    done
}

@test "hostile text is bounded, named in a note, and shown as text" {
    class_of tree bitmaps one=skeleton1 two=skeleton1
    append "$(seq 30000 | sed 's/.*/a = b + c * d;/')" one two
    append $'"\xff\\\n\'(((( /* \xe0' one
    append $'// <script>alert(1)</script> \e[2J never trust whatever a studdent writes' tree bitmaps
    expect_pairs 'bitmaps and tree'
    expect_text "$output" 'The work of one is too long to compare whole'
    expect_no_text "$output" $'\e'
    expect_no_text "$(<results/similarity.html)" '<script>'
}

@test "the page shows a long pair whole, with matching lines level and both sides named, on a phone too" {
    need_browser
    class_of long=skeleton1 copy=skeleton1 tree
    append "$(echo 'void f(void) {' && seq 400 | sed 's/.*/    total = total * & + table[step + &];/' && echo '}')" long copy
    disguise class/copy/ex3/ex3.c pad
    expect_pairs 'copy and long'
    run -0 browser open:results/similarity.html size:375x700 \
        'say:[...document.querySelectorAll("tr")].map(row => [...row.querySelectorAll("td.same")])
            .filter(([one, other]) => other && one.innerText == other.innerText && one.innerText.startsWith("total") &&
                one.getBoundingClientRect().top == other.getBoundingClientRect().top).length' \
        'say:document.documentElement.scrollTop = 5000' \
        'say:[...document.querySelectorAll("thead th")]
            .filter(name => Math.abs(name.getBoundingClientRect().top) < 1).map(name => name.innerText)' \
        'say:document.documentElement.scrollWidth <= innerWidth'
    expect_equal "${lines[*]}" '400 5000 copy,long true'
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
