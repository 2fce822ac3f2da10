/* Decides whose a submission is. Evidence is ranked: the course system's own id, a student number, a login, and last
 * a name. Weaker evidence never adds to or overrides stronger, and what is ambiguous belongs to nobody. */
#ifndef HEAPGRADE_ROSTER_OWNERS_H
#define HEAPGRADE_ROSTER_OWNERS_H

#include "results/origin.h"
#include "roster/class_names.h"

typedef enum {
    EVIDENCE_NONE,
    EVIDENCE_NAME,
    EVIDENCE_LOGIN,
    EVIDENCE_NUMBER,
    EVIDENCE_ACCOUNT
} Evidence;

typedef struct {
    GPtrArray *students;   /* whoever handed it in comes first; empty if nobody is sure */
    GPtrArray *candidates; /* with no students: who it may be */
    Evidence evidence;
    char *remark;         /* why nobody is sure, or else what a person should check; may be NULL */
    bool is_team;         /* the students are a whole team, so no list adds to them */
    bool is_group_upload; /* the next three are as in Summary */
    bool hides_teammates;
    char *copy_of_team;
    bool is_foreign; /* the roster would know this account, were it a student's */
} Owners;

Owners *owners_new(void);
void owners_free(Owners *owners);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Owners, owners_free)

/* `origin` may be NULL. */
Owners *owners_of_submission(const ClassNames *names, const char *submission, const Origin *origin);

/* The steps of that, in file_names.c. */
Owners *owners_of_file(const ClassNames *names, const char *file_name);
Owners *owners_of_repository(const ClassNames *names, const char *repository);

/* Makes it the work of `students` if they are one student or one listed team; otherwise they are its candidates. */
void owners_choose(Owners *owners, const GPtrArray *students, Evidence evidence);
/* The same for teams: it is the work of the one team, or the members of several are its candidates. */
void owners_choose_team(Owners *owners, const GPtrArray *teams);
/* Makes its students mere candidates. It takes over `why`. */
void owners_doubt(Owners *owners, char *why);

#endif
