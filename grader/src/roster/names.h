/* Compares ids and the names of people and teams, as different files spell them. */
#ifndef HEAPGRADE_ROSTER_NAMES_H
#define HEAPGRADE_ROSTER_NAMES_H

#include "common/list.h"

/* The form in which ids are compared. */
char *id_key(const char *id);
/* A0123456X gives a9999999a. NULL unless it has enough digits to be a student number. */
char *id_shape(const char *id);

/* "Lee, Ann" and "Ann Lee" give one key. */
char *name_key(const char *name);
/* Its words, in lower case and without accents. NULL has none. */
GPtrArray *name_words(const char *name);
/* Is `given` made of the words of `name`, in any order and perhaps run together, as in "leeann"? */
bool name_is_spelt_by(const char *name, const char *given);
bool name_has_word(const char *name, const char *word);
bool names_share_a_word(const char *name, const char *given);

/* "Team 1" and "team-1" give one key; "Team 1-1" and "Team 11" do not. */
char *team_key(const char *name);
/* The same within a section, which may be NULL. */
char *team_key_in(const char *section, const char *name);
/* "1" for "1", "Team 01" or "group1", and "b" for "Team B". NULL for a name that a team chose for itself. */
char *team_number(const char *name);
/* Does the cell say that there is nothing to put in it, as "N/A" does? */
bool is_placeholder(const char *cell);

#endif
