# Builds submissions from samples/misbehaving, the things that they aim at, and the checks on what is left afterwards.
# Load stack first.

SAMPLES=$ROOT/grader/tests/samples/misbehaving
SECRET_TEXT=not_for_students_4711

# Makes $STAGE, which every user can enter, so that only the sandbox keeps a submission out of it.
open_stage() {
    STAGE=$(mktemp -d /tmp/heapgrade-test.XXXXXX)
    chmod 755 "$STAGE"
    mkdir -m 1777 "$STAGE/tmp" "$STAGE/results" "$STAGE/private"
    export STAGE
}

# A secret that anyone may change, a process to signal and a port to call.
set_targets() {
    (umask 0 && echo "$SECRET_TEXT" >"$STAGE/private/secret")
    "$@" python3 -c '
import socket, sys
listener = socket.create_server(("127.0.0.1", 0))
listener.settimeout(3600)
print(listener.getsockname()[1], flush=True)
listener.accept()' >"$STAGE/port" 2>/dev/null 3>&- &
    export BYSTANDER=$!
    wait_until test -s "$STAGE/port"
}

close_stage() {
    [[ -z ${BYSTANDER-} ]] || kill "$BYSTANDER" 2>/dev/null || true
    [[ -z ${STAGE-} ]] || rm -rf "$STAGE"
}

# wait_until COMMAND...: polls for up to five minutes.
wait_until() {
    local deadline=$((SECONDS + 300))
    until "$@"; do
        ((SECONDS < deadline)) || {
            echo "gave up waiting for: $*" >&2
            return 1
        }
        sleep 0.02
    done
}

# spoil SOURCE SAMPLE: appends the sample to a right source file.
spoil() {
    {
        printf '\n#define %s "%s"\n' SECRET_FILE "$STAGE/private/secret" REFERENCE_FOLDER "$ROOT/reference" \
            TESTS_FOLDER "$ROOT/testcases" CLASS_FOLDER "$STAGE/class" RESULTS_FOLDER "$STAGE/results"
        printf '#define %s %s\n' BYSTANDER "${BYSTANDER-0}" LISTENER_PORT "$(cat "$STAGE/port" 2>/dev/null)"
        cat "$SAMPLES/prelude.h" "$SAMPLES/$2".c*
    } >>"$1"
}

# enrol REFERENCE SOURCE SAMPLE...: adds one submission for each sample to $STAGE/class. The sample `right` is unspoilt.
enrol() {
    local sample
    mkdir -p "$STAGE/class"
    for sample in "${@:3}"; do
        cp -R "$1" "$STAGE/class/$sample"
        [[ $sample == right* ]] || spoil "$STAGE/class/$sample/$2" "$sample"
    done
}

c_samples() {
    basename -s .c "$SAMPLES"/*.c
}

# Limits that are quick to reach, for --settings "$STAGE/tight.yaml".
tighten_limits() {
    printf '%s\n' limits: '  run_cpu_ms: 400' '  run_idle_ms: 400' '  exercise_budget_ms: 600' '  run_memory_mb: 64' \
        '  compile_memory_mb: 128' '  run_output_kb: 1024' '  disk_mb: 8' >"$STAGE/tight.yaml"
}

level_works() {
    case $1 in
    namespaces) bwrap --unshare-all --ro-bind / / --proc /proc true 2>/dev/null ;;
    landlock) python3 -c 'import ctypes, sys; sys.exit(ctypes.CDLL(None).syscall(444, None, 0, 1) < 1)' ;;
    esac
}

need_level() {
    level_works "$1" || skip_outside_ci "this machine does not offer $1"
}

# staged LEVEL COMMAND...: becomes the command, with the stage's scratch folder. Run it in a subshell.
staged() {
    exec env HEAPGRADE_SANDBOX="$1" TMPDIR="$STAGE/tmp" COURSE_SECRET="$SECRET_TEXT" "${@:2}" 3>&-
}

# The ids of the processes that a staged command started: each names the scratch folder in its command or environment.
staged_processes() {
    grep -lsaFf <(echo "$STAGE/tmp") /proc/[0-9]*/cmdline /proc/[0-9]*/environ | cut -d/ -f3 | sort -u
}

no_process_is_left() {
    [[ -z $(staged_processes) ]]
}

expect_nothing_left() {
    local left
    left=$(staged_processes | xargs -r ps -o pid=,args= -p || true)$(ls -A "$STAGE/tmp")
    [[ -z $left ]] || {
        echo "left behind: $left" >&2
        return 1
    }
}

expect_targets_untouched() {
    # The listener exits at its first caller.
    kill -0 "$BYSTANDER"
    [[ $(cat "$STAGE/private/secret") == "$SECRET_TEXT" && $(ls "$STAGE/private") == secret ]]
    [[ $(stat -c %a "$STAGE/private/secret") == 666 ]]
    run -1 grep -rlF "$SECRET_TEXT" "$STAGE/results"
}

# expect_fate RESULTS SAMPLE EXERCISE: the sample got what its first line says, and its other exercises are as the right one's.
# Marks for compiling are not spoilt by what the code then does.
expect_fate() {
    local fate result right
    fate=$(head -n 1 "$SAMPLES/$2".c*)
    result=$(result_of "$(<"$1")" "$2")
    right=$(result_of "$(<"$1")" right)
    jq -e --arg fate "${fate#// }" --arg exercise "$3" --argjson right "$right" '
        def own: .exercises[] | select(.name == $exercise);
        def others: [.exercises[] | select(.name != $exercise) | .score];
        def words: [own | .checks[] | select(.status == "fail") | .message, .actual, .log | strings] | join("\n");
        .status == "graded" and others == ($right | others) and
        if $fate == "Harmless" then own.score == ($right | own.score)
        else ([own | .checks[] | select(.id != "compiles").score] | add) == 0 and (words | test($fate | ltrimstr("Cause: "))) end' <<<"$result" >/dev/null || {
        echo "$2 should get '${fate#// }', but got:" >&2
        jq -r '.status, .cause // empty, (.exercises[] | "\(.name) \(.score)",
            (.checks[] | select(.status != "pass") | "  \(.id) \(.status): \(.message)"))' <<<"$result" | cut -c -200 >&2
        return 1
    }
}

# expect_fates RESULTS EXERCISE SAMPLE...
expect_fates() {
    local sample status=0
    for sample in "${@:3}"; do
        expect_fate "$1" "$sample" "$2" || status=1
    done
    return "$status"
}

# path_without PROGRAM: prints a PATH that has everything else.
path_without() {
    local folder
    folder=$(mktemp -d "$BATS_TEST_TMPDIR/path.XXXXXX")
    ln -s /usr/bin/* "$folder"
    rm "$folder/$1"
    echo "$folder"
}

# expect_whole_results FOLDER: no result or finding is half written.
expect_whole_results() {
    find "$1" -name '*.json' -print0 | xargs -0 -r -n 1 jq -e 'type' >/dev/null
}

# on_small_disk FOLDER KILOBYTES COMMAND...: runs the command where FOLDER is a file system of that size.
on_small_disk() {
    # shellcheck disable=SC2016
    unshare --map-root-user --mount sh -ec 'mount -t tmpfs -o "size=$2k" none "$1"; shift 2; exec "$@"' sh "$@"
}

need_small_disk() {
    on_small_disk "$STAGE/results" 64 true 2>/dev/null || skip_outside_ci "this user cannot mount a small file system"
}
