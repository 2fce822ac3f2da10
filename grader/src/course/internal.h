/* What the files of course/ share.
 *
 * The class document, from which every class file is written, has "title", "max_score", and
 *   students[]  id, name, status (graded, error, missing or unknown), and the summary that counts for them
 *   summaries[] those that count for somebody, each once
 *   notices[]   kind, message
 *   checks[]    item, title, the number of each status, and failures[] (summaries)
 *   rankings[]  item, title, top, places[] (rank, value, unit, is_top, summary)
 *   similar[]   pairs, as similarity.h describes them
 * A summary is a result without its evidence: submission, who, page, status, cause, score, max_score,
 * pending_score, days_late, time, origin, members, digest, exercises[], adjustments[], marks[], flags[],
 * metrics{}, and unpassed{}, which gives the status (or "marked") and lost points of each other check. */
#ifndef HEAPGRADE_COURSE_INTERNAL_H
#define HEAPGRADE_COURSE_INTERNAL_H

#include "course/course.h"
#include "course/files.h"
#include "course/marks.h"

struct Course {
    Store *store;
    const Assignment *assignment;
    CourseFiles files;
    Settings *settings;
    Roster *roster;
    json_t *marks;
    bool form_has_marks;
    json_t *class_document; /* once published */
};

/* What the course knows of one submission. */
typedef struct {
    json_t *members; /* [{"id", "name", "key", "is_unknown", "is_claimed" (only the team file names them)}] */
    json_t *keys;    /* its keys are those by which a mark or an extension can mean this submission */
    json_t *marks;
    json_t *notices;
    gint64 time; /* when it was handed in (Unix time), or 0 */
    uint32_t days_late;
} Standing;

/* members.c: fills in members and keys. With no name, it is the standing of a student who handed in nothing. */
void standing_init(Standing *standing, const Course *course, const char *name, const json_t *origin);
void standing_add_student(Standing *standing, const Student *student, bool is_claimed);
void standing_clear(Standing *standing);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Standing, standing_clear)
/* "Ann Example (a01); Bo Example (a02)" */
char *members_text(const json_t *members);

/* lateness.c */
/* The deadline with its grace and any extension, in Unix time; G_MAXINT64 if none is set. */
gint64 due_time(const Course *course, const Standing *standing);
void settle_lateness(const Course *course, Standing *standing, const char *name, const json_t *origin);

/* course.c */
json_t *result_for(const Course *course, const json_t *findings, Standing *standing);
void add_notice(json_t *notices, const char *kind, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* summary.c */
json_t *summary_new(const Course *course, const json_t *result, const Standing *standing);
/* Adds "checks" and "rankings". */
void class_add_statistics(const Course *course, json_t *document);

/* counting.c: adds "students" and "summaries", choosing among all the summaries. */
void class_add_students(const Course *course, json_t *document, const json_t *summaries);

/* changes.c: says whose grade differs from the last run's, and why; keeps this run's for the next. */
bool class_report_changes(const Course *course, const json_t *document, GError **error);

/* sheets.c: the CSV files. */
bool class_write_sheets(const Course *course, const json_t *document, GError **error);

/* publish.c */
/* Writes a file of the results folder unless it holds `text` already; with NULL, removes it. */
bool publish_file(const Course *course, const char *name, const char *text, GError **error);

#endif
