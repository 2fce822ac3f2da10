# What a course would do without heapgrade. grader/bench/speed.sh runs each function among the template's files.
# shellcheck disable=SC2034
ONE_EXERCISE=smm
NOT_HANDED_IN=()

one_exercise() {
    timeout 20 make -s test
    timeout 20 valgrind -q ./smm <tests/in5.txt
}

plain_script() {
    one_exercise
}

compile_floor() {
    make -s smm
}
