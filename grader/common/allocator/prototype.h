/* A function of a described lab, read from its name or from its C prototype. */
#ifndef HEAPGRADE_COMMON_ALLOCATOR_PROTOTYPE_H
#define HEAPGRADE_COMMON_ALLOCATOR_PROTOTYPE_H

#include <glib.h>
#include <stdbool.h>

enum {
    MOST_PARAMETERS = 6,
    LONGEST_WORD = 64
};

typedef struct {
    char type[LONGEST_WORD];
    char constant[LONGEST_WORD]; /* what is passed, for a parameter after the usual ones; else empty */
    bool is_pointer;
} Parameter;

typedef struct {
    char name[LONGEST_WORD]; /* empty if the lab has no such function */
    Parameter result;
    Parameter parameters[MOST_PARAMETERS];
    guint count;
} Prototype;

/* `usual` is the prototype that a bare name stands for, such as "void *NAME(size_t)". A prototype must start with
 * parameters of the same kinds. Returns what is wrong with the text, or NULL. */
char *prototype_parse(const char *text, const char *usual, Prototype *prototype);
bool prototype_exists(const Prototype *prototype);
bool prototype_has_result(const Prototype *prototype);

#endif
