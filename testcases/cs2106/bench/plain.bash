# What a course would do without heapgrade. grader/bench/speed.sh runs each function among the template's files.
# shellcheck disable=SC2034
ONE_EXERCISE=ex3
NOT_HANDED_IN=(ex1 ex5/ex5_impress.c)

public_tests() {
    local expected name input arguments
    local -A suffix=([auto]="" [debug]=D [manual]=M)
    for expected in "$1"/TC/*.out; do
        name=${expected##*/}
        name=${name%.out}
        IFS=_ read -ra arguments <<<"${name#*_}"
        input=${expected%.out}.in
        [[ -f $input ]] || input=/dev/null
        timeout 5 "$1/$1${suffix[${name%%_*}]}.exe" "${arguments[@]}" <"$input" | diff -I 0x - "$expected"
    done
}

one_exercise() {
    make -s -C "${1:-$ONE_EXERCISE}"
    public_tests "${1:-$ONE_EXERCISE}"
    local limits=()
    [[ ${1-} != ex4 ]] || limits=(32 1024)
    timeout 20 valgrind -q "${1:-$ONE_EXERCISE}/${1:-$ONE_EXERCISE}.exe" 1234 4096 "${limits[@]}" 500
}

plain_script() {
    local name
    for name in ex2 ex3 ex4; do one_exercise "$name"; done
    make -s -C ex5
    for name in {1..20}; do timeout 5 ex5/ex5.exe "$name" 4096 500 5; done
    timeout 20 valgrind -q --tool=helgrind ex5/ex5.exe 1234 4096 500 5
}

compile_floor() {
    local name
    for name in ex2 ex3 ex4 ex5; do make -s -C "$name" "$name.exe"; done
}
