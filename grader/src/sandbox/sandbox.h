/* Owns the places where compilers and student code run. Each worker keeps one
 * sandbox for a whole run and empties it between exercises. A sandbox is a
 * workspace and up to three confined servers, one for each role; a server runs
 * every job in a fresh, limited child (see job.h). */
#ifndef HEAPGRADE_SANDBOX_SANDBOX_H
#define HEAPGRADE_SANDBOX_SANDBOX_H

#include "common/job/job.h"
#include "common/limits.h"

#include <glib.h>
#include <stdbool.h>

typedef enum {
    SANDBOX_NAMESPACES, /* bubblewrap and seccomp */
    SANDBOX_LANDLOCK,   /* Landlock, seccomp and, for root, an unprivileged user */
    SANDBOX_NONE        /* limits only */
} SandboxLevel;

/* In the folder of tools: further places that jobs may read, one on each line. */
#define SANDBOX_PATHS_FILE "toolchain-paths"

/* What the sandboxes of one run share: the level, the limits and a scratch folder. */
typedef struct SandboxSite SandboxSite;
typedef struct Sandbox Sandbox;

/* Picks the strongest level that works here (HEAPGRADE_SANDBOX=namespaces or landlock insists on one),
 * and fails if none does, unless `no_sandbox`. Jobs can read `tools_folder`, as it is now (NULL for
 * none), at sandbox_site_tools().
 * Call it from the main thread before any other starts: from then on, SIGINT, SIGTERM and SIGHUP end
 * every child, remove the scratch folder and end the process. */
SandboxSite *sandbox_site_open(const char *tools_folder, const Limits *limits, bool no_sandbox, GError **error);
void sandbox_site_close(SandboxSite *site);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SandboxSite, sandbox_site_close)

/* Has the servers that start from now on load the C++ library, which then costs a C++ module nothing.
 * It makes each job of a C module slower. */
void sandbox_site_expect_cxx(SandboxSite *site);

/* Makes the site run 32-bit student code, with the 32-bit probe at this path. The kernel runs it if it can, and
 * qemu-i386 otherwise; HEAPGRADE_32BIT=native or qemu insists on one. Call it while the site has no sandbox. */
bool sandbox_site_use_32_bits(SandboxSite *site, const char *probe, GError **error);
bool sandbox_site_emulates(const SandboxSite *site);

/* Would this level work here? Call it while the site has no sandbox. */
bool sandbox_site_try_level(const SandboxSite *site, SandboxLevel level, GError **error);

SandboxLevel sandbox_site_level(const SandboxSite *site);
const char *sandbox_level_name(SandboxLevel level);
const char *sandbox_site_tools(const SandboxSite *site);
/* A folder for the grader's own temporary files, which no job can see and which goes with the site. */
const char *sandbox_site_scratch(const SandboxSite *site);

/* The program that a job gets by this name, or NULL. Jobs have a fixed PATH, not the grader's. */
char *sandbox_find_program(const char *name);

/* Thread-safe. A sandbox is then used by one thread at a time. */
Sandbox *sandbox_open(SandboxSite *site, GError **error);
void sandbox_close(Sandbox *sandbox);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Sandbox, sandbox_close)

/* The workspace's path, which is the same for the grader and for jobs. */
const char *sandbox_workspace(const Sandbox *sandbox);
/* Empties the workspace and starts a new exercise's time budget. */
bool sandbox_reset(Sandbox *sandbox, GError **error);
/* Starts a new time budget, and keeps the workspace. */
void sandbox_renew_budget(Sandbox *sandbox);
/* Puts a file, by its plain name, into the workspace. */
bool sandbox_put(Sandbox *sandbox, const char *name, GBytes *contents, GError **error);
/* The address that job_run takes, in this process or another of the same user. Starts the server on
 * first use, without waiting for it to be ready. */
const char *sandbox_address(Sandbox *sandbox, SandboxRole role, GError **error);

#endif
