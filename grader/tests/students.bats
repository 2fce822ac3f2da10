#!/usr/bin/env bats
# Whose a submission is: the ranks of evidence, rosters, team lists and the identities file.
load class

setup_file() {
    warm_up
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

@test "generated classes: nobody gets another's score" {
    check_classes canvas 1 2
    check_classes moodle 1 2
    check_classes blackboard 3 3
    check_classes git 3 3
    check_classes files 3 3
}

@test "in a file's name a number outranks a login, and a login a name" {
    hand_in 100 class/{20240001_Min_Park,cray_final,Ann_Lee,Sam_Ng,20249999_Di_Fox,20240007_20240008,s9_smm}.c
    table roster.csv id,name,email '20240001,Min Jun Park,mjp@example.edu' '20240002,Hana Park,park@example.edu' \
        '20240003,Cy Ray,cray@example.edu' '20240004,Ann Lee,' '20240005,"Lee, Ann",' '20240006,Di Fox,N/A' \
        '20240007,Bo Ng,ng@example.edu' '20240008,Ed Oak,N/A' 's9,Flo Elm,'
    grade_class class --roster roster.csv
    expect_rows 'status score' \
        'graded:100 missing: graded:100 missing: missing: missing: missing: missing: graded:100 unknown:100 unknown:100 unknown:100 unknown:100'
    expect_text "$output" 'Ann_Lee.c matches nobody on the roster for certain; it may be by Ann Lee (20240004) or Lee, Ann (20240005)'
    expect_text "$output" '(20249999 is nobody'"'"'s student number)'
    expect_text "$output" "('Ng' stands beside 'Sam', and may be part of another name)"
    expect_text "$output" 'Ed Oak (20240008): 20240007_20240008.c may be theirs'
}

@test "student numbers are found under any heading" {
    hand_in 100 class/20240001.c
    hand_in 80 class/20240002.c
    table roster.csv 'First Name,Last Name,SID,Email' Ann,Lee,20240001,al@example.edu Bo,Kim,20240002,bk@example.edu
    grade_class class --roster roster.csv
    expect_rows 'id score' '20240001:100 20240002:80'
    sed -i s/SID/Matrikel/ roster.csv
    run -0 heapgrade rescore results
    expect_rows 'id score' 'al@example.edu:100 bk@example.edu:80'
}

@test "a repository's owner is all that follows the shared prefix, and the newest roster says who that is" {
    commit pa3-sam-lee 2024-03-04T10:00:00Z "$BATS_FILE_TMPDIR/100.c" smm.c
    commit pa3-bokim 2024-03-04T10:00:00Z "$BATS_FILE_TMPDIR/80.c" smm.c
    table roster.csv identifier,github_username s1, s2,lee s3,bokim
    grade_class download --roster roster.csv
    expect_rows 'id score' 's1: s2: s3:80 pa3-sam-lee:100'
    expect_text "$output" 'it may be by s2 or s1'
    table linked.csv identifier,github_username s1,bokim s3,sam-lee
    run -0 heapgrade rescore results --roster linked.csv
    expect_rows 'id score' 's1:80 s2: s3:100'
    expect_text "$output" 'linked.csv:2: bokim now means s1, and no longer s3'
}

@test "the identities file settles a submission and its account's later uploads" {
    hand_in 80 download/leeann_11_9001_smm.c
    hand_in 0 download/leeann_12_9002_smm.c
    table roster.csv id,name 's1,Ann Lee' 's2,Ann Lee'
    grade_class download --roster roster.csv
    expect_text "$output" 'name the student in results/identities.csv'
    expect_equal "$(columns results/identities.csv submission student)" 'leeann_11_9001_smm.c: leeann_12_9002_smm.c:'
    sed -i 's/9001_smm.c,/&s2/; s/9002_smm.c,/&nobody/' results/identities.csv
    run -0 heapgrade rescore results
    expect_rows 'id score' 's1: s2:80'
    hand_in 100 download/leeann_11_9003_smm-1.c
    grade_class download
    expect_rows 'id score' 's1: s2:100'

    table more.csv submission,student 'leeann_12_9002_smm.c,Ann Lee'
    run -2 heapgrade rescore results --identities more.csv
    expect_text "$output" "more.csv:2: 'Ann Lee' is not one student on the roster: it may be Ann Lee (s1) or Ann Lee (s2)"
    table more.csv submission,student other.c,s1
    run -2 heapgrade rescore results --identities more.csv
    expect_text "$output" "more.csv:2: there is no submission 'other.c'"
    table more.csv submission,student leeann_12_9002_smm.c,s1 leeann_12_9002_smm.c,s2
    run -2 heapgrade rescore results --identities more.csv
    expect_text "$output" 'more.csv:3: leeann_12_9002_smm.c is listed already, on line 2'
    expect_rows 'id score' 's1: s2:100'
}

@test "an unknown account whose id equals a student's gets neither their row nor their marks" {
    hand_in 100 download/visitorvi_2_9001_smm.c
    table roster.csv 'Student,ID,SIS User ID,Section' '"Lee, Ann",4711,2,L1' '"Visitor, Vi",4712,3,L1'
    table marks.csv student,item,points,reason 2,total,5,demo
    grade_class download --roster roster.csv --marks marks.csv
    expect_rows 'id status score' '2:missing:5 3:missing: 2:unknown:100'
    expect_text "$output" '(the roster gives that student another account)'
}

@test "Canvas: group work is noticed, and teammates get no zero before the groups are known" {
    hand_in 100 download/team_1_4711_90210_smm.c
    hand_in 80 download/ozcy_4713_90211_20240003_smm.c
    table export.csv 'Student,ID,SIS User ID,Section,PA3 (5)' '"Lee, Ann",4711,S1,L1,' '"Ng, Bo",4712,S2,L2,' \
        '"Oz, Cy",4713,S3,L1,' '"Pi, Di",4714,S4,L1,'
    grade_class download --roster export.csv
    expect_text "$output" "looks like group work, since 'team_1' is not the name of Lee, Ann (S1)"
    run -0 heapgrade gradebook results export.csv --missing-zero
    expect_equal "$(columns results/import.csv ID 'PA3 (5)')" '4711:100 4712: 4713:80 4714:'
    table groups.csv name,canvas_user_id,user_id,sections,group_name,canvas_group_id 'Ann Lee,4711,S1,L1,Team_1,7' \
        'Bo Ng,4712,S2,L2,Team_1,7' 'Cy Oz,4713,S3,L1,,' 'Di Pi,4714,S4,L1,,'
    run -0 heapgrade gradebook results export.csv --missing-zero --teams groups.csv
    expect_equal "$(columns results/import.csv ID 'PA3 (5)')" '4711:100 4712:100 4713:80 4714:0'
}

@test "Blackboard: a username keeps its underscore, even without the receipts" {
    hand_in 100 download/PA_3_ng_a_attempt_2024-03-04-10-00-00_smm.c
    hand_in 80 download/PA_3_bo_attempt_2024-03-04-10-00-00_smm.c
    table roster.csv username a ng_a bo
    grade_class download --roster roster.csv
    expect_rows 'id score' 'a: ng_a:100 bo:80'
}

@test "Moodle: the participant number outranks a changed name, unless it may be a group's" {
    hand_in 100 download/{'Ann Lee_101','Heap Stars_103'}_assignsubmission_file/smm.c
    table worksheet.csv 'Identifier,Full name,ID number,Status,Grade' 'Participant 101,Ann Lee-Ray,s1,Submitted for grading,' \
        'Participant 103,Bo Kim,s2,No submission,' 'Participant 104,Cy Oz,s3,Submitted for grading,'
    grade_class download --roster worksheet.csv
    expect_rows 'id status' 's1:graded s2:missing s3:missing 103:unknown'
    expect_text "$output" "Cy Oz (s3): $PWD/worksheet.csv:4 says that they handed in"
}

@test "Moodle: each member's copy of a group's work is the team's" {
    hand_in 100 download/{'Team A-Ann Lee_101','Team A-Bo Kim_102'}_assignsubmission_file/smm.c
    hand_in 80 'download/Team B-Ann Lee_103_assignsubmission_file/smm.c'
    hand_in 0 'download/Mary-Cy Oz_104_assignsubmission_file/smm.c'
    table people.csv 'First name,Last name,ID number,Groups' 'Ann,Lee,1,"L1, Team A"' 'Bo,Kim,2,"L1, Team A"' \
        'Ann,Lee,3,"L1, Team B"' Cy,Oz,4,L1
    grade_class download --roster people.csv
    expect_rows 'id score' '1:100 2:100 3:80 4: 104:0'
    expect_no_text "$output" Doubled
    expect_json "$(<'results/Team A-Bo Kim_102_assignsubmission_file.json')" .students '["2","1"]'
}

# teams EXPECTED LINE...: the scores of bok and dif, who handed in nothing, under that team list.
teams() {
    table teams.csv "${@:2}"
    run -0 heapgrade rescore results --teams teams.csv
    expect_rows score "100 ${1% *} 80 ${1#* }"
}

@test "a team list is read as its maker means it" {
    hand_in 100 class/ann.c
    hand_in 80 class/cyr.c
    table roster.csv id,name 'ann,Ann Lee' 'bok,Bo Kim' 'cyr,Cy Ray' 'dif,Di Fox'
    grade_class class --roster roster.csv
    teams '100 80' section,team,student L1,1,ann L1,1,bok L2,1,cyr L2,1,dif
    teams '100 80' section,team,student L1,1,ann ,,bok L2,1,cyr ,,dif
    teams '100 80' group,team,student T1,1,ann T1,1,bok T2,1,cyr T2,1,dif
    teams '100 80' team,student 'Section L1,' 1,ann 1,bok 'Section L2,' 1,cyr 1,dif
    teams '100 80' section,team,student L1,Red,ann L2,Red,bok L1,Blue,cyr L1,Blue,dif
    expect_text "$output" "teams.csv:2: team 'Red' is in several sections, and is read as one team"
    teams '100 80' team,student Red,ann ,bok Blue,cyr ,dif
    expect_text "$output" 'teams.csv:3: the team is blank on lines 3, 5, which is read as the team above'
    teams '100 ' team,student Red,ann Red,bok Blue,cyr ,dif
    expect_text "$output" 'teams.csv:5: the team is blank on line 5, which is read as no team'
    teams ' 100' team,student Red,ann Red,dif N/A,bok N/A,cyr
    teams ' ' team,student -,ann -,bok 'No group,cyr' 'No group,dif'
    teams '100 80' team,student 'Team 1-1,ann' 'team 1-1,bok' 'Team 11,cyr' 'TEAM11,dif'
    teams '100 80' team,student,student Red,ann,bok Red,cyr,dif
    teams '100 ' 'team,member 1,member 2' TBD,ann,bok TBD,cyr,none
    teams '100 80' student,partner ann,bok bok,ann cyr,dif
    teams '100 80' team,members 'Red,"Ann Lee, Bo Kim"' 'Blue,cyr dif'

    table both.csv id,team ann,Red bok,Red
    run -0 heapgrade rescore results --forget teams --roster both.csv
    expect_text "$output" "both.csv:1: a roster's teams share only work that has the team's name"
    table teams.csv section,team,student L1,1,ann L1,1,bok L2,1,dif
    run -2 heapgrade rescore results --teams teams.csv
    expect_text "$output" "teams.csv:2: team '1' is in several sections"
    table teams.csv team,student,team Red,ann,Blue
    run -2 heapgrade rescore results --teams teams.csv
    expect_text "$output" "teams.csv:1: columns 1 and 3 are both headed 'team'"
    table doubled.csv id,name,id 'ann,Ann Lee,bok'
    run -2 heapgrade rescore results --forget teams --roster doubled.csv
    expect_text "$output" "doubled.csv:1: columns 1 and 3 are both headed 'id'"
}

@test "with no roster, a team's folder is not a third member" {
    hand_in 0 class/{pair1,solo}/ex2/ex2.c
    printf '// Student Id: %s\n' A0000001X A0000002X >>class/pair1/ex2/ex2.c
    ASSIGNMENT=cs2106 grade_class class --only ex2
    expect_rows 'id submission' 'A0000001X:pair1 A0000002X:pair1 solo:solo'
}

@test "work that is gone from its folder is listed, and a renamed file counts once" {
    hand_in 100 class/bok.c
    hand_in 80 class/{ann,dif}.c
    table roster.csv id ann bok cyr dif
    grade_class class --roster roster.csv
    grade_class class/ann.c
    expect_no_text "$output" Gone
    mv class/bok.c class/cyr.c
    rm class/dif.c
    grade_class class
    expect_rows 'id score' 'ann:80 bok: cyr:100 dif:80'
    run -0 heapgrade rescore results
    expect_text "$output" 'bok.c was renamed to cyr.c, so it no longer counts'
    expect_text "$output" 'dif.c is no longer where it was graded from, and still counts for dif'
    table results/identities.csv submission,student dif.c,dif bok.c,nobody
    run -0 heapgrade rescore results
    expect_no_text "$output" Gone
    expect_rows 'id score' 'ann:80 bok: cyr:100 dif:80'
}

@test "two Moodle students whose names are not UTF-8 stay apart" {
    hand_in 100 $'download/\xe3\xf0\xe4 \xeb\xe4\xef_11_assignsubmission_file/smm.c'
    hand_in 80 $'download/\xf8\xe5\xef \xec\xe5\xe9_12_assignsubmission_file/smm.c'
    table course.yaml 'code_page: windows-1255'
    table roster.csv id,name 's1,דנה כהן' 's2,רון לוי'
    grade_class download --roster roster.csv --settings course.yaml
    expect_rows 'id score' 's1:100 s2:80'
}

@test "work that could not be read has no score until a person gives one" {
    hand_in 100 class/ann.c bok/smm.c
    zip -qP secret class/bok.zip bok/smm.c
    grade_class class
    expect_text "$output" $'Not read (1):\n  bok.zip: '
    expect_rows 'id status score' 'ann:graded:100 bok:waiting:'
    table marks.csv student,item,points,reason 'bok,total,70,graded from a copy'
    run -0 heapgrade rescore results --marks marks.csv
    expect_rows 'id status score' 'ann:graded:100 bok:graded:70'
}
