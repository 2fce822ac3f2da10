/* A summary: a result without its evidence, and with the students whose work it is. A whole class of them fits in
 * memory. */
#ifndef HEAPGRADE_RESULTS_SUMMARY_H
#define HEAPGRADE_RESULTS_SUMMARY_H

#include "results/mark.h"
#include "results/result.h"

/* One of those whose work a submission is. */
typedef struct {
    char *key; /* the form in which ids are compared */
    char *id;
    char *name;      /* or NULL */
    bool is_claimed; /* only the team file that the students wrote names them */
    bool is_unknown; /* there is a roster, and they are not on it */
} TeamMember;
DECLARE_RECORD(TeamMember, team_member_type)

/* "Ann Example (a01)" */
char *person_text(const char *name, const char *id);
/* "Ann Example (a01); Bo Example (a02)" */
char *members_text(const GPtrArray *members);

/* Something that the course staff should know. Notices of one kind are listed together, under that heading. */
typedef struct {
    char *kind;
    char *message;
    char *page; /* the report of the submission that it is about, or NULL */
} Notice;
void notices_add(GPtrArray *notices, const char *kind, const char *format, ...) G_GNUC_PRINTF(3, 4);

typedef enum {
    SHORTFALL_FAIL,
    SHORTFALL_SKIP,
    SHORTFALL_PENDING,
    SHORTFALL_ERROR,
    SHORTFALL_MARKED
} ShortfallKind;

/* A check that did not simply pass. */
typedef struct {
    char *item;
    ShortfallKind status;
    double lost;
    char *first_error; /* the compiler's, where the code does not build */
} Shortfall;

typedef struct {
    char *item;
    Metric *metric;
} Measurement;

typedef struct {
    char *name;
    double score;
    double max_score;
    bool unfinished;
} ExerciseScore;

typedef struct {
    char *submission; /* NULL for a student who has marks and handed in nothing */
    ResultStatus status;
    char *cause;
    double score;
    double max_score;
    double pending_score;
    bool unfinished;
    bool is_unread; /* what was handed in could not be read whole */
    bool badly_packed;
    gint64 days_late;
    Origin *origin;
    Toolchain *toolchain;
    GPtrArray *exercises;   /* ExerciseScore */
    GPtrArray *adjustments; /* Adjustment */
    GPtrArray *flags;       /* Flag */
    GPtrArray *unpassed;    /* Shortfall */
    GPtrArray *metrics;     /* Measurement, of the checks that passed */

    /* Not from the result. */
    GPtrArray *members;    /* TeamMember; the first handed it in */
    char *who;             /* the members, as text */
    GPtrArray *candidates; /* TeamMember: those who may own a submission that is unknown */
    bool is_by_name;       /* only a name says whose it is */
    bool is_group_upload;  /* the course system says that a group handed it in */
    bool hides_teammates;  /* it seems to be a group's, and no list says who else is in the group */
    char *copy_of_team;    /* the team, if the download has a copy of this work for each member; or NULL */
    bool is_gone;          /* it is no longer where it was graded from */
    bool is_untimed;       /* there is a deadline, and nothing says when this came */
    GPtrArray *marks;      /* Mark */
    GPtrArray *notices;    /* Notice: worth telling if this submission counts */
    gint64 time;           /* when it was handed in (Unix time), or 0 */
    char *page;            /* the student's report, from the top of the results folder; or NULL */
    char *digest;          /* of the files that were graded */
} Summary;
DECLARE_RECORD(Summary, summary_type)

Summary *summary_new(const Result *result);
/* Is there a score that may go into a gradebook? False for NULL. */
bool summary_has_score(const Summary *summary);
/* The exercise's score, or NULL if there is none to show. Takes a NULL summary too. */
const ExerciseScore *summary_exercise(const Summary *summary, const char *name);

#endif
