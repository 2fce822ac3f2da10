/* The server's loop: one child for each connection, and nothing left of it afterwards. */
#include "probe/server.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

void server_die(const char *action)
{
    const char *parts[] = {"heapgrade-probe: ", action, ": ", strerror(errno), "\n"};
    for (size_t i = 0; i < sizeof parts / sizeof parts[0]; i++) {
        if (write(STDERR_FILENO, parts[i], strlen(parts[i])) < 0)
            break;
    }
    _exit(2);
}

void server_reply(int client, Reply reply)
{
    /* A client that has gone needs no answer. */
    (void)sendto(client, &reply, sizeof reply, MSG_NOSIGNAL, NULL, 0);
}

static void interrupt_wait(int number)
{
    (void)number;
}

static bool has_ended(pid_t child)
{
    siginfo_t info = {0};
    return waitid(P_PID, (id_t)child, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
}

/* Returns when the job's first process has ended, the client wants it stopped, or the grader has gone. */
static void await_job(pid_t child, int client)
{
    struct pollfd watched[] = {{.fd = client, .events = POLLRDHUP}, {.fd = SERVER_LIFELINE_FD, .events = POLLIN}};
    sigset_t unblocked;
    sigemptyset(&unblocked);
    while (ppoll(watched, 2, NULL, &unblocked) < 0 && errno == EINTR && !has_ended(child))
        continue;
}

static uint32_t milliseconds(struct timeval time)
{
    return (uint32_t)(time.tv_sec * 1000 + time.tv_usec / 1000);
}

/* No process can leave the job's group, and its orphans become the server's children. */
static Reply end_job(pid_t child)
{
    Reply reply = {.kind = REPLY_ENDED};
    kill(-child, SIGKILL);
    int status = 0;
    struct rusage usage;
    for (pid_t ended; (ended = wait4(-child, &status, __WALL, &usage)) > 0;) {
        if (ended == child)
            reply.code = status;
        reply.processes++;
        reply.cpu_ms += milliseconds(usage.ru_utime) + milliseconds(usage.ru_stime);
        if ((uint64_t)usage.ru_maxrss > reply.peak_memory_kb)
            reply.peak_memory_kb = (uint64_t)usage.ru_maxrss;
    }
    return reply;
}

static void serve(int client, const ServerOptions *options)
{
    if (options->under_valgrind && (ftruncate(SERVER_XML_FD, 0) != 0 || ftruncate(STDERR_FILENO, 0) != 0))
        server_die("cannot empty valgrind's report");
    pid_t child = fork();
    if (child == 0)
        child_run(client, options);
    if (child < 0) {
        server_reply(client, (Reply){.kind = REPLY_FAILED, .code = errno});
        return;
    }
    /* The child does this too: whichever runs first, the group exists before it is used. */
    setpgid(child, child);
    await_job(child, client);
    server_reply(client, end_job(child));
}

void server_run(const ServerOptions *options)
{
    sigset_t blocked;
    sigemptyset(&blocked);
    sigaddset(&blocked, SIGCHLD);
    sigprocmask(SIG_SETMASK, &blocked, NULL);
    sigaction(SIGCHLD, &(struct sigaction){.sa_handler = interrupt_wait, .sa_flags = SA_NOCLDSTOP}, NULL);

    for (;;) {
        struct pollfd watched[] = {{.fd = SERVER_LISTENER_FD, .events = POLLIN},
                                   {.fd = SERVER_LIFELINE_FD, .events = POLLIN}};
        if (poll(watched, 2, -1) < 0 && errno != EINTR)
            server_die("cannot wait for a job");
        if (watched[1].revents != 0)
            _exit(0);
        if (watched[0].revents == 0)
            continue;
        int client = accept4(SERVER_LISTENER_FD, NULL, NULL, SOCK_CLOEXEC);
        if (client < 0)
            server_die("cannot accept a job");
        serve(client, options);
        close(client);
    }
}
