/* Where each course system's export has what, and what its import wants back. */
#ifndef HEAPGRADE_LMS_GRADEBOOK_LAYOUT_H
#define HEAPGRADE_LMS_GRADEBOOK_LAYOUT_H

#include "lms/table.h"

typedef struct {
    const char *name;
    bool skips_above_maximum;
    bool has_late_policy; /* it may take its own deduction off an imported score */
    const char *advice;   /* what to know before importing, or NULL */
} GradebookSystem;

/* A column that the export lacks is -1. */
typedef struct {
    const GradebookSystem *system;
    GArray *columns; /* int: those that are written, in order */
    int grade;
    int comment;
    int may_change; /* "No" where the grade is locked */
    int status;
    char *maximum; /* as the export writes it, or NULL */
    char delimiter;
    bool quotes_all;
    bool has_byte_order_mark;
    const char *encoding;
} GradebookLayout;

/* Tells the system by the header, and chooses the column whose heading holds `wanted_column`, which may be NULL. */
bool layout_read(GradebookLayout *layout, const Table *table, const char *wanted_column, GError **error);
void layout_clear(GradebookLayout *layout);

#endif
