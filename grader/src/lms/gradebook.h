/* Reads an instructor's own export from Canvas, Moodle or Blackboard, and writes it back with new grades in the form
 * that the same system imports. Which grade goes into which row is for the caller to decide. */
#ifndef HEAPGRADE_LMS_GRADEBOOK_H
#define HEAPGRADE_LMS_GRADEBOOK_H

#include "lms/gradebook_layout.h"
#include "lms/people.h"

typedef enum {
    ENTRY_OPEN,
    ENTRY_EXCUSED,
    ENTRY_LOCKED,    /* the system skips the row */
    ENTRY_UNASSIGNED /* Canvas's N/A, which it skips too */
} EntryState;

/* One student's row. */
typedef struct {
    const Row *row;
    Person person;
    EntryState state;
    const char *grade;   /* the one that is there already, or NULL */
    bool has_submission; /* the system says that the student handed something in */

    /* Set by the caller, to change the row. */
    bool is_filled;
    double points;
    char *comment; /* plain text, or NULL; it never replaces a teacher's own */
} GradebookEntry;

typedef struct {
    Table *table;
    GradebookLayout layout;
    const char *column; /* its heading */
    bool has_maximum;
    double maximum;
    GPtrArray *entries;    /* GradebookEntry */
    const char *file_name; /* one that suits the import file */
} Gradebook;

/* `column` is part of the heading of the column to fill. It may be NULL where there is only one. */
Gradebook *gradebook_open(const SavedFile *export, const char *column, GError **error);
void gradebook_free(Gradebook *gradebook);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Gradebook, gradebook_free)

/* The file to import. */
GBytes *gradebook_contents(const Gradebook *gradebook, GError **error);

#endif
