/* Reads and writes what an allocator prints. Reading forgives stray text and
 * rewording, so that behaviour can be judged apart from them; writing is exact. */
#ifndef CS2106_PRINTOUT_H
#define CS2106_PRINTOUT_H

#include "heap.h"

enum {
    NOT_PRINTED = INT32_MIN
};

/* What printHeapMetaInfo shows. */
typedef struct {
    int64_t total_size;
    int64_t start;
    int top_level; /* buddy lists only; -1 if there is no level */
    GArray *parts; /* of Part, as printed: buddy lists show only the free ones */
} Meta;

Meta meta_read(Policy policy, const char *text);
void meta_clear(Meta *meta);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Meta, meta_clear)
char *meta_write(Policy policy, const Meta *meta);
/* Only the partitions, with each buddy level on one line. */
char *meta_write_lists(Policy policy, const GArray *parts, int top_level);
/* Is each buddy level in ascending order of offset? */
bool meta_is_ordered(const Meta *meta);

typedef enum {
    FIGURE_SPACE,
    FIGURE_OCCUPIED_COUNT,
    FIGURE_OCCUPIED_SIZE,
    FIGURE_HOLE_COUNT,
    FIGURE_HOLE_SIZE,
    FIGURE_FREE_COUNT,
    FIGURE_FREE_SIZE,
    FIGURE_FRAGMENTATION,
    FIGURE_KINDS
} Figure;

/* What printHeapStatistic shows. A label may be printed more than once. */
typedef struct {
    int64_t first[FIGURE_KINDS];
    int64_t last[FIGURE_KINDS];
} Statistics;

bool figure_applies(Policy policy, Figure figure);
/* The figure's line, without its indent or newline. */
char *figure_write(Figure figure, int64_t value);
Statistics statistics_read(Policy policy, const char *text);
char *statistics_write(Policy policy, const Statistics *statistics, bool space_twice);

#endif
