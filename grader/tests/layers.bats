#!/usr/bin/env bats
# The lint holds the grader's folders to their order.
load helpers

setup() {
    COPY=$BATS_TEST_TMPDIR/grader
    mkdir "$COPY"
    cp -R "$ROOT"/grader/{common,probe,kit,src} "$COPY"
}

@test "an include of a folder that comes later fails the lint, however it is spelt" {
    "$ROOT/scripts/check-layers.sh" "$COPY"
    echo '#include "checks/checks.h"' >>"$COPY/src/assignment/validate.c"
    echo '#include "../../src/score/score.h"' >>"$COPY/kit/core/rule.c"
    echo '#include <cli/cli.h>' >>"$COPY/common/text.c"
    run -1 "$ROOT/scripts/check-layers.sh" "$COPY"
    expect_text "$output" 'checks comes after assignment'
    expect_text "$output" 'score comes after kit'
    expect_text "$output" 'cli comes after common'
}

@test "headers that include each other fail the lint" {
    echo '#include "results/result.h"' >>"$COPY/src/results/finding.h"
    run -1 "$ROOT/scripts/check-layers.sh" "$COPY"
    expect_text "$output" 'in a cycle'
}
