#!/usr/bin/env bats
# Ranking a class by a check's metric.
load ../class

@test "the class is ranked by concurrency, among the safe solutions only" {
    local name
    cd "$BATS_TEST_TMPDIR"
    for name in fine twin coarse unsafe; do
        mkdir -p "impress/$name/ex5"
        cp "$ROOT/reference/cs2106/ex5/"* "impress/$name/ex5"
    done
    cp impress/coarse/ex5/ex5{,_impress}.c
    sed -i -E 's/sem_(wait|post)\(/(void)(/' impress/unsafe/ex5/ex5_impress.c
    run -0 heapgrade grade cs2106 impress --only ex5 --seed 1 --jobs 1 --out ranked
    expect_equal "$(columns ranked/ranking.csv rank students)" '1:fine 1:twin 3:coarse'
    expect_text "$(<ranked/class.html)" 'Top 5'
}
