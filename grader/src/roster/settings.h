/* The course settings: the assignment's defaults, and the instructor's changes to them. */
#ifndef HEAPGRADE_ROSTER_SETTINGS_H
#define HEAPGRADE_ROSTER_SETTINGS_H

#include "assignment/saved_file.h"
#include "common/limits.h"
#include "lms/typed.h"
#include "score/policy.h"

typedef struct {
    char *key;     /* of the student who is meant, once the roster has been read */
    char *student; /* as it was typed */
    char *place;   /* "FILE:LINE" */
    gint64 days;
    gint64 until; /* a new deadline in Unix time, or 0 */
} Extension;

/* A submission that counts for nobody. */
typedef struct {
    char *submission;
    char *place;
} Ignored;

typedef struct {
    Policy policy;
    Limits limits;
    bool has_seed;
    uint64_t seed;
    GTimeZone *zone;     /* NULL if neither time_zone nor the deadline gives one */
    GDateTime *deadline; /* or NULL */
    uint32_t grace_minutes;
    GPtrArray *extensions; /* Extension */
    GPtrArray *weights;    /* Weight */
    GPtrArray *ignored;    /* Ignored */
    uint32_t word_size;    /* 32 or 64 to grade in that size alone, or 0 */
    char *code_page;       /* of students' names and files that are not Unicode, or NULL */
    bool similarity;
    char *starter; /* a further folder of code that students were given, or NULL */
} Settings;

/* With no file, the defaults. */
Settings *settings_parse(const Assignment *assignment, const SavedFile *file, GError **error);
void settings_free(Settings *settings);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Settings, settings_free)

/* A commented settings file that holds the assignment's defaults. */
char *settings_template(const Assignment *assignment, GError **error);
/* "EXERCISE" or "EXERCISE/CHECK" as the assignment spells it, or NULL. */
char *item_spelling(const Assignment *assignment, const char *typed);

#endif
