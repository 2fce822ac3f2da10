/* Finds each wanted file among a submission's entries. It chooses only where there is one answer. */
#ifndef HEAPGRADE_INTAKE_MATCH_H
#define HEAPGRADE_INTAKE_MATCH_H

#include "assignment/package_rules.h"
#include "intake/tree.h"

typedef struct {
    const WantedFile *wanted;
    const Entry *entry; /* NULL if there is none, or no way to choose */
    const Entry *rival; /* a different candidate: passed over if `entry` is set, else as good as `other` */
    const Entry *other;
    bool is_sure; /* something bore the wanted name */
} Match;

/* One Match for each of the rules' files, in their order. Opens inner archives while a required file is missing. */
GArray *match_files(const PackageRules *rules, Tree *tree);
/* Whether `path` is `wanted`, perhaps below other folders. */
bool path_ends_with(const char *path, const char *wanted);

#endif
