/* The text of a file that an instructor saved, whatever editor or spreadsheet wrote it. */
#ifndef HEAPGRADE_LMS_SAVED_FILE_H
#define HEAPGRADE_LMS_SAVED_FILE_H

#include <glib.h>
#include <stdbool.h>

typedef struct {
    char *path; /* as messages show it */
    char *text; /* UTF-8, without a byte-order mark */
    bool was_utf16;
    bool encoding_is_guessed; /* it was not Unicode, and nobody named its code page */
} SavedFile;

/* `code_page` is for a file that is not Unicode; NULL means Windows-1252. */
SavedFile *saved_file_read(const char *path, const char *code_page, GError **error);
SavedFile *saved_file_new(const char *path, const char *text);
void saved_file_free(SavedFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SavedFile, saved_file_free)

/* Without the spaces, visible or not, at either end. */
char *typed_trim(const char *text);
/* Only the letters and digits, in lower case and without accents: for comparing headings and names. */
char *typed_squash(const char *text);
/* Reads 1.5 or 1,5. */
bool typed_number(const char *text, double *number);

#endif
