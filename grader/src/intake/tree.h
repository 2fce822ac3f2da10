/* The files of one submission, in memory, from folders and archives alike. It holds them to the limits. */
#ifndef HEAPGRADE_INTAKE_TREE_H
#define HEAPGRADE_INTAKE_TREE_H

#include "common/limits.h"

#include <glib.h>
#include <stdbool.h>

typedef struct {
    char *path;     /* a file of an inner archive lies below that archive's path */
    GBytes *data;   /* never NULL; only the first bytes if `is_cut` */
    bool is_cut;    /* larger than a source file may be */
    char *problem;  /* why it cannot be read, to follow its name: "is encrypted" */
    char *link;     /* the path in its archive that it links to, or NULL */
    bool leaves;    /* its name pointed outside the archive */
    bool is_opened; /* an archive whose files were added */
    guint depth;    /* how many archives it is in */
} Entry;

typedef struct {
    const Limits *limits;
    GPtrArray *entries; /* Entry */
    GPtrArray *litter;  /* paths */
    char *refusal;      /* the limit that was passed, or NULL */
    uint64_t bytes;
    uint64_t count;
} Tree;

Tree *tree_new(const Limits *limits);
void tree_free(Tree *tree);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Tree, tree_free)

/* Adds a file under `name`, or what a folder holds. False only if `path` itself cannot be read. */
bool tree_add(Tree *tree, const char *path, const char *name, GError **error);
bool entry_is_archive(const Entry *entry);
/* Adds an archive's files below `prefix`. If it cannot be read, adds none and sets its problem. */
void tree_open(Tree *tree, Entry *archive, const char *prefix);
/* Opens each archive that is there now, below its own path. False if there was none. */
bool tree_open_inner(Tree *tree);

/* Whether heapgrade itself wrote the folder, in an earlier run. */
bool folder_holds_results(const char *path);
/* A whole regular file, without copying it. */
GBytes *file_map(const char *path, GError **error);

#endif
