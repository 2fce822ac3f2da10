/* Finds submissions that share code. It is evidence for a person, and changes no score. */
#ifndef HEAPGRADE_SIMILARITY_SIMILARITY_H
#define HEAPGRADE_SIMILARITY_SIMILARITY_H

#include "results/summary.h"
#include "store/store.h"

/* Lines of a file. */
typedef struct {
    char *file;
    gint64 from;
    gint64 to;
} Passage;

typedef struct {
    gint64 index;        /* among the summaries */
    gint64 percent;      /* the share of its own code that the other side has */
    GPtrArray *passages; /* Passage, each matching the other side's of the same index */
    const Summary *summary;
    char *folder; /* of its sources */
} PairSide;

typedef struct {
    gint64 percent;
    gint64 tokens;
    GPtrArray *sides; /* two PairSide */
} SimilarPair;

/* SimilarPair, the most alike first. `starter` may be NULL. */
GPtrArray *similarity_pairs(const Store *store, const Assignment *assignment, const char *starter,
                            const GPtrArray *summaries, GError **error);
/* The folder that JPlag reads: submissions/NAME/ for each, and base/ for the starter. */
bool similarity_export(const Store *store, const Assignment *assignment, const GPtrArray *summaries, const char *folder,
                       GError **error);

#endif
