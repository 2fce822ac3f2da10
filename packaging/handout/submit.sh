#!/usr/bin/env bash
# Packs a student's work in the form that package.rules states, and checks it: submit.sh [ID]
# It runs in the handout's folder, on bash 3.2 and later.
set -eu

readonly OUT=submission
container='' name_pattern='' example='' extras=allowed
files=()

die() {
    printf '%s\n' "$1" >&2
    exit 1
}

read_rules() {
    local word value
    while read -r word value; do
        case $word in
        container) container=$value ;;
        name) name_pattern=$value ;;
        example) example=$value ;;
        extras) extras=$value ;;
        require)
            [[ -f $value ]] || die "$value is missing, and the handout asks for it. Nothing was packed."
            files+=("$value")
            ;;
        optional) [[ ! -f $value ]] || files+=("$value") ;;
        esac
    done <.handout/package.rules
}

is_packed() {
    local file
    for file in "${files[@]}"; do [[ $file != "$1" ]] || return 0; done
    return 1
}

add_own_headers() {
    local file header
    for file in "${files[@]}"; do
        for header in "$(dirname "$file")"/*.h "$(dirname "$file")"/*.hpp; do
            header=${header#./}
            [[ ! -f $header || -e .handout/student_template/$header ]] || is_packed "$header" || files+=("$header")
        done
    done
}

# A folder is handed in whole, as it was given but with the student's changes.
add_given_files() {
    local file
    while IFS= read -r file; do
        [[ ! -f $file ]] || is_packed "$file" || files+=("$file")
    done <<<"$(cd .handout/student_template && find . -type f | cut -c3-)"
}

copy_files() {
    local file
    for file in "${files[@]}"; do
        mkdir -p "$1/$(dirname "$file")"
        cp "$file" "$1/$file"
    done
}

main() {
    local made=$OUT name=${1-}
    read_rules
    [[ $container == files || $extras == forbidden ]] || add_own_headers
    if [[ $container == zip ]]; then
        [[ -n $name || -n $name_pattern ]] || name=$example
        name=${name%.zip}.zip
        [[ $name != */* && (-z $name_pattern || $name =~ $name_pattern) ]] ||
            die "Give your own id in this form: make submit ID=${example%.zip}"
        made=$OUT/$name
    elif [[ $container == folder ]]; then
        add_given_files
        made=$OUT/$example
    fi

    mkdir -p $OUT
    if [[ $container == zip ]]; then
        rm -f "$made"
        zip -qX "$made" "${files[@]}"
    else
        copy_files "$made"
    fi
    bash ./check_zip.sh "$made" || die "$made is not ready to hand in."
    [[ $container != files ]] || made=${files[*]/#/$OUT/}
    echo "Hand in: $made"
}

main "$@"
