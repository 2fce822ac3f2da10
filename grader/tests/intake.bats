#!/usr/bin/env bats
# Intake and check_zip.sh, with each assignment's package.rules. full/intake.bats repeats the forms with the real checks.
load helpers
load intake

ASSIGNMENTS=(cs2106 comp3511 cs307 cs234123 cs354)

setup_file() {
    local id
    for id in "${ASSIGNMENTS[@]}"; do
        stand_in "$id" "$BATS_FILE_TMPDIR/$id/assignment"
        grade_forms "$id" "$BATS_FILE_TMPDIR/$id/assignment" "$BATS_FILE_TMPDIR/$id" --jobs 1
    done
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    ZIPPED=$BATS_FILE_TMPDIR/cs2106/assignment
    SINGLE=$BATS_FILE_TMPDIR/comp3511/assignment
    PAIR=$BATS_FILE_TMPDIR/cs307/assignment
    CLEAN_ZIP=$BATS_FILE_TMPDIR/cs2106/class/tidy.clean/A0123456X.zip
}

# found ASSIGNMENT PATH: each submission and its score, on one line.
found() {
    grade "$@" 2>/dev/null | jq -rs 'map("\(.submission)=\(.score)") | sort | join(" ")'
}

smm() {
    install -D -m 644 "$ROOT/reference/comp3511/smm.c" "$1"
}

@test "every untidy form keeps the clean scores, and its repair is reported" {
    for id in "${ASSIGNMENTS[@]}"; do expect_repairs "$BATS_FILE_TMPDIR/$id"; done
}

@test "unreadable and hostile forms name their cause, cost nothing else, and leave nothing behind" {
    for id in "${ASSIGNMENTS[@]}"; do expect_refusals "$BATS_FILE_TMPDIR/$id"; done
}

@test "an ambiguous file is refused with both names" {
    expect_causes "$BATS_FILE_TMPDIR/cs2106" <<<'partial.ambiguous ex2/ex2-1.c and ex2/ex2-2.c'
}

@test "check_zip.sh and the grader agree" {
    expect_agreement "$ZIPPED" "$BATS_FILE_TMPDIR/cs2106" tidy.backslashes untidy.{wrapped,odd-name,leaving-names,tar} \
        partial.outside-link refused.{encrypted,huge-zip}
    for id in "${ASSIGNMENTS[@]:1}"; do
        expect_agreement "$BATS_FILE_TMPDIR/$id/assignment" "$BATS_FILE_TMPDIR/$id" tidy.crlf untidy.litter partial.executable
    done
}

@test "a class is a folder or archive whose children repeat a required file" {
    smm class/ana/smm.c
    smm class/bo/work/SMM.c
    smm class/smm.c
    (cd class/ana && zip -q ../cy.zip smm.c)
    head -c 50 class/cy.zip >class/di.zip
    echo id,name >class/roster.csv
    touch class/.DS_Store
    [[ $(found "$SINGLE" class) == 'ana=1 bo=1 cy.zip=1 di.zip=0 smm.c=1' ]]
    zip -qr class.zip class
    [[ $(found "$SINGLE" class.zip) == 'ana=1 bo=1 cy.zip=1 di.zip=0 smm.c=1' ]]
}

@test "loose files are a class, and one student's files stay together" {
    smm loose/ana.c
    smm loose/bo.c
    [[ $(found "$SINGLE" loose) == 'ana.c=1 bo.c=1' ]]
    for name in ana bo; do
        install -D "$ROOT/reference/cs307/allocator.cpp" "pairs/${name}_allocator.cpp"
        echo %PDF-1.4 >"pairs/${name}_report.pdf"
    done
    result=$(grade "$PAIR" pairs | jq -s .)
    expect_json "$result" 'map(.submission) | sort' '["ana","bo"]'
    expect_json "$result" 'map(.packaging[].status) | unique' '["pass"]'
}

@test "a working folder with copies, an earlier archive and results is one submission" {
    solution cs2106 lab
    solution cs2106 lab/before
    echo '#error old' >lab/before/ex2/ex2.c
    cp "$CLEAN_ZIP" lab
    [[ $(found "$ZIPPED" lab) == 'lab=4' ]]
    smm pa3/smm.c
    install -D lab/before/ex2/ex2.c pa3/backup/smm.c
    cp lab/before/ex2/ex2.c pa3/smm_skeleton.c
    heapgrade grade "$SINGLE" pa3 --out pa3/marks
    [[ $(found "$SINGLE" pa3) == 'pa3=1' ]]
    smm lost/test1.c
    smm lost/test2.c
    [[ $(found "$SINGLE" lost) == 'lost=0' ]]
}

@test "a zip named as the handout asks is never split, and a zip for each exercise is joined" {
    solution cs2106 v1
    solution cs2106 v2
    echo 'int x;' >v2/ex2/ex2.c
    zip -qr A0123456X.zip v1 v2
    [[ $(found "$ZIPPED" A0123456X.zip) == 'A0123456X.zip=3' ]]
    for part in ex2 ex3 ex4 ex5; do zip -qj "$part.zip" v1/$part/*; done
    zip -q parts.zip ex?.zip
    [[ $(found "$ZIPPED" parts.zip) == 'parts.zip=4' ]]
}

@test "a hostile member does not spoil the archive of a class" {
    smm class/ana/smm.c
    smm class/bo/smm.c
    mkdir class/cy
    ln -s "$ROOT/reference/comp3511/smm.c" class/cy/smm.c
    cp "$BATS_FILE_TMPDIR/comp3511/class/refused.huge-tar/work.zip" class/di.zip
    [[ $(found "$SINGLE" class) == 'ana=1 bo=1 cy=0 di.zip=0' ]]
    zip -qry class.zip class
    [[ $(found "$SINGLE" class.zip) == 'ana=1 bo=1 cy=0 di.zip=0' ]]
}

@test "a comment whose last Chinese character ends in a backslash byte does not swallow the next line" {
    printf '// \xd5\x5c\n#include <stdio.h>\n' >smm.c
    [[ $(found "$SINGLE" smm.c) == 'smm.c=1' ]]
}

@test "an executable in place of the source is named, under any name" {
    cp /bin/true smm
    expect_text "$(grade "$SINGLE" smm | jq -r .cause)" 'smm is an executable'
}

@test "heapgrade check passes a working folder, and fails an untidy archive" {
    solution cs2106 lab
    heapgrade check "$ZIPPED" lab
    heapgrade check "$PAIR" "$ROOT/reference/cs307/allocator.cpp"
    zip -qr A0123456X.zip lab
    run -1 heapgrade check "$ZIPPED" A0123456X.zip
    expect_text "$output" 'found inside lab/'
}

@test "the grader and check_zip.sh hold a list of submitters to the same form" {
    flat=$BATS_FILE_TMPDIR/cs234123/assignment
    solution cs234123 .
    while IFS=: read -r expected text; do
        printf '%b' "$text" >submitters.txt
        zip -q 1_2.zip malloc_?.cpp submitters.txt
        run "-$expected" "$ROOT/check_zip.sh" -a "$flat" 1_2.zip </dev/null
        run "-$expected" heapgrade check "$flat" 1_2.zip </dev/null
    done <<'END'
0:Ana Example\tana@example.edu 123456789\r\n\r\nBo B Example bo@example.edu 987654321
1:Ana Example 123456789\n
1:A a@b 123456789\nB b@b 123456789\nC c@b 123456789\n
1:\n
END
}

@test "a mistake in package.rules is reported with its file and line" {
    cp -R "$SINGLE" broken
    printf 'container files\n\npart smm\n  requires smm.c\n' >broken/package.rules
    smm smm.c
    run -2 heapgrade check ./broken smm.c
    expect_text "$output" "package.rules:4: unknown keyword 'requires'"
    run -2 "$ROOT/check_zip.sh" -a ./broken smm.c
    expect_text "$output" "package.rules:4: 'requires'"
}

@test "the C and the bash reader of package.rules agree" {
    mkdir empty
    for id in "${ASSIGNMENTS[@]}"; do
        cp -R "$BATS_FILE_TMPDIR/$id/assignment" "$id"
        { printf '\357\273\277' && sed 's/require /require\t /; s/$/ \r/' "$BATS_FILE_TMPDIR/$id/assignment/package.rules"; } >"$id/package.rules"
        in_c=$(heapgrade check "./$id" empty --json | jq -r '.packaging[] | select(.id == "files").message' | cut -d ' ' -f 1 | xargs)
        # shellcheck disable=SC2016 # for the inner shell
        in_bash=$(bash -c 'source "$1" && rules=$2 && read_rules && files_to_pack' - "$ROOT/check_zip.sh" "$id/package.rules" | xargs)
        [[ -n $in_c && $in_c == "$in_bash" ]]
    done
    smm smm.c
    for mistake in 'container tar' 'extras no' 'require' 'hint too early' 'lines 1 2 a' 'compile cc'; do
        printf 'container files\npart smm\nrequire smm.c\npart more\n%s\n' "$mistake" >comp3511/package.rules
        run -2 heapgrade check ./comp3511 smm.c
        expect_text "$output" package.rules:5:
        run -2 "$ROOT/check_zip.sh" -a ./comp3511 smm.c
        expect_text "$output" package.rules:5:
    done
}

@test "check_zip.sh prints the handout's success output, from any directory" {
    run -0 "$ROOT/check_zip.sh" "$CLEAN_ZIP"
    [[ $output == "$(printf '%s\n' 'Checking zip file....' 'Unzipping file: A0123456X.zip' \
        'Transferring necessary skeleton files' ex{2,3,4,5}': Success')" ]]
    [[ -z $(ls -A) ]]
}

@test "check_zip.sh goes on after a failed exercise, and shows the compiler's words as text" {
    solution cs2106 .
    printf '#error \033[2J broken\n' >>ex3/ex3.c
    zip -qr A0123456X.zip ex3 ex4/ex4.c ex5
    run -1 "$ROOT/check_zip.sh" A0123456X.zip
    for line in 'ex2: Failed - ex2 folder missing' 'ex3: Failed - does not compile' '[2J broken' \
        'ex4: Failed - files missing' 'ex5: Success'; do
        expect_text "$output" "$line"
    done
    [[ $output != *$'\033'* ]]
}

@test "check_zip.sh exits 2 on wrong usage or a missing compiler" {
    run -2 "$ROOT/check_zip.sh"
    run -2 "$ROOT/check_zip.sh" A0000000X.zip
    run -2 "$ROOT/check_zip.sh" -a nothing "$CLEAN_ZIP"
    expect_text "$output" cs2106
    cp -R "$SINGLE" other
    echo 'compile no-such-compiler smm.c' >>other/package.rules
    run -2 "$ROOT/check_zip.sh" -a other "$ROOT/reference/comp3511/smm.c"
    expect_text "$output" 'no-such-compiler is not installed'
}

@test "check_zip.sh has the grader's limits, and it and submit.sh use nothing newer than bash 3.2" {
    for limit in archive_mb archive_entries source_kb; do
        grep -q "${limit^^}=$(sed -n "s/^ *\.$limit = \([0-9]*\),/\1/p" "$ROOT/grader/common/limits.c")\b" "$ROOT/check_zip.sh"
    done
    run -1 grep -nE 'mapfile|readarray|(declare|local) -[Agn]|\$\{[a-z_]+(,,|\^\^|@[A-Z])|\[-1\]|&>>|\|&|;;&|\[\[ -v|wait -n|readlink -f|realpath|sed -i|grep -P|\btimeout\b|\bstat\b' \
        "$ROOT/check_zip.sh" "$ROOT/packaging/handout/submit.sh"
}

@test "the folder that the handout asks for is not told to be taken away" {
    mkdir -p "$BATS_TEST_TMPDIR/example/lab6-src"
    echo 'unfinished' >"$BATS_TEST_TMPDIR/example/lab6-src/MyMalloc.cc"
    expect_json "$(grade cs354 "$BATS_TEST_TMPDIR/example")" '.packaging[] | select(.id == "layout").status' pass
}
