#!/usr/bin/env bats
# Every form of every reference, through the real checks and the real compile lines of check_zip.sh.
load ../helpers
load ../intake

prove() {
    grade_forms "$1" "$1" "$BATS_TEST_TMPDIR"
    expect_repairs "$BATS_TEST_TMPDIR"
    expect_refusals "$BATS_TEST_TMPDIR"
    expect_agreement "$1" "$BATS_TEST_TMPDIR"
}

@test "cs2106 in every form" { prove cs2106; }
@test "comp3511 in every form" { prove comp3511; }
@test "cs307 in every form" { prove cs307; }
@test "cs234123 in every form" { prove cs234123; }
@test "cs354 in every form" { prove cs354; }

@test "check_zip.sh stops a compiler that reads without end" {
    cd "$BATS_TEST_TMPDIR"
    mkdir tmp
    echo '#include "/dev/zero"' >smm.c
    TMPDIR=$PWD/tmp run -1 "$ROOT/check_zip.sh" -a comp3511 smm.c
    expect_text "$output" 'does not compile'
    [[ -z $(ls -A tmp) ]]
}

@test "check_zip.sh compiles every right alternative" {
    cd "$BATS_TEST_TMPDIR"
    for path in "$ROOT"/testcases/*/alternatives/*; do
        variant=${path#"$ROOT"/testcases/}
        id=${variant%%/*} variant=${variant#*/}
        rm -rf work
        solution "$id" work "${variant%.patch}"
        echo %PDF-1.4 >report.pdf
        submission=$(awk '$1 == "example" && $2 ~ /zip$/ { print $2 }' "$ROOT/testcases/$id/package.rules")
        [[ $id != cs307 ]] || mv report.pdf work
        [[ -z $submission ]] || (cd work && zip -qr - .) >"$submission"
        "$ROOT/check_zip.sh" -a "$id" "${submission:-work}" || { echo "$id $variant" && return 1; }
    done
}
