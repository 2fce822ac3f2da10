#!/usr/bin/env bats
# The class page and a student's page, in a real browser.
load class

SEED=987654321987
HOSTILE='=<img src=x onerror=alert(1)>'

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    smm class/ann/smm.c
    smm class/bob/smm.c faults/best-fit
    smm "class/$HOSTILE/smm.c"
    sed -i '$a __attribute__((constructor)) static void hi(void) { puts("</pre><script>alert(1)</script>\\033[2J\\377"); }' \
        "class/$HOSTILE/smm.c"
    printf 'username,name\nbob,Bob Example\nzoe,Zoë Müller\nann,Ann Example\n' >roster.csv
    printf 'student,item,points,reason\n%s,total,9,<b>agreed</b>\n' "$HOSTILE" >marks.csv
    heapgrade grade comp3511 class --seed "$SEED" --jobs 1 --out results --roster roster.csv --marks marks.csv >log 2>&1

    solution cs2106 lab/racy faults/ex5-lock-dropped-after-search
    rm lab/racy/ex5/ex5_impress.c
    heapgrade grade cs2106 lab/racy --only ex5 --seed 1 --jobs 1 --out race >/dev/null 2>&1
}

setup() {
    cd "$BATS_FILE_TMPDIR" || return
}

ROWS='say:[...document.querySelectorAll(".students tbody tr")].filter(r => r.offsetParent).map(r => r.cells[1].innerText.slice(0, 3))'
FITS='say:document.documentElement.scrollWidth <= innerWidth'

@test "the class page sorts and filters by keyboard, fits a phone, and prints whole" {
    need_browser
    run -0 browser size:1000x800 open:results/class.html "$ROWS" \
        'say:document.getElementById("show").focus()' key:Tab key:Enter "$ROWS" \
        key:Tab key:Tab key:Enter "$ROWS" key:Enter "$ROWS" \
        'say:document.getElementById("find").focus()' type:MULLER "$ROWS" \
        open:results/class.html 'say:document.getElementById("show").focus()' key:ArrowDown "$ROWS" \
        'say:(show.value = "smm/first-fit", show.dispatchEvent(new Event("change")), ["Bob", "Ann"].map(name => students.innerText.includes(name)))' \
        'say:[...document.querySelectorAll(".histogram .count")].map(count => count.innerText || 0).reduce((a, b) => +a + +b)' \
        'say:(dispatchEvent(new Event("beforeprint")), document.querySelectorAll("details:not([open])").length)' \
        size:360x700 "$FITS" "pdf:$BATS_TEST_TMPDIR/class.pdf"
    diff <(grep -v undefined <<<"$output") - <<'TEXT'
bob,zoe,ann,=<i
=<i,ann,bob,zoe
=<i,bob,ann,zoe
ann,bob,=<i,zoe
zoe
zoe
true,false
3
0
true
TEXT
    expect_equal "$(head -c 4 "$BATS_TEST_TMPDIR/class.pdf")" %PDF
}

@test "a student's page draws the heap and the threads, and a script tag stays text" {
    need_browser
    run -0 browser size:360x700 open:results/feedback/bob/report.html "$FITS" \
        'say:[...document.getElementById("smm/first-fit").querySelectorAll("svg .heading")].map(t => t.textContent)' \
        'say:document.querySelectorAll("svg .expected rect").length > 0 && document.querySelectorAll("svg .yours rect").length > 0' \
        open:race/feedback/racy/report.html "$FITS" \
        'say:[...document.querySelector(".lanes").rows[0].cells].map(cell => cell.innerText)' \
        'say:[1, 2].map(lane => [...document.querySelector(".lanes").rows].some(row => /ex5.c:\d+/.test(row.cells[lane]?.innerText)))' \
        "open:results/feedback/$HOSTILE/report.html" 'say:document.querySelectorAll("script, img, b").length' \
        'say:document.querySelector("pre.actual").innerText' 'say:document.querySelector("header .quiet").innerText'
    diff - <(echo "$output") <<TEXT
true
Expected,Yours
true
true
Time,Thread 1,Thread 2
true,true
0
</pre><script>alert(1)</script>\x1b[2J�
$HOSTILE
TEXT
}

@test "a fault on the class page leads to its place on the student's page" {
    expect_text "$(<results/class.html)" '<a href="feedback/bob/report.html#smm/first-fit">Bob Example (bob)</a>'
    expect_text "$(<results/feedback/bob/report.html)" "$(jq -r '.exercises[0].checks[] | select(.id == "first-fit").reproducer' results/bob.json)"
}

@test "feedback holds no seed and nobody else, and a name is no formula" {
    run -0 heapgrade feedback results --out "$BATS_TEST_TMPDIR/feedback.zip"
    run -0 unzip -p "$BATS_TEST_TMPDIR/feedback.zip" 'bob/*'
    expect_text "$output" 'first free block'
    for secret in "$SEED" 'Ann Example' onerror "$(grep -m1 'sbrk(' "$ROOT/reference/comp3511/smm.c")"; do
        expect_no_text "$output" "$secret"
    done
    expect_equal "$(columns results/grades.csv id | cut -d ' ' -f 4-)" "'$HOSTILE"
}

@test "a run that changes nothing rewrites nothing" {
    local before
    cp -R results "$BATS_TEST_TMPDIR"
    cd "$BATS_TEST_TMPDIR"
    before=$(find results -type f -not -path '*/.heapgrade/*' -printf '%i %T@ %p\n')
    run -0 "$HEAPGRADE" rescore results
    expect_equal "$(find results -type f -not -path '*/.heapgrade/*' -printf '%i %T@ %p\n')" "$before"
}
