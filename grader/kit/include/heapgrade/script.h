/* A script is a test: a list of operations, such as "malloc a 8; free a". A trace records what the student's code did
 * at each step of a script. */
#ifndef HEAPGRADE_SCRIPT_H
#define HEAPGRADE_SCRIPT_H

#include "heapgrade/ops.h"

#include <glib.h>
#include <stdbool.h>

/* What an argument means, so that the kit can print, read and shrink any assignment's scripts. */
typedef enum {
    HG_ARG_NONE,
    HG_ARG_NUMBER,    /* shrinking leaves it alone */
    HG_ARG_SIZE,      /* shrinking tries smaller values, down to 1 */
    HG_ARG_NEW_BLOCK, /* a block that this operation makes; written a, b, ... z, aa, ... */
    HG_ARG_BLOCK      /* a block made earlier; the operation is dropped with the one that made it */
} HgArgKind;

typedef struct {
    const char *name; /* one word */
    HgArgKind args[HG_OP_ARGS];
} HgOpType;

typedef struct {
    HgOp *ops;
    size_t count;
    size_t capacity;
    uint32_t break_offset; /* the break starts this far above HG_BREAK_BASE */
    bool tight_break;      /* without it, 16 bytes above the break are always accessible */
    bool high_break;       /* it starts from HG_HIGH_BREAK_BASE instead */
    bool heavy;            /* right code needs over 100 ms of CPU for it, so a hang does not shorten its limit */
    GArray *schedule;      /* of uint32_t: the scheduler's choices; may be empty */
} HgScript;

HgScript *hg_script_new(void);
HgScript *hg_script_copy(const HgScript *script);
void hg_script_free(HgScript *script);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HgScript, hg_script_free)

void hg_script_append(HgScript *script, HgOp op);
/* hg_add(script, OP_MALLOC, block, size): one to four arguments; write 0 for an operation that has none. */
#define hg_add(script, op_code, ...) hg_script_append(script, (HgOp){.code = (op_code), .arg = {__VA_ARGS__}})
#define hg_add_on(script, on_thread, op_code, ...)                                                                     \
    hg_script_append(script, (HgOp){.code = (op_code), .thread = (on_thread), .arg = {__VA_ARGS__}})

/* "a" for block 0. The text lives as long as the process. */
const char *hg_block_name(int64_t block);

typedef enum {
    HG_DAMAGE_NONE,
    HG_DAMAGE_CHANGED,   /* a live block lost its contents */
    HG_DAMAGE_NOT_ZERO,  /* found by hg_block_zeroed */
    HG_DAMAGE_NOT_MOVED, /* found by hg_block_moved */
    HG_DAMAGE_UNUSABLE   /* the process died while the probe read or filled the block */
} HgDamageKind;

typedef struct {
    HgDamageKind kind;
    int64_t block;
    int64_t offset; /* of the first wrong byte */
} HgDamage;

typedef struct {
    bool started;
    bool done; /* false where the process died or hung, and after that */
    int64_t value[HG_STEP_VALUES];
    int64_t break_after;
    HgDamage damage;
    bool memcheck_spoke; /* valgrind had reported an error by the end of this step */
    /* What the step printed on standard output and error. Both are valid UTF-8 without NUL, and never NULL. If steps
     * ran concurrently, the last of them in the script holds the output of all. */
    char *output;
    char *errors;
    const HgEvent *events;
    size_t event_count;
} HgStep;

/* Every number in a trace came from the student's process: check it before indexing or looping by it. */
typedef struct {
    HgStep *steps; /* one for each operation of the script */
    size_t count;
    size_t done;          /* how many steps, from the first, are done */
    char *ending;         /* NULL if all are; else such as "crashed with SIGSEGV (invalid memory access)" */
    bool hung;            /* the ending is a time limit */
    bool over_budget;     /* it was not run: earlier hangs had used up the exercise's time */
    GArray *events;       /* of HgEvent, in the order in which they happened */
    bool events_cut;      /* there were more than HG_MAX_EVENTS */
    GBytes *memcheck_xml; /* valgrind's report, in a Memcheck rule */
} HgTrace;

void hg_trace_free(HgTrace *trace);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HgTrace, hg_trace_free)

#endif
