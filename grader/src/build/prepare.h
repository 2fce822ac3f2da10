/* Builds what is the same for every student of an assignment: its tools and its suite. Both are trusted. */
#ifndef HEAPGRADE_BUILD_PREPARE_H
#define HEAPGRADE_BUILD_PREPARE_H

#include "build/suite_program.h"

typedef struct {
    uint32_t word_size;
    char *probe_32;   /* the program, or NULL in 64 bits */
    char *tools;      /* the folder that build steps see as $TOOLS */
    char *suite;      /* the program, or NULL if the assignment has no suite */
    GPtrArray *rules; /* SuiteRule */
    char *digest;     /* of everything but the submission, the seed and the limits that findings depend on */
} Prepared;

/* The tools are for one word size. The suite is the same for both. */
Prepared *prepare_assignment(const Assignment *assignment, uint32_t word_size, GError **error);
void prepared_free(Prepared *prepared);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Prepared, prepared_free)

/* The suite's test for a check, or NULL. */
const SuiteRule *prepared_rule(const Prepared *prepared, const Exercise *exercise, const Check *check);

#endif
