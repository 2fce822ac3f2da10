#!/usr/bin/env bats
# What leaves a results folder: import files and feedback zips. Work that does not compile is the cheapest to grade, so
# marks give the scores.
load class

# handed_in PATH...
handed_in() {
    local path
    for path; do
        mkdir -p "$(dirname "$path")"
        echo "not written yet: $path" >"$path"
    done
}

# totals STUDENT:POINTS...
totals() {
    printf '%s\n' student,item,points,reason >totals.csv
    printf '%s\n' "$@" | sed 's/:/,total,/; s/$/,oral exam/' >>totals.csv
}

grade_download() {
    heapgrade grade comp3511 download --seed 1 --jobs 1 --out results "$@" >/dev/null 2>&1
}

# canvas_export MAXIMUM GRADE...: of Ann, Bo, Cy, Di and Ed.
canvas_export() {
    local names=(Ann Bo Cy Di Ed) grades=("${@:2}") i
    echo 'Student,ID,SIS Login ID,Section,Lab 1 (11),Lab 10 (12)'
    [[ -z $1 ]] || echo "Points Possible,,,,$1,5"
    for i in "${!grades[@]}"; do
        echo "\"Example, ${names[i]}\",$((101 + i)),${names[i],,},L1,${grades[i]},"
    done
}

# worksheet_row NUMBER NAME STATUS GRADE CHANGEABLE [GROUP [TEXT]]
worksheet_row() {
    echo "Participant $1,$2 Example,${2,,}@example.edu,$3,$4,100.00,$5,${6-},${7-},-,"
}

worksheet_header() {
    echo 'Identifier,Full name,Email address,Status,Grade,Maximum Grade,Grade can be changed,Group,Online text,Last modified (grade),Feedback comments'
}

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    handed_in download/exampleann_101_9001_smm.c download/examplebo_102_9002_smm.c work/smm.c
    echo '%PDF-1.4' >download/exampleann_101_9005_report.pdf
    (cd work && zip -q ../download/examplecy_103_9003_work.zip smm.c)
    canvas_export 100 '' '' '' '' '' >roster.csv
    totals ann:90 bo:80 cy:70
    grade_download --roster roster.csv --marks totals.csv
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

canvas_results() {
    cp -R "$BATS_FILE_TMPDIR/results" .
}

imported() {
    columns results/import.csv "$1"
}

@test "the import is told before it is written, and no grade is replaced in silence" {
    canvas_results
    canvas_export 100 55 80.00 N/A 88 '' >export.csv
    run -0 heapgrade gradebook results export.csv --column 'lab 1' --missing-zero
    expect_text "$output" $'3 filled, 2 left as exported.\nOf those filled: 1 new, 1 replaced, 1 the same as before.'
    expect_text "$output" $'(1):\n  Example, Ann (ann): 55 -> 90'
    expect_text "$output" $'handing in nothing (1):\n  Example, Ed (ed)'
    expect_text "$output" $'Left alone (1):\n  Example, Di (di): 88 stays'
    expect_text "$output" $'will skip (1):\n  Example, Cy (cy): N/A'
    expect_equal "$(imported 'Lab 1 (11)')" '100 90 80 N/A 88 0'

    canvas_export 100 55 '' >export.csv
    run -0 heapgrade gradebook results export.csv --column 'lab 1' --keep-grades
    expect_text "$output" 'Example, Ann (ann): 55 stays; the score is 90'
    expect_text "$output" $'in no row of this export (1):\n  Example, Cy (cy)'
    expect_equal "$(imported 'Lab 1 (11)')" '100 55 80'
}

@test "scores are scaled only to a maximum that the export gives" {
    canvas_results
    for maximum in '' 0; do
        canvas_export "$maximum" '' '' >export.csv
        run -2 heapgrade gradebook results export.csv --column 'lab 1' --points scale
        expect_text "$output" "gives no maximum above 0 for 'Lab 1 (11)'"
        [[ ! -e results/import.csv ]]
    done
    canvas_export '' '' '' >export.csv
    run -0 heapgrade gradebook results export.csv --column 'lab 1'
    expect_text "$output" "does not give the column's maximum. Check that it is 100."
    canvas_export '"1,000.00"' '' '' >export.csv
    run -0 heapgrade gradebook results export.csv --column 'lab 1' --points scale
    expect_equal "$(imported 'Lab 1 (11)')" '1,000.00 900 800'
}

@test "Canvas is not left to charge lateness twice, and no course file is written over" {
    canvas_results
    canvas_export 100 '' >export.csv
    printf 'student,item,points,reason\nann,days_late,1,by email\n' >late.csv
    run -0 heapgrade gradebook results export.csv --column 'lab 1' --marks late.csv
    expect_text "$output" "Turn off Canvas's own late policy"
    run -2 heapgrade gradebook results export.csv --column 'lab 1' --out late.csv
    expect_text "$output" 'late.csv would be overwritten'
}

@test "Blackboard's calculated columns are passed over, and work that needs grading gets no 0" {
    canvas_results
    printf '%s\n' 'Username,Overall [Total Pts: up to 100 Letter] |11,PA3 [Total Pts: 100 Score] |12' \
        'ann,,Needs Grading' 'bo,,Exempt' 'di,,Needs Grading' 'ed,,' >export.csv
    run -0 heapgrade gradebook results export.csv --missing-zero
    expect_no_text "$output" replaces
    expect_text "$output" '(di): the export says that something was handed in'
    expect_equal "$(imported 'PA3 [Total Pts: 100 Score] |12')" '90 Exempt Needs Grading 0'
}

@test "Canvas feedback is of the kind that the student uploaded" {
    canvas_results
    run -0 heapgrade feedback results
    unzip -q results/feedback.zip -d got
    expect_equal "$(cd got && echo *)" 'exampleann_101_9001_smm.c examplebo_102_9002_smm.c examplecy_103_9003_work.zip'
    expect_text "$(<got/exampleann_101_9001_smm.c)" 'oral exam'
    expect_no_text "$(<got/exampleann_101_9001_smm.c)" '<html'
    expect_text "$(unzip -p got/examplecy_103_9003_work.zip report.html)" '<html'
}

@test "a tar is answered with a tar, and what Canvas cannot attach is named" {
    mkdir download
    tar czf download/exampleann_101_9001_work.tar.gz -C "$BATS_FILE_TMPDIR/work" smm.c
    handed_in download/examplebo_102_text.html
    grade_download --roster "$BATS_FILE_TMPDIR/roster.csv"
    run -0 heapgrade feedback results
    expect_text "$output" $'hand them out yourself (1):\n  Example, Bo (bo), in the folder bo'
    expect_text "$(unzip -p results/feedback.zip '*_101_9001_*' | gzip -d | tar t)" report.html
}

@test "an anonymous Canvas download fills no gradebook" {
    handed_in download/anon_aB3dE_9001_smm.c download/anon_fG4hI_9002_smm.c
    grade_download
    run -2 heapgrade gradebook results "$BATS_FILE_TMPDIR/roster.csv" --column 'lab 1' --missing-zero
    expect_text "$output" 'anonymous Canvas download'
}

@test "Moodle: locked rows, guarded cells, the order of imports, and another assignment's worksheet" {
    handed_in download/{'Ann Example_11','Bo Example_12'}_assignsubmission_file/smm.c
    {
        worksheet_header
        worksheet_row 11 Ann 'Submitted for grading' '' Yes '' "'=1+1"
        worksheet_row 12 Bo 'Submitted for grading' 55.00 No '' ' @SUM(1)'
        worksheet_row 13 Cy 'Submitted for grading' '' Yes
    } >worksheet.csv
    totals ann@example.edu:90 bo@example.edu:80
    grade_download --roster worksheet.csv --marks totals.csv
    run -0 heapgrade gradebook results worksheet.csv --missing-zero
    expect_text "$output" $'will skip (1):\n  Bo Example (bo@example.edu): the grade is locked; the score is 80'
    expect_text "$output" 'import the grades first'
    expect_no_text "$output" "this assignment's"
    expect_equal "$(columns results/import.csv Grade 'Online text')" "90:'=1+1 55.00: @SUM(1) :"
    run -0 heapgrade feedback results
    expect_text "$output" 'Import the grades before this zip'
    expect_equal "$(feedback_numbers)" '11 12'

    sed 's/Participant 1/Participant 2/' worksheet.csv >other.csv
    run -0 heapgrade gradebook results other.csv
    expect_text "$output" "Check that it is this assignment's"
    sed '1s/Online text/Grade/' worksheet.csv >doubled.csv
    run -2 heapgrade gradebook results doubled.csv
    expect_text "$output" "columns 5 and 9 are both headed 'Grade'"
}

feedback_numbers() {
    unzip -Z1 results/feedback.zip | grep _assignsubmission_file | cut -d_ -f2 | sort -u | xargs
}

@test "Moodle feedback for groups has the groups' numbers alone" {
    handed_in download/{'Team A_57','Team B_58','Team Unlisted_61'}_assignsubmission_file/smm.c
    {
        worksheet_header
        worksheet_row 58 Ann 'Submitted for grading' '' Yes 'Team A'
        worksheet_row 59 Bo 'Submitted for grading' '' Yes 'Team A'
        worksheet_row 60 Cy 'Submitted for grading' '' Yes 'Team B'
    } >worksheet.csv
    totals ann@example.edu:90 cy@example.edu:70
    grade_download --roster worksheet.csv --marks totals.csv
    run -0 heapgrade feedback results
    expect_equal "$(feedback_numbers)" '57 58 61'
    expect_text "$(unzip -p results/feedback.zip '*_58_*/report.txt')" '70'
}

@test "a teammate who uploaded nothing to Moodle gets the feedback under their own number" {
    handed_in download/'Ann Example_11_assignsubmission_file'/smm.c
    {
        worksheet_header
        worksheet_row 11 Ann 'Submitted for grading' '' Yes
        worksheet_row 12 Bo 'No submission' '' Yes
    } >worksheet.csv
    printf 'member 1,member 2\nann@example.edu,bo@example.edu\n' >teams.csv
    grade_download --roster worksheet.csv --teams teams.csv
    run -0 heapgrade feedback results
    expect_equal "$(feedback_numbers)" '11 12'
}

# A new assignment in which a person marks every check.
marked_by_hand() {
    heapgrade new lab >/dev/null
    sed -i '/^    checks:/,$d' lab/assignment.yaml
    printf '    checks:\n' >>lab/assignment.yaml
    printf '      - {id: %s, kind: manual, title: a demo, rule: Show it., points: 5}\n' first second >>lab/assignment.yaml
}

@test "work whose marks are all pending never goes out as 0, and a score with pending points is said to be so" {
    marked_by_hand
    handed_in class/{ann,bo,cy}/bump.c
    printf 'student,item,points,reason\nbo,bump/first,4,demo\ncy,total,0,copied\n' >marks.csv
    canvas_export 10 '' '' '' >export.csv
    heapgrade grade ./lab class --jobs 1 --out results --marks marks.csv --roster export.csv
    run -0 heapgrade gradebook results export.csv --column 'lab 1' --missing-zero
    expect_text "$output" $'Left alone (1):\n  Example, Ann (ann): all marks are pending'
    expect_text "$output" $'until a person marks them (1):\n  Example, Bo (bo): 4 so far, and up to 5 more'
    expect_equal "$(imported 'Lab 1 (11)')" '10  4 0'
    run -0 heapgrade feedback results
    expect_text "$output" $'all their marks are pending (1):\n  Example, Ann (ann)'
    run -1 grep ^ann/ <(unzip -Z1 results/feedback.zip)

    run -0 --separate-stderr heapgrade grade ./lab class/ann --hosted gradescope --out gradescope
    expect_json "$output" '[(.output | startswith("This is not your grade")), ([.tests[].status] | unique)]' '[true,[null]]'
    run -0 --separate-stderr heapgrade grade ./lab class/ann --hosted autolab --out autolab
    expect_json "${lines[-1]}" '.scores | keys' '["adjustments"]'
}

@test "a check that never ran is never shown as passed" {
    handed_in submission/smm.c
    run -0 --separate-stderr heapgrade grade comp3511 submission --hosted gradescope --junit report.xml --out results
    expect_json "$output" '[.tests[] | select(.output | startswith("Not tried")) | [.status, .score]] | unique' \
        '[[null,null],["failed",0]]'
    local passed
    passed=$(jq '[.exercises[].checks[] | select(.status == "pass")] | length' results/submission.json)
    expect_equal "$(xmllint --xpath 'count(//testcase[@classname="smm"][not(failure|skipped|error)])' report.xml)" "$passed"
    expect_equal "$(xmllint --xpath 'count((//testsuites|//testsuite|//testcase)[not(@time)])' report.xml)" 0
}

@test "the staff are told when Gradescope's metadata does not give the time" {
    handed_in submission/smm.c
    echo 'deadline: 2024-03-04 23:59 UTC' >course.yaml
    for metadata in '{"created_at": "2024-03-0' '{"created_at": null}' "$(printf '[%.0s' {1..5000})" "[$(seq -s, 0 200000)]"; do
        echo "$metadata" >submission_metadata.json
        run -0 --separate-stderr heapgrade grade comp3511 submission --hosted gradescope --settings course.yaml --out results
        expect_json "$output" '[.tests[] | select(.output | contains("submission_metadata.json")) | .visibility]' '["hidden"]'
    done
    expect_text "$output" 'passes the limit of 200000 values'
}

@test "an archive that waits for a person gets no 0" {
    mkdir download
    head -c 60 "$BATS_FILE_TMPDIR/download/examplecy_103_9003_work.zip" >download/exampleann_101_9001_work.zip
    handed_in download/examplebo_102_9002_smm.c
    canvas_export 100 '' '' >export.csv
    grade_download --roster export.csv
    run -0 heapgrade gradebook results export.csv --column 'lab 1' --missing-zero
    expect_text "$output" 'Example, Ann (ann): all marks are pending'
    expect_equal "$(imported 'Lab 1 (11)')" '100  0'
    run -0 --separate-stderr heapgrade grade comp3511 download/exampleann_101_9001_work.zip --hosted autolab --out autolab
    expect_json "${lines[-1]}" '.scores | keys' '["adjustments"]'
}
