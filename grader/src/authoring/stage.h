/* A temporary folder in which an archive's files are put together. After the first failure every call does nothing,
 * and stage_pack reports it, so that a bundle reads as a plain list of its files. */
#ifndef HEAPGRADE_AUTHORING_STAGE_H
#define HEAPGRADE_AUTHORING_STAGE_H

#include <glib.h>
#include <stdbool.h>

typedef struct Stage Stage;

Stage *stage_new(void);
void stage_free(Stage *stage);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Stage, stage_free)

/* Later names are below this folder. */
void stage_enter(Stage *stage, const char *folder);
/* Where `name` is on disk; valid as long as the stage. */
const char *stage_path(Stage *stage, const char *name);
/* Copies a file or a tree with its links resolved, and without litter or compiled programs. */
void stage_copy(Stage *stage, const char *from, const char *name);
/* The same, from heapgrade's home. */
void stage_copy_own(Stage *stage, const char *relative, const char *name);
void stage_write(Stage *stage, const char *name, const char *text);
void stage_append(Stage *stage, const char *name, const char *more_name);
/* Replaces each `mark` in a staged file. */
void stage_fill(Stage *stage, const char *name, const char *mark, const char *text);
void stage_remove(Stage *stage, const char *name);
/* Where a step outside this module puts its error; NULL once the stage has failed. */
GError **stage_error(Stage *stage);

bool stage_pack(Stage *stage, const char *archive, GError **error);
bool stage_copy_out(Stage *stage, const char *folder, GError **error);

#endif
