#!/usr/bin/env bats
# A results folder loses nothing, knows when its grading is unfinished, and names what it cannot read.
load class
load stack

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    mkdir class
    cp -R "$STACK/reference" class/ann
    cp -R "$STACK/reference" class/bo
    printf 'Student,ID,SIS Login ID,Section,Lab (1)\nPoints Possible,,,,15\n' >export.csv
    printf '%s,%s,%s,L1,\n' 'Ann Example' 501 ann 'Bo Example' 502 bo 'Cy Example' 503 cy >>export.csv
    heapgrade grade "$STACK" class --out graded --seed 1 --roster export.csv >/dev/null 2>&1
}

setup() {
    cp -R "$BATS_FILE_TMPDIR"/{class,graded,export.csv} "$BATS_TEST_TMPDIR"
    cd "$BATS_TEST_TMPDIR" || return
}

standing() {
    columns "${1:-graded}/grades.csv" id status score max_score
}

snapshot() {
    find "$1" -type f -exec md5sum {} + | sort -k 2
}

@test "--only keeps the other exercises and their marks, even where the cache cannot give them" {
    printf 'student,item,points,reason\nann,stack/style,2,a demo\n' >marks.csv
    rm -r graded/.heapgrade/cache
    run -0 --separate-stderr heapgrade grade "$STACK" class --out graded --only extra --marks marks.csv --json
    expect_json "$(result_of "$output" ann)" '[.score, .max_score, [.exercises[].name]]' '[5,5,["extra"]]'
    expect_equal "$(standing)" 'ann:graded:15:15 bo:graded:13:15 cy:missing::15'
}

@test "--only never keeps the findings of files that have changed since" {
    echo '/* changed */' >>class/bo/stack.c
    run -0 heapgrade grade "$STACK" class --out graded --only extra
    expect_text "$output" 'bo has not been graded on stack/compiles'
    expect_equal "$(standing)" 'ann:graded:13:15 bo:unfinished::15 cy:missing::15'
    expect_json "$(<graded/bo.json)" '[.unfinished, .max_score, ([.exercises[0].checks[].status] | unique)]' '[true,15,["skip"]]'
    run -2 heapgrade gradebook graded export.csv
    run -2 heapgrade feedback graded
    [[ ! -e graded/import.csv && ! -e graded/feedback.zip ]]
}

@test "a check that is added later counts in the maximum, and rescore asks for a regrade" {
    own_stack own
    heapgrade grade ./own class/ann --out results --only extra >/dev/null 2>&1
    echo '      - {id: no-loop, kind: source, file: extra.c, forbid: [while], points: 3, title: t, rule: r}' >>own/assignment.yaml
    run -0 heapgrade rescore results
    expect_text "$output" 'again, in full'
    expect_json "$(<results/ann.json)" '[.max_score, .exercises[1].checks[1].status, .exercises[1].checks[1].unfinished]' '[18,"skip",true]'
}

@test "the students of a shard that never ran are unfinished, not missing, until that is given up" {
    heapgrade grade "$STACK" class --out part --shard 1/2 --roster export.csv --only extra
    printf 'student,item,points,reason\nann,stack,8,a demo\n' >marks.csv
    run -0 heapgrade rescore part --marks marks.csv
    expect_text "$output" 'the grading of bo has not finished'
    expect_equal "$(standing part)" 'ann:graded:13:15 bo:unfinished::15 cy:missing::15'
    run -2 heapgrade gradebook part export.csv --missing-zero
    expect_text "$output" 'the grading of bo has not finished'
    run -0 heapgrade rescore part --forget unfinished
    expect_equal "$(standing part)" 'ann:graded:13:15 bo:missing::15 cy:missing::15'
}

@test "a regrade that fails on changed files keeps the old result, but does not pass it off as theirs" {
    echo '/* changed */' >>class/bo/stack.c
    rm -r graded/.heapgrade/cache
    own_stack broken
    sed -i 's/run: gcc -c -g/run: no-such-compiler -c -g/' broken/assignment.yaml
    run -2 heapgrade grade ./broken class --out graded
    expect_json "$(<graded/bo.json)" '[.status, .score]' '["graded",13]'
    expect_equal "$(standing)" 'ann:graded:13:15 bo:unfinished::15 cy:missing::15'
    run -0 heapgrade grade "$STACK" class --out graded
    expect_equal "$(standing)" 'ann:graded:13:15 bo:graded:13:15 cy:missing::15'
}

@test "damaged findings are named with the way to recover, and never become Missing or 0" {
    local file=graded/.heapgrade/findings/bo.json damage
    cp "$file" whole.json
    for damage in '{}' '[]' '.exercises = 7' '.exercises[0].checks[0].status = "great"' 'del(.submission)' \
        '.packaging[0] = null' '.exercises[0].checks[1].failing_step = 5' '.origin = {"users": [1]}'; do
        jq "$damage" whole.json >"$file"
        run -2 heapgrade gradebook graded export.csv --missing-zero
        expect_text "$output" "bo.json is damaged"
        expect_text "$output" 'Grade that submission again'
    done
    run -2 heapgrade grade "$STACK" class/ann --out graded
    expect_equal "$(standing)" 'ann:graded:13:15 bo:error::15 cy:missing::15'
    expect_json "$(<graded/bo.json)" .score 13
    run -0 heapgrade grade "$STACK" class/bo --out graded
    expect_equal "$(standing)" 'ann:graded:13:15 bo:graded:13:15 cy:missing::15'
}

@test "findings or a team file that are gone make nobody Missing" {
    rm graded/.heapgrade/findings/bo.json
    run -2 heapgrade gradebook graded export.csv --missing-zero
    expect_text "$output" 'findings/bo.json'
    expect_text "$output" 'Grade that submission again'

    own_stack own
    sed -i 's/^policy: {/&team_file: team.txt, team_member: "^([a-z]+)$", /' own/assignment.yaml
    printf 'part team\n    optional team.txt\n' >>own/package.rules
    printf 'ann\ncy\n' >class/ann/team.txt
    heapgrade grade ./own class/ann --out teams --roster export.csv
    expect_equal "$(standing teams)" 'ann:graded:13:15 bo:missing::15 cy:graded:13:15'
    rm teams/.heapgrade/sources/ann/team.txt
    run -2 heapgrade gradebook teams export.csv --missing-zero
    expect_text "$output" 'ann/team.txt cannot be read'
}

@test "a damaged cache is graded again, and the folder's other private files are named" {
    local file
    for file in graded/.heapgrade/cache/*.json; do
        jq '.[1:]' "$file" >cut.json && mv cut.json "$file"
    done
    echo '[{}]' >graded/.heapgrade/last-grades.json
    run -0 heapgrade grade "$STACK" class --out graded
    expect_equal "$(standing)" 'ann:graded:13:15 bo:graded:13:15 cy:missing::15'
    for file in course-files.json folder.json; do
        echo '{"roster": 1}' >"graded/.heapgrade/$file"
        run -2 heapgrade rescore graded
        expect_text "$output" "$file is damaged"
        expect_text "$output" 'Remove it'
    done
    rm graded/.heapgrade/{course-files,folder}.json
    run -0 heapgrade grade "$STACK" class --out graded --roster export.csv
    expect_equal "$(standing)" 'ann:graded:13:15 bo:graded:13:15 cy:missing::15'
}

@test "a refused command changes nothing" {
    local before
    before=$(snapshot graded)
    printf 'student,item,points,reason\nann,total,1,an example\n' >good.csv
    printf 'student,item,points,reason\nnobody,total,1,an example\n' >loose.csv
    echo 'weights: [' >bad.yaml
    run -2 heapgrade grade "$STACK" class --out graded --seed 2 --settings bad.yaml
    HEAPGRADE_SANDBOX=neither run -2 heapgrade grade "$STACK" class --out graded --seed 2 --marks good.csv
    run -2 heapgrade rescore graded --marks good.csv --marks loose.csv
    run -2 heapgrade gradebook graded export.csv --marks good.csv --column 'no such column'
    run -2 heapgrade feedback graded --marks good.csv --out export.csv/feedback.zip
    run -2 heapgrade similarity graded --marks good.csv --jplag class
    expect_equal "$(snapshot graded)" "$before"

    run -2 heapgrade grade "$STACK" class --out new/results --settings bad.yaml
    [[ ! -e new ]]
}

@test "Gradescope never shows a check that did not run as passed" {
    stack_with broken 'this does not compile;'
    run -0 --separate-stderr heapgrade grade "$STACK" broken --hosted gradescope --out hosted
    expect_json "$output" '[.tests[] | select(.name | test("does not use malloc")) | .status != "passed"]' '[true]'
}

@test "a test of the suite that never ends is the grader's error, and names its rule" {
    own_stack own
    printf '\nHG_RULE(stack, stuck, .model = &model)\n{\n    for (;;)\n        hg_try_text(rule, "take a 8");\n}\n' >>own/suite/rules.c
    sed -i 's/^      - {id: many,/      - {id: stuck, title: t, rule: r}\n&/' own/assignment.yaml
    printf 'limits:\n  rule_seconds: 3\n' >quick.yaml
    run -2 heapgrade grade ./own class/ann --out results --only stack --settings quick.yaml
    expect_text "$output" "its test of 'stuck' had not ended"
}
