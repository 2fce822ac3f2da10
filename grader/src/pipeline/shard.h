/* One of N equal slices of a class, for any batch system to hand to a machine. */
#ifndef HEAPGRADE_PIPELINE_SHARD_H
#define HEAPGRADE_PIPELINE_SHARD_H

#include <glib.h>
#include <stdbool.h>

typedef struct {
    guint number; /* from 1 */
    guint count;
} Shard;

/* Reads "I/N". */
bool shard_parse(const char *text, Shard *shard, GError **error);
/* Drops the submissions of the other shards. */
void shard_select(const Shard *shard, GPtrArray *submissions);

#endif
