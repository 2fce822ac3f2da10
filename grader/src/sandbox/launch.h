/* Starts and stops a confined server. */
#ifndef HEAPGRADE_SANDBOX_LAUNCH_H
#define HEAPGRADE_SANDBOX_LAUNCH_H

#include "common/job/job_terms.h"
#include "sandbox/sandbox.h"

typedef struct {
    GPid process; /* 0 if none */
    int lifeline; /* the server exits when this is closed, as it is however the grader ends */
} Server;

/* Fills the folder `address`, and returns without waiting for the server to be ready. */
bool server_start(Server *server, const SandboxSite *site, const JobTerms *terms, const char *address, GError **error);
bool server_is_running(Server *server);
void server_stop(Server *server);

#endif
