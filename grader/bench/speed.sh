#!/usr/bin/env bash
# Times heapgrade beside a course's plain script and the compile floor; docs/performance.md gives the method.
# Usage: speed.sh [ASSIGNMENT | cores | scale]...
# CLASS=N changes the class of 20, and SCALED=ID the assignment that `cores` and `scale` use.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
heapgrade=$root/build/heapgrade
class_size=${CLASS:-20}
readonly REPEATS=3 TURNS=9 MAIN_ASSIGNMENT=${SCALED:-cs2106}

# seconds COMMAND...: its wall time.
seconds() {
    local start=$EPOCHREALTIME
    "$@" >"$work/output" 2>&1 || true
    awk -v start="${start/,/.}" -v end="${EPOCHREALTIME/,/.}" 'BEGIN { printf "%.3f\n", end - start }'
}

divide() {
    awk -v top="$1" -v bottom="$2" 'BEGIN { printf "%.3g", top / bottom }'
}

median() {
    sort -n | awk '{ value[NR] = $1 } END { print value[int((NR + 1) / 2)] }'
}

row() {
    printf '  %-44s %8s   %s\n' "$@"
}

use_cores() {
    taskset -pc "$1" $$ >/dev/null
}

# submission ID FOLDER [VARIANT]: each source differs from every other submission's, so that the cache serves none.
submission() {
    local file
    "$root/scripts/solution.sh" "$@"
    for file in "${NOT_HANDED_IN[@]}"; do rm -rf "${2:?}/$file"; done
    while IFS= read -r file; do
        printf '\n/* %s */\n' "${2##*/}" >>"$file"
    done < <(find "$2" -name '*.c' -o -name '*.cc' -o -name '*.cpp')
}

right_class() {
    local index
    for ((index = 0; index < $3; index++)); do submission "$1" "$2/example-$index"; done
}

# Similarity leaves out code that most of a class shares, so copies of one solution would give it nothing to compare.
varied_class() {
    local styles index
    mapfile -t styles < <(cd "$root/testcases/$1" && printf '%s\n' alternatives/*/ | tail -6)
    for ((index = 0; index < $3; index++)); do submission "$1" "$2/example-$index" "${styles[index % ${#styles[@]}]}"; done
}

# Faults spread evenly over the assignment's list, less those that hang. A report need not say so: its shrunk script may not.
faulty_class() {
    local faults index folder
    mapfile -t faults < <(cd "$root/testcases/$1" && printf '%s\n' faults/*.patch)
    mkdir "$2"
    for ((index = 0; index < class_size; index++)); do
        folder=$2-trials/example-$index
        submission "$1" "$folder" "${faults[index * ${#faults[@]} / class_size]%.patch}"
        HEAPGRADE_TIMING=$folder-timing grade "$1" "$folder" &>/dev/null
        grep -q '^hang ' "$folder-timing" || mv "$folder" "$2"
    done
}

# plain ID FUNCTION SUBMISSION...: the median time of one of plain.bash's functions, from clean each time.
plain() {
    local folder
    for folder in "${@:3}"; do
        rm -rf "$work/plain"
        cp -RL "$root/student_template/$1" "$work/plain"
        cp -R "$folder/." "$work/plain"
        (cd "$work/plain" && seconds "$2")
    done | median
}

grade() {
    "$heapgrade" grade "$1" "$2" --seed 1 --out "$2-results" "${@:3}" || touch "$work/failed"
}

# per_submission ID CLASS [OPTION...]
per_submission() {
    local members=("$2"/*)
    rm -rf "$2-results"
    divide "$(HEAPGRADE_TIMING=$2-timing seconds grade "$@")" "${#members[@]}"
}

# The kit times its parts from inside the suite's process, so the rest of that process is the suite's own.
breakdown() {
    awk '
        $1 !~ /^exercise:/ { spent[$1] += $2 }
        END {
            spent["suites"] = spent["suite-process"] - spent["valgrind"] - spent["schedules"] - spent["shrinking"]
            count = split("start intake compile public-tests suites valgrind schedules shrinking reports class", parts)
            for (i = 1; i <= count; i++) total += spent[parts[i]]
            for (i = 1; i <= count; i++) printf "%s %.0f%%%s", parts[i], 100 * spent[parts[i]] / total, i < count ? ", " : "\n"
        }' "$1"
}

# own_and_check ID SUBMISSION: both medians. The two are short and close, so they take turns and share the machine's moods.
own_and_check() {
    local turn
    for ((turn = 0; turn < TURNS; turn++)); do
        plain "$1" one_exercise "$2" >>"$work/$1-own"
        seconds "$heapgrade" check "$1" "$2" --only "$ONE_EXERCISE" >>"$work/$1-check"
    done
    echo "$(median <"$work/$1-own") $(median <"$work/$1-check")"
}

bench_assignment() {
    local right=$work/$1-right faulty=$work/$1-faulty script floor ours wrong wrong_script check own again sample
    right_class "$1" "$right" "$class_size"
    faulty_class "$1" "$faulty"
    use_cores "$first_core"
    sample=("$right"/*)
    script=$(plain "$1" plain_script "${sample[@]:0:REPEATS}")
    floor=$(plain "$1" compile_floor "${sample[@]:0:REPEATS}")
    read -r own check < <(own_and_check "$1" "${sample[0]}")
    ours=$(per_submission "$1" "$right")
    again=$(divide "$(seconds grade "$1" "$right")" "$class_size")
    wrong=$(per_submission "$1" "$faulty")
    sample=("$faulty"/*)
    wrong_script=$(plain "$1" plain_script "${sample[@]:0:REPEATS}")
    use_cores "$all_cores"

    echo "$1, seconds for one submission on one core"
    row "compile floor" "$floor" ""
    row "plain script, right" "$script" ""
    row "heapgrade grade, $class_size right" "$ours" "$(divide "$script" "$ours") times as fast as the script"
    row "plain script, faulty" "$wrong_script" ""
    row "heapgrade grade, ${#sample[@]} faulty" "$wrong" "$(divide "$wrong" "$ours") times the time of a right one"
    row "heapgrade grade again, nothing changed" "$again" "$(divide "$ours" "$again") times as fast as the first run"
    row "make, public tests and valgrind on $ONE_EXERCISE" "$own" ""
    row "heapgrade check --only $ONE_EXERCISE" "$check" "$(divide "$own" "$check") times as fast"
    echo "  right:  $(breakdown "$right-timing")"
    echo "  faulty: $(breakdown "$faulty-timing")"
}

bench_cores() {
    local one two
    right_class "$1" "$work/cores" "$class_size"
    use_cores "$first_core"
    one=$(per_submission "$1" "$work/cores")
    use_cores "$all_cores"
    two=$(per_submission "$1" "$work/cores" --jobs 2)
    echo "$1, seconds for one submission"
    row "one core" "$one" ""
    row "two cores" "$two" "$(divide "$one" "$two") times as fast"
}

# Prints the largest resident size, in MB, that the grader's own process reaches.
watch_memory() {
    local peak=0 now
    while now=$(awk '$1 == "VmHWM:" { print $2 }' "/proc/$1/status" 2>/dev/null) && [[ -n $now ]]; do
        peak=$now
        sleep 0.1
    done
    echo $((peak / 1024))
}

grade_watched() {
    "$heapgrade" grade "$1" "$2" --seed 1 --out "$2-results" &
    local grader=$!
    watch_memory "$grader" >"$2-memory"
    wait "$grader" || touch "$work/failed"
}

# The small class is graded before and after the large one, since a machine's speed drifts over minutes.
bench_scale() {
    local size class total share
    echo "$1, seconds for one submission on all cores"
    for size in 30 30 300 30 30; do
        class=$(mktemp -d "$work/scale-XXXXXX")
        varied_class "$1" "$class" "$size"
        total=$(HEAPGRADE_TIMING=$class-timing seconds grade_watched "$1" "$class")
        share=$(awk -v total="$total" '$1 == "class" { printf "%.1f", $2 / 1e4 / total }' "$class-timing")
        row "$size submissions" "$(divide "$total" "$size")" "$(<"$class-memory") MB; class page and similarity $share%"
    done
}

main() {
    local parts=("$@") part id
    (($# > 0)) || mapfile -t parts < <(ls "$root/testcases" && printf '%s\n' cores scale)
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    all_cores=$(taskset -pc $$ | awk '{ print $NF }')
    first_core=${all_cores%%[-,]*}
    for part in "${parts[@]}"; do
        id=$part
        [[ -d $root/testcases/$part ]] || id=$MAIN_ASSIGNMENT
        # shellcheck source=/dev/null
        source "$root/testcases/$id/bench/plain.bash"
        "$heapgrade" prepare "$id"
        if [[ $id == "$part" ]]; then bench_assignment "$id"; else "bench_$part" "$id"; fi
        [[ ! -e $work/failed ]] || { echo "A run of heapgrade failed, so these times mean nothing." >&2 && exit 1; }
        echo
    done
}

main "$@"
