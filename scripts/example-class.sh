#!/usr/bin/env bash
# Makes the class that `make grade` grades: example-class.sh FOLDER
# The students are made up. Each archive is the CS2106 reference with some variants applied.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# hand_in ARCHIVE ENCLOSING_FOLDER [VARIANT...]
hand_in() {
    "$root/scripts/solution.sh" cs2106 "$work/$1/$2" "${@:3}"
    # Exercise 1 is shown in the lab, and few try the optional part of exercise 5.
    rm -r "$work/$1/$2/ex1"
    [[ $1 == A0000001X.zip ]] || rm -f "$work/$1/$2/ex5/ex5_impress.c"
    (cd "$work/$1" && zip -qr "$class/$1" .)
}

main() {
    mkdir -p "$1"
    class=$(cd "$1" && pwd)
    rm -f "$class"/A000000?X.zip
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    hand_in A0000001X.zip .
    hand_in A0000002X.zip . skeleton
    hand_in A0000003X.zip lab4 alternatives/{ex2-sorted-holes,ex3-bitmaps,ex4-doubly-linked,ex5-turnstile}
    hand_in A0000004X.zip . faults/{ex2-last-hole-wins-tie,ex3-absolute-buddies} alternatives/ex4-one-sorted-table
    hand_in A0000005X.zip . alternatives/ex3-tree faults/{ex4-merges-past-top,ex5-lock-released-one-statement-early}
    hand_in A0000006X.zip . faults/{ex3-never-merges,ex4-copy-of-ex3,ex5-lock-kept-on-failure}
    echo "This is no archive." >"$class/A0000007X.zip"
}

main "$@"
