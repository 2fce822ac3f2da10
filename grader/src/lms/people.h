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
    FIELD_REPOSITORY,
    FIELD_SUBMITTED,
    FIELD_STATUS,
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
/* False for a row that is about nobody, such as Canvas's "Points Possible". */
bool person_read(const PeopleColumns *columns, const Row *row, Person *person);
void person_clear(Person *person);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Person, person_clear)

/* The seconds of "2 hours 5 mins late" in the Status of a Moodle worksheet, or 0. */
gint64 moodle_status_lateness(const char *status);
bool moodle_status_has_extension(const char *status);

#endif
