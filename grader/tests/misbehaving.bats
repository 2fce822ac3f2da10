#!/usr/bin/env bats
# One misbehaving submission of each kind, at both sandbox levels. full/misbehaving.bats has them all.
load helpers
load stack
load misbehaving

QUICK_SAMPLES=(includes-outside includes-endless-device endless-loop endless-sleep many-forks orphan leaves-a-thread takes-memory
    fills-disk floods-output prints-a-result signals-parent reads-files reads-environment changes-files opens-socket)

setup() {
    open_stage
    set_targets
    tighten_limits
}

teardown() {
    close_stage
}

# grade_class LEVEL [OPTION...]
grade_class() {
    (staged "$1" "$HEAPGRADE" grade "$STACK" "$STAGE/class" --json --seed 8642097531 --out "$STAGE/results" \
        --settings "$STAGE/tight.yaml" "${@:2}") >"$STAGE/lines"
}

meets_each_fate() {
    need_level "$1"
    enrol "$STACK/reference" stack.c right "${QUICK_SAMPLES[@]}"
    grade_class "$1"
    expect_nothing_left
    expect_targets_untouched
    expect_json "$(result_of "$(<"$STAGE/lines")" right)" '[.score, .sandbox]' "[13,\"$1\"]"
    expect_fates "$STAGE/lines" stack "${QUICK_SAMPLES[@]}"
}

@test "with namespaces, each sample meets its fate and nothing else is touched" {
    meets_each_fate namespaces
}

@test "with Landlock, each sample meets its fate and nothing else is touched" {
    meets_each_fate landlock
}

@test "without a sandbox the same samples get through, so the tests above can fail" {
    enrol "$STACK/reference" stack.c reads-files opens-socket
    grade_class none --no-sandbox --only stack
    expect_json "$(jq -s . "$STAGE/lines")" 'map([.sandbox, .score]) | unique' '[["none",0]]'
}

@test "markup and control bytes stay text in every report" {
    enrol "$STACK/reference" stack.c prints-markup markup-in-source
    mv "$STAGE/class/prints-markup" "$STAGE/class/=1+1<script>"$'\e[2J'
    run -0 staged '' "$HEAPGRADE" grade "$STACK" "$STAGE/class" --out "$STAGE/results" --only stack
    [[ $output != *$'\e'* ]]
    rm -r "$STAGE/results/.heapgrade"
    grep -rqF '&lt;script&gt;alert' --include='*.html' "$STAGE/results"
    grep -rqF '\x1b[2J' --include=report.txt "$STAGE/results"
    run -1 grep -rlE '<script>alert|1\+1<script>' --include='*.html' "$STAGE/results"
    run -1 grep -rlE '(^|,)"?=' --include='*.csv' "$STAGE/results"
    LC_ALL=C run -1 grep -rlaP '[\x00\x07\x1b\xfe\xff]' "$STAGE/results"
}

@test "code that prints the hidden script gets neither it nor the seed into its report" {
    # The probe's record starts with the script's length. Failing at that length alone defeats shrinking.
    stack_with "$STAGE/class/copier" '
        extern char **environ;
        unsigned *record = (unsigned *)0x500000000;
        if (size > 0 && msync(record, 1, 1) == 0 && record[0] == 300) {
            fprintf(stderr, "smuggled %zu\n", size);
            abort();
        }
        for (char **setting = environ; *setting != NULL; setting++)
            if (strstr(*setting, "8642097531") != NULL)
                abort();'
    sed -i '1i #include <string.h>\n#include <sys/mman.h>' "$STAGE/class/copier/stack.c"
    grade_class '' --only stack
    expect_json "$(<"$STAGE/lines")" '[.exercises[].checks[] | select(.status == "fail") | [.id, .steps]]' '[["many",null]]'
    run -1 grep -rlE 'smuggled|8642097531' "$STAGE/results/feedback" "$STAGE/lines"
}
