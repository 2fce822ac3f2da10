/* The client's side of one job: sends the request, and gathers the outcome. */
#include "common/job/job.h"

#include "common/error.h"
#include "common/job/descriptor.h"
#include "common/job/job_build.h"
#include "common/job/job_folders.h"
#include "common/job/job_watch.h"
#include "common/timing.h"
#include "common/wire/protocol.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>

/* The kernel's own limit on processes is shared by all of a user's jobs. It is far enough above
 * run_processes that a job is stopped before it gets there, and further still for compilers. */
enum {
    RUN_SPARE_PROCESSES = 1024,
    BUILD_SPARE_PROCESSES = 4096,
    LOG_BYTES = 2000
};

static GBytes *read_up_to(int descriptor, uint64_t limit)
{
    struct stat status;
    if (fstat(descriptor, &status) != 0)
        return g_bytes_new("", 0);
    size_t size = MIN((uint64_t)status.st_size, limit);
    char *data = g_malloc(size + 1);
    ssize_t got = size > 0 ? pread(descriptor, data, size, 0) : 0;
    size = (size_t)MAX(got, 0);
    data[size] = '\0';
    return g_bytes_new_take(data, size);
}

static GBytes *read_named(int folder, const char *name, uint64_t limit)
{
    g_auto(Descriptor) file = openat(folder, name, O_RDONLY | O_CLOEXEC);
    return read_up_to(file, limit);
}

static GStrv job_environment(const JobTerms *terms, const Job *job)
{
    GStrv environment = g_environ_setenv(NULL, "PATH", JOB_SEARCH_PATH, TRUE);
    environment = g_environ_setenv(environment, "LC_ALL", "C", TRUE);
    environment = g_environ_setenv(environment, "TMPDIR", terms->scratch, TRUE);
    g_autofree char *probe =
        g_build_filename(terms->site, terms->code == CODE_64_BIT ? PROBE_NAME : TOOLS_NAME "/" PROBE_32_NAME, NULL);
    environment = g_environ_setenv(environment, "HEAPGRADE_PROBE", probe, TRUE);
    for (const char *const *setting = job->environment; setting != NULL && *setting != NULL; setting++) {
        g_auto(GStrv) parts = g_strsplit(*setting, "=", 2);
        environment = g_environ_setenv(environment, parts[0], parts[1], TRUE);
    }
    return environment;
}

static uint32_t append_words(GString *text, const char *const *words)
{
    uint32_t count = 0;
    for (; words[count] != NULL; count++)
        g_string_append_len(text, words[count], (gssize)strlen(words[count]) + 1);
    return count;
}

static bool send_request(const Job *job, const JobWatch *watch, GError **error)
{
    g_auto(Descriptor) input = memfd_create("input", MFD_CLOEXEC);
    size_t input_size = job->input != NULL ? g_bytes_get_size(job->input) : 0;
    if (input < 0 || watch->output < 0 || watch->errors < 0 ||
        (input_size > 0 && pwrite(input, g_bytes_get_data(job->input, NULL), input_size, 0) != (ssize_t)input_size))
        return fail_errno(error, "cannot make a job's input and output");

    g_auto(GStrv) environment = job_environment(watch->terms, job);
    g_autoptr(GString) text = g_string_new(NULL);
    Request request;
    request.is_script = job->kind == JOB_SCRIPT;
    request.argument_count = append_words(text, job->argv);
    request.environment_count = append_words(text, (const char *const *)environment);
    request.cpu_seconds = (uint32_t)((watch->allowed.cpu_ms + job_paging_ms(&watch->allowed)) / 1000 + 3);
    request.file_bytes = MAX(watch->allowed.disk_bytes, watch->allowed.output_bytes) + 1;
    request.spare_processes =
        watch->allowed.tasks + (watch->terms->role == ROLE_BUILD ? BUILD_SPARE_PROCESSES : RUN_SPARE_PROCESSES);
    if (text->len >= REQUEST_MAX_TEXT || request.argument_count + request.environment_count > REQUEST_MAX_WORDS)
        return fail_machine(error, "the command for %s is too long", job->argv[0]);
    memcpy(request.text, text->str, text->len);

    int descriptors[REQUEST_MAX_FDS] = {input, watch->output, watch->errors, job->record_fd};
    size_t size = sizeof descriptors - (request.is_script ? 0 : sizeof(int));
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof descriptors)] = {0};
    struct iovec data = {.iov_base = &request, .iov_len = offsetof(Request, text) + text->len};
    struct msghdr message = {
        .msg_iov = &data, .msg_iovlen = 1, .msg_control = control, .msg_controllen = CMSG_SPACE(size)};
    struct cmsghdr *header = CMSG_FIRSTHDR(&message);
    *header = (struct cmsghdr){.cmsg_len = CMSG_LEN(size), .cmsg_level = SOL_SOCKET, .cmsg_type = SCM_RIGHTS};
    memcpy(CMSG_DATA(header), descriptors, size);
    return TEMP_FAILURE_RETRY(sendmsg(watch->server, &message, MSG_NOSIGNAL)) >= 0 ||
           fail_errno(error, "the sandbox's server has stopped");
}

/* The emulator announces a crash on the job's standard error, where it would pass for the student's words. */
static GBytes *without_crash_notice(GBytes *taken)
{
    static const char notice[] = "qemu: uncaught target signal ";
    g_autoptr(GBytes) errors = taken;
    size_t size = 0;
    const char *text = g_bytes_get_data(errors, &size);
    const char *start = size > 0 ? memmem(text, size, notice, strlen(notice)) : NULL;
    return g_bytes_new_from_bytes(errors, 0, start != NULL ? (size_t)(start - text) : size);
}

static JobOutcome *gather_outcome(int folder, const Job *job, const JobWatch *watch, GError **error)
{
    /* Only a file in the workspace is the student's to provide. */
    if (watch->exec_errno != 0 && strchr(job->argv[0], '/') == NULL) {
        fail_machine(error, "cannot run %s in the sandbox: %s", job->argv[0], g_strerror(watch->exec_errno));
        return NULL;
    }
    g_autoptr(JobOutcome) outcome = g_new0(JobOutcome, 1);
    outcome->ending = watch->ending;
    outcome->code = watch->code;
    outcome->description = watch->exec_errno != 0
                               ? g_strconcat("could not be started: ", g_strerror(watch->exec_errno), NULL)
                               : job_describe(watch->terms, watch->ending, watch->code);
    outcome->output = read_up_to(watch->output, watch->allowed.output_bytes);
    outcome->errors = read_up_to(watch->errors, watch->allowed.output_bytes);
    if (watch->terms->code == CODE_32_BIT_EMULATED && watch->ending == ENDED_BY_SIGNAL)
        outcome->errors = without_crash_notice(outcome->errors);
    if (watch->terms->role == ROLE_MEMCHECK) {
        uint64_t limit = watch->ending == ENDED_BY_BUDGET ? 0 : watch->allowed.output_bytes;
        outcome->memcheck_xml = read_named(folder, ADDRESS_XML, limit);
    }
    return g_steal_pointer(&outcome);
}

static void add_server_log(int folder, GError **error)
{
    g_autoptr(GBytes) log = read_named(folder, ADDRESS_LOG, LOG_BYTES);
    if (error == NULL || g_bytes_get_size(log) == 0)
        return;
    g_autofree char *words = g_utf8_make_valid(g_bytes_get_data(log, NULL), (gssize)g_bytes_get_size(log));
    g_autofree char *message = (*error)->message;
    (*error)->message = g_strdup_printf("%s (%s)", message, g_strstrip(words));
}

static JobOutcome *run_on_terms(int folder, const JobTerms *terms, const Job *job, GError **error)
{
    JobBudget budget = {0};
    g_auto(Descriptor) budget_file = openat(folder, ADDRESS_BUDGET, O_RDWR | O_CLOEXEC);
    if (budget_file < 0 || pread(budget_file, &budget, sizeof budget, 0) < 0) {
        fail_errno(error, "cannot read the sandbox's time budget");
        return NULL;
    }
    JobWatch watch = {.terms = terms, .allowed = job_allowance(terms, job->pace, &budget), .output = -1, .errors = -1};
    if (job_budget_is_spent(terms, job->pace, &budget)) {
        watch.ending = ENDED_BY_BUDGET;
        return gather_outcome(folder, job, &watch, error);
    }

    gint64 start = timing_start();
    g_auto(Descriptor) output = watch.output = memfd_create("output", MFD_CLOEXEC);
    g_auto(Descriptor) errors = watch.errors = memfd_create("errors", MFD_CLOEXEC);
    g_auto(Descriptor) server = watch.server = job_socket(folder, false);
    bool ran = (server >= 0 || fail_errno(error, "the sandbox's server has stopped")) &&
               job_folders_prepare(terms, error) && send_request(job, &watch, error) && job_watch(&watch, error);
    if (!ran || watch.used.disk_bytes > 0)
        job_folders_clean(terms);
    if (!ran) {
        add_server_log(folder, error);
        return NULL;
    }
    if (watch.ending == ENDED_BY_CPU_LIMIT || watch.ending == ENDED_BY_IDLE_LIMIT)
        timing_add("hang", start);
    if (job_budget_charge(terms, job->pace, watch.ending, &watch.used, &budget) &&
        pwrite(budget_file, &budget, sizeof budget, 0) != sizeof budget) {
        fail_errno(error, "cannot write the sandbox's time budget");
        return NULL;
    }
    return gather_outcome(folder, job, &watch, error);
}

JobOutcome *job_run(const char *address, const Job *job, GError **error)
{
    /* The lock makes clients take turns, so that each finds only its own job's files. */
    JobTerms terms;
    g_auto(Descriptor) folder = open(address, O_PATH | O_CLOEXEC);
    g_auto(Descriptor) file = folder >= 0 ? openat(folder, ADDRESS_TERMS, O_RDONLY | O_CLOEXEC) : -1;
    if (file < 0 || TEMP_FAILURE_RETRY(flock(file, LOCK_EX)) != 0 || read(file, &terms, sizeof terms) != sizeof terms) {
        fail_errno(error, "cannot reach the sandbox at %s", address);
        return NULL;
    }
    uint64_t kills_before = terms.role == ROLE_BUILD ? machine_memory_kills() : 0;
    JobOutcome *outcome = run_on_terms(folder, &terms, job, error);
    if (outcome != NULL && terms.role == ROLE_BUILD && !job_review_build(&terms, kills_before, outcome, error))
        g_clear_pointer(&outcome, job_outcome_free);
    /* Closing is not enough: another thread may have forked meanwhile. */
    flock(file, LOCK_UN);
    return outcome;
}

void job_outcome_free(JobOutcome *outcome)
{
    if (outcome == NULL)
        return;
    g_free(outcome->description);
    g_bytes_unref(outcome->output);
    g_bytes_unref(outcome->errors);
    g_bytes_unref(outcome->memcheck_xml);
    g_free(outcome);
}

bool job_hung(const JobOutcome *outcome)
{
    return outcome->ending != ENDED_BY_EXIT && outcome->ending != ENDED_BY_SIGNAL;
}
