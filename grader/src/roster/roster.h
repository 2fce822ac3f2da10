/* Who is in the class, under every id and name that rosters and team lists know them by. */
#ifndef HEAPGRADE_ROSTER_ROSTER_H
#define HEAPGRADE_ROSTER_ROSTER_H

#include "lms/people.h"
#include "roster/names.h"
#include "roster/settings.h"

/* What one row of a roster says of the student's handing in. Times are Unix times, or 0. */
typedef struct {
    char *place;       /* "FILE:LINE" */
    char *participant; /* in a Moodle worksheet; else NULL */
    gint64 submitted;
    gint64 submitted_by; /* the end of that day, if the row gives no hour */
    gint64 due;          /* the student's own deadline */
    bool due_is_unread;  /* they have one, and its date cannot be read */
    MoodleStatus status;
} HandIn;

typedef struct {
    char *name;
    char *section;      /* NULL unless each section numbers its own teams */
    GPtrArray *members; /* Student */
} Team;

typedef struct {
    Person person;
    char *id;                   /* as it is shown; no two students have the same */
    GPtrArray *participants;    /* Moodle gives a student another id in each assignment */
    GPtrArray *hand_ins;        /* HandIn, oldest file first */
    GPtrArray *groups;          /* Team: by the newest roster that has groups; they may be whole tutorials */
    const Team *team;           /* from the team list, or NULL */
    const SavedFile *last_file; /* where they were last listed */
    guint last_line;
} Student;

typedef struct {
    GPtrArray *students;
    GHashTable *by_id;      /* the key of the id that is shown -> Student */
    GHashTable *by_key;     /* a field and its value -> the students who have it */
    GHashTable *id_shapes;  /* the set of the shapes of student numbers */
    GHashTable *name_words; /* a word -> the students who have it in their names */
    GPtrArray *all_teams;   /* Team: those of the team list, and the groups */
    GHashTable *teams;      /* a name -> the listed teams that it may mean */
    GHashTable *groups;     /* the same for groups */
    GPtrArray *notices;     /* Notice: how the files were read */
    char *unread_times;     /* names a column of dates that was passed over, or NULL */
    char *team_column;      /* the place of a roster's column that is headed "team", or NULL */
    bool is_complete;       /* there is a roster; otherwise it holds only the members of teams */
} Roster;

Roster *roster_new(void);
void roster_free(Roster *roster);
Student *roster_add(Roster *roster, const Person *person);
/* The student gains these ids. A login or an address that was somebody else's is theirs from now on. */
void roster_learn(Roster *roster, Student *student, const Person *person);

/* All who have this value in this field. It may be NULL, as may `value`. */
const GPtrArray *roster_owners(const Roster *roster, Field field, const char *value);
/* The owners in the first of `fields` (which ends with FIELD_COUNT) that has any. */
const GPtrArray *roster_ranked_owners(const Roster *roster, const Field *fields, const char *value);
/* By whatever an instructor may type: an id of any kind, a login, an email or a name. */
const GPtrArray *roster_typed_owners(const Roster *roster, const char *typed);

/* Each returns NULL if nobody, or more than one student, fits. */
Student *roster_find(const Roster *roster, Field field, const char *value);
Student *roster_find_typed(const Roster *roster, const char *typed);
Student *roster_find_by_ids(const Roster *roster, const Person *person);
/* By its ids, or else by its name. */
Student *roster_find_person(const Roster *roster, const Person *person);

/* A few students who have two of the words of `text` in their names. */
GPtrArray *roster_near_names(const Roster *roster, const char *text);
/* Do the two have different ids of one kind? */
bool roster_tells_apart(const Roster *roster, const Student *student, const Person *person);
/* The key of the student who is meant, or of the text itself if nobody is. */
char *roster_key(const Roster *roster, const char *typed);
/* Completes "'TYPED' ...", for a text that means no one student. */
char *roster_why_nobody(const Roster *roster, const char *typed);
/* A cell holds one student, perhaps by a name with spaces or a comma, or several. The parts may need trimming. */
GStrv roster_split_students(const Roster *roster, const char *cell);
/* "Ann Example (a01) or Ann Example (a02)" */
char *students_text(const GPtrArray *students, const char *separator);
/* Appends those who are not in `students` yet. */
void students_add(GPtrArray *students, const GPtrArray *more);
bool students_have(const GPtrArray *students, const Student *student);

/* `index` is the roster's teams or its groups. */
Team *roster_add_team(Roster *roster, GHashTable *index, const char *name, const char *section);
/* The listed teams that the name may mean or, if there are none and `or_groups` is set, the groups. */
GPtrArray *roster_teams_named(const Roster *roster, const char *name, bool or_groups);

#endif
