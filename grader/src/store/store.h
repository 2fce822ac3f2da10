/* Owns a results folder: its lock, its seed and what each run found. Every write
 * is whole or absent. All but open and close are thread-safe. */
#ifndef HEAPGRADE_STORE_STORE_H
#define HEAPGRADE_STORE_STORE_H

#include "assignment/assignment.h"

enum {
    STORE_FORMAT = 1
};

typedef struct Store Store;

/* Makes the folder if need be, and waits while another run holds it; runs that are `shared` (the
 * shards of one class) wait only for runs that are not. Refuses another assignment's folder. */
Store *store_open(const char *folder, const Assignment *assignment, bool shared, GError **error);
void store_close(Store *store);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Store, store_close)

/* The id or path of the assignment that an existing results folder is for. */
char *store_assignment_of(const char *folder, GError **error);
const char *store_folder(const Store *store);
/* A path in the folder's private part, for whatever else must outlive a run. */
char *store_private_path(const Store *store, const char *name);
/* Keeps `*wanted` as the folder's seed or, with NULL, gives the kept one, picking one the first time. */
bool store_settle_seed(Store *store, const uint64_t *wanted, uint64_t *seed, GError **error);

/* The names of the submissions that have findings, sorted. */
GPtrArray *store_names(const Store *store);
json_t *store_load_findings(const Store *store, const char *name, GError **error);
bool store_save_findings(const Store *store, const json_t *findings, GError **error);
/* The folder that holds the submission's files as they were graded, laid out as package.rules says. */
char *store_sources_folder(const Store *store, const char *name);
bool store_save_sources(const Store *store, const char *name, GHashTable *files, GError **error);

/* One exercise's findings, by a digest of everything that they depend on. NULL if there are none. */
json_t *store_load_cached(const Store *store, const char *key);
bool store_save_cached(const Store *store, const char *key, const json_t *checks, GError **error);

/* NULL if there is none. */
json_t *store_load_result(const Store *store, const char *name);
/* Writes NAME.json, and the student's report.txt and reproducers into the feedback folder. */
bool store_save_result(const Store *store, const json_t *result, GError **error);
/* Writes those same files into any folder. */
bool store_write_feedback(const json_t *result, const char *folder, GError **error);
char *store_feedback_folder(const Store *store, const char *name);

#endif
