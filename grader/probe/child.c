/* Turns a fresh child of the server into a job: its descriptors, its limits, and
 * the rules that keep it away from the server, which it shares a user with. */
#include "common/wire/landlock.h"
#include "probe/host.h"
#include "probe/job_filter.h"
#include "probe/server.h"

#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/sysinfo.h>

/* Loose, because the script host reserves gigabytes that it never touches. */
#define ADDRESS_SPACE_BYTES (64ULL << 30)

static Request request;
static char *words[REQUEST_MAX_WORDS + 2];

/* Puts the descriptors that came with the request at 0, 1, 2 and RECORD_FD. */
static bool receive_request(int client)
{
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(REQUEST_MAX_FDS * sizeof(int))] = {0};
    struct iovec data = {.iov_base = &request, .iov_len = sizeof request - 1};
    struct msghdr message = {
        .msg_iov = &data, .msg_iovlen = 1, .msg_control = control, .msg_controllen = sizeof control};
    if (recvmsg(client, &message, 0) <= 0 || CMSG_FIRSTHDR(&message) == NULL)
        return false;
    const struct cmsghdr *header = CMSG_FIRSTHDR(&message);
    int received[REQUEST_MAX_FDS];
    size_t size = header->cmsg_len - CMSG_LEN(0);
    memcpy(received, CMSG_DATA(header), size);

    close(SERVER_LISTENER_FD);
    close(SERVER_LIFELINE_FD);
    close(SERVER_XML_FD);
    for (int i = 0; i < (int)(size / sizeof(int)); i++) {
        if (dup2(received[i], i) < 0)
            return false;
        close(received[i]);
    }
    return true;
}

/* Returns the arguments, and makes the rest of the request's text the environment. */
static char **unpack_words(void)
{
    char *text = request.text;
    char **word = words;
    for (uint32_t i = 0; i < request.argument_count + request.environment_count; i++) {
        if (i == request.argument_count)
            environ = ++word;
        *word++ = text;
        text += strlen(text) + 1;
    }
    return words;
}

static bool lower_limit(__rlimit_resource_t resource, rlim_t value)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0)
        return false;
    if (value < limit.rlim_max)
        limit.rlim_max = value;
    limit.rlim_cur = limit.rlim_max;
    return setrlimit(resource, &limit) == 0;
}

static bool set_limits(const ServerOptions *options)
{
    /* The kernel counts all of a user's processes, so leave room for those that are not this job's. */
    struct sysinfo machine;
    if (sysinfo(&machine) != 0 || !lower_limit(RLIMIT_NPROC, machine.procs + request.spare_processes))
        return false;
    /* A core limit of 1 also keeps the machine's crash handler from being called. Valgrind and the emulator
     * would take it as leave to write a core file of their own. */
    bool writes_own_core = options->under_valgrind || options->emulation.emulator != NULL;
    return lower_limit(RLIMIT_CPU, request.cpu_seconds) && lower_limit(RLIMIT_FSIZE, request.file_bytes) &&
           lower_limit(RLIMIT_CORE, writes_own_core ? 0 : 1) &&
           (options->under_valgrind || lower_limit(RLIMIT_AS, ADDRESS_SPACE_BYTES));
}

/* Narrows the server's rules by one thing: of /proc, only the job's own part is left. */
static bool hide_other_processes(const char *site)
{
    const char *kept[] = {"/usr", "/lib",  "/lib32", "/lib64",     "/bin", "/etc",
                          "/opt", "/home", "/dev",   "/proc/self", site};
    /* A ruleset refuses to link or move a file into another folder unless it allows that in so many words. */
    uint64_t rights = LANDLOCK_READ | (landlock_version() >= 2 ? LANDLOCK_REFER : 0);
    int ruleset = landlock_new(rights);
    for (size_t i = 0; i < sizeof kept / sizeof kept[0]; i++) {
        if (ruleset < 0 || !landlock_allow(ruleset, kept[i], rights))
            return false;
    }
    return landlock_enforce(ruleset);
}

static bool confine(const ServerOptions *options)
{
    sigset_t none;
    sigemptyset(&none);
    signal(SIGCHLD, SIG_DFL);
    sigprocmask(SIG_SETMASK, &none, NULL);
    /* Dumpable again, so that the client can see the job where /proc hides others' processes. */
    return setpgid(0, 0) == 0 && prctl(PR_SET_PDEATHSIG, SIGKILL, 0, 0, 0) == 0 &&
           prctl(PR_SET_DUMPABLE, 1, 0, 0, 0) == 0 && set_limits(options) &&
           (options->landlock_site == NULL || hide_other_processes(options->landlock_site)) &&
           (!options->filtered || job_filter_load());
}

void child_run(int client, const ServerOptions *options)
{
    if (!receive_request(client) || !confine(options)) {
        server_reply(client, (Reply){.kind = REPLY_FAILED, .code = errno});
        _exit(2);
    }
    char **arguments = unpack_words();
    server_reply(client, (Reply){.kind = REPLY_STARTED});
    if (emulation_is_needed(&options->emulation, request.is_script, arguments[0])) {
        emulation_execute(&options->emulation, request.is_script, arguments);
    } else if (request.is_script) {
        close(client);
        host_run(arguments[0]);
    } else {
        execvp(arguments[0], arguments);
    }
    server_reply(client, (Reply){.kind = REPLY_NOT_EXECUTED, .code = errno});
    _exit(127);
}
