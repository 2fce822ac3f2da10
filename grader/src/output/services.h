/* The forms in which hosted graders want a result. authoring/ writes the bundles that they run. */
#ifndef HEAPGRADE_OUTPUT_SERVICES_H
#define HEAPGRADE_OUTPUT_SERVICES_H

#include "assignment/assignment.h"
#include "intake/intake.h"
#include "results/result.h"

typedef struct {
    const char *name;
    /* Optional: what the service says of the submission at `path`; may return NULL. */
    Origin *(*origin)(const char *path);
    /* May change `result`. */
    char *(*render)(Result *result);
} Service;

const Service *service_find(const char *name, GError **error);
/* The one submission at `path`, whose name and container the service has lost. */
Submission *service_submission(const Service *service, const char *path);
char *service_render(const Service *service, const Result *result);
/* A line that tells the student what still waits for a person, or "". */
char *service_waiting_text(const Result *result);

char *gradescope_render(Result *result);

/* The lab's problems: [{"name", "description", "max_score"}]. */
json_t *autolab_problems(const Assignment *assignment);
char *autolab_render(Result *result);

#endif
