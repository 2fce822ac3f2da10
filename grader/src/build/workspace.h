/* One exercise's files in a sandbox, under their base names, and the build steps that have been run on them. */
#ifndef HEAPGRADE_BUILD_WORKSPACE_H
#define HEAPGRADE_BUILD_WORKSPACE_H

#include "assignment/assignment.h"
#include "sandbox/sandbox.h"

typedef struct Workspace Workspace;

typedef struct {
    const BuildStep *step;
    char *failure; /* NULL if it succeeded; else completes "the build ..." */
    char *log;
} StepOutcome;

Workspace *workspace_open(SandboxSite *site, GError **error);
void workspace_close(Workspace *workspace);
Sandbox *workspace_sandbox(const Workspace *workspace);

/* Of the files that the exercise takes from `files` (path -> GBytes). */
char *workspace_digest(const Exercise *exercise, GHashTable *files);
/* Starts on an exercise. What was built is kept if the exercise and its files are the same as before. */
bool workspace_load(Workspace *workspace, const Assignment *assignment, const Exercise *exercise, GHashTable *files,
                    GError **error);
/* NULL if there is no such file. */
GBytes *workspace_read(const Workspace *workspace, const char *name);

/* Runs the named steps (with no names, all) and what they need, once each. Appends their StepOutcomes, in
 * order, up to the first that failed. Returns false only for a fault of the machine. */
bool workspace_build(Workspace *workspace, Strings names, GPtrArray *outcomes, GError **error);
/* The log of the first step that has failed, or NULL. */
const char *workspace_first_failure(const Workspace *workspace);

#endif
