/* Reads a student's repository with git. Its configuration may be the student's, and can name programs and hosts. So
 * git is only ever shown a folder of our own that borrows the repository's objects and branches. */
#ifndef HEAPGRADE_INTAKE_GIT_H
#define HEAPGRADE_INTAKE_GIT_H

#include <glib.h>
#include <stdbool.h>

typedef struct {
    char *store;     /* the repository's own folder with its objects */
    char *view;      /* ours */
    char *complaint; /* the first line of what git said when it last refused, or NULL */
    GError *fault;   /* of the machine; after it, every command fails */
} Git;

/* The folder with the HEAD of the work tree or bare repository at `path`, or NULL. */
char *git_folder(const char *path);

/* `folder` is what git_folder gave. The view is made below `scratch`. */
Git *git_open(const char *folder, const char *scratch);
void git_free(Git *git);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Git, git_free)

/* Runs a command whose words end with NULL, and then with `more`, which may be NULL. NULL if it fails. */
GBytes *git_bytes(Git *git, const char *const *words, const GPtrArray *more, GBytes *input, guint most_mb);
/* The same for text, without its last newline. */
char *git_text(Git *git, const char *const *words, const GPtrArray *more);
#define GIT_WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Whether the clone lacks the commit's parents. */
bool git_history_ends_at(Git *git, const char *commit);

#endif
