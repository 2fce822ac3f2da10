/* What the parts of the thread check share. */
#ifndef HEAPGRADE_KIT_THREADS_PARTS_H
#define HEAPGRADE_KIT_THREADS_PARTS_H

#include "core/internal.h"
#include "heapgrade/threads.h"
#include "threads/history.h"

/* ---- judge.c ---- */

/* Why the scheduler could not control this run, or NULL if it could. A run that it could not control proves nothing. */
const char *why_not_held(const HgScript *script, const HgTrace *trace);
/* A copy of the script whose schedule begins with a MODE_*. */
HgScript *script_in_mode(const HgScript *script, uint32_t mode);

/* ---- serial.c ---- */

/* Sets the script's schedule so that whole operations run in the given order. */
void schedule_serially(HgScript *script, const size_t *order);

/* ---- smallest.c ---- */

/* The smallest trial found that still has a fault for `check`. */
Trial *smallest_failure(HgRule *rule, Trial *failing, const char *check);

/* ---- places.c ---- */

typedef struct {
    char *file; /* one of the student's */
    guint line;
    char *source; /* the line's text; may be empty */
} Place;

/* Looks up the places of these events. The table maps EVENT_PLACE to a Place, where it is in the student's code. */
GHashTable *places_of(HgRule *rule, const GPtrArray *events);
const Place *place_of(GHashTable *places, const HgEvent *event);

/* ---- story.c ---- */

/* Remarks on a data race in a run of the script. */
void remark_on_race(HgRule *rule, const HgScript *script);

/* ---- fallback.c ---- */

/* Runs the script a few times with threads that really run at once. What goes wrong is a remark. */
void fallback_stress(HgRule *rule, const HgScript *script);
void fallback_helgrind(HgRule *rule, const HgScript *script);

#endif
