/* What the two first-fit exercises, ex1 and ex5, share. */
#ifndef CS2106_FIRST_FIT_H
#define CS2106_FIRST_FIT_H

#include "generate.h"

/* The check `first-fit`: the given allocator still works, on one thread. */
#define FIRST_FIT_CHARGE                                                                                               \
    {                                                                                                                  \
        "first-fit", KINDS(KIND_SETUP) | KINDS_MALLOC | KINDS_FREE, 0, first_fit_scripts                               \
    }

extern const char *const first_fit_scripts[];

void try_first_fit(HgRule *rule);

#endif
