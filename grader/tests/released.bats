#!/usr/bin/env bats
# What was released keeps working, and what it stored keeps opening. See samples/released.
load class

setup() {
    RELEASED=$ROOT/grader/tests/samples/released
    cd "$BATS_TEST_TMPDIR" || return
    tar -xzf "$RELEASED/class.tar.gz"
    cp -R results before
}

# expect_kept OLD NEW: every field of the old JSON document is in the new one, with the same value.
expect_kept() {
    # shellcheck disable=SC2016
    expect_json "$(jq -s . "$1" "$2")" '. as [$old, $new] | [$old | paths(type != "object" and type != "array") as $path
        | select(getpath($path) != ($new | getpath($path))) | $path | join(".")]' '[]'
}

@test "a released results folder rescores to the same results, with its settings, teams and marks" {
    run -0 heapgrade rescore results
    expect_no_text "$output" 'Grades that changed'
    expect_equal "$(columns results/grades.csv id status score max_score days_late)" \
        "$(columns before/grades.csv id status score max_score days_late)"
    expect_equal "$(columns results/grades.csv score)" '95 70.5 5 40 95'
    local result
    for result in before/example*.json; do
        expect_kept "$result" "results/${result#*/}"
    done
}

@test "a released results folder keeps its marks when their files are gone, and tells what a new mark changes" {
    rm results/{appeals,roster,teams}.csv
    printf 'student,item,points,reason\nann,adjustment,-5,an example\n' >more.csv
    run -0 heapgrade rescore results --marks more.csv
    expect_text "$output" '(20000001): 95 -> 90: adjustment marked -5 (an example)'
    expect_equal "$(columns results/grades.csv score)" '90 70.5 5 40 90'
}

@test "a released results folder opens with a team list and a time that would be refused as new" {
    printf 'section,team,student\nL1,1,ann\nL2,1,ed\n' >results/teams.csv
    sed -i '1s/Section/Submission Time/; s/,L1,/,soon,/' results/roster.csv
    jq --rawfile teams results/teams.csv --rawfile roster results/roster.csv \
        '.teams[0].text = $teams | .roster[0].text = $roster' before/.heapgrade/course-files.json \
        >results/.heapgrade/course-files.json
    run -0 heapgrade rescore results
    expect_text "$output" "teams.csv:2: team '1' is in several sections, and is read as one team"
    expect_text "$output" 'roster.csv:3: this time is not used'
    expect_equal "$(columns results/grades.csv score)" '95 70.5 5 40 95'
}

@test "a released results folder takes a regrade, and goes into a gradebook" {
    run -0 heapgrade grade comp3511 submissions --out results
    expect_equal "$(columns results/grades.csv score)" '95 70.5 5 40 95'
    cmp before/.heapgrade/seed results/.heapgrade/seed
    run -0 heapgrade gradebook results results/roster.csv --points keep
    expect_text "$(columns results/import.csv ID 'PA3 (12)')" '101:95 102:70.5 103:5 104:40 105:95'
}

@test "a folder that two toolchains graded gets a notice" {
    mkdir one && cp submissions/exampleann_* one
    run -0 heapgrade grade comp3511 one --out results
    expect_text "$output" 'not everyone was graded with the same tools'
    run -0 heapgrade grade comp3511 submissions --out results
    expect_no_text "$output" 'same tools'
}

@test "an assignment and a suite that were written for the release grade as they did" {
    expect_json "$(grade "$RELEASED/bump" "$RELEASED/bump/reference")" '[.status, .score, .max_score]' '["graded",10,10]'
    mkdir wrong && sed 's|(size + 7) / 8 \* 8|size|' "$RELEASED/bump/reference/bump.c" >wrong/bump.c
    heapgrade grade "$RELEASED/bump" wrong --seed 7 --json --out wrong-results >now.json
    expect_kept "$RELEASED/bump-unaligned.json" now.json
}
