/* Runs every fixed script once, rule by rule, and so finds which rules the student's code breaks. No seed affects it.
 */
#ifndef HEAPGRADE_HEAP_SURVEY_H
#define HEAPGRADE_HEAP_SURVEY_H

#include "heap/state.h"

typedef struct {
    HgScript *witness; /* the first script that broke the rule, or NULL */
    guint scripts;
    guint stopped; /* how many of those another rule's fault kept from being judged */
    HeapRule stopped_by;
} RuleSurvey;

typedef struct {
    Layout layout;
    Known known;
    RuleSurvey rules[RULE_COUNT];
    SituationSet reached;
    double utilisation; /* in per cent */
} Survey;

/* The model's `measure`. */
void *survey_make(HgRule *rule);
/* A rule's fixed scripts. */
GPtrArray *survey_scripts(HgRule *rule, const Layout *layout, HeapRule of);

#endif
