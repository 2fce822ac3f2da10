/* Owns what needs the whole class: the instructor's settings, roster, teams and marks, who gets
 * which score, and the files that describe the class. */
#ifndef HEAPGRADE_COURSE_COURSE_H
#define HEAPGRADE_COURSE_COURSE_H

#include "store/store.h"

typedef struct Course Course;

/* --settings, --roster, --teams, --marks and their like, for a command to add to its own options. */
GOptionGroup *course_options(void);

/* Reads the files that the options name, and those that the results folder remembers from earlier runs. */
Course *course_open(Store *store, const Assignment *assignment, GError **error);
/* The same, but nothing new is remembered until course_rescore accepts it. `further_roster` may be NULL. */
Course *course_read(Store *store, const Assignment *assignment, const char *further_roster, GError **error);
void course_close(Course *course);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Course, course_close)

const Limits *course_limits(const Course *course);
/* NULL if the settings give none. */
const uint64_t *course_seed(const Course *course);

/* Adds the submissions that `paths` hold, under distinct names. Downloads are unpacked below `scratch`. */
bool course_collect(Course *course, char **paths, const char *scratch, GPtrArray *submissions, GError **error);
/* The result under the settings, marks and lateness. Save the submission's sources first: they may
 * name its team. Thread-safe. */
json_t *course_result(const Course *course, const json_t *findings);
/* Writes the result and the student's feedback, unless they are there already. Thread-safe. */
bool course_save(Course *course, const json_t *findings, const json_t *result, GError **error);
/* Once, at the end: brings every stored result up to date, writes the class's files, and says on
 * standard error whose grade changed and what needs a person. */
bool course_publish(Course *course, GError **error);
/* As course_publish, but a mark or an extension that means nobody is an error, and then nothing changes. */
bool course_rescore(Course *course, GError **error);
char *course_page_path(const Course *course);

#endif
