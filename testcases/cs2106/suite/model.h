/* Decides which scripts are valid, and which check a mistake fails. */
#ifndef CS2106_MODEL_H
#define CS2106_MODEL_H

#include "heapgrade/suite.h"
#include "operations.h"
#include "review.h"

#define KINDS(kind) (1U << (kind))
#define KINDS_ALLOCATE (KINDS(KIND_ALLOCATE) | KINDS(KIND_TIE))
#define KINDS_MALLOC (KINDS_ALLOCATE | KINDS(KIND_FULL) | KINDS(KIND_OVERSIZED))
#define KINDS_FREE (KINDS(KIND_FREE) | KINDS(KIND_MERGE) | KINDS(KIND_ORDER))
#define KINDS_FIGURES (KINDS(KIND_OCCUPIED) | KINDS(KIND_HOLES) | KINDS(KIND_WASTE))

/* A check, the kinds of mistake that fail it, and its fixed scripts. If `when` is set, the check fails only for
 * mistakes that need that circumstance to show. */
typedef struct {
    const char *check;
    unsigned kinds;
    When when;
    const char *const *scripts; /* ends with NULL; may be NULL */
} Charge;

#define SCRIPTS(...) ((const char *const[]){__VA_ARGS__, NULL})

typedef struct {
    const char *name;
    Policy policy;
    bool has_limits;
    const Charge *charges; /* ends with an empty row; a finding that no row covers costs nothing */
} Exercise;

extern const HgOpType cs2106_op_types[];

const Exercise *exercise_of(const HgRule *rule);
HgScript *script_from(HgRule *rule, const char *text);
/* Tries the fixed scripts of the rule's check. */
void try_fixed_scripts(HgRule *rule);

bool model_is_valid(HgRule *rule, const HgScript *script);
void model_judge(HgRule *rule, const HgScript *script, const HgTrace *trace);
void *model_measure(HgRule *rule);
void model_simplify(HgRule *rule, const HgScript *script, GPtrArray *candidates);
char *manual_write(HgRule *rule, const HgScript *script, const HgTrace *trace, char **command);
HgScript *manual_read(HgRule *rule, const char *text);

#define MODEL_OF(exercise)                                                                                             \
    {                                                                                                                  \
        .op_types = cs2106_op_types, .op_type_count = OP_COUNT, .is_valid = model_is_valid, .judge = model_judge,      \
        .measure = model_measure, .simplify = model_simplify, .write = manual_write, .read = manual_read,              \
        .headerless = true, .data = &(exercise)                                                                        \
    }

#endif
