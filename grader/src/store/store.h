/* Owns a results folder: its lock, its seed and where its files are. Each file is written whole or not at all.
 * All but open, claim and close are thread-safe. */
#ifndef HEAPGRADE_STORE_STORE_H
#define HEAPGRADE_STORE_STORE_H

#include "assignment/assignment.h"
#include "results/record.h"

typedef struct Store Store;

/* Waits while another run holds the folder; runs that are `shared` (the shards of one class) wait only for runs that
 * are not. Refuses another assignment's folder. Until store_claim, it changes nothing that outlasts store_close. */
Store *store_open(const char *folder, const Assignment *assignment, bool shared, GError **error);
/* Makes it this assignment's results folder. */
bool store_claim(Store *store, GError **error);
void store_close(Store *store);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Store, store_close)

/* The id or path of the assignment that an existing results folder is for. */
char *store_assignment_of(const char *folder, GError **error);
/* Keeps `*wanted` as the folder's seed or, with NULL, gives the kept one, picking one the first time. */
bool store_settle_seed(Store *store, const uint64_t *wanted, uint64_t *seed, GError **error);

const char *store_folder(const Store *store);
/* A path in the folder's private part, for whatever else must outlive a run. */
char *store_private_path(const Store *store, const char *name);
/* The path of FOLDER/NAME + SUFFIX, with a submission's name shortened where the file system needs that. */
char *store_path(const Store *store, const char *folder, const char *name, const char *suffix);
char *store_result_path(const Store *store, const char *name);
char *store_feedback_folder(const Store *store, const char *name);

/* The error names the file and what is wrong with it, and ends with `recovery`, which tells the user what to do. */
void *store_read_record(const char *path, const RecordType *type, const char *recovery, GError **error);
bool store_write_record(const char *path, const void *record, GError **error);

#endif
