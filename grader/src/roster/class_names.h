/* What the names of all the submissions show together: which words are the assignment's, and not a student's. */
#ifndef HEAPGRADE_ROSTER_CLASS_NAMES_H
#define HEAPGRADE_ROSTER_CLASS_NAMES_H

#include "roster/roster.h"

/* What parts the words of a file's name. */
#define WORD_GAPS " _-.~()[]+,&#"

typedef struct {
    const Roster *roster;
    GHashTable *names;            /* the set of the submissions' names */
    GHashTable *assignment_words; /* the set of those in its title and its files' names */
    GHashTable *word_counts;      /* a word -> how many names have it */
    GHashTable *prefix_counts;    /* a beginning that ends between two words -> how many names have it */
    GHashTable *known_prefixes;   /* the set of beginnings that a student or a team follows, in some name */
    GPtrArray *unlinked;          /* the students who have no GitHub login, where others have one */
    bool has_github_logins;       /* some name ends in a GitHub login */
    bool has_participants;        /* some name has a Moodle participant's id from the roster */
} ClassNames;

/* `submissions` are the names. The roster must be whole by now. */
ClassNames *class_names_new(const Assignment *assignment, const Roster *roster, const GPtrArray *submissions);
void class_names_free(ClassNames *names);

/* Without its extension or a browser's " (1)". */
char *stem_of(const char *name);
/* Could any student have put this word in a file's name, as with "lab4" or "final"? */
bool class_names_is_filler(const ClassNames *names, const char *word);
/* Do so many names have the word that it can be no one student's? */
bool class_names_is_common(const ClassNames *names, const char *word);

/* A repository is named PREFIX-OWNER. This is the longest ending of `stem` that a student or a team goes by, or NULL.
 */
const char *class_names_known_ending(const ClassNames *names, const char *stem);
/* The students who go by such an ending. */
const GPtrArray *class_names_owners(const ClassNames *names, const char *ending);

typedef enum {
    PREFIX_IS_THE_CLASSES,
    PREFIX_IS_UNTESTED, /* it has several words, and no other name to compare it with */
    PREFIX_IS_TOO_LONG  /* part of it belongs to the owner's name */
} PrefixVerdict;
/* Judges what stands before `ending`, which points into `stem`. */
PrefixVerdict class_names_judge_prefix(const ClassNames *names, const char *stem, const char *ending);
/* What follows the prefix that the names share; for a lone name, its last word. */
const char *class_names_own_part(const ClassNames *names, const char *stem);

#endif
