#!/usr/bin/env bash
# Grades an invented CS2106 class into build/example-class, and draws the pictures of docs/images from it.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
work=$root/build/example-class
names=(Ada Ben Cai Dev Eli Fay Gus Hui Ira Jo Kai Lea Mo Nia Oli Pia Quy Raj Sam Tam Uma Vic Wen Zoë)

# hand_in NUMBER VARIANT...: a Canvas upload that is the reference with those patches of testcases/cs2106.
hand_in() {
    local number=$1 variant late='' id
    id=$(printf 'A%07dX' "$number")
    cp -R "$root/reference/cs2106" "$work/$id"
    ((number % 5 == 0)) || rm "$work/$id/ex5/ex5_impress.c"
    for variant in "${@:2}"; do
        patch -s -p1 --no-backup-if-mismatch -d "$work/$id" <"$root/testcases/cs2106/faults/$variant.patch"
    done
    ((number % 11 != 0)) || late=_LATE
    (cd "$work/$id" && zip -qr "../download/example${late}_$((100 + number))_$((9000 + number))_$id.zip" .)
    rm -r "${work:?}/$id"
}

make_class() {
    local number faults
    rm -rf "$work/download"
    mkdir -p "$work/download"
    printf 'Student,ID,SIS User ID,Section,Lab 4 (1)\n' >"$work/export.csv"
    for ((number = 1; number <= ${#names[@]}; number++)); do
        printf '%s Example,%d,A%07dX,B01,\n' "${names[number - 1]}" $((100 + number)) "$number" >>"$work/export.csv"
        faults=()
        ((number % 3 != 1)) || faults+=(ex2-last-of-equal-holes)
        case $((number % 8)) in
        1 | 4 | 6) faults+=(ex3-merges-once) ;;
        2) faults+=(ex3-setup-only ex4-copy-of-ex3) ;;
        esac
        ((number % 4 != 2)) || faults+=(ex5-lock-dropped-after-search)
        ((number == 13)) || hand_in "$number" "${faults[@]}"
    done
    printf 'late_percent_per_day: 20\nseed: 1\n' >"$work/course.yaml"
}

main() {
    make_class
    "$root/build/heapgrade" grade cs2106 "$work/download" --out "$work/results" --roster "$work/export.csv" \
        --settings "$work/course.yaml" "$@"
    mkdir -p "$root/docs/images"
    "$root/grader/tests/browser.py" size:1060x860 "open:$work/results/class.html" \
        "picture:$root/docs/images/class-page.png" \
        "open:$work/results/feedback/example_104_9004_A0000004X.zip/report.html" \
        'say:(document.querySelector("[id^=ex3] .card").scrollIntoView(), scrollBy(0, -50), document.title)' \
        "picture:$root/docs/images/student-page.png"
}

main "$@"
