#!/usr/bin/env bats
# --slurm against a real Slurm: one node on loopback, from a scratch configuration.
load ../helpers

free_ports() {
    python3 -c '
import socket
sockets = [socket.create_server(("127.0.0.1", 0)) for _ in range(2)]
print(*(each.getsockname()[1] for each in sockets))'
}

# eventually COMMAND...: waits up to five minutes for it to succeed.
eventually() {
    local deadline=$((SECONDS + 300))
    until "$@"; do
        ((SECONDS < deadline)) || return 1
        sleep 0.2
    done
}

node_is_idle() { [[ $(sinfo --noheader --format=%T 2>/dev/null) == idle ]]; }
queue_is_empty() { [[ -z $(squeue --noheader) ]]; }

setup_file() {
    local slurm=$BATS_FILE_TMPDIR/slurm host address controller_port node_port
    export PATH=$PATH:/usr/sbin SLURM_CONF=$slurm/slurm.conf
    host=$(hostname -s)
    # The daemons have no authentication, and they listen at the address of the host's name.
    address=$(python3 -c 'import socket; print(socket.gethostbyname(socket.gethostname()))')
    [[ $address == 127.* ]] || return 0
    read -r controller_port node_port < <(free_ports)
    mkdir -p "$slurm"/{state,spool}
    cat >"$SLURM_CONF" <<END
ClusterName=scratch
SlurmctldHost=$host($address)
SlurmctldPort=$controller_port
SlurmdPort=$node_port
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0
SlurmdParameters=config_overrides
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
MessageTimeout=60
ReturnToService=2
MailProg=/bin/true
StateSaveLocation=$slurm/state
SlurmdSpoolDir=$slurm/spool
SlurmctldPidFile=$slurm/slurmctld.pid
SlurmdPidFile=$slurm/slurmd.pid
NodeName=$host NodeAddr=$address CPUs=2
PartitionName=all Nodes=ALL Default=YES
END
    slurmctld -D >"$slurm/slurmctld.log" 2>&1 3>&- &
    echo $! >"$slurm/started"
    slurmd -D >"$slurm/slurmd.log" 2>&1 3>&- &
    echo $! >>"$slurm/started"
    eventually node_is_idle || { tail "$slurm"/*.log && return 1; }
}

setup() {
    [[ -f $SLURM_CONF ]] || skip "this host's name does not resolve to a loopback address"
    cd "$BATS_TEST_TMPDIR" || return
}

teardown_file() {
    local process
    [[ -f $BATS_FILE_TMPDIR/slurm/started ]] || return 0
    scancel --partition=all
    eventually queue_is_empty
    while read -r process; do
        kill "$process"
        wait "$process" || true
    done <"$BATS_FILE_TMPDIR/slurm/started"
}

# The first submission by name sleeps, so that its task is still running when the test cancels it.
make_class() {
    local fault
    solution comp3511 'my class/a-sleeper'
    echo '__attribute__((constructor)) static void doze(void) { for (;;) pause(); }' >>'my class/a-sleeper/smm.c'
    solution comp3511 'my class/right'
    for fault in $(find "$ROOT/testcases/comp3511/faults" -name '*.patch' -printf '%f\n' | sort | head -n 4); do
        solution comp3511 "my class/fault-${fault%.patch}" "faults/${fault%.patch}"
    done
}

first_task_runs() {
    task=$(squeue --noheader --array --states=RUNNING --format=%i | grep '_1$') && [[ -f results/.heapgrade/slurm/1.log ]]
}

@test "a class graded through Slurm, with a running task cancelled, has a local run's results" {
    make_class
    "$HEAPGRADE" grade comp3511 'my class' --out results --json --slurm --tasks 3 >remote.json 2>progress 3>&- &
    eventually first_task_runs
    run -2 heapgrade grade comp3511 'my class' --out results --slurm
    expect_text "$output" 'another --slurm run'
    scancel "$task"
    wait $!
    expect_text "$(<progress)" 'Running 1 lost task again'
    expect_text "$(<progress)" '3 of 3 tasks done'

    heapgrade grade comp3511 'my class' --out local --json --seed "$(<results/.heapgrade/seed)" >local.json
    expect_json "$(jq -s . local.json)" '[length, (map(.score) | unique | length > 2)]' '[6,true]'
    diff local.json remote.json
    diff -r --exclude=.heapgrade local results
}

@test "ending the run cancels its array" {
    make_class
    "$HEAPGRADE" grade comp3511 'my class' --out results --slurm --tasks 6 3>&- &
    eventually first_task_runs
    kill $!
    wait $! || true
    [[ -z $(squeue --noheader --states=PENDING,RUNNING) ]]
    eventually queue_is_empty
}

@test "a run that follows a killed one waits for its array, with or without its id, whatever squeue would filter" {
    local job record
    solution comp3511 right
    for record in whole damaged; do
        scontrol update PartitionName=all State=DOWN
        "$HEAPGRADE" grade comp3511 right --out "$record" --slurm 2>"$record-first" 3>&- &
        eventually grep -q 'tasks done' "$record-first"
        kill -KILL $!
        wait $! || true
        job=$(squeue --noheader --format=%F)
        [[ $record == whole ]] || echo '{' >"$record/.heapgrade/slurm/job.json"
        SQUEUE_STATES=RUNNING SQUEUE_PARTITION=absent "$HEAPGRADE" grade comp3511 right --out "$record" --slurm \
            2>"$record-second" 3>&- &
        eventually grep -q 'tasks done' "$record-second"
        scontrol update PartitionName=all State=UP
        wait $!
        [[ $(grep -o 'Slurm job [0-9]*' "$record-second" | sort -u) == "Slurm job $job" ]]
    done
}

@test "a task that always fails is given up with its own words, and a refused job with Slurm's" {
    solution comp3511 right
    HEAPGRADE_SANDBOX=nonsense run -2 heapgrade grade comp3511 right --out results --slurm
    expect_text "$output" 'did not finish in 3 tries'
    expect_text "$output" HEAPGRADE_SANDBOX
    SBATCH_PARTITION=absent run -2 heapgrade grade comp3511 right --out results --slurm
    expect_text "$output" 'invalid partition'
}
