/* Who is in the class, under every id and name that rosters and team lists know them by. */
#ifndef HEAPGRADE_ROSTER_ROSTER_H
#define HEAPGRADE_ROSTER_ROSTER_H

#include "lms/people.h"
#include "roster/settings.h"

typedef struct {
    Person person;
    char *id;
    GPtrArray *participants; /* Moodle gives a student another id in each assignment */
    char *team;              /* from a team list, or NULL */
    gint64 submitted;        /* Unix time by a roster, or 0 */
    gint64 seconds_late;     /* by Moodle's own deadline */
    bool has_moodle_extension;
    const SavedFile *last_file; /* where they were last listed */
    guint last_line;
} Student;

typedef struct {
    GPtrArray *students;
    GHashTable *by_key;
    GHashTable *teams;  /* squashed name -> students */
    GHashTable *groups; /* the same for a roster's groups, which may be whole tutorials */
    bool is_complete;   /* there is a roster; otherwise it holds only the members of teams */
} Roster;

Roster *roster_new(void);
void roster_free(Roster *roster);
/* Adds a roster or a gradebook export. A student who is known already gains its columns. */
bool roster_add_file(Roster *roster, const SavedFile *file, const Settings *settings, GError **error);
bool roster_add_teams(Roster *roster, const SavedFile *file, GError **error);
Student *roster_add(Roster *roster, const Person *person);

/* Each returns NULL if nobody, or more than one student, fits. */
Student *roster_find(const Roster *roster, Field field, const char *value);
Student *roster_find_person(const Roster *roster, const Person *person);
/* By whatever an instructor may type: an id of any kind, a login, an email or a name. */
Student *roster_find_typed(const Roster *roster, const char *typed);
/* The students of the listed team that has this name, or else of the roster's group. */
GPtrArray *roster_team(const Roster *roster, const char *name, bool or_group);
void roster_join(GHashTable *teams, const char *name, Student *student);

/* The form in which ids are compared. */
char *id_key(const char *id);
/* The key of the student who is meant, or of the text itself if nobody is. */
char *roster_key(const Roster *roster, const char *typed);

#endif
