#include "common/job/job_watch.h"

#include "common/error.h"
#include "common/job/job_folders.h"
#include "common/job/job_processes.h"
#include "common/wire/protocol.h"

#include <errno.h>
#include <poll.h>
#include <sys/stat.h>
#include <sys/wait.h>

enum {
    RUN_TICK_MS = 20,
    BUILD_TICK_MS = 100,
    /* How long a server may take to start a job or to stop one, and the machine may stall it. */
    SERVER_PATIENCE_MS = 300000
};

static bool is_readable(int descriptor, int timeout_ms)
{
    struct pollfd watched = {.fd = descriptor, .events = POLLIN};
    return TEMP_FAILURE_RETRY(poll(&watched, 1, timeout_ms)) > 0;
}

static bool receive_reply(int server, Reply *reply, pid_t *sender, GError **error)
{
    if (!is_readable(server, SERVER_PATIENCE_MS))
        return fail_machine(error, "the sandbox's server does not answer");
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(struct ucred))] = {0};
    struct iovec data = {.iov_base = reply, .iov_len = sizeof *reply};
    struct msghdr message = {
        .msg_iov = &data, .msg_iovlen = 1, .msg_control = control, .msg_controllen = sizeof control};
    if (TEMP_FAILURE_RETRY(recvmsg(server, &message, 0)) != sizeof *reply)
        return fail_machine(error, "the sandbox's server has stopped");
    if (reply->kind == REPLY_FAILED)
        return fail_machine(error, "cannot start a job in the sandbox: %s", g_strerror(reply->code));
    /* The kernel gives the sender's id as it is outside the sandbox. */
    struct ucred credentials = {0};
    if (CMSG_FIRSTHDR(&message) != NULL)
        memcpy(&credentials, CMSG_DATA(CMSG_FIRSTHDR(&message)), sizeof credentials);
    if (sender != NULL)
        *sender = credentials.pid;
    return true;
}

static uint64_t file_size(int descriptor)
{
    struct stat status;
    return fstat(descriptor, &status) == 0 ? (uint64_t)status.st_size : 0;
}

static void measure_files(JobWatch *watch)
{
    watch->used.output_bytes = file_size(watch->output) + file_size(watch->errors);
    watch->used.disk_bytes = job_folders_size(watch->terms);
}

/* A tick counts as idle only if every thread sleeps by choice, so waiting for a busy machine is free. */
static void measure_tick(JobWatch *watch, pid_t group, uint16_t tick_ms)
{
    GroupSample sample = process_group_sample(group);
    JobUsage *used = &watch->used;
    if (!sample.runnable && !sample.stalled)
        used->idle_ms += tick_ms;
    watch->stalled_ms = !sample.runnable && sample.stalled ? watch->stalled_ms + tick_ms : 0;
    used->cpu_ms = MAX(used->cpu_ms, sample.cpu_ms);
    used->memory_kb = MAX(used->memory_kb, sample.memory_kb);
    used->tasks = sample.tasks;
    measure_files(watch);
}

/* A job that ends between two ticks is held to the same limits as one that is seen. */
static bool settle(JobWatch *watch, const Reply *end, GError **error)
{
    JobUsage *used = &watch->used;
    used->cpu_ms = MAX(used->cpu_ms, end->cpu_ms);
    measure_files(watch);
    if (watch->ending != ENDED_BY_EXIT)
        return true;
    used->memory_kb = MAX(used->memory_kb, end->peak_memory_kb);
    used->tasks = end->processes;
    watch->ending = job_limit_passed(used, &watch->allowed);
    if (watch->ending != ENDED_BY_EXIT)
        return true;

    if (!WIFSIGNALED(end->code)) {
        watch->code = WEXITSTATUS(end->code);
    } else if (WTERMSIG(end->code) == SIGKILL) {
        return fail_machine(error, "a job was killed from outside the sandbox; the machine may be out of memory");
    } else if (WTERMSIG(end->code) == SIGXFSZ) {
        watch->ending = ENDED_BY_DISK_LIMIT;
    } else {
        watch->ending = ENDED_BY_SIGNAL;
        watch->code = WTERMSIG(end->code);
    }
    return true;
}

bool job_watch(JobWatch *watch, GError **error)
{
    Reply reply = {0};
    pid_t group = 0;
    if (!receive_reply(watch->server, &reply, &group, error))
        return false;
    if (reply.kind != REPLY_STARTED || group <= 0)
        return fail_machine(error, "a job ended before the sandbox had set it up");

    uint16_t tick_ms = watch->terms->role == ROLE_BUILD ? BUILD_TICK_MS : RUN_TICK_MS;
    watch->ending = ENDED_BY_EXIT;
    while (reply.kind != REPLY_ENDED) {
        while (watch->ending == ENDED_BY_EXIT && !is_readable(watch->server, tick_ms)) {
            measure_tick(watch, group, tick_ms);
            if (watch->stalled_ms > SERVER_PATIENCE_MS)
                return fail_machine(error, "a job has waited for minutes on the disk or the kernel");
            watch->ending = job_limit_passed(&watch->used, &watch->allowed);
        }
        if (watch->ending != ENDED_BY_EXIT)
            shutdown(watch->server, SHUT_WR);
        if (!receive_reply(watch->server, &reply, NULL, error)) {
            /* With the server gone, nothing else would end what the job has started. */
            kill(-group, SIGKILL);
            return false;
        }
        if (reply.kind == REPLY_NOT_EXECUTED)
            watch->exec_errno = reply.code;
    }
    return settle(watch, &reply, error);
}
