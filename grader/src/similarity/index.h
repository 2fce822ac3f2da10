/* Knows who has each fingerprint. From that it weighs every unit by how rare it is, and finds each submission's
 * nearest neighbours without comparing every pair. */
#ifndef HEAPGRADE_SIMILARITY_INDEX_H
#define HEAPGRADE_SIMILARITY_INDEX_H

#include "similarity/fingerprints.h"
#include "similarity/given.h"
#include "similarity/work.h"

enum {
    /* A fingerprint that one submission repeats more often than this is padding. */
    MOST_REPEATS = 8
};

typedef struct {
    const Work *work;
    Source *source;
    /* Those that somebody else has too. Each `hash` is replaced by its place in the index's `postings`. */
    GArray *fingerprints[KINDS];
    double code_weight;  /* its statements' sizes times their weights */
    guint common_tokens; /* in statements that were not given, and that most of the class has */
    guint team;
} Entry;

typedef struct {
    GPtrArray *entries; /* Entry, with teammates next to each other */
    guint teams;        /* teammates count as one holder of whatever they have */
    guint teams_this_year;
    GArray *postings;
    GArray *holders;
    GHashTable *word_holders;
    guint *scratch; /* a number for each posting, for whoever compares a pair; all 0 between uses */
} Index;

/* Reads each Work. */
Index *index_new(const GPtrArray *works, const Given *given);
void index_free(Index *index);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Index, index_free)

/* The places in `entries` of the few that share the most rare code, and the most rare words, with the one at `place`.
 * Its teammates are never among them. */
GArray *index_neighbours(const Index *index, guint place);
guint index_holders_of_word(const Index *index, const Unit *word);

#endif
