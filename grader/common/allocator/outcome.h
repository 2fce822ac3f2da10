/* What a call must do at an edge, such as "null and sets ENOMEM" or "exit 2 and prints Bad pointer". */
#ifndef HEAPGRADE_COMMON_ALLOCATOR_OUTCOME_H
#define HEAPGRADE_COMMON_ALLOCATOR_OUTCOME_H

#include <stdint.h>

typedef enum {
    OUTCOME_OPEN, /* anything but harm to the heap */
    OUTCOME_NULL,
    OUTCOME_BLOCK,
    OUTCOME_IGNORED,
    OUTCOME_RETURNS,
    OUTCOME_ABORT,
    OUTCOME_EXIT
} OutcomeKind;

typedef struct {
    OutcomeKind kind;
    int64_t number;     /* the result, or the exit status */
    int64_t error;      /* what the error variable must hold, or 0 */
    const char *prints; /* what the output must hold, or NULL; it points into the text that was read */
} Outcome;

/* `allowed` lists the first words that this edge takes. Returns what is wrong with the text, or NULL. */
char *outcome_parse(const char *text, const char *const *allowed, Outcome *outcome);
/* Words that can follow "must", such as "return NULL". */
char *outcome_words(const Outcome *outcome, const char *error_variable);

#endif
