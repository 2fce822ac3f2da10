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
