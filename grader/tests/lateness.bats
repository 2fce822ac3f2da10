#!/usr/bin/env bats
# When work came, how late that is, and when a change needs grading again.
load class

setup_file() {
    warm_up
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    table course.yaml 'deadline: 2024-03-04 23:59' 'time_zone: UTC' 'late_days: 5'
    WORKSHEET='Identifier,Full name,ID number,Status,Due date,Grade,Maximum Grade,Last modified (submission),Last modified (grade)'
}

@test "late days are calendar days in the course's zone, and the report says so" {
    hand_in 100 class/{ann,bok}.c
    table course.yaml 'deadline: 2017-11-04 20:00' 'time_zone: America/New_York' 'late_days: 5'
    table roster.csv id,submitted 'ann,2017-11-05 19:30' 'bok,2017-11-05 20:01'
    grade_class class --roster roster.csv --settings course.yaml
    expect_rows 'days_late score' '1:90 2:80'
    expect_text "$(<results/feedback/ann.c/report.html)" \
        'Due 2017-11-04 20:00 (America/New_York). Handed in 2017-11-05 19:30. Late days are calendar days in that zone'
    # In spring the day has 23 hours, also when the deadline is written with an offset.
    table course.yaml 'deadline: 2017-03-11 20:00 -05:00' 'time_zone: America/New_York' 'late_days: 5' 'extensions: {bok: 1}'
    table roster.csv id,submitted 'ann,2017-03-12 20:30' 'bok,2017-03-12 20:30'
    run -0 heapgrade rescore results
    expect_rows days_late '2 1'
    expect_text "$(jq -r .lateness results/bok.c.json)" 'Due 2017-03-12 20:00 (America/New_York), with your extension.'
}

@test "a column of times is read, or a notice says that no time is known" {
    hand_in 100 class/{ann,bok}.c
    table roster.csv 'id,Submission Time' 'ann,2024-03-04 22:00' 'bok,2024-03-05 09:30'
    grade_class class --roster roster.csv --settings course.yaml
    expect_rows score '100 90'
    table roster.csv 'id,Submission Date,Submission Time' ann,2024-03-04,22:00 bok,N/A,
    run -0 heapgrade rescore results
    expect_text "$output" $'No time (1):\n  nothing says when bok.c came'
    table roster.csv id,When 'ann,2024-03-04 22:00' 'bok,2024-03-05 09:30'
    run -0 heapgrade rescore results
    expect_text "$output" "the column 'When' at $PWD/roster.csv:1 is not read"
    expect_text "$output" 'nothing says when any work came'
}

@test "Moodle: overrides, extensions, drafts and a status that drops the minutes" {
    hand_in 100 download/{'Ann Lee_11','Bo Ng_12','Cy Oz_13','Di Pi_14'}_assignsubmission_file/smm.c
    table worksheet.csv "$WORKSHEET" \
        'Participant 11,Ann Lee,s1,Submitted for grading,"8 March 2024, 11:59 PM",,100,"7 March 2024, 2:05 PM",-' \
        'Participant 12,Bo Ng,s2,"Submitted for grading - 1 hour late - Extension granted until: Wednesday, 6 March 2024, 1:00 PM",,,100,"6 March 2024, 2:00 PM",-' \
        'Participant 13,Cy Oz,s3,Submitted for grading - 1 day late,,,100,"6 March 2024, 12:40 AM",-' \
        'Participant 14,Di Pi,s4,Draft (not submitted),,,100,"4 March 2024, 2:05 AM",-'
    grade_class download --roster worksheet.csv
    expect_rows days_late '0 1 2 0'
    expect_text "$output" 'Di Pi_14_assignsubmission_file is a draft that was never submitted'
    run -0 heapgrade rescore results --settings course.yaml
    expect_rows 'days_late score' '0:100 1:90 2:80 0:100'
}

@test "the newest roster's time counts, and neither an export nor another assignment's worksheet undoes it" {
    hand_in 100 download/{'Ann Lee_11','Bo Ng_12'}_assignsubmission_file/smm.c
    table worksheet.csv "$WORKSHEET" 'Participant 11,Ann Lee,s1,Submitted for grading,,,100,2024-03-06 10:00,-' \
        'Participant 12,Bo Ng,s2,Submitted for grading,,,100,2024-03-04 10:00,-'
    grade_class download --roster worksheet.csv --settings course.yaml
    expect_rows score '80 100'
    table fixed.csv id,submitted 's1,2024-03-04 10:00' s2,
    run -0 heapgrade rescore results --roster fixed.csv
    expect_text "$output" "fixed.csv:2 replaces the one at $PWD/worksheet.csv:2"
    run -0 heapgrade gradebook results worksheet.csv
    expect_equal "$(columns results/import.csv Grade)" '100 100'
    sed 's/Participant 1/Participant 2/; s/03-0/04-0/' worksheet.csv >essay.csv
    run -0 heapgrade rescore results --roster essay.csv
    expect_rows score '100 100'
}

@test "rescore says when another commit, or other settings, need grading again" {
    commit pa3-ann 2024-03-04T10:00:00Z "$BATS_FILE_TMPDIR/80.c" smm.c
    commit pa3-ann 2024-03-19T10:00:00Z "$BATS_FILE_TMPDIR/100.c" smm.c
    commit pa3-bok 2024-03-04T10:00:00Z "$BATS_FILE_TMPDIR/100.c" smm.c
    grade_class download --settings course.yaml
    expect_rows score '80 100'
    expect_no_text "$output" 'Grade again'
    sed -i s/03-04/03-21/ course.yaml
    run -0 heapgrade rescore results
    expect_text "$output" $'Grade again (1):\n  pa3-ann: its deadline has changed'
    grade_class download
    expect_rows score '100 100'
    expect_no_text "$output" 'Grade again'
    sed -i s/03-21/03-04/ course.yaml
    echo 'limits: {source_kb: 1}' >>course.yaml
    run -0 heapgrade rescore results
    expect_text "$output" $'Grade again (2):\n  pa3-ann: its deadline has changed'
    expect_text "$output" 'graded under other settings (source_kb)'
}

@test "work whose time git cannot tell is listed until a mark settles it" {
    commit pa3-ann 2024-03-04T10:00:00Z "$BATS_FILE_TMPDIR/100.c" smm.c
    commit pa3-ann 2024-03-19T10:00:00Z "$BATS_FILE_TMPDIR/0.c" NOTES
    commit pa3-bok 2024-03-04T10:00:00Z "$BATS_FILE_TMPDIR/100.c" smm.c
    git -C download/pa3-ann rev-parse HEAD >download/pa3-ann/.git/shallow
    grade_class download --settings course.yaml
    expect_text "$output" $'No time (1):\n  pa3-ann: '
    table marks.csv student,item,points,reason 'ann,days_late,2,pushed on Wednesday'
    run -0 heapgrade rescore results --marks marks.csv
    expect_no_text "$output" 'No time'
    expect_rows score '80 100'
    expect_text "$(jq -r .lateness results/pa3-ann.json)" 'set the late days to 2: pushed on Wednesday'
}
