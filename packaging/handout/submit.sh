#!/usr/bin/env bash
# Packs a student's work in the form that package.rules states, and checks it: submit.sh [ID]
# It runs in the handout's folder, on bash 3.2 and later.
set -eu

# shellcheck source=../../check_zip.sh
source ./check_zip.sh

readonly OUT=submission
files=()

refuse() {
    say "$1" >&2
    exit 1
}

add_listed_files() {
    local i
    for i in "${!paths[@]}"; do
        if [[ -f ${paths[i]} && ${needs[i]} != accept ]]; then
            files+=("${paths[i]}")
        elif [[ ${needs[i]} == require ]]; then
            refuse "${paths[i]} is missing, and the handout asks for it. Nothing was packed."
        fi
    done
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

submit() {
    local made=$OUT name=${1-}
    rules=.handout/package.rules
    read_rules
    add_listed_files
    [[ $container == files || $extras == forbidden ]] || add_own_headers
    if [[ $container == zip ]]; then
        [[ -n $name || -n $name_pattern ]] || name=$example
        name=${name%.zip}.zip
        [[ $name != */* && (-z $name_pattern || $name =~ $name_pattern) ]] ||
            refuse "Give your own id in this form: make submit ID=${example%.zip}"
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
    bash ./check_zip.sh "$made" || refuse "$made is not ready to hand in."
    [[ $container != files ]] || made=${files[*]/#/$OUT/}
    echo "Hand in: $made"
}

submit "$@"
