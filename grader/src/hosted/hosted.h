/* Owns what heapgrade does inside a hosted grader: how the service hands over a submission, and the form in which it
 * wants the result. It only translates; ship/ writes the bundles. */
#ifndef HEAPGRADE_HOSTED_HOSTED_H
#define HEAPGRADE_HOSTED_HOSTED_H

#include "assignment/assignment.h"

typedef struct {
    const char *name;
    /* Optional: what the service says of the submission at `path`, as Submission.origin; may return NULL. */
    json_t *(*origin)(const char *path);
    /* May change `result`. */
    char *(*render)(json_t *result);
} Service;

const Service *service_find(const char *name, GError **error);
/* The one submission at `path`, whose name and container the service has lost. */
Submission *service_submission(const Service *service, const char *path);
char *service_render(const Service *service, const json_t *result);

json_t *gradescope_origin(const char *path);
char *gradescope_render(json_t *result);

/* The lab's problems: [{"name", "description", "max_score"}]. */
json_t *autolab_problems(const Assignment *assignment);
char *autolab_render(json_t *result);

#endif
