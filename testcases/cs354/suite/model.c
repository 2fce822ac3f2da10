/* Owns the text of the operations, and which scripts the handout has an answer for. */
#include "model.h"

#include "heapgrade/threads.h"

enum {
    LARGEST_REQUEST = 64 << 20,
    LARGEST_GAP = 64 << 10,
    /* A pointer into the middle of this much has room for any header before it. */
    LEAST_DECOY = 512
};

static const HgOpType op_types[OP_COUNT] = {
    [OP_MALLOC] = {"malloc", {HG_ARG_NEW_BLOCK, HG_ARG_SIZE}},
    [OP_FREE] = {"free", {HG_ARG_BLOCK}},
    [OP_CALLOC] = {"calloc", {HG_ARG_NEW_BLOCK, HG_ARG_SIZE, HG_ARG_SIZE}},
    [OP_REALLOC] = {"realloc", {HG_ARG_BLOCK, HG_ARG_SIZE}},
    [OP_REALLOC_NULL] = {"realloc-null", {HG_ARG_NEW_BLOCK, HG_ARG_SIZE}},
    [OP_FOREIGN_SBRK] = {"foreign-sbrk", {HG_ARG_NUMBER, HG_ARG_NUMBER}},
    [OP_UNREADABLE_PAGE] = {"unreadable-page", {HG_ARG_NUMBER}},
    [OP_FREE_AGAIN] = {"free-again", {HG_ARG_BLOCK}},
    [OP_FREE_NULL] = {"free-null", {HG_ARG_NONE}},
    [OP_FREE_STATIC] = {"free-static", {HG_ARG_NONE}},
    [OP_FREE_STACK] = {"free-stack", {HG_ARG_NONE}},
    [OP_FREE_INSIDE] = {"free-inside", {HG_ARG_BLOCK}},
    [OP_FREE_GARBAGE] = {"free-garbage", {HG_ARG_NONE}},
    [OP_FREE_WILD] = {"free-wild", {HG_ARG_NONE}},
};

const Layout *layout_of(HgRule *rule)
{
    return hg_measures(rule);
}

Check check_of(const HgRule *rule)
{
    Check check = 0;
    while (check < CHECK_COUNT && !g_str_equal(checks[check].id, hg_check_id(rule)))
        check++;
    return check;
}

typedef enum {
    BLOCK_UNMADE,
    BLOCK_LIVE,
    BLOCK_ROOMY, /* live, and large enough to point into */
    BLOCK_FREED,
    BLOCK_SPOILED
} BlockState;

static bool within(int64_t number, int64_t low, int64_t high)
{
    return number >= low && number <= high;
}

static bool request_is_valid(const HgOp *op, guint8 *state)
{
    bool live = *state == BLOCK_LIVE || *state == BLOCK_ROOMY;
    if (!within(op->arg[1], op->code != OP_MALLOC, LARGEST_REQUEST) ||
        (op->code == OP_CALLOC && !within(op->arg[2], 1, LARGEST_REQUEST / op->arg[1])) ||
        !(op->code == OP_REALLOC ? live : *state == BLOCK_UNMADE || *state == BLOCK_FREED))
        return false;
    *state = op_request(op) >= LEAST_DECOY ? BLOCK_ROOMY : BLOCK_LIVE;
    return true;
}

static bool op_is_valid(const HgOp *op, guint8 *states)
{
    if (op_allocates(op))
        return request_is_valid(op, &states[op->arg[0]]);
    if (op->thread != 0 && op->code != OP_FREE)
        return false;
    BlockState state = op_types[op->code].args[0] == HG_ARG_BLOCK ? states[op->arg[0]] : BLOCK_UNMADE;
    switch (op->code) {
    case OP_FREE:
        states[op->arg[0]] = BLOCK_FREED;
        return state == BLOCK_LIVE || state == BLOCK_ROOMY;
    case OP_FREE_INSIDE:
        states[op->arg[0]] = BLOCK_SPOILED;
        return state == BLOCK_ROOMY;
    case OP_FREE_AGAIN:
        return state == BLOCK_FREED;
    case OP_FOREIGN_SBRK:
        return within(op->arg[0], 16, LARGEST_GAP) && op->arg[0] % 16 == 0 && within(op->arg[1], 0, UINT8_MAX);
    case OP_UNREADABLE_PAGE:
        return within(op->arg[0], 0, LARGEST_GAP) && op->arg[0] % 8 == 0;
    default:
        /* The handout's "typically" does not reach these two. */
        return op->code != OP_FREE_GARBAGE && op->code != OP_FREE_WILD;
    }
}

static bool is_valid(HgRule *rule, const HgScript *script)
{
    /* The starter initialises itself in the first allocation, and does that with no lock. */
    if (script->count == 0 || !op_allocates(&script->ops[0]) || script->ops[0].thread != 0 ||
        script->break_offset % 8 != 0)
        return false;
    g_autofree guint8 *states = g_new0(guint8, HG_MAX_BLOCKS);
    int foreign_calls = 0;
    int second_frees = 0;
    for (const HgOp *op = script->ops; op < script->ops + script->count; op++) {
        foreign_calls += op->code == OP_FOREIGN_SBRK || op->code == OP_UNREADABLE_PAGE;
        second_frees += op->code == OP_FREE_AGAIN;
        if (!op_is_valid(op, states) || foreign_calls > MOST_FOREIGN_CALLS || second_frees > 1)
            return false;
    }
    if (second_frees == 0)
        return true;
    /* Whether a block has merged by its second free depends on where the student's code put it. */
    g_autoptr(HgTrace) trace = hg_observe(rule, script);
    g_auto(Review) review = review_trace(layout_of(rule), script, trace);
    return !review.unmarked;
}

typedef struct {
    HgRule *rule;
    const HgScript *script;
} Concurrent;

static bool is_unsafe_in_order(const size_t *order, void *data)
{
    const Concurrent *concurrent = data;
    g_autoptr(HgScript) serial = hg_script_copy(concurrent->script);
    g_array_set_size(serial->schedule, 0);
    for (size_t i = 0; i < serial->count; i++) {
        serial->ops[i] = concurrent->script->ops[order[i]];
        serial->ops[i].thread = 0;
    }
    g_autoptr(HgTrace) trace = hg_observe(concurrent->rule, serial);
    g_auto(Review) review = review_trace(layout_of(concurrent->rule), serial, trace);
    for (guint i = 0; i < review.findings->len; i++) {
        const Finding *finding = review.findings->pdata[i];
        if (finding->kind == FINDING_PLAIN && trace->steps[finding->step].damage.kind != HG_DAMAGE_NONE)
            return true;
    }
    return review_corruption(&review) != NULL;
}

/* With several locks, a right allocator can give results that no serial order gives. So only safety is asked. */
static void judge_concurrent(HgRule *rule, const HgScript *script, const HgTrace *trace)
{
    g_auto(Review) review = review_trace(layout_of(rule), script, trace);
    const Finding *finding = review_corruption(&review);
    if (finding == NULL)
        return;
    if (hg_any_order(script, is_unsafe_in_order, &(Concurrent){rule, script}))
        hg_blocked(rule);
    else if (finding->message == NULL && trace->ending != NULL)
        hg_fault_thread_ending(rule, "thread-safety", script, trace);
    else
        verdict_report(rule, "thread-safety", finding, script, trace);
}

static void judge(HgRule *rule, const HgScript *script, const HgTrace *trace)
{
    bool concurrent = false;
    for (size_t i = 0; i < script->count; i++)
        concurrent = concurrent || script->ops[i].thread != 0;
    (concurrent ? judge_concurrent : verdict_judge)(rule, script, trace);
}

/* Two requests that only take up room can often be one. */
static void simplify(HgRule *rule, const HgScript *script, GPtrArray *candidates)
{
    const Layout *layout = layout_of(rule);
    g_autofree bool *used_again = g_new0(bool, HG_MAX_BLOCKS);
    for (const HgOp *op = script->ops; op < script->ops + script->count; op++) {
        if (op_types[op->code].args[0] == HG_ARG_BLOCK)
            used_again[op->arg[0]] = true;
    }
    for (size_t step = 1; step < script->count; step++) {
        const HgOp *op = &script->ops[step];
        if (op->code != OP_MALLOC || op[-1].code != OP_MALLOC || used_again[op->arg[0]] || op->thread != 0)
            continue;
        HgScript *joined = hg_script_copy(script);
        joined->ops[step - 1].arg[1] += layout_size_of(layout, op->arg[1]);
        memmove(&joined->ops[step], &joined->ops[step + 1], (--joined->count - step) * sizeof(HgOp));
        g_ptr_array_add(candidates, joined);
    }
}

const HgModel model = {.op_types = op_types,
                       .op_type_count = OP_COUNT,
                       .is_valid = is_valid,
                       .judge = judge,
                       .measure = layout_measure,
                       .simplify = simplify};
