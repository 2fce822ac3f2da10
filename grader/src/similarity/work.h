/* A submission, as the comparison sees it. */
#ifndef HEAPGRADE_SIMILARITY_WORK_H
#define HEAPGRADE_SIMILARITY_WORK_H

#include "results/summary.h"

typedef struct {
    char *who;
    char *folder;       /* of its files */
    GPtrArray *members; /* TeamMember */
    char *group;        /* the course system's, if it made a copy of the work for each member; or NULL */
    bool is_earlier;    /* from an earlier year: compared with this year's work only */
} Work;
DECLARE_RECORD(Work, work_type)

/* Unless the course system says so, each must name an author of the other. A claim by one side alone could be a
 * copier's cover. */
bool works_are_of_one_team(const Work *one, const Work *other);

#endif
