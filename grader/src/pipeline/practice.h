/* What a student runs on their own work: the checks that they may see, and a reproducer. Both print their report. */
#ifndef HEAPGRADE_PIPELINE_PRACTICE_H
#define HEAPGRADE_PIPELINE_PRACTICE_H

#include "assignment/assignment.h"

typedef struct {
    const Assignment *assignment;
    const char *path;     /* an archive, a source file or a working folder */
    const Exercise *only; /* or NULL, as are the next two */
    const char *save;     /* a folder for the report and the reproducers */
    const char *junit;
    guint jobs;
    bool json;
    bool verbose;
    bool no_sandbox;
} Practice;

bool practice_check(const Practice *practice, bool *fails, GError **error);
/* `reproducer` is a path, or "-" for standard input. `check` may be NULL. */
bool practice_replay(const Practice *practice, const char *reproducer, const char *check, bool *fails, GError **error);

#endif
