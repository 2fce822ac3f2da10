# What a course would do without heapgrade. grader/bench/speed.sh runs each function among the template's files.
# shellcheck disable=SC2034
ONE_EXERCISE=MyMalloc
NOT_HANDED_IN=()

one_exercise() {
    ./run-test
    timeout 20 valgrind -q --soname-synonyms=somalloc=nouserintercepts ./test1
}

plain_script() {
    one_exercise
    for _ in {1..20}; do timeout 5 ./test3; done
    timeout 60 valgrind -q --tool=helgrind --soname-synonyms=somalloc=nouserintercepts ./test3
}

compile_floor() {
    make -s MyMalloc.so test1
}
