/* Files and folders: the few operations that GLib lacks. */
#ifndef HEAPGRADE_COMMON_FILES_H
#define HEAPGRADE_COMMON_FILES_H

#include <glib.h>
#include <stdbool.h>

/* A path under heapgrade's home: the checkout, or an installed copy with the same layout. */
char *home_path(const char *relative);
/* A file that was built with this program, and lies beside it. */
char *program_path(const char *name);

/* The part after the last slash. */
const char *path_base(const char *path);
/* By its extension: a C or C++ file that is compiled, one that is included, and either. */
bool path_is_unit(const char *path);
bool path_is_header(const char *path);
bool path_is_code(const char *path);

GBytes *file_read(const char *path, GError **error);
bool file_holds(const char *path, const void *data, size_t size);
/* Replaces the file whole or not at all, making its folder first. A `size` of -1 means a string. */
bool file_write(const char *path, const void *data, gssize size, GError **error);
/* Removes what a file_write that was killed left in a folder. */
void file_drafts_remove(const char *folder);
bool folder_make(const char *path, GError **error);
/* The names in a folder, sorted; empty if it cannot be read. */
GPtrArray *folder_names(const char *path);
/* The relative paths of the files below a folder, sorted. Links to folders are not followed. */
GPtrArray *folder_files(const char *path);
/* Copies the files below `from` into `to`, keeping whether they are executable. */
bool folder_copy(const char *from, const char *to, GError **error);
/* Removes a file or a whole tree, following no link. */
void tree_remove(const char *path);
/* Orders a GPtrArray of strings. */
int compare_strings(const void *left, const void *right);

#endif
