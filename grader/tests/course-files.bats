#!/usr/bin/env bats
# Settings, rosters, teams and marks: what they change, and every form that they may be saved in.
load class

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    smm class/ann/smm.c
    smm class/zoe/smm.c
    mkdir class/bob
    echo 'not written yet' >class/bob/smm.c
    heapgrade grade comp3511 class --seed 1 --jobs 1 --out results >/dev/null 2>&1
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp -R "$BATS_FILE_TMPDIR/results" .
    printf 'username,name,submitted\nann,Ann Example,2024-03-04 10:00\nbob,Bob Example,\nzoe,Zoë Müller,2024-03-05 10:00\ncyd,Cyd Example,\n' >roster.csv
}

scores() {
    columns results/grades.csv id score
}

marks() {
    printf '%s\n' student,item,points,reason "$@" >marks.csv
}

# refused OPTION FILE MESSAGE LINE...: a file of those lines stops the command, and changes nothing.
refused() {
    printf '%s\n' "${@:4}" >"$2"
    run -2 heapgrade rescore results --roster roster.csv "$1" "$2"
    expect_text "$output" "$2:$3"
    cmp results/grades.csv "$BATS_FILE_TMPDIR/results/grades.csv"
}

@test "the printed settings are the handout's defaults" {
    heapgrade settings comp3511 >course.yaml
    expect_text "$(<course.yaml)" $'late_percent_per_day: 10\nlate_days: 1\n'
    sed -i -E 's/^(  )# ((smm|run_|compile_|archive_)\S*:)/\1\2/' course.yaml
    run -0 heapgrade rescore results --settings course.yaml
    expect_equal "$(scores)" 'ann:100 bob:0 zoe:100'
}

@test "changed settings re-score at once, with no compiler, and say why" {
    printf 'deadline: 4 March 2024 11:59 pm\ntime_zone: UTC+8\nweights:\n  smm/given-1: 20\nsimilarity: no\n' >course.yaml
    PATH=/nowhere run -0 "$HEAPGRADE" rescore results --settings course.yaml --roster roster.csv
    expect_text "$output" 'Zoë Müller (zoe): 100 -> 99: smm is now out of 110; late by 1 day: -11'
    expect_equal "$(scores)" 'ann:110 bob:0 zoe:99 cyd:'
    expect_json "$(<results/zoe.json)" '[.score, .days_late, .students]' '[99,1,["zoe"]]'
    printf 'extensions:\n  Müller, Zoë: 1 day\n' >>course.yaml
    run -0 heapgrade rescore results
    expect_text "$output" '(zoe): 99 -> 110: no longer: late by 1 day'
    run -0 heapgrade rescore results
    expect_no_text "$output" 'changed'
}

@test "the settings give the seed and the limits" {
    printf 'seed: 1\nlimits:\n  source_kb: 1\n' >course.yaml
    run -0 --separate-stderr heapgrade grade comp3511 "$BATS_FILE_TMPDIR/class/ann" --json --out results --settings course.yaml
    expect_json "$output" .score 0
    expect_text "$output" source_kb
}

@test "marks survive a regrade and the loss of their file, and count for a missing student" {
    marks 'bob,smm/given-1,7.5,works in the demo' 'ann,adjustment,-2,by email' 'ann,adjustment,1,found a typo' \
        'Cyd Example,total,30,oral exam' 'zoe,days_late,1,by email' 'zoe,smm,,'
    run -0 heapgrade rescore results --roster roster.csv --marks marks.csv
    expect_text "$output" '(bob): 0 -> 7.5: smm/given-1 marked 7.5 (works in the demo)'
    expect_equal "$(scores)" 'ann:99 bob:7.5 zoe:90 cyd:30'
    expect_text "$(<results/feedback/bob/report.html)" 'works in the demo'
    rm marks.csv roster.csv
    run -0 heapgrade grade comp3511 "$BATS_FILE_TMPDIR/class" --out results
    expect_text "$output" 'marks.csv is gone'
    expect_equal "$(scores)" 'ann:99 bob:7.5 zoe:90 cyd:30'

    printf 'student,item,points,reason\nbob,smm/given-1,10,on appeal\n' >appeals.csv
    run -0 heapgrade rescore results --marks appeals.csv
    expect_text "$output" 'appeals.csv:2: 10 for smm/given-1 replaces the 7.5 at'
    expect_equal "$(scores)" 'ann:99 bob:10 zoe:90 cyd:30'
    run -0 heapgrade rescore results --forget marks
    expect_equal "$(scores)" 'ann:100 bob:0 zoe:100 cyd:'
}

@test "the form lists what waits for a mark, and is kept once filled in" {
    mkdir -p lab/A0000001X/ex2
    echo 'not written yet' >lab/A0000001X/ex2/ex2.c
    run -0 heapgrade grade cs2106 lab/A0000001X --seed 1 --jobs 1 --out demo
    expect_equal "$(columns demo/marks.csv student item points 'out of')" 'A0000001X:ex1::1'
    sed -i 's/,ex1,,/,ex1,1,/' demo/marks.csv
    cp demo/marks.csv filled.csv
    mv demo moved
    run -0 heapgrade rescore moved
    cmp moved/marks.csv filled.csv
    expect_equal "$(columns moved/grades.csv score pending)" '1:0'
}

@test "a regrade says which checks changed, and --only cannot reach the gradebook" {
    smm bob/smm.c
    run -0 heapgrade grade comp3511 bob --out results
    expect_text "$output" 'bob: 0 -> 100: the files changed; smm/compiles now passes'
    mkdir -p A0000001X/ex{2,5}
    echo 'not written yet' | tee A0000001X/ex2/ex2.c >A0000001X/ex5/ex5.c
    run -0 heapgrade grade cs2106 A0000001X --only ex2 --jobs 1 --out part
    printf 'Student,ID,SIS User ID,Section,Lab 4 (1)\nAn Example,1,A0000001X,L1,\n' >export.csv
    run -2 heapgrade gradebook part export.csv
    expect_text "$output" 'which --only left out'
}

@test "a doubled student is listed, and ignore settles it" {
    printf 'member 1,member 2\nann,bob\n' >teams.csv
    run -0 heapgrade rescore results --teams teams.csv
    expect_text "$output" 'bob is in ann, bob; ann counts (the best, as nothing says which is later)'
    expect_equal "$(scores)" 'ann:100 bob:100 zoe:100'
    printf 'ignore:\n  - ann\n' >course.yaml
    run -0 heapgrade rescore results --settings course.yaml
    expect_equal "$(scores)" 'ann:0 bob:0 zoe:100'
}

# resave FORM: standard input, as a spreadsheet or an editor might save it.
resave() {
    case $1 in
    plain) cat ;;
    bom) printf '\xef\xbb\xbf' && sed 's/$/\r/' ;;
    utf16) iconv -t UTF-16 ;;
    unmarked-utf16) iconv -t UTF-16BE ;;
    code-page) iconv -t WINDOWS-1252 ;;
    semicolons) sed -E 's/,/;/g; s/([0-9])\.([0-9])/\1,\2/g' ;;
    capitals) tr '[:lower:]' '[:upper:]' ;;
    spaces) sed -E 's/,/ ,\xc2\xa0/g; s/$/  /' ;;
    empty-rows) sed 's/$/\n/' ;;
    title) printf '# Marks for PA3\n\n' && cat ;;
    esac
}

@test "every file gives the same result in each form that it may be saved in" {
    mv roster.csv people.csv
    for form in plain bom utf16 unmarked-utf16 code-page semicolons capitals spaces empty-rows title; do
        echo "form: $form"
        resave "$form" <people.csv >roster.csv
        printf 'team,student\nA,Zoë Müller\nA,cyd\n' | resave "$form" >teams.csv
        printf 'student,item,points,reason\nZoë Müller,smm,80.5,für die Demo\n' | resave "$form" >marks.csv
        printf 'deadline: 2024-03-04 23:59 +08:00 # für alle\nlate_percent_per_day: 20.0\n' | resave "$form" >course.yaml
        printf 'Student,ID,SIS Login ID,Section,PA3 (12)\nPoints Possible,,,,100.0\nZoë Müller,7,zoe,L1,\n' |
            resave "$form" >export.csv
        run -0 heapgrade gradebook results export.csv --roster roster.csv --teams teams.csv --marks marks.csv \
            --settings course.yaml
        expect_equal "$(scores | tr '[:upper:] ' '[:lower:]\n' | sort | xargs)" 'ann:100 bob:0 cyd:64.4 zoe:64.4'
        [[ $(head -n 1 results/import.csv) == Student?ID?SIS\ Login\ ID?Section?PA3* ]]
        [[ $(tail -n 1 results/import.csv) =~ ^Z[oO]ë\ M.*L1(,64\.4|\;\"64,4\") ]]
    done
}

@test "another code page can be named" {
    printf 'username,name\nann,王小明\n' | iconv -t GBK >roster.csv
    run -0 heapgrade rescore results --roster roster.csv --encoding GBK
    run -0 heapgrade rescore results
    expect_text "$(columns results/grades.csv id name)" 'ann:王小明'
}

@test "a mistake in the settings is refused with its file and line" {
    refused --settings a.yaml "2: '03/04/2024' could have the day or the month first" 'time_zone: UTC' 'deadline: 03/04/2024'
    refused --settings a.yaml "1: the time zone of '2024-03-04 23:59' is not clear" 'deadline: 2024-03-04 23:59'
    refused --settings a.yaml "1: there is no such date" 'deadline: 2024-02-30 +01:00'
    refused --settings a.yaml "1: time_zone must be a zone" 'time_zone: CST'
    refused --settings a.yaml "2: unknown key 'dedline'" 'seed: 1' 'dedline: 2024-03-04'
    refused --settings a.yaml "2: 'seed' is given twice" 'seed: 1' 'seed: 2'
    refused --settings a.yaml "2: unknown limit 'cpu'" 'limits:' '  cpu: 1'
    refused --settings a.yaml "2: there is no exercise or check 'ex9'" 'weights:' '  ex9: 1'
    refused --settings a.yaml "2: 'nobody' is not one student on the roster" 'extensions:' '  nobody: 1'
    refused --settings a.yaml "3: Ann Example has an extension already" 'extensions:' '  ann: 1' '  Ann Example: 2'
}

@test "a mistake in a table is refused with its file and line" {
    local header=student,item,points,reason
    refused --marks a.csv '2: 11 is above the maximum for smm/given-1, which is 10' "$header" 'ann,smm/given-1,11,demo'
    refused --marks a.csv "3: 'anne' is not one student on the roster" "$header" '' 'anne,smm,1,demo'
    refused --marks a.csv '4: Ann Example has a mark for smm already, on line 2' "$header" $'ann,smm,1,"two\nlines"' \
        'Ann Example,SMM,2,demo'
    refused --marks a.csv '2: this mark has no reason' "$header" 'ann,smm,1,'
    refused --marks a.csv "2: unknown item 'ex1'" "$header" 'ann,ex1,1,demo'
    refused --marks a.csv '2: this row has 5 cells and the header has 4' "$header" 'ann,smm,7,5,demo'
    refused --marks a.csv '2: a quotation mark opens in this row' "$header" 'ann,smm,1,"demo' 'bob,smm,2,demo'
    refused --marks a.csv '1: no header row with the columns student, item' 'ann,smm,1,demo'
    refused --roster a.csv '3: a byte here is not UTF-8' name 'Zoë Müller' $'Ren\xe9'
    refused --roster a.csv '2: a spreadsheet has rounded the id 1.23E+08' id 1.23E+08
    refused --roster a.csv '3: ann is listed already, on line 2' username ann ANN
    refused --teams a.csv "3: 'eve' is not one student on the roster" team,student A,ann A,eve
    refused --teams a.csv '3: ann is in a team already, on line 2' team,student A,ann B,ann
    run -0 heapgrade rescore results
    expect_equal "$(scores)" 'ann:100 bob:0 zoe:100'
}

@test "a quotation mark that is only text stays in its cell" {
    marks 'ann,adjustment,-5,"first fit" is not explained' 'zoe,adjustment,-50,a 5" screen' \
        $'bob,total,1,"late, by email,\nand short, untidy, and wrong in steps 1,2,3"'
    run -0 heapgrade rescore results --marks marks.csv
    expect_equal "$(scores)" 'ann:95 bob:1 zoe:50'
    expect_json "$(<results/ann.json)" '.adjustments[0].reason' '"first fit" is not explained'
}

@test "a table that could be misread is refused with its line" {
    local header=student,item,points,reason
    refused --marks a.csv '2: a quotation mark opens in this row and does not close' "$header" 'ann,smm,1,"demo' \
        'bob,smm,2,"late, by email"'
    refused --marks a.csv '2: a quotation mark opens in this row and runs over' "$header" 'ann,smm,1,"' 'bob,smm,2,"'
    refused --roster a.csv '2: a quotation mark opens in this row and runs over' username,name '"ann,Ann' 'bob",Bob'
    refused --marks a.csv '2: a quotation mark opens in this row and runs over' "$header" 'ann,smm,1,"' 'bob, smm, 2, "'
    refused --roster a.csv '2: a quotation mark opens in this row and runs over' username,name,email 'ann,"Ann' 'bob,Bob"'
    refused --marks a.csv '2: quotation marks join several cells' "$header" '"ann,smm,1,demo"'
    refused --marks a.csv "2: this row parts its cells with ';'" "$header" 'ann;smm;1;demo'
    refused --marks a.csv '2: the comma in 7,5 parts two cells' "$header" 'ann,smm,7,5'
    refused --marks a.csv '2: the comma in 7,5 parts two cells' student,item,reason,points, 'ann,smm,demo,7,5'
    refused --marks a.csv '2: the comma in 7,5 parts two cells' 'student,item,points,out of,reason' 'ann,smm,7,5,100,'
    refused --marks a.csv '2: this row has no points, and the number 5' "$header" 'ann,smm,,5'
    refused --marks a.csv '1: this mark is above the header' 'ann,smm,1,demo' "$header" 'zoe,smm,1,demo'
    refused --marks a.csv "1: columns 3 and 5 are both headed 'points'" "$header,Points" 'ann,smm,,demo,5'
    refused --roster a.csv "1: columns 1 and 3 are both headed 'username'" username,name,username 'ann,Ann,bob'
}

@test "a column that changes nothing is let through, and one without a heading is told of" {
    printf '%s\n' student,item,points,reason,points,room,room, 'ann,smm,7,demo,7,1,2,ask again' >marks.csv
    run -0 heapgrade rescore results --marks marks.csv
    expect_text "$output" "marks.csv:2: column 8 has no heading, so 'ask again' is not read"
    expect_equal "$(scores)" 'ann:7 bob:0 zoe:100'
}

@test "settings mean what was typed, from a folder of any name" {
    local folder=$'M\xe4rz'
    mkdir -p "$folder/given/code"
    printf '%s\n' 'time_zone: Europe/Berlin' $'deadline: 2024-03-03\xe2\x80\xaf11pm CET' 'late_days: 08' 'seed: ~' \
        'starter: given\code' 'ignore: [class/bob/]' 'extensions:' '  ann: 01' $'\tzoe: 1.0' >"$folder/course.yaml"
    run -0 heapgrade rescore results --roster roster.csv --settings "$folder/course.yaml"
    expect_equal "$(scores)" 'ann:100 bob: zoe:90 cyd:'
}

@test "a message about the settings names the real cause" {
    refused --settings a.yaml "2: the time of day in '2024-03-14 2359' could not be read" 'time_zone: UTC' \
        'deadline: 2024-03-14 2359'
    refused --settings a.yaml "2: 'CST' in '2024-03-14 10:00 CST' may mean several" 'time_zone: UTC' \
        'deadline: 2024-03-14 10:00 CST'
    refused --settings a.yaml "1: there is no such time of day" 'deadline: 2024-03-14 25:00 UTC'
    refused --settings a.yaml "1: '14/03/24' has a year of two digits" 'deadline: 14/03/24'
    refused --settings a.yaml "3: ann must be a whole number of days" 'deadline: 2024-03-14 UTC' extensions: '  ann: 1.5'
    refused --settings a.yaml "1: '5' has no value" 'weights: {smm: 7,5}'
    refused --settings a.yaml "2: this line holds a control character" 'seed: 1' $'late_days: \x1b1'
    refused --settings a.yaml "2: a colon is out of place" 'seed:1' 'late_days: 1'
    expect_text "$output" 'line 1 needs a space after its colon'
}

# edited_lab SED: lists a new assignment, lab, after that edit to its assignment.yaml.
edited_lab() {
    rm -rf lab
    heapgrade new lab >/dev/null
    printf 'policy:\n  late_percent_per_day: 1\n  late_days: 08\n' >>lab/assignment.yaml
    sed -i "$1" lab/assignment.yaml
    heapgrade settings ./lab
}

@test "assignment.yaml is read in base ten, and its invisible mistakes are named" {
    run -0 edited_lab 's/$/\r/'
    expect_text "$output" $'\nlate_days: 8\n'
    run -2 edited_lab 's/^  late_days/\tlate_days/'
    expect_text "$output" 'is indented with a tab'
    run -2 edited_lab 's/^format: /format:\xc2\xa0/'
    expect_text "$output" 'holds a no-break space'
    run -2 edited_lab 's/^  late_/\xc2\xa0\xc2\xa0late_/'
    expect_text "$output" 'holds a no-break space'
    run -2 edited_lab 's/^policy:/---\n&/'
    expect_text "$output" "this would not be read; remove the line '---'"
    run -2 edited_lab "s/late_days: .*/late_days: $(repeat 40 '[')/"
    expect_text "$output" 'deeper than the limit of 32 levels'
}

# repeat COUNT TEXT
repeat() {
    python3 -c 'import sys; print(sys.argv[2] * int(sys.argv[1]), end="")' "$@"
}

@test "a file past a limit is refused by name" {
    refused --settings a.yaml '1: this is nested deeper than the limit of 32' "weights: $(repeat 100000 '[')"
    refused --settings a.yaml '3: this passes the limit of 200000 values' "a: &a [$(repeat 100 x,)]" \
        "b: &b [$(repeat 100 '*a ,')]" "c: [$(repeat 100 '*b ,')]"
    refused --settings a.yaml '1: the alias *a names no anchor' 'ignore: &a [*a]'
    refused --settings a.yaml '1: this passes the limit of 1000 anchors' "ignore: [$(printf '&a%d x, ' {0..1000})]"
    refused --roster a.csv '2: this passes the limit of 2000 columns' username "$(repeat 2001 a,)"
    refused --roster a.csv '200001: this passes the limit of 200000 rows' username "$(seq 200000)"
    refused --roster a.csv '2: this passes the limit of 1024 KB in a cell' username "$(repeat 1100000 a)"
    run -2 heapgrade rescore results --marks /dev/zero
    expect_text "$output" '/dev/zero is larger than the limit of 32 MB'
    repeat 500000 $'# comment\n' >a.yaml
    run -2 heapgrade rescore results --settings a.yaml
    expect_text "$output" 'a.yaml is larger than the limit of 4 MB'
}

@test "a bundle's settings work where the starter's folder is not" {
    mkdir given elsewhere
    printf 'starter: given\nweights:\n  smm: 50\n' >course.yaml
    heapgrade export gradescope comp3511 --settings course.yaml --out bundle.zip
    unzip -q bundle.zip settings.yaml -d elsewhere
    run -0 heapgrade rescore results --settings elsewhere/settings.yaml
    expect_equal "$(scores)" 'ann:50 bob:0 zoe:50'
}
