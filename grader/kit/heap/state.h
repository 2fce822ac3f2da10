/* What the judge knows at one step of a trace, and the violations that it has found. */
#ifndef HEAPGRADE_HEAP_STATE_H
#define HEAPGRADE_HEAP_STATE_H

#include "heap/blame.h"
#include "heap/map.h"
#include "heap/memory.h"
#include "heap/situations.h"

typedef struct {
    HeapRule rule; /* the one that is blamed */
    Effect effect;
    size_t step;
    char *deed;      /* words that follow "your code"; NULL where the kit words the step's crash or damage */
    const char *key; /* the key of the description that it contradicts, or NULL */
    const char *hint;
    Map before;             /* its blocks are NULL if there is nothing to draw */
    int64_t origin;         /* of the picture's offsets */
    Block expected, actual; /* where the request should have gone, and went; an address of 0 means nowhere */
} Violation;

typedef struct {
    int64_t address; /* 0 if it is not in use */
    int64_t size;
} Live;

typedef struct {
    const HgScript *script;
    const HgTrace *trace;
    const Known *known;
    size_t index;
    const HgOp *op;
    const HgStep *step;

    Memory memory;
    Map map;
    GArray *live; /* of Live, by the block's number */
    int64_t live_bytes;
    int64_t most_live_bytes; /* before any request was refused */
    bool has_refused;
    RuleSet calls; /* the rules of the calls so far */
    bool has_freed;
    SituationSet situations;

    GPtrArray *violations;
    HeapRule policy_stopped_by; /* RULE_COUNT while policy is judged */
    HeapRule stopped_by;        /* RULE_COUNT unless a violation has ended the judging */
    bool is_over;
} State;

State *state_new(const HgScript *script, const HgTrace *trace, const Layout *layout, const Known *known);
void state_free(State *state);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(State, state_free)

Live *state_live(State *state, int64_t name);
/* Records a violation at the current step. `format` is the deed, and may be NULL. */
Violation *state_violate(State *state, HeapRule rule, RuleSet suspects, Effect effect, const char *format, ...)
    G_GNUC_PRINTF(5, 6);
/* What may have caused a crash or lost data. */
RuleSet state_harm_suspects(const State *state);
/* Adds the heap to a violation of the current request. Either address may be 0. */
void state_draw(const State *state, Violation *violation, int64_t expected, int64_t actual);
/* Passes the violations on to the kit. */
void state_report(const State *state, HgRule *rule);

#endif
