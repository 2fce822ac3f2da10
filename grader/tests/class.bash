# What the tests of whole classes share. Every student here is an invented example.
# shellcheck source=helpers.bash
source "$(dirname "${BASH_SOURCE[0]}")/helpers.bash"

# smm FILE [VARIANT...]: a COMP3511 solution, saved under any name.
smm() {
    local folder
    folder=$(mktemp -d "$BATS_FILE_TMPDIR/smm.XXXXXX")
    solution comp3511 "$folder" "${@:2}"
    mkdir -p "$(dirname "$1")"
    cp "$folder/smm.c" "$1"
}

# warm_up: grades SCORE.c for each of three scores, once for a file's tests, so that their classes come from the cache.
warm_up() {
    cd "$BATS_FILE_TMPDIR" || return
    smm 100.c
    sed 's/>= size + meta_data_size/> size + meta_data_size/' 100.c >80.c
    echo 'not written yet' >0.c
    heapgrade grade comp3511 0.c 80.c 100.c --seed 1 --jobs 1 --out warm >/dev/null 2>&1
}

# hand_in SCORE PATH...: work of that score, under each name.
hand_in() {
    local path
    for path in "${@:2}"; do
        mkdir -p "$(dirname "$path")"
        cp "$BATS_FILE_TMPDIR/$1.c" "$path"
    done
}

# grade_class ARGUMENT...: grades into the folder `results`.
grade_class() {
    mkdir -p results/.heapgrade
    cp -R "$BATS_FILE_TMPDIR/warm/.heapgrade/cache" results/.heapgrade
    run -0 heapgrade grade "${ASSIGNMENT:-comp3511}" --seed 1 --jobs 1 --out results "$@"
}

# check_classes SYSTEM FIRST_SEED LAST_SEED
check_classes() {
    python3 "$ROOT/grader/tests/classes.py" "$HEAPGRADE" "$BATS_FILE_TMPDIR" "$@"
}

# commit REPOSITORY DATE FILE NAME
commit() {
    git init -q "download/$1"
    cp "$3" "download/$1/$4"
    git -C "download/$1" add -A
    GIT_COMMITTER_DATE=$2 git -C "download/$1" -c user.name=Example -c user.email=example@example.edu commit -qm work
}

# zip_up FOLDER: packs what it holds into FOLDER.zip, and removes it.
zip_up() {
    (cd "$1" && zip -qr "../${1##*/}.zip" .) && rm -r "$1"
}

# columns CSV NAME...: those columns of each row, joined by colons, with a space between rows.
columns() {
    jq -Rrs --args 'ltrimstr("\ufeff") | [splits("\r?\n") | select(. != "") | "," + .
        | [scan(",(\"(?:[^\"]|\"\")*\"|[^,]*)")[0] | ltrimstr("\"") | rtrimstr("\"")]] | .[0] as $header
        | [.[1:][] | [.[$ARGS.positional[] as $name | $header | index($name)]] | join(":")] | join(" ")' "${@:2}" <"$1"
}

expect_equal() {
    [[ $1 == "$2" ]] || {
        printf 'expected: %s\nactual:   %s\n' "$2" "$1" >&2
        return 1
    }
}

expect_no_text() {
    [[ $1 != *"$2"* ]] || {
        printf 'did not expect: %s\nin: %s\n' "$2" "$1" >&2
        return 1
    }
}

need_browser() {
    [[ $(command -v chromium) == /usr/* ]] || skip_outside_ci "Chromium is not installed"
}

browser() {
    "$ROOT/grader/tests/browser.py" "$@"
}

# table FILE LINE...
table() {
    printf '%s\n' "${@:2}" >"$1"
}

# expect_rows COLUMNS EXPECTED: those columns of results/grades.csv, such as "id score".
expect_rows() {
    local names
    read -ra names <<<"$1"
    expect_equal "$(columns results/grades.csv "${names[@]}")" "$2"
}
