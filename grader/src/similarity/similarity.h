/* Finds submissions that share rare code or wording. It is evidence for a person, and changes no score.
 *
 * Each submission is read as statements and words (source.h), and what was given is marked (given.h). An index of
 * fingerprints weighs the rest by how rare it is, and names each submission's nearest neighbours (index.h). Only those
 * are compared in full (runs.h) and judged (pair.h). */
#ifndef HEAPGRADE_SIMILARITY_SIMILARITY_H
#define HEAPGRADE_SIMILARITY_SIMILARITY_H

#include "assignment/assignment.h"
#include "similarity/work.h"

/* The lines of one statement or word, on each side of a pair. */
typedef struct {
    guint from[2];
    guint to[2];
    bool counts; /* false if it was given, or most of the class has it */
} MatchingLines;

typedef struct {
    char *files[2];
    GArray *lines; /* MatchingLines, in order; at least one */
    bool is_code;  /* otherwise a comment or a message */
} Passage;

typedef struct {
    const Work *works[2];
    int percents[2];     /* how much of each side's own code the other has, with rare code counting most */
    int percent;         /* the higher of the two, so that padding a copy does not lower it */
    double weight;       /* how much they share, which orders pairs of one percentage */
    GPtrArray *reasons;  /* sentences that say why it is listed */
    GPtrArray *passages; /* Passage */
} SimilarPair;

typedef struct {
    GPtrArray *works;
    GPtrArray *pairs; /* SimilarPair, the most alike first */
    GPtrArray *notes; /* sentences about what could not be compared */
} Comparison;

/* `works` are Work, and `starter` is a folder or NULL. */
Comparison *comparison_new(const Assignment *assignment, const char *starter, GPtrArray *works);
void comparison_free(Comparison *comparison);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Comparison, comparison_free)

/* The first and last line of a passage on one side. */
static inline guint passage_from(const Passage *passage, guint side)
{
    return g_array_index(passage->lines, MatchingLines, 0).from[side];
}

static inline guint passage_to(const Passage *passage, guint side)
{
    return g_array_index(passage->lines, MatchingLines, passage->lines->len - 1).to[side];
}

#endif
