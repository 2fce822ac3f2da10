/* Owns the running of scripts and programs in the sandbox. */
#include "core/internal.h"

#include "common/files.h"
#include "common/text.h"
#include "probe/record.h"
#include "threads/history.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    MOST_REMEMBERED_STEPS = 64,
    MOST_REMEMBERED_BYTES = 16 << 20
};

static bool under_valgrind(const HgRule *rule)
{
    return rule->spec->memcheck && !rule->measuring;
}

static JobOutcome *run_job(const Job *job, bool memcheck)
{
    g_autoptr(GError) error = NULL;
    JobOutcome *outcome = watched_job_run(json_get_text(plan_get(), memcheck ? "memcheck" : "run"), job, &error);
    if (outcome == NULL)
        kit_die("%s", error->message);
    return outcome;
}

static void write_part(int descriptor, const void *data, size_t size, size_t offset)
{
    if (size > 0 && pwrite(descriptor, data, size, (off_t)offset) != (ssize_t)size)
        kit_die("cannot write a script for the probe: %m");
}

static int record_of(const HgScript *script)
{
    if (script->count > HG_MAX_OPS || script->schedule->len > RECORD_MAX_SCHEDULE)
        kit_die("a script has more operations or a longer schedule than the probe holds");
    int descriptor = memfd_create("record", MFD_CLOEXEC | MFD_ALLOW_SEALING);
    if (descriptor < 0 ||
        ftruncate(descriptor, (off_t)(offsetof(Record, steps) + (script->count + 1) * sizeof(RecordStep))) != 0 ||
        fcntl(descriptor, F_ADD_SEALS, F_SEAL_GROW | F_SEAL_SHRINK | F_SEAL_SEAL) != 0)
        kit_die("cannot make a record for the probe: %m");
    const uint32_t header[] = {(uint32_t)script->count, script->break_offset, script->tight_break, script->high_break,
                               script->schedule->len};
    G_STATIC_ASSERT(offsetof(Record, schedule_length) == 4 * sizeof(uint32_t));
    write_part(descriptor, header, sizeof header, 0);
    write_part(descriptor, script->schedule->data, script->schedule->len * sizeof(uint32_t),
               offsetof(Record, schedule));
    g_autofree RecordStep *steps = g_new0(RecordStep, script->count);
    for (size_t i = 0; i < script->count; i++)
        steps[i].op = script->ops[i];
    write_part(descriptor, steps, script->count * sizeof *steps, offsetof(Record, steps));
    return descriptor;
}

static uint32_t read_field(int descriptor, size_t offset)
{
    uint32_t field = 0;
    return pread(descriptor, &field, sizeof field, (off_t)offset) > 0 ? field : 0;
}

static HgTrace *run_once(HgRule *rule, const HgScript *script, JobPace pace, bool *had_resources)
{
    Job job = {.kind = JOB_SCRIPT, .pace = pace, .argv = (const char *[]){rule->module, NULL}};
    job.record_fd = record_of(script);
    g_autoptr(JobOutcome) outcome = run_job(&job, under_valgrind(rule));
    HgTrace *trace = trace_read(job.record_fd, script, outcome);
    bool had_threads = script->count > 0 ? trace_find_event(trace, NOTE_NO_THREAD) == NULL
                                         : read_field(job.record_fd, offsetof(Record, threads)) > HG_MAX_THREADS;
    *had_resources =
        outcome->ending == ENDED_BY_BUDGET || (had_threads && read_field(job.record_fd, offsetof(Record, ready)) != 0);
    close(job.record_fd);
    return trace;
}

HgTrace *observe_afresh(HgRule *rule, const HgScript *script, JobPace pace)
{
    rule->ran_threads |= script_is_concurrent(script);
    bool had_resources = false;
    HgTrace *trace = run_once(rule, script, pace, &had_resources);
    if (had_resources)
        return trace;
    /* Student code can use them up or change the record, so only a run without it shows that the machine is at fault.
     */
    hg_trace_free(trace);
    g_autoptr(HgScript) empty = hg_script_new();
    hg_trace_free(run_once(rule, empty, PACE_HEAVY, &had_resources));
    if (!had_resources)
        kit_die("the probe could not set itself up; is the machine out of memory or processes?");
    return run_once(rule, script, pace, &had_resources);
}

static GBytes *key_of(const HgRule *rule, const HgScript *script)
{
    GString *key = g_string_new(NULL);
    g_string_printf(key, "%s %d %u %d %d %zu:", rule->module, under_valgrind(rule), script->break_offset,
                    script->tight_break, script->high_break, script->count);
    g_string_append_len(key, (const char *)script->ops, (gssize)(script->count * sizeof(HgOp)));
    g_string_append_len(key, script->schedule->data, (gssize)(script->schedule->len * sizeof(uint32_t)));
    return g_string_free_to_bytes(key);
}

static size_t weight_of(const HgTrace *trace)
{
    size_t bytes = trace->count * sizeof(HgStep) + 2 * sizeof(HgEvent) * trace->events->len;
    for (size_t i = 0; i < trace->count; i++)
        bytes += strlen(trace->steps[i].output) + strlen(trace->steps[i].errors);
    return bytes;
}

HgTrace *observe_at(HgRule *rule, const HgScript *script, JobPace pace)
{
    static GHashTable *remembered;
    static size_t remembered_bytes;
    if (script->count > MOST_REMEMBERED_STEPS)
        return observe_afresh(rule, script, pace);
    if (remembered == NULL)
        remembered = g_hash_table_new(g_bytes_hash, g_bytes_equal);
    g_autoptr(GBytes) key = key_of(rule, script);
    HgTrace *trace = g_hash_table_lookup(remembered, key);
    if (trace != NULL)
        return trace_share(trace);
    trace = observe_afresh(rule, script, pace);
    bool proves_nothing = trace->over_budget || (trace->hung && pace == PACE_HURRIED);
    size_t weight = weight_of(trace);
    if (!proves_nothing && remembered_bytes + weight <= MOST_REMEMBERED_BYTES) {
        remembered_bytes += weight;
        g_hash_table_insert(remembered, g_steal_pointer(&key), trace_share(trace));
    }
    return trace;
}

HgTrace *hg_observe(HgRule *rule, const HgScript *script)
{
    return observe_at(rule, script, script->heavy ? PACE_HEAVY : PACE_NORMAL);
}

HgProgramRun *run_program_at(HgRule *rule, const char *command, const char *input, JobPace pace)
{
    g_auto(GStrv) words = NULL;
    if (!g_shell_parse_argv(command, NULL, &words, NULL))
        kit_die("%s: cannot parse the command '%s'", rule->check, command);
    g_autoptr(GPtrArray) environment = g_ptr_array_new();
    char **argv = words;
    for (; argv[1] != NULL && strchr(argv[0], '=') != NULL; argv++)
        g_ptr_array_add(environment, argv[0]);
    g_ptr_array_add(environment, NULL);
    g_autoptr(GBytes) input_bytes = input != NULL ? g_bytes_new(input, strlen(input)) : NULL;
    Job job = {.kind = JOB_PROGRAM,
               .pace = pace,
               .argv = (const char *const *)argv,
               .environment = (const char *const *)environment->pdata,
               .input = input_bytes,
               .record_fd = -1};
    g_autoptr(JobOutcome) outcome = run_job(&job, false);

    HgProgramRun *run = g_new0(HgProgramRun, 1);
    run->output = text_from_bytes(outcome->output);
    run->errors = text_from_bytes(outcome->errors);
    run->exit_status = outcome->ending == ENDED_BY_EXIT ? outcome->code : -1;
    run->ending = outcome->ending == ENDED_BY_EXIT ? NULL : g_strdup(outcome->description);
    return run;
}

HgProgramRun *hg_run_program(HgRule *rule, const char *command, const char *input)
{
    return run_program_at(rule, command, input, PACE_NORMAL);
}

void hg_program_run_free(HgProgramRun *run)
{
    if (run == NULL)
        return;
    g_free(run->output);
    g_free(run->errors);
    g_free(run->ending);
    g_free(run);
}

char *hg_read_file(HgRule *rule, const char *name)
{
    (void)rule;
    g_autofree char *path = g_build_filename(json_get_text(plan_get(), "workspace"), name, NULL);
    g_autoptr(GBytes) data = g_file_test(path, G_FILE_TEST_IS_SYMLINK) ? NULL : file_read(path, NULL);
    return data != NULL ? text_from_bytes(data) : NULL;
}
