#!/usr/bin/env bats
# --slurm against stand-ins for Slurm's commands, which can be made to misbehave. full/slurm.bats uses the real ones.
load class

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    export QUEUE=$PWD/queue PATH=$ROOT/grader/tests/slurm-stand-ins:$PATH
    mkdir -p "$QUEUE" class/{ann,bo}/ex1
    # Nothing is compiled for an exercise that nobody handed in.
    echo 'int ann;' >class/ann/ex1/ex1.c
    echo 'int bo;' >class/bo/ex1/ex1.c
    GRADE=("$HEAPGRADE" grade cs2106 class/ann class/bo --only ex2 --out results --slurm --tasks 2)
}

teardown() {
    [[ -z ${waiting-} ]] || kill -KILL "$waiting" 2>/dev/null || true
}

# start_waiting [NAME=VALUE...]: starts a run in the background, and returns once it waits for a job that is held.
start_waiting() {
    touch "$QUEUE/hold"
    env "$@" "${GRADE[@]}" >/dev/null 2>progress 3>&- &
    waiting=$!
    until compgen -G "$QUEUE/*.asked" >/dev/null; do
        kill -0 "$waiting"
        sleep 0.1
    done
}

stop_waiting() {
    kill "-$1" "$waiting"
    wait "$waiting" 2>/dev/null || true
    waiting=
    rm "$QUEUE"/{hold,*.asked}
}

# The tasks of each array, with a space between arrays.
expect_arrays() {
    expect_equal "$(paste -sd ' ' "$QUEUE/submitted")" "$1"
}

@test "an array is followed on its own cluster, whatever the environment would filter" {
    SBATCH_CLUSTERS=far SLURM_CLUSTERS=near SBATCH_WAIT=1 SQUEUE_PARTITION=gpu SQUEUE_STATES=R run -0 "${GRADE[@]}"
    expect_text "$output" '2 of 2 tasks done'
    expect_arrays 1,2
}

@test "only a lost task is submitted again" {
    LOST_TASK=2 run -0 "${GRADE[@]}"
    expect_arrays '1,2 2'
}

@test "ending the run cancels the array on its own cluster" {
    start_waiting SBATCH_CLUSTERS=far SCANCEL_PARTITION=gpu
    [[ -e $QUEUE/far-1.job ]]
    stop_waiting TERM
    [[ ! -e $QUEUE/far-1.job ]]
}

@test "a run that follows a killed one waits for its array, and submits nothing while Slurm is silent" {
    start_waiting SBATCH_CLUSTERS=far
    stop_waiting KILL
    MISHAP=down run -2 "${GRADE[@]}"
    expect_text "$output" 'nothing was submitted'
    SLURM_CLUSTERS=near run -0 "${GRADE[@]}"
    expect_text "$output" 'job 1 of an earlier run is still queued'
    expect_arrays 1,2
}

@test "a task that ran before the restart is run again, once the old array has ended" {
    start_waiting
    SLURM_ARRAY_TASK_ID=1 sh results/.heapgrade/slurm/job.sh
    stop_waiting KILL
    LOST_TASK=1 run -0 "${GRADE[@]}"
    expect_no_text "$output" 'has not finished'
    expect_arrays '1,2 1'
}

@test "an array is found when heapgrade was killed before it learnt the id" {
    SBATCH_CLUSTERS=far MISHAP=killed run -137 "${GRADE[@]}"
    run -0 "${GRADE[@]}"
    expect_arrays 1,2
}

@test "an array is found when its record is damaged" {
    start_waiting
    stop_waiting KILL
    echo '{"id": "--me"}' >results/.heapgrade/slurm/job.json
    run -0 "${GRADE[@]}"
    expect_arrays 1,2
}

@test "a refused job stops the run, and one that was taken without an answer is followed" {
    SBATCH_PARTITION=absent run -2 "${GRADE[@]}"
    expect_text "$output" 'invalid partition'
    MISHAP=timeout run -0 "${GRADE[@]}"
    expect_arrays 1,2
}

@test "a second run is refused, and changes nothing" {
    start_waiting
    SLURM_ARRAY_TASK_ID=1 sh results/.heapgrade/slurm/job.sh
    cp -R results before
    run -2 "${GRADE[@]}"
    expect_text "$output" 'another --slurm run'
    diff -r before results
}
