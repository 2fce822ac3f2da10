/* Knows which columns of a roster or a gradebook export say who a row is about. */
#ifndef HEAPGRADE_LMS_PEOPLE_H
#define HEAPGRADE_LMS_PEOPLE_H

#include "lms/table.h"

/* Those before FIELD_NAME each identify one student; the first that a student has is the id shown. */
typedef enum {
    FIELD_ID,
    FIELD_LOGIN,
    FIELD_EMAIL,
    FIELD_GITHUB,
    FIELD_CANVAS,      /* Canvas's own user id */
    FIELD_PARTICIPANT, /* Moodle's id of a student in one assignment */
    FIELD_NAME,
    FIELD_FIRST_NAME,
    FIELD_LAST_NAME,
    FIELD_GROUP,
    FIELD_GROUP_ID,
    FIELD_SECTION,
    FIELD_SUBMITTED,
    FIELD_SUBMITTED_HOUR, /* where the day and the hour have a column each */
    FIELD_DUE,            /* the student's own deadline */
    FIELD_STATUS,
    /* A student can be found by the rest too, though several may share one. */
    FIELD_REPOSITORY,
    FIELD_NUMBER,  /* what looks like a student number, under a heading that is not known */
    FIELD_MAILBOX, /* the email address, up to its @ */
    FIELD_COUNT
} Field;

typedef struct {
    int of[FIELD_COUNT]; /* -1 where there is no such column */
} PeopleColumns;

typedef struct {
    char *of[FIELD_COUNT]; /* NULL where nothing is known */
} Person;

PeopleColumns people_columns(const Row *header);
/* A HeaderScore. */
guint people_header_score(const Row *header);
bool people_header_is_canvas(const Row *header);
/* Did a course system write the file, rather than a person? */
bool people_columns_are_exported(const PeopleColumns *columns);
/* Among the columns that are not read, one of student numbers, and one of dates; or -1. */
int people_unread_numbers(const Table *table, const PeopleColumns *columns);
int people_unread_dates(const Table *table, const PeopleColumns *columns);

/* False for a row that is about nobody, such as Canvas's "Points Possible". */
bool person_read(const PeopleColumns *columns, const Row *row, Person *person);
/* Its first id, or else its name. */
const char *person_label(const Person *person);
void person_clear(Person *person);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Person, person_clear)

/* What the Status of a Moodle worksheet says. */
typedef struct {
    gint64 seconds_late; /* by the student's own deadline in Moodle */
    bool is_submitted;
    bool is_draft;
    bool has_no_submission;
} MoodleStatus;

/* These two take NULL too. */
MoodleStatus moodle_status_read(const char *status);
/* The date in "Extension granted until: DATE", or NULL. */
char *moodle_status_extension(const char *status);

#endif
