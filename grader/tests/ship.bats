#!/usr/bin/env bats
# Handouts, hosted graders, JUnit, shards, installs and the tutorial. full/ship.bats and full/slurm.bats do the slow parts.
load helpers
load ship

# The tutorial's own commands make the assignment and the class that most tests here use.
setup_file() {
    mkdir "$BATS_FILE_TMPDIR/bin" "$BATS_FILE_TMPDIR/tutorial"
    ln -s "$HEAPGRADE" "$BATS_FILE_TMPDIR/bin/heapgrade"
    cd "$BATS_FILE_TMPDIR/tutorial" || return
    awk '/^```/ { inside = $0 == "```sh"; next } inside' "$ROOT/docs/tutorial.md" >../tutorial.sh
    PATH=$BATS_FILE_TMPDIR/bin:$PATH bash -euo pipefail ../tutorial.sh
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    TUTORIAL=$BATS_FILE_TMPDIR/tutorial
    BUMP=$TUTORIAL/bump
}

@test "the tutorial's assignment grades its class as the tutorial says" {
    expect_json "$(jq -s . "$TUTORIAL"/results/{right,careless,untouched}.json)" 'map([.score, .max_score])' '[[12,12],[10,12],[0,12]]'
    grep -q 'Steps  *starve [0-9]*$' "$TUTORIAL/results/feedback/careless/report.txt"
}

@test "new refuses a folder that exists, and a name that cannot be an id" {
    run -2 heapgrade new "$BUMP"
    expect_text "$output" 'exists already'
    run -2 heapgrade new 'my lab'
    [[ ! -e 'my lab' ]]
}

@test "a student builds, tests and submits from the handout of a new assignment" {
    unzip -q "$TUTORIAL/bump-handout.zip"
    cd bump
    make
    run ! make check
    cp "$BUMP/reference/bump.c" .
    make check
    run -0 make submit
    expect_text "$output" 'Hand in: submission/bump.c'
    cmp bump.c submission/bump.c
}

@test "no handout holds a line of a solution, or anything of the assignment but its rules and public tests" {
    for id in "$ROOT"/reference/*; do
        id=${id##*/}
        heapgrade handout "$id"
        unzip -q "$id-handout.zip"
        solution_lines "$id" >secret
        [[ $(wc -l <secret) -ge 5 ]]
        grep -rqF -f secret "$ROOT/reference/$id"
        run -1 grep -rF -f secret "$id"
        find "$ROOT/testcases/$id" -type f ! -path '*/public/*' ! -name package.rules -exec sha256sum {} + | cut -c1-64 >private
        find "$id" -type f -exec sha256sum {} + >handed-out
        run -1 grep -F -f private handed-out
        run -1 grep -rlE 'HG_RULE|--seed' "$id"
        [[ -z $(find "$id" -type l -o -name seed) ]]
    done
}

@test "handout refuses a template that holds the solution" {
    cp -R "$BUMP" bump
    printf '// SOLUTION\nint x;\n// END SOLUTION\n' >>bump/student_template/bump.c
    run -2 heapgrade handout ./bump
    expect_text "$output" 'bump.c holds a SOLUTION region'
    [[ ! -e bump-handout.zip ]]
}

@test "make submit asks for the id that the zip's name needs" {
    heapgrade handout cs2106
    unzip -q cs2106-handout.zip
    run -2 make -C cs2106 submit ID=me
    expect_text "$output" 'make submit ID=A0123456X'
}

@test "Gradescope hides hidden checks until grades are published, and takes lateness from the upload's time" {
    cp -R "$TUTORIAL/class/careless" submission
    echo '{"created_at": "2024-03-05T10:00:00.365935-07:00", "users": [{"email": "ana@example.edu"}]}' >submission_metadata.json
    printf 'deadline: 2024-03-04 23:59 -07:00\nlate_percent_per_day: 10\n' >settings.yaml
    heapgrade grade "$BUMP" submission --hosted gradescope --settings settings.yaml --out out >results.json
    expect_gradescope results.json
    expect_json "$(<results.json)" '.tests | map(select(.visibility != "visible" and .max_score) | [.name, .status, .visibility])' \
        '[["bump: it returns NULL when sbrk fails","failed","after_published"]]'
    expect_json "$(<results.json)" '.score < 10 and (.tests | map(select(.name == "adjustment")) | length == 1)' true
}

@test "an Autolab job ends with its scores, and shows nothing of a hidden check" {
    heapgrade export autolab "$BUMP" --seed 987654321
    tar xf bump-autolab.tar
    BUILD=$(dirname "$HEAPGRADE") "$ROOT/packaging/install.sh" install image students
    run -0 autolab_job bump "$TUTORIAL/class/careless/bump.c" "$PWD/image/bin/heapgrade"
    expect_json "${lines[-1]}" . '{"scores":{"bump":10,"adjustments":0}}'
    [[ $(sed -n 's/^- name: //p' bump/bump.yml | xargs) == 'bump adjustments' ]]
    expect_text "$output" 'pass  5 checks'
    run -1 grep -E 'starve|sbrk fails|987654321' <<<"$output"

    run -0 autolab_job bump "$TUTORIAL/class/careless/bump.c" /nowhere
    expect_text "${lines[-1]}" 'not your grade'
}

@test "export names an unknown service, and a mistake in the settings" {
    run -2 heapgrade export canvas "$BUMP"
    expect_text "$output" 'gradescope or autolab'
    echo 'dedline: 2024-03-04' >settings.yaml
    run -2 heapgrade export gradescope "$BUMP" --settings settings.yaml
    expect_text "$output" 'settings.yaml:1'
}

@test "JUnit XML is well formed whatever the student's text, and counts each outcome" {
    mkdir work
    printf '#error <b>&"\001\033[2J\xff\xef\xbf\xbe]]>\n' >work/bump.c
    run -1 heapgrade check "$BUMP" work --junit check.xml
    expect_text "$(xmllint --xpath 'string(//testcase[@name="compiles"]/failure)' check.xml)" '<b>&"'
    heapgrade grade "$BUMP" "$TUTORIAL/class" --out out --junit class.xml
    [[ $(xmllint --xpath 'count(//testsuite[@name="careless/bump"]//failure)' class.xml) == 1 ]]
    [[ $(xmllint --xpath '/testsuites/@tests = count(//testcase) and /testsuites/@failures = count(//failure) and
        /testsuites/@skipped = count(//skipped)' class.xml) == true ]]
}

@test "shards that run at once agree on a seed, and together give a local run's results" {
    heapgrade grade "$BUMP" "$TUTORIAL/class" --out shared --shard 1/2 --json >first &
    heapgrade grade "$BUMP" "$TUTORIAL/class" --out shared --shard 2/2 --json >second
    wait $!
    [[ $(jq -r .submission first | sort | xargs)/$(jq -r .submission second) == 'careless untouched/right' ]]
    heapgrade rescore shared
    cp -R shared local
    rm -r local/*.json local/.heapgrade/{cache,findings}
    heapgrade grade "$BUMP" "$TUTORIAL/class" --out local
    for name in right careless untouched; do cmp {shared,local}/$name.json; done
    heapgrade grade "$BUMP" "$TUTORIAL/class" --out shared --shard 9/9
    run -2 heapgrade grade "$BUMP" "$TUTORIAL/class" --out shared --shard 0/2
    expect_text "$output" 'I from 1 to N'
}

@test "the students' edition replaces a full one, holds no solution, and uninstalls without a trace" {
    for edition in full students; do
        BUILD=$(dirname "$HEAPGRADE") "$ROOT/packaging/install.sh" install 'a prefix' $edition
    done
    [[ $('a prefix/bin/heapgrade' list) == "$(heapgrade list)" ]]
    for id in "$ROOT"/reference/*; do
        id=${id##*/}
        solution_lines "$id" >secret
        run -1 grep -rlF -f secret 'a prefix'/lib/heapgrade/{testcases,student_template}/"$id" --exclude-dir=suite
    done
    [[ -z $(find 'a prefix'/lib/heapgrade/testcases -name '*.patch') && ! -e 'a prefix/lib/heapgrade/reference' ]]
    run -2 'a prefix/bin/heapgrade' export gradescope cs2106
    expect_text "$output" "students' edition"
    make -C "$ROOT" uninstall DESTDIR="$PWD" PREFIX='/a prefix'
    [[ -z $(find 'a prefix' ! -type d) ]]
}

completions() {
    # shellcheck source=../../packaging/completion.bash
    source "$ROOT/packaging/completion.bash"
    COMP_WORDS=("$HEAPGRADE" "$@") COMP_CWORD=$#
    _heapgrade
    echo "${COMPREPLY[*]}"
}

@test "bash completes commands, assignments and options" {
    [[ $(completions hand) == handout ]]
    [[ $(completions check cs21) == cs2106 ]]
    [[ $(completions export auto) == autolab ]]
    [[ $(completions grade cs2106 --sl) == --slurm ]]
}

@test "the manual page renders cleanly, and names the commands and their options" {
    "$ROOT/packaging/manual.sh" "$HEAPGRADE" >heapgrade.1
    MANWIDTH=200 LC_ALL=C man --warnings -l heapgrade.1 >page 2>warnings
    [[ ! -s warnings ]]
    for word in $(completions '') $(completions grade --); do grep -qwe "$word" page; done
}
