#!/usr/bin/env bats
# From each system's bulk download to the file that it imports.
load class

setup_file() {
    warm_up
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    RIGHT=$BATS_FILE_TMPDIR/100.c
    DRAFT=$BATS_FILE_TMPDIR/0.c
    mkdir download
    printf 'team,student\nHeap Stars,cy\nHeap Stars,di\n' >teams.csv
}

@test "Canvas: a late student, a resubmission, a team, an accent and a missing student" {
    cp "$RIGHT" download/exampleann_LATE_101_9001_smm.c
    cp "$DRAFT" download/examplebo_102_9002_smm.c
    cp "$RIGHT" download/examplebo_102_9010_smm-1.c
    cp "$RIGHT" download/heapstars_103_9003_smm.c
    cp "$RIGHT" download/müllerzoë_105_9005_smm.c
    echo '<p>see my email</p>' >download/exampleflo_107_text.html
    cp "$DRAFT" download/visitorvi_999_9099_smm.c
    zip_up download
    cat >export.csv <<'CSV'
Student,ID,SIS User ID,SIS Login ID,Section,PA2 (11),PA3 (12),Current Score
    Points Possible,,,,,50,100,(read only)
"Example, Ann",101,0001,ann,L1,40,,80
"Example, Bo",102,0002,bo,L1,41,,82
"Example, Cy",103,0003,cy,L1,42,,84
"Example, Di",104,0004,di,L1,43,,86
"Müller, Zoë",105,0005,zoe,L2,44,,88
"Example, Ed",106,0006,ed,L2,45,12,90
"Example, Flo",107,0007,flo,L2,46,,92
"Example, Gus",108,0008,gus,L2,47,EX,94
CSV
    grade_class download.zip --roster export.csv --teams teams.csv
    expect_text "$output" $'Missing (2):\n  Example, Ed (0006)'
    expect_text "$output" 'visitorvi_999_9099_smm.c matches nobody on the roster'
    expect_text "${lines[-1]}" results/class.html
    expect_json "$(<results/examplebo_102_9010_smm-1.c.json)" '[.packaging[].status] | unique' '["pass"]'

    run -2 heapgrade gradebook results export.csv
    expect_text "$output" "export.csv:1: choose one column with --column, by part of its heading: 'PA2 (11)', 'PA3 (12)'"
    run -0 heapgrade gradebook results export.csv --column pa3
    diff <(tr -d '\r' <results/import.csv) - <<'CSV'
Student,ID,SIS User ID,SIS Login ID,Section,PA3 (12)
Points Possible,,,,,100
"Example, Ann",101,0001,ann,L1,90
"Example, Bo",102,0002,bo,L1,100
"Example, Cy",103,0003,cy,L1,100
"Example, Di",104,0004,di,L1,100
"Müller, Zoë",105,0005,zoe,L2,100
"Example, Ed",106,0006,ed,L2,12
"Example, Flo",107,0007,flo,L2,0
"Example, Gus",108,0008,gus,L2,EX
CSV
    run -2 heapgrade gradebook results export.csv --column pa2
    expect_text "$output" "'PA2 (11)' is out of 50 and the scores are out of 100"
    run -2 heapgrade gradebook results export.csv --column pa3 --out ./export.csv
    expect_text "$output" 'would be overwritten'

    cp "$RIGHT" exampleflo_LATE_107_9200_smm.c
    cp "$DRAFT" exampleann_101_8000_smm.c
    grade_class exampleflo_LATE_107_9200_smm.c exampleann_101_8000_smm.c
    expect_text "$output" $'Grades that changed:\n  Example, Flo (0007): 0 -> 90: exampleflo_LATE_107_9200_smm.c counts now'
    expect_no_text "$output" 'Example, Ann (0001): 90 ->'
}

moodle_worksheet() {
    printf '\xef\xbb\xbf'
    cat <<'CSV'
Identifier,"Full name","Email address",Status,Grade,"Maximum Grade","Grade can be changed","Last modified (submission)","Last modified (grade)","Feedback comments"
"Participant 11","Ann Example",ann@example.edu,"Submitted for grading - 2 hours 5 mins late",,100.00,Yes,"Tuesday, 5 March 2024, 2:05 AM",-,
"Participant 12","Bo Example",bo@example.edu,"Submitted for grading",,100.00,Yes,"Monday, 4 March 2024, 11:59 PM",-,"<p>Well done</p> "
"Participant 13","Cy Example",cy@example.edu,"Submitted for grading",,100.00,Yes,"Monday, 4 March 2024, 12:10 AM",-,
"Participant 14","Di Example",di@example.edu,"Submitted for grading",,100.00,Yes,"Monday, 4 March 2024, 12:10 AM",-,
"Participant 15","Zoë Müller",zoe@example.edu,"Submitted for grading - 1 day 3 hours late",,100.00,Yes,"Wednesday, 6 March 2024, 3:00 AM",-,
"Participant 16","Ed Example",ed@example.edu,"No submission - Assignment is overdue by: 3 days",,100.00,Yes,-,-,
CSV
}

@test "Moodle: the same, in each of its layouts" {
    mkdir download/{'Ann Example_11_assignsubmission_file','Bo Example_12_assignsubmission_file_'}
    cp "$RIGHT" 'download/Ann Example_11_assignsubmission_file/smm.c'
    cp "$DRAFT" 'download/Bo Example_12_assignsubmission_file_/smm.c'
    cp "$RIGHT" 'download/Zoë Müller_15_assignsubmission_file_smm.c'
    # The team's id is also Ed's participant id.
    smm 'download/Heap Stars_16_assignsubmission_file/smm.c'
    smm 'later/Bo Example_12_assignsubmission_file/smm.c'
    zip_up download
    zip_up later
    moodle_worksheet >worksheet.csv
    printf 'extensions:\n  zoe@example.edu: 1\n' >course.yaml
    grade_class download.zip later.zip --roster worksheet.csv --teams teams.csv --settings course.yaml
    run -0 heapgrade gradebook results worksheet.csv
    expect_equal "$(columns results/import.csv 'Full name' Grade)" \
        'Ann Example:90 Bo Example:100 Cy Example:100 Di Example:100 Zoë Müller:90 Ed Example:'
    local kept=(Identifier Status 'Maximum Grade' 'Last modified (submission)' 'Last modified (grade)')
    expect_equal "$(columns results/import.csv "${kept[@]}")" "$(columns worksheet.csv "${kept[@]}")"
    expect_text "$(columns results/import.csv 'Feedback comments')" \
        'Autograder: 90 of 100. late by 1 day: -10 <p>Well done</p>  Autograder: 100 of 100'

    printf 'deadline: 2024-03-03 23:59\ntime_zone: Asia/Hong_Kong\ngrace_minutes: 15\n' >course.yaml
    run -0 heapgrade rescore results
    expect_equal "$(columns results/grades.csv days_late score)" '2:0 1:90 0:100 0:100 3:0 :'
}

# attempt USER NAME STAMP [FILE]
attempt() {
    local prefix=PA_3_$1_attempt_$3
    printf 'Name: %s (%s)\nAssignment: PA_3\nDate Submitted: Monday, March 4, 2024 1:22:26 PM HKT\n\n' "$2" "$1" \
        >"download/$prefix.txt"
    printf 'Comments:\nFiles:\n\tOriginal filename: decoy.c\n\tFilename: %s_smm%%2ec\n\nFiles:\n' "$prefix" \
        >>"download/$prefix.txt"
    [[ -n ${4-} ]] || return 0
    printf '\tOriginal filename: smm.c\n\tFilename: %s_smm%%2ec\n' "$prefix" >>"download/$prefix.txt"
    cp "$4" "download/${prefix}_smm%2ec"
}

@test "Blackboard: the same, written back in the export's own encoding" {
    attempt ann_x 'Ann Example' 2024-03-05-00-00-00 "$RIGHT"
    attempt bo 'Bo Example' 2024-03-01-10-00-00 "$DRAFT"
    attempt bo 'Bo Example' 2024-03-04-23-59-59 "$RIGHT"
    attempt bo 'Bo Example' 2024-03-09-08-00-00
    attempt 'Heap Stars' 'Heap Stars' 2024-03-04-13-22-26 "$RIGHT"
    attempt zoe 'Zoë Müller' 2024-03-07-09-00-00 "$RIGHT"
    zip_up download
    tr , '\t' <<'CSV' | iconv -t UTF-16 >export.xls
"Last Name","First Name","Username","Student ID","Total [Total Pts: up to 100 Score] |1","PA_3 [Total Pts: 100 Score] |664617"
"Example","Ann","ann_x","1","",""
"Example","Bo","bo","2","","Needs Grading"
"Example","Cy","cy","3","",""
"Example","Di","di","4","",""
"Müller","Zoë","zoe","5","",""
"Example","Ed","ed","6","",""
CSV
    printf 'deadline: 2024-03-04 23:59\ntime_zone: Asia/Hong_Kong\nextensions:\n  zoe: 2024-03-07 12:00\n' >course.yaml
    grade_class download.zip --roster export.xls --teams teams.csv --settings course.yaml
    run -0 heapgrade gradebook results export.xls
    expect_equal "$(head -c 2 results/import.xls | od -An -tx1)" ' ff fe'
    diff <(iconv -f UTF-16 results/import.xls | tr '\t' , | tr -d '\r') - <<'CSV'
"Last Name","First Name","Username","Student ID","PA_3 [Total Pts: 100 Score] |664617"
"Example","Ann","ann_x","1","90"
"Example","Bo","bo","2","100"
"Example","Cy","cy","3","100"
"Example","Di","di","4","100"
"Müller","Zoë","zoe","5","100"
"Example","Ed","ed","6",""
CSV
}

@test "git: the last commit that can still earn marks counts" {
    echo '* export-ignore' >attributes
    commit pa3-ann-lee 2024-03-04T23:00:00+08:00 attributes .gitattributes
    commit pa3-ann-lee 2024-03-04T23:30:00+08:00 "$RIGHT" smm.c
    commit pa3-ann-lee 2024-03-05T10:00:00+08:00 "$DRAFT" NOTES
    commit pa3-ann-lee 2024-03-09T10:00:00+08:00 "$DRAFT" smm.c
    git -C download/pa3-ann-lee config core.fsmonitor "touch $PWD/ran"
    git -C download/pa3-ann-lee config tar.tar.command "touch $PWD/ran"
    commit pa3-lee 2024-03-04T16:30:00Z "$RIGHT" smm.c
    git init -q download/pa3-ed
    mkdir download/emailed-flo
    cp "$DRAFT" download/emailed-flo/smm.c
    printf 'id,github\n1,ann-lee\n2,lee\n3,ed\n4,flo\n' >roster.csv
    echo 'deadline: 2024-03-04 23:59 +08:00' >course.yaml
    grade_class download --roster roster.csv --settings course.yaml
    expect_equal "$(columns results/grades.csv id score days_late)" '1:100:0 2:90:1 3:0:0 4:0:0'
    expect_text "$output" 'pa3-ann-lee: 1 commit came too late to count'
    [[ ! -e ran ]]

    cp "$RIGHT" download/smm.c
    rm -r download/pa3-*/smm.c download/emailed-flo
    run -0 --separate-stderr heapgrade grade comp3511 download --json --out results
    expect_json "$output" '[.submission, .score]' '["download",100]'
}

@test "a student's files are joined from two downloads" {
    mkdir -p {download/code/'Ann Example_11',download/report/'Ann Example_41'}_assignsubmission_file
    cp "$DRAFT" 'download/code/Ann Example_11_assignsubmission_file/allocator.cpp'
    echo '%PDF-1.4' >'download/report/Ann Example_41_assignsubmission_file/report.pdf'
    zip_up download/code
    zip_up download/report
    ASSIGNMENT=cs307 grade_class download
    expect_json "$(cat results/*.json)" '[.origin.users, .origin.files, ([.packaging[].status] | unique)]' \
        '[["11","41"],["allocator.cpp","report.pdf"],["pass"]]'
}

@test "namesakes in two Moodle downloads stay apart" {
    mkdir -p {one/'Ann Example_11',two/'Ann Example_41'}_assignsubmission_file
    cp "$DRAFT" 'one/Ann Example_11_assignsubmission_file/smm.c'
    cp "$DRAFT" 'two/Ann Example_41_assignsubmission_file/smm.c'
    grade_class one two
    expect_equal "$(columns results/grades.csv id)" '11 41'
}

@test "ordinary names that look like Canvas's stay apart, and so do namesakes" {
    cp "$DRAFT" download/pa_3_2024_ann.c
    cp "$DRAFT" download/pa_3_2024_bob.c
    mkdir cyd dia
    cp "$DRAFT" cyd/smm.c
    cp "$DRAFT" dia/smm.c
    printf 'username\nann\nbob\ncyd\ndia\n' >roster.csv
    grade_class download/* cyd/smm.c dia/smm.c --roster roster.csv
    expect_equal "$(columns results/grades.csv id submission)" \
        'ann:pa_3_2024_ann.c bob:pa_3_2024_bob.c cyd:smm.c~cyd dia:smm.c~dia'

    mkdir year
    cp "$DRAFT" year/pa3_2024_1001_smm.c
    cp "$DRAFT" year/pa3_2024_1002_smm.c
    run -0 --separate-stderr grade comp3511 year/*
    expect_json "$output" .submission $'pa3_2024_1001_smm.c\npa3_2024_1002_smm.c'
}

# technion NAME ID...: a submission whose submitters.txt names those students.
technion() {
    mkdir "download/$1"
    cp "$DRAFT" "download/$1/malloc_1.cpp"
    printf 'An Example example@example.edu %s\n' "${@:2}" >"download/$1/submitters.txt"
}

@test "a team file gives every member the score, but takes nobody's own work away" {
    technion 011111111 011111111 022222222
    technion 033333333 033333333 044444444 099999999
    technion 044444444 044444444
    technion 055555555 066666666
    # A spreadsheet has dropped the leading zeros.
    printf '%s\n' id 11111111 22222222 33333333 44444444 55555555 66666666 >roster.csv
    ASSIGNMENT=cs234123 grade_class download --only malloc_4 --roster roster.csv
    expect_equal "$(columns results/grades.csv id submission)" \
        '11111111:011111111 22222222:011111111 33333333:033333333 44444444:044444444 55555555:055555555 66666666:'
    expect_text "$output" '44444444 is in 033333333, 044444444; 044444444 counts (their own)'
    expect_text "$output" '033333333 names 099999999 in submitters.txt, who is not on the roster'
}

@test "the Purdue README names a team, with no roster" {
    mkdir -p download/{ann,cyd}/lab6-src
    cp "$DRAFT" download/ann/lab6-src/MyMalloc.cc
    cp "$DRAFT" download/cyd/lab6-src/MyMalloc.cc
    printf 'ann\r\nbob\r\n' >download/ann/lab6-src/README
    printf 'student,item,points,reason\nbob,total,42,agreed on appeal\n' >marks.csv
    ASSIGNMENT=cs354 grade_class download --marks marks.csv
    expect_equal "$(columns results/grades.csv id score)" 'ann:42 bob:42 cyd:0'
}
