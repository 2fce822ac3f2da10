# What a course would do without heapgrade. grader/bench/speed.sh runs each function among the template's files.
# shellcheck disable=SC2034
ONE_EXERCISE=allocator
NOT_HANDED_IN=()

one_exercise() {
    local sample
    for sample in samplerun{1..4}; do make -s "$sample" && timeout 5 "./$sample"; done
    timeout 20 valgrind -q ./samplerun2
}

plain_script() {
    one_exercise
    for _ in {1..20}; do timeout 5 ./samplerun4; done
    timeout 20 valgrind -q --tool=helgrind ./samplerun4
}

compile_floor() {
    make -s samplerun1
}
