/* Compares what smm printed with what it should have, byte for byte, and explains the first difference. */
#ifndef COMP3511_OUTPUT_H
#define COMP3511_OUTPUT_H

#include "model.h"

typedef struct {
    size_t step;
    char *expected, *actual; /* the first lines that differ */
    bool only_text;          /* every block of every step is right */
    Heap before, wanted;     /* the model's heap around that step */
    Heap printed;
    Effect effect;
} Difference;

/* NULL if the output is right. */
Difference *output_compare(const HgScript *script, const char *output);
void difference_free(Difference *difference);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Difference, difference_free)

/* Is the block that the request should have taken still free? */
bool difference_is_in_choice(const Difference *difference);
void difference_report(HgRule *rule, const char *check, const Difference *difference);

#endif
