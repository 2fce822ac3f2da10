/* What the instructor's files say: the settings, who is in the class, and the marks that people gave. */
#ifndef HEAPGRADE_ROSTER_CLASS_RULES_H
#define HEAPGRADE_ROSTER_CLASS_RULES_H

#include "roster/roster.h"

typedef enum {
    FILES_SETTINGS,
    FILES_ROSTER,
    FILES_TEAMS,
    FILES_MARKS,
    FILES_KIND_COUNT
} FileKind;

typedef struct {
    const Assignment *assignment;
    Settings *settings;
    Roster *roster;
    GPtrArray *marks; /* Mark */
} ClassRules;

/* `files` has a list of SavedFile for each FileKind, oldest first. They must outlive the rules. */
ClassRules *class_rules_read(const Assignment *assignment, GPtrArray *const *files, GError **error);
void class_rules_free(ClassRules *rules);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ClassRules, class_rules_free)

/* Do the settings say that this submission counts for nobody? */
bool class_rules_ignore(const ClassRules *rules, const char *submission);
/* A Notice for each mark, extension and ignored name that means nobody. `keys` are those of every submission.
 * With `only_sure`, it leaves out what may be about somebody who is still working. */
GPtrArray *class_rules_loose_ends(const ClassRules *rules, GHashTable *keys, bool only_sure);

#endif
