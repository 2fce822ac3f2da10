/* The text of a file that an instructor saved, whatever editor or spreadsheet wrote it. */
#ifndef HEAPGRADE_ASSIGNMENT_SAVED_FILE_H
#define HEAPGRADE_ASSIGNMENT_SAVED_FILE_H

#include <glib.h>
#include <stdbool.h>

typedef struct {
    char *path; /* as messages show it */
    char *text; /* UTF-8, without a byte-order mark */
    bool was_utf16;
    bool encoding_is_guessed; /* it was not Unicode, and nobody named its code page */
    bool was_accepted;        /* the results folder has been scored with this very text */
} SavedFile;

/* `code_page` is for a file that is not Unicode; NULL means Windows-1252. A huge file is refused, and not read. */
SavedFile *saved_file_read(const char *path, const char *code_page, GError **error);
/* The same for a file that must be Unicode. */
SavedFile *saved_file_read_unicode(const char *path, GError **error);
SavedFile *saved_file_new(const char *path, const char *text);
void saved_file_free(SavedFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SavedFile, saved_file_free)

/* The length of the line that starts at `text`, with its LF, CR or CR LF. */
size_t line_length(const char *text);

#endif
