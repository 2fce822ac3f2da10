/* What the instructor's files say: the settings, who is in the class, and the marks that people gave. */
#ifndef HEAPGRADE_ROSTER_CLASS_RULES_H
#define HEAPGRADE_ROSTER_CLASS_RULES_H

#include "lms/upload.h"
#include "roster/identities.h"

typedef enum {
    FILES_SETTINGS,
    FILES_ROSTER,
    FILES_TEAMS,
    FILES_MARKS,
    FILES_IDENTITIES,
    FILES_KIND_COUNT
} FileKind;

typedef struct {
    const Assignment *assignment;
    Settings *settings;
    Roster *roster;
    GPtrArray *marks;       /* Mark */
    GPtrArray *identities;  /* Identity, oldest file first */
    GHashTable *extensions; /* a student's key -> Extension */
    GHashTable *ignored;    /* the set of the keys of the submissions that the settings ignore */
    ClassNames *names;      /* the caller sets it, before asking whose a submission is */
} ClassRules;

/* `files` has a list of SavedFile for each FileKind, oldest first. They must outlive the rules. */
ClassRules *class_rules_read(const Assignment *assignment, GPtrArray *const *files, GError **error);
void class_rules_free(ClassRules *rules);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ClassRules, class_rules_free)

/* What helps to read the names in a download. */
UploadHints class_rules_upload_hints(const ClassRules *rules);
/* Do the settings say that this submission counts for nobody? */
bool class_rules_ignore(const ClassRules *rules, const char *submission);
/* A Notice for each mark, extension, identity and ignored name that means nobody. `keys` are those of every submission.
 * With `only_sure`, it leaves out what may be about somebody who is still working. */
GPtrArray *class_rules_loose_ends(const ClassRules *rules, GHashTable *keys, bool only_sure);

#endif
