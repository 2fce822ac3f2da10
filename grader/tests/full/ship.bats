#!/usr/bin/env bats
# Packages, installs, bundles and handouts, each used as its user would, in scratch folders.
load ../helpers
load ../ship

# One clone makes the install and both packages, and is gone before any of them is used.
setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    git clone -q "file://$ROOT" source
    make -C source install PREFIX="$PWD/prefix" CFLAGS=-O0
    make -C source deb CFLAGS=-O0
    make -C source deb CFLAGS=-O0 EDITION=students
    mv source/build/*.deb .
    rm -rf source
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

# An ordinary user's run gives each reference every point that needs no person.
expect_references_pass() {
    local id result
    cp -R "$ROOT/reference" .
    for id in reference/*; do
        id=${id##*/}
        result=$(as_user "$1" grade "$id" "$PWD/reference/$id" --json --out "$PWD/home/$id")
        expect_json "$result" '[.status, .score + .pending_score == .max_score]' '["graded",true]'
    done
}

@test "installed from a clone, it grades all five references" {
    expect_references_pass "$BATS_FILE_TMPDIR/prefix/bin/heapgrade"
}

@test "installed from the .deb, it grades all five references, and the students' package checks one" {
    cp "$BATS_FILE_TMPDIR"/*.deb .
    depends=$(dpkg-deb -f heapgrade_*.deb Depends)
    for package in libarchive libyaml bubblewrap valgrind libcriterion-dev; do expect_text "$depends" "$package"; done
    printf 'Source: x\nBuild-Depends: %s\n\nPackage: x\nArchitecture: any\n' "$depends" >control
    dpkg-checkbuilddeps -I control

    # A root of its own, whose package database knows what this machine has installed.
    mkdir -p root/var/lib/dpkg/{info,updates}
    cp /var/lib/dpkg/status root/var/lib/dpkg
    dpkg=(dpkg --root="$PWD/root" --log="$PWD/dpkg.log" --force-not-root --force-bad-path --force-script-chrootless --no-triggers)
    "${dpkg[@]}" -i heapgrade_*.deb 2>dpkg.err
    expect_references_pass "$PWD/root/usr/bin/heapgrade"
    "${dpkg[@]}" -r heapgrade 2>dpkg.err
    [[ ! -e root/usr/lib/heapgrade ]]

    "${dpkg[@]}" -i heapgrade-students_*.deb 2>dpkg.err
    [[ ! -e root/usr/lib/heapgrade/reference ]]
    as_user "$PWD/root/usr/bin/heapgrade" check comp3511 "$PWD/reference/comp3511"
    run -1 as_user "$PWD/root/usr/bin/heapgrade" check comp3511 "$PWD/root/usr/lib/heapgrade/student_template/comp3511/smm.c"
}

@test "the Gradescope bundle sets itself up and grades, without namespaces" {
    heapgrade export gradescope comp3511 --seed 1
    mkdir -p autograder/submission/pa3
    unzip -q comp3511-gradescope.zip -d autograder/source
    cp autograder/source/run_autograder autograder
    export AUTOGRADER=$PWD/autograder HEAPGRADE_SANDBOX=landlock
    bash autograder/source/setup.sh
    cd autograder
    echo '{"created_at": "2024-03-04T14:22:32.365935-07:00", "users": []}' >submission_metadata.json

    cp "$ROOT/reference/comp3511/smm.c" submission/pa3
    ./run_autograder
    expect_gradescope results/results.json
    expect_json "$(<results/results.json)" '[.score, ([.tests[] | select(.visibility == "after_published").max_score] | add)]' '[100,50]'

    rm -r results
    cp "$ROOT/student_template/comp3511/smm.c" submission/pa3
    ./run_autograder
    expect_gradescope results/results.json
    expect_json "$(<results/results.json)" .score 0

    rm -r results source/heapgrade/build/heapgrade-probe
    run ! ./run_autograder
    expect_text "$(jq -r .output results/results.json)" 'not your grade'
}

@test "the Autolab lab builds its image's heapgrade and grades, without namespaces" {
    heapgrade export autolab cs2106 --seed 1
    tar xf cs2106-autolab.tar
    grep -qx 'RUN make -C /opt/heapgrade CFLAGS=-O1' cs2106/image/Dockerfile
    make -C cs2106/image/heapgrade CFLAGS=-O1
    (cd "$ROOT/reference/cs2106" && zip -qr - ex2 ex3 ex4 ex5) >work.zip
    run -0 autolab_job cs2106 work.zip "$PWD/cs2106/image/heapgrade/build/heapgrade"
    # Exercise 1 is shown in the lab, so it is left for a person.
    expect_json "${lines[-1]}" .scores '{"ex2":1,"ex3":6,"ex4":1,"ex5":1,"adjustments":0}'
}

@test "a new student uses the cs2106 handout" { try_handout cs2106; }
@test "a new student uses the comp3511 handout" { try_handout comp3511; }
@test "a new student uses the cs307 handout" { try_handout cs307; }
@test "a new student uses the cs234123 handout" { try_handout cs234123; }
@test "a new student uses the cs354 handout" { try_handout cs354; }
