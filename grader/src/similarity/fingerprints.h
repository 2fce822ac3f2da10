/* A fingerprint is a hash of a few units that follow one another. Two sources that have the same one may match there.
 */
#ifndef HEAPGRADE_SIMILARITY_FINGERPRINTS_H
#define HEAPGRADE_SIMILARITY_FINGERPRINTS_H

#include "similarity/source.h"

enum {
    WORDS_IN_A_FINGERPRINT = 4,
    STATEMENTS_IN_A_FINGERPRINT = 3,
    /* A fingerprint may step over two statements, so inserted code does not hide a copy. */
    LONGEST_STEP = 3
};

typedef struct {
    guint64 hash;
    guint32 first;                          /* the index of its first unit */
    guint8 offsets[WORDS_IN_A_FINGERPRINT]; /* of its units from the first; those that it lacks are 0 */
} Fingerprint;

/* Fingerprint, in the order of their first units. Those whose units are all given are left out. */
GArray *fingerprints_of(const Source *source, UnitKind kind, guint longest_step);

#endif
