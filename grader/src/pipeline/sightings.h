/* Where `grade` last found each submission, and under which settings it ran. A later run learns from this what has gone
 * from its folder, and what must be graded again. */
#ifndef HEAPGRADE_PIPELINE_SIGHTINGS_H
#define HEAPGRADE_PIPELINE_SIGHTINGS_H

#include "pipeline/course.h"

typedef struct {
    char *submission;
    GPtrArray *places;   /* texts: its own path, or those of the run that it was unpacked from; escaped as in a URL */
    char *file;          /* what renaming does not change of that path, or NULL */
    GPtrArray *settings; /* texts: "KEY VALUE" for each setting on which findings depend */
    bool is_gone;        /* a later run looked there, and did not find it */
    char *renamed_to;    /* or NULL */
} Sighting;

/* The submission's name -> Sighting. A folder of an earlier release has none. */
GHashTable *sightings_load(const Course *course);
/* Records that `paths` hold these submissions, and no others. Call it before they are queued. */
bool sightings_update(const Course *course, char **paths, const GPtrArray *submissions, GError **error);
/* Adds the keys of the settings that have changed since it was graded. */
void sighting_add_changed_settings(const Sighting *sighting, const Settings *settings, GPtrArray *keys);

#endif
