/* Decides which rule a violation is charged to, so that one cause is charged once. */
#ifndef HEAPGRADE_HEAP_BLAME_H
#define HEAPGRADE_HEAP_BLAME_H

#include "heap/lab.h"

typedef enum {
    EFFECT_NONE,   /* the rest of the script can be judged in full */
    EFFECT_POLICY, /* the map is no longer the student's, so only safety can be judged */
    EFFECT_HARM    /* nothing after it can be judged */
} Effect;

/* The rules that earlier scripts have shown to be broken. */
typedef struct {
    RuleSet broken;
    RuleSet harmful; /* those whose fault crashes, loses data or refuses memory */
} Known;

/* `rule` is the one that the violation breaks on its face, and `suspects` are the others that the script has used. A
 * known fault among them explains it. Failing that, a call beyond malloc and free is blamed, since those two passed by
 * themselves. */
HeapRule blame_rule(const Known *known, HeapRule rule, RuleSet suspects, Effect effect);
/* The rule whose check pays for this one: itself if the lab judges it. RULE_COUNT if nothing does. */
HeapRule blame_payer(HeapRule rule, Effect effect);

#endif
