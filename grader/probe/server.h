/* The probe's server, and the child that it forks for each job. */
#ifndef HEAPGRADE_PROBE_SERVER_H
#define HEAPGRADE_PROBE_SERVER_H

#include "common/wire/protocol.h"
#include "probe/emulation.h"

#include <stdbool.h>

typedef struct {
    bool filtered;       /* seccomp is in force, so jobs add their own rules to it */
    bool under_valgrind; /* which has its own needs for address space and core files */
    /* Set where the server can read all of /proc and jobs must not: the folder that holds their files. */
    const char *landlock_site;
    Emulation emulation;
} ServerOptions;

/* Serves jobs, one at a time, until the grader goes. */
_Noreturn void server_run(const ServerOptions *options);
/* Reports a failure of the server itself, with the text of errno, and exits. */
_Noreturn void server_die(const char *action);
void server_reply(int client, Reply reply);

/* Reads the client's request, confines this process, and becomes the job. */
_Noreturn void child_run(int client, const ServerOptions *options);

#endif
