/* Variants of the reference solution: the wrong and right ones that an assignment ships, and mechanical mutants. */
#ifndef HEAPGRADE_AUTHORING_VARIANT_H
#define HEAPGRADE_AUTHORING_VARIANT_H

#include "assignment/assignment.h"

typedef enum {
    VARIANT_FAULT,
    VARIANT_ALTERNATIVE,
    VARIANT_MUTANT
} VariantKind;

typedef struct {
    VariantKind kind;
    char *name;
    GHashTable *files;    /* path -> GBytes */
    GPtrArray *exercises; /* those whose files differ from the reference's */
    GStrv caught_by;      /* checks that must fail; may be NULL, as may `keeps` */
    GStrv keeps;
} Variant;

/* Takes over `files`. */
Variant *variant_new(VariantKind kind, const char *name, const Assignment *assignment, GHashTable *reference,
                     GHashTable *files);
void variant_free(void *pointer);

/* A table for a solution's files, empty or starting as a copy. */
GHashTable *solution_new(GHashTable *like);
GHashTable *solution_read(const Assignment *assignment, const char *folder, GError **error);

/* Adds those of faults/ and alternatives/ whose names match `match`, which may be NULL. */
bool variants_load(const Assignment *assignment, GHashTable *reference, const char *match, const char *scratch,
                   GPtrArray *variants, GError **error);
/* Adds a mutant for each small change to the reference's solution regions. */
void mutants_make(const Assignment *assignment, GHashTable *reference, GPtrArray *variants);

#endif
