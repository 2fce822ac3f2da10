/* The form of a submission, as package.rules states it; docs/packaging.md explains each keyword. */
#ifndef HEAPGRADE_ASSIGNMENT_PACKAGE_RULES_H
#define HEAPGRADE_ASSIGNMENT_PACKAGE_RULES_H

#include <glib.h>
#include <stdbool.h>

typedef enum {
    CONTAINER_ZIP,
    CONTAINER_FILES,
    CONTAINER_FOLDER
} Container;

typedef enum {
    NEED_REQUIRED,
    NEED_OPTIONAL,
    NEED_ACCEPTED /* not handed in, but graded when it is there */
} Need;

typedef struct WantedFile {
    char *path;
    Need need;
    const struct WantedFile *leader; /* the first file of its part, or NULL if it is that file */
    char *line_pattern;              /* what each line that is not blank must match, or NULL */
    guint least_lines;
    guint most_lines;
    char *hint;
} WantedFile;

typedef struct {
    Container container;
    char *name_pattern;
    char *example;
    bool extras_forbidden;
    GPtrArray *files;    /* WantedFile */
    GPtrArray *given;    /* base names of files that the course supplies */
    GHashTable *foreign; /* a base name that marks another assignment -> what to say */
} PackageRules;

PackageRules *package_rules_load(const char *path, GError **error);
void package_rules_free(PackageRules *rules);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PackageRules, package_rules_free)
/* Whether a wanted file, in any letter case, or a given file has this name. */
bool package_rules_know(const PackageRules *rules, const char *base_name);
/* `origin` names the text in messages. */
PackageRules *package_rules_parse(const char *text, const char *origin, GError **error);
/* The source file, if the assignment requires exactly one; else NULL. */
const WantedFile *package_rules_sole_source(const PackageRules *rules);
/* Patterns are POSIX extended expressions, so that bash reads them alike. */
bool rule_matches(const char *pattern, const char *text);

#endif
