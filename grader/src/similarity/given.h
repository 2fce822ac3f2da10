/* What the students were given, or told to print. Sharing it proves nothing. */
#ifndef HEAPGRADE_SIMILARITY_GIVEN_H
#define HEAPGRADE_SIMILARITY_GIVEN_H

#include "assignment/assignment.h"
#include "similarity/source.h"

typedef struct Given Given;

/* `starter` is a folder of further code and texts, or NULL. */
Given *given_read(const Assignment *assignment, const char *starter);
void given_free(Given *given);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Given, given_free)

/* Sets `is_given` in the source's units. */
void given_mark(const Given *given, Source *source);
bool given_has_word(const Given *given, const Unit *word);

#endif
