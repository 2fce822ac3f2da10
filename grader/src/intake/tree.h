/* The files of one submission, in memory, from folders and archives alike. It holds them to the limits. */
#ifndef HEAPGRADE_INTAKE_TREE_H
#define HEAPGRADE_INTAKE_TREE_H

#include "assignment/package_rules.h"
#include "common/limits.h"

#include <glib.h>
#include <stdbool.h>

typedef enum {
    UNREAD_NO,         /* it was read, or it is certain that there is nothing to read */
    UNREAD_AS_PACKED,  /* damaged, encrypted or past a limit, as the student handed it in */
    UNREAD_ON_THE_WAY, /* lost by a download or a clone */
} Unread;

typedef struct {
    char *path;     /* a file of an inner archive lies below that archive's path */
    GBytes *data;   /* never NULL; only the first bytes if `is_cut` */
    bool is_cut;    /* larger than a source file may be */
    char *problem;  /* why it cannot be used, to follow its name: "is encrypted" */
    Unread unread;  /* whether good work may lie behind the problem */
    char *link;     /* the path in its archive that it links to, or NULL */
    bool leaves;    /* its name pointed outside the archive */
    bool is_opened; /* an archive whose files were added */
    guint depth;    /* how many archives it is in */
} Entry;

typedef struct {
    const PackageRules *rules;
    const Limits *limits;
    GPtrArray *entries; /* Entry */
    GPtrArray *litter;  /* paths */
    char *gap;          /* a sentence on why there may be files that are not among the entries, or NULL */
    GError *fault;      /* of the machine, while an archive was opened */
    uint64_t bytes;
    uint64_t count;
} Tree;

Tree *tree_new(const PackageRules *rules, const Limits *limits);
void tree_free(Tree *tree);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Tree, tree_free)

/* Adds a file under `name`, or what a folder holds. False only if `path` itself cannot be read. In tree_folder.c. */
bool tree_add(Tree *tree, const char *path, const char *name, GError **error);
/* Adds an archive's files below `prefix`. If it cannot be read, adds none and sets its problem. In tree_archive.c. */
void tree_open(Tree *tree, Entry *archive, const char *prefix);
/* Opens each archive that is there now, below its own path. False if there was none. */
bool tree_open_inner(Tree *tree);
bool entry_is_archive(const Entry *entry);

/* The rest are the steps of tree_add and tree_open. */
Entry *tree_add_entry(Tree *tree, const char *path);
/* Counts files and bytes. Once a limit is passed, returns which, as in "holds more than ..."; else NULL. */
char *tree_charge(Tree *tree, uint64_t count, uint64_t bytes);
/* Keeps the first sentence only. */
void tree_note_gap(Tree *tree, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Takes the data. What only stands for a file becomes a problem. */
void entry_set_data(Entry *entry, GBytes *data);
void entry_set_problem(Entry *entry, Unread unread, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* By its name or by `head`, its first bytes. */
bool file_is_archive(const char *path, GBytes *head);
/* Archives and reports are kept whole; anything else only if it could be a source file. */
uint64_t file_size_to_keep(const Limits *limits, const char *path, GBytes *head);

#define PROBLEM_OUTSIDE_LINK "is a link to something that is not in the submission"
#define PROBLEM_SPECIAL "is not a regular file"
#define PROBLEM_DAMAGED "is damaged in the archive, or packed by a method that cannot be read"
#define PROBLEM_ENCRYPTED "is encrypted with a password"
#define GAP_TOO_DEEP "Some files of the submission lie too deep in folders to be read."

/* Whether heapgrade itself wrote the folder, in an earlier run. */
bool folder_holds_results(const char *path);
/* A whole regular file, without copying it. */
GBytes *file_map(const char *path, GError **error);

#endif
