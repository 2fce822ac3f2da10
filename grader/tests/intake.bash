# What the quick and the full tests of intake share. submissions.py makes the forms of a submission.
# shellcheck disable=SC2016 # $clean is jq's

# stand_in ID FOLDER: an assignment with the real package.rules that compiles nothing. Each part with source is an
# exercise of one point, for a first file that arrived as readable code and is not one of the decoys.
stand_in() {
    mkdir -p "$2/student_template" "$2/reference"
    grep -v '^ *compile ' "$ROOT/testcases/$1/package.rules" >"$2/package.rules"
    awk -v id="$1" '
        BEGIN { print "format: 1\nid: " id "\ntitle: Stand-in\nexercises:" }
        $1 == "part" { part = $2 }
        $1 == "require" && $2 ~ /\.(c|cc|cpp)$/ {
            name = $2
            sub(/.*\//, "", name)
            print "  - name: " part "\n    title: Part\n    sources: [" $2 "]\n    checks:"
            print "      - {id: arrives, kind: source, points: 1, title: it arrives, rule: It must., file: " name ","
            print "         expect: [\"^#include .*[>\\\"]$\"], forbid: [\"^#error\", \"own.h\\\"\\\\nenum\"]}"
        }
    ' "$2/package.rules" >"$2/assignment.yaml"
}

# grade_forms ID ASSIGNMENT FOLDER [OPTION...]: makes the forms of ID's reference, grades them all in one run, and
# leaves the results as an array in FOLDER/results.json, each with its "group".
grade_forms() {
    python3 "$ROOT/grader/tests/submissions.py" "$ROOT/testcases/$1/package.rules" "$ROOT/reference/$1" "$3"
    cp "$ROOT/testcases/$1/package.rules" "$3"
    mkdir -m 1777 "$3/tmp"
    echo 'similarity: false' >"$3/settings.yaml"
    TMPDIR=$3/tmp grade "$2" "$3/class" --settings "$3/settings.yaml" "${@:4}" 2>"$3/log" >"$3/lines"
    jq -s 'map(.group = (.submission | split(".")[0]))' "$3/lines" >"$3/results.json"
}

readonly CLEAN='(.[] | select(.submission == "tidy.clean") | [.exercises[].score]) as $clean'

expect_repairs() {
    local results
    results=$(<"$1/results.json")
    expect_json "$results" 'length' "$(find "$1/class" -mindepth 1 -maxdepth 1 | wc -l)"
    expect_json "$results" 'map(.status) | unique' '["graded"]'
    expect_json "$results" "$CLEAN"' | $clean | add > 0' true
    expect_json "$results" "$CLEAN"' | map(select((.group | endswith("tidy")) and [.exercises[].score] != $clean).submission)' '[]'
    expect_json "$results" 'map(select(.group == "tidy" and any(.packaging[]; .status != "pass")).submission)' '[]'
    # Only a folder's extra files, which any working folder has, go without a word.
    expect_json "$results" 'map(select(.group == "untidy" and all(.packaging[]; .status == "pass")).submission) - ["untidy.given-changed"]' '[]'
}

# expect_causes FOLDER: each line of standard input is a form, and words that its cause or packaging failure must hold.
expect_causes() {
    local form words causes
    causes=$(jq -r '.[] | "<\(.submission)>\(.cause // (.packaging | map(select(.status == "fail").message)))</\(.submission)>"' "$1/results.json")
    while read -r form words; do
        [[ $causes == *"<$form>"*"$words"*"</$form>"* ]] || { echo "$form lacks '$words' in: $causes" && return 1; }
    done
}

expect_refusals() {
    local results
    results=$(<"$1/results.json")
    expect_json "$results" 'map(select(.group == "refused" and .score != 0).submission)' '[]'
    expect_json "$results" "$CLEAN"' | map(select(.group == "partial") | [[.exercises[].score], $clean] | transpose
        | map(select(.[0] != .[1])[0])) | unique' '[[0]]'
    # Only what was read whole is a 0.
    expect_json "$results" 'map(select(.group == "refused" and any(.exercises[].checks[]; .status == "fail")).submission) | sort' \
        '["refused.no-bytes","refused.no-files"]'
    expect_causes "$1" <<'END'
partial.executable is an executable
partial.pdf is a PDF document
partial.rtf is an RTF document
partial.empty-file is empty
partial.huge-file the limit source_kb
partial.ambiguous Two different files
partial.same-name-twice Two different files
partial.outside-link is a link to something that is not in the submission
refused.no-bytes is empty
refused.no-files is empty
refused.truncated truncated
refused.truncated-tar truncated
refused.encrypted is encrypted
refused.not-an-archive cannot be read as an archive
refused.huge-zip the limit archive_mb
refused.huge-tar the limit archive_mb
refused.many-files the limit archive_entries
refused.deep the limit archive_nesting
END
    [[ -z $(find "$1" -name escaped) && -z $(ls -A "$1/tmp") ]]
}

# expect_agreement ASSIGNMENT FOLDER [FORM...]: check_zip.sh fails exactly the forms in which the grader fails a packaging
# finding. An archive where a folder is asked for is the one exception: `grade` lets the collecting tool pack it.
expect_agreement() {
    local form forms=("${@:3}") path ours theirs wants_folder=false
    (($# > 2)) || mapfile -t forms < <(ls "$2/class")
    ! grep -q '^container folder' "$2/package.rules" || wants_folder=true
    for form in "${forms[@]/#/$2/class/}"; do
        path=$(find "$form" -maxdepth 1 -iname '*.zip')
        theirs=0
        TMPDIR=$2/tmp "$ROOT/check_zip.sh" -a "$1" -- "${path:-$form}" >"$2/said" 2>&1 || theirs=$?
        ours=$(jq --arg form "${form##*/}" '.[] | select(.submission == $form) | if any(.packaging[]; .status == "fail") then 1 else 0 end' "$2/results.json")
        [[ $wants_folder == false || -z $path ]] || ours=1
        [[ $theirs == "$ours" ]] || {
            echo "${form##*/}: check_zip.sh exits $theirs, but the grader's packaging says $ours" && cat "$2/said"
            return 1
        }
    done
    [[ -z $(find "$2" -name escaped) && -z $(ls -A "$2/tmp") ]]
}
