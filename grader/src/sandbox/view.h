/* What a job can see of the machine's files: one list, which each level enforces in its own way. */
#ifndef HEAPGRADE_SANDBOX_VIEW_H
#define HEAPGRADE_SANDBOX_VIEW_H

#include "common/job/job_terms.h"
#include "sandbox/sandbox.h"

/* Adds bubblewrap's options for the view to a command. */
void view_add_mounts(GStrvBuilder *command, const SandboxSite *site, const JobTerms *terms);
/* A Landlock ruleset for the view, or -1. */
int view_ruleset(const SandboxSite *site, const JobTerms *terms, GError **error);

#endif
