/* The rules that a described lab can pick from. Their titles and texts follow the description. */
#ifndef HEAPGRADE_COMMON_ALLOCATOR_CATALOGUE_H
#define HEAPGRADE_COMMON_ALLOCATOR_CATALOGUE_H

#include "common/allocator/description.h"

/* A rule's tests rely only on the rules before it. */
typedef enum {
    RULE_ALLOCATE,
    RULE_ALIGN,
    RULE_HEADER,
    RULE_REUSE,
    RULE_FIT,
    RULE_SPLIT,
    RULE_MERGE,
    RULE_EXTEND_TOP,
    RULE_INTACT,
    RULE_MAPPED,
    RULE_CALLOC,
    RULE_REALLOC,
    RULE_REALLOC_IN_PLACE,
    RULE_REALLOC_NULL,
    RULE_REALLOC_ZERO,
    RULE_ZERO_SIZE,
    RULE_TOO_LARGE,
    RULE_CALLOC_OVERFLOW,
    RULE_OUT_OF_MEMORY,
    RULE_FREE_RESULT,
    RULE_FREE_NULL,
    RULE_DOUBLE_FREE,
    RULE_BAD_FREE,
    RULE_INIT_AGAIN,
    RULE_STATISTICS,
    RULE_LONG_RUN,
    RULE_THREADS,
    RULE_UTILISATION,
    RULE_MEMCHECK,
    RULE_COUNT /* also stands for no rule */
} HeapRule;

typedef uint64_t RuleSet;
#define RULE_BIT(rule) ((RuleSet)1 << (rule))

const char *catalogue_name(HeapRule rule);
/* RULE_COUNT if there is none. A lab with `fit: best` may call its rule best-fit. */
HeapRule catalogue_find(const Description *description, const char *name);
/* What the description must say before the rule can be judged, or NULL if it says enough. */
char *catalogue_lack(const Description *description, HeapRule rule);
char *catalogue_title(const Description *description, HeapRule rule);
char *catalogue_text(const Description *description, HeapRule rule);

#endif
