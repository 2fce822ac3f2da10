/* The file in which the staff say whose a submission is. It outranks all other evidence. */
#ifndef HEAPGRADE_ROSTER_IDENTITIES_H
#define HEAPGRADE_ROSTER_IDENTITIES_H

#include "results/origin.h"
#include "roster/class_names.h"

/* In the results folder; read without being named. */
#define IDENTITIES_FORM "identities.csv"

typedef struct {
    char *submission;
    char *place;         /* "FILE:LINE" */
    GPtrArray *students; /* texts: their ids; none, if it counts for nobody */
} Identity;

/* Appends an Identity for each row that names a student. */
bool identities_add_file(GPtrArray *identities, const SavedFile *file, const Roster *roster, GError **error);
/* Does the row mean this submission? One that names a student means that account's other uploads too. */
bool identity_is_about(const Identity *identity, const ClassNames *names, const char *submission, const Origin *origin);
/* The last row that means this submission, or NULL. */
const Identity *identities_find(const GPtrArray *identities, const ClassNames *names, const char *submission,
                                const Origin *origin);

#endif
