/* Judges a run of one thread, call by call: the list, the result and the printing, each apart from the others. */
#ifndef CS307_REVIEW_H
#define CS307_REVIEW_H

#include "printout.h"

#define AIM(situation) (1U << (situation))

enum {
    AIM_CHOICE = AIM(SITUATION_COUNT),
    AIM_ANY = AIM(SITUATION_COUNT + 1) - 1
};

/* The data of a model. */
typedef struct {
    /* A script is blocked if it goes wrong before a call in one of these situations could be judged. */
    unsigned aim;
    /* The rule judges printing, results or the choice of chunk, which a call shows even when it leaves a wrong list. */
    bool surface;
    /* A wrong list or result is charged to this rule, whatever the situation. */
    bool keeps_faults;
} Focus;

/* One call, as the model expects it and as it was seen. */
typedef struct {
    HgRule *rule;
    const Style *style;
    size_t step;
    const HgOp *op;
    const HgStep *seen;
    Effect effect;
    const Heap *heap; /* the right list after the call */
    char *text;       /* "myMalloc(0, 40)" */
    Printout *own;    /* what the call printed */
    Printout *after;  /* what print() printed right after it */
} Call;

void review_trace(HgRule *rule, const HgScript *script, const HgTrace *trace);
/* Does the script give the right lists and results? Charges nothing. */
bool review_is_sound(HgRule *rule, const HgScript *script);

/* `list_is_right`: the call or print() showed the right list. */
void review_printing(const Call *call, bool list_is_right);
/* A layout or a line, cut to a length that a report can show. */
char *review_quote(const char *text);

#endif
