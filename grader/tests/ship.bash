# What the quick and the full tests of handouts, bundles and installs share.

# Runs a command as an ordinary user with a home and a cache of its own below $BATS_TEST_TMPDIR/home.
as_user() {
    local home=$BATS_TEST_TMPDIR/home lower=()
    mkdir -p "$home"
    if ((EUID == 0)); then
        chmod a+x "$BATS_RUN_TMPDIR"
        chown -R nobody "$home"
        lower=(setpriv --reuid=nobody --regid=nogroup --clear-groups)
    fi
    "${lower[@]}" env -u XDG_CACHE_HOME HOME="$home" TMPDIR="$home" "$@"
}

# solution_lines ID: the reference's statements that are long enough to tell, and that none of its skeletons has.
solution_lines() {
    local file solved=() skeletons=()
    while IFS= read -r file; do
        solved+=("$ROOT/reference/$1/$file")
        [[ ! -f $ROOT/student_template/$1/$file ]] || skeletons+=("$ROOT/student_template/$1/$file")
    done < <(cd "$ROOT/reference/$1" && find . -name '*.c' -o -name '*.cc' -o -name '*.cpp')
    sed 's/^ *//' "${solved[@]}" | grep -E '^.{25}' | grep -E ';$|^(if|while) ' | grep -vxFf <(sed 's/^ *//' "${skeletons[@]}")
}

# try_handout ID: does in the current folder what a new student does, with no heapgrade on the PATH.
try_handout() {
    local id=$1 example
    heapgrade handout "$id"
    unzip -q "$id-handout.zip"
    cd "$id" || return
    make
    run ! make check
    cp -R "$ROOT/reference/$id/." .
    make check
    ! grep -q 'require report.pdf' .handout/package.rules || echo %PDF-1.4 >report.pdf
    example=$(awk '$1 == "example" { print $2 }' .handout/package.rules)
    make submit ID="${example%.zip}"
    ./check_zip.sh "submission/$example"
    heapgrade check "$id" "submission/$example"
    heapgrade check "$id" .
}

# expect_gradescope FILE: FILE has only the fields and values that Gradescope documents.
expect_gradescope() {
    local document
    document=$(<"$1")
    expect_json "$document" 'keys - ["score", "output", "output_format", "test_output_format", "test_name_format", "stdout_visibility", "tests"]' '[]'
    expect_json "$document" '[(.score | type), .output_format]' '["number","text"]'
    expect_json "$document" '[.tests[] | keys[]] - ["name", "score", "max_score", "status", "output", "visibility"]' '[]'
    expect_json "$document" '[.tests[] | .status // "passed"] - ["passed", "failed"]' '[]'
    expect_json "$document" '[.tests[].visibility] - ["visible", "hidden", "after_published"]' '[]'
    expect_json "$document" '([.tests[].score] | add) - .score | fabs < 0.001' true
}

# autolab_job LAB_FOLDER HANDIN HEAPGRADE: sets a job's folder up as Tango does, and runs make there, without namespaces.
autolab_job() {
    local job
    mkdir -p "$BATS_TEST_TMPDIR/home"
    job=$(mktemp -d "$BATS_TEST_TMPDIR/home/job.XXXXXX")
    cp "$1/autograde-Makefile" "$job/Makefile"
    cp "$1/autograde.tar" "$job"
    cp "$2" "$job/$(sed -n 's/^ *handin_filename: //p' "$1"/*.yml)"
    as_user env -C "$job" -u MAKEFLAGS -u MAKELEVEL HEAPGRADE="$3" HEAPGRADE_SANDBOX=landlock make 2>&1
}
