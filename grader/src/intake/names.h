/* What a file's name says: whether it is litter, code or an archive, and how near it is to a wanted name. */
#ifndef HEAPGRADE_INTAKE_NAMES_H
#define HEAPGRADE_INTAKE_NAMES_H

#include "common/files.h"

#include <glib.h>
#include <stdbool.h>

enum {
    MOST_PATH_BYTES = 1024,
    MOST_FOLDER_DEPTH = 40
};

typedef enum {
    LIKENESS_NONE,
    LIKENESS_KIND,  /* only the same kind of file: pa3.c for smm.c */
    LIKENESS_HOLDS, /* holds the wanted name: 20123456_smm.c */
    LIKENESS_NEAR   /* the same but for case, separators, a copy's number or a kindred extension: SMM (1).c */
} Likeness;

/* The folders of `path` with a final slash, or "". */
char *name_folder(const char *path);
/* How many folders it lies in. */
guint name_depth(const char *path);
bool path_is_too_deep(const char *path);
/* From whatever code page it is in. */
char *name_to_utf8(const char *raw);
/* As valid UTF-8 with single forward slashes. Sets `leaves` if it was absolute or held "..", which is dropped. */
char *name_clean(const char *raw, bool *leaves);
/* Short, on one line, and free of control characters. */
char *name_shown(const char *path);

/* Made by a file manager, an editor, version control or a compiler, not by the student. */
bool name_is_litter(const char *path);
bool name_is_pdf(const char *path);
bool name_is_archive(const char *path);
/* A document that happens to be a zip inside. */
bool name_is_office_file(const char *path);
/* A roster, a note or the like, which instructors keep beside submissions. */
bool name_is_paperwork(const char *path);
/* Has a word such as "test" or "old": not the work itself. */
bool name_is_sideline(const char *name);
/* Compares base names. */
Likeness name_likeness(const char *path, const char *wanted);
/* Lower-case letters and digits alone. */
char *name_squash(const char *name);

#endif
