/* What a results folder keeps of each submission: its examination, its files, and whether it waits to be graded. */
#ifndef HEAPGRADE_STORE_SUBMISSIONS_H
#define HEAPGRADE_STORE_SUBMISSIONS_H

#include "results/examination.h"
#include "store/store.h"

/* The names of the submissions that have an examination or are queued, sorted. */
GPtrArray *store_names(const Store *store);
bool store_has_examination(const Store *store, const char *name);
Examination *store_load_examination(const Store *store, const char *name, GError **error);
/* `files` (path -> GBytes) may be NULL. */
bool store_save_examination(const Store *store, const Examination *examination, GHashTable *files, GError **error);
/* The folder that holds the submission's files as they were graded, laid out as package.rules says. */
char *store_sources_folder(const Store *store, const char *name);
/* Those files, as a table like `files` above. */
GHashTable *store_load_sources(const Store *store, const char *name);

/* A run queues its submissions before it grades any, so that a run that is cut short leaves a trace of each. */
typedef struct {
    char *submission;
    Origin *origin;
    bool is_due; /* a run has set out to grade it; otherwise another shard has only seen it */
} Queued;
DECLARE_RECORD(Queued, queued_type)

bool store_queue(const Store *store, const char *name, const Origin *origin, bool is_due, GError **error);
void store_unqueue(const Store *store, const char *name);
void store_unqueue_all(const Store *store);
/* NULL unless the submission waits to be graded. */
Queued *store_load_queued(const Store *store, const char *name);

/* One exercise's findings, by a digest of everything that they depend on. NULL if there are none, or they are not
 * one for each of its checks. */
GPtrArray *store_load_cached(const Store *store, const Exercise *exercise, const char *key);
bool store_save_cached(const Store *store, const char *key, const GPtrArray *findings, GError **error);

#endif
