# What a course would do without heapgrade. grader/bench/speed.sh runs each function among the template's files.
# shellcheck disable=SC2034
ONE_EXERCISE=malloc_3
NOT_HANDED_IN=()

one_exercise() {
    local part=${1:-3}
    make -s "driver_$part"
    bash run_tests.sh "$part"
    timeout 20 valgrind -q "./driver_$part" <"tests/malloc_$part/limits.in"
    ((part == 1)) || { make -s "malloc_$part.so" && LD_PRELOAD=./malloc_$part.so ls; }
}

plain_script() {
    local part
    for part in 1 2 3 4; do one_exercise "$part"; done
}

compile_floor() {
    make -s driver_{1..4}
}
