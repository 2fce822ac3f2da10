#include "scripts.h"

#include <inttypes.h>

enum {
    USUAL_HEAP = 100,
    USUAL_REQUEST = 10
};

/* A random free chunk, or a used one; NULL if there is none. */
static const Chunk *pick_chunk(HgRule *rule, const Heap *heap, bool used)
{
    const Chunk *picked = NULL;
    for (size_t i = 0, seen = 0; i < heap->count; i++) {
        if ((heap->chunks[i].id != FREE_ID) == used && hg_random(rule, 0, (int64_t)seen++) == 0)
            picked = &heap->chunks[i];
    }
    return picked;
}

static HgOp pick_call(HgRule *rule, const Heap *heap, const Workload *workload)
{
    const Chunk *used = pick_chunk(rule, heap, true), *hole = pick_chunk(rule, heap, false);
    int64_t id = hg_random(rule, 0, workload->ids - 1), kind = hg_random(rule, 0, 19);
    if (used != NULL && kind < 7)
        return (HgOp){OP_FREE, 0, {used->id, used->index}};
    if (used != NULL && kind == 7)
        return (HgOp){OP_FREE, 0, {id, used->index}};
    if (used != NULL && kind == 8)
        return (HgOp){OP_FREE, 0, {used->id, used->index + hg_random(rule, 1, used->size)}};
    if (hole != NULL && kind == 9)
        return (HgOp){OP_FREE, 0, {id, hole->index}};
    if (hole != NULL && kind >= 10 && kind < 13 && hole->size <= 2 * workload->largest_request) {
        int64_t size = hole->size + hg_random(rule, -1, 1);
        return (HgOp){OP_MALLOC, 0, {id, CLAMP(size, 1, INT32_MAX)}};
    }
    return (HgOp){OP_MALLOC, 0, {id, hg_random(rule, 1, workload->largest_request)}};
}

static Effect append(HgScript *script, Heap *heap, HgOp op)
{
    hg_script_append(script, op);
    return heap_apply(heap, &op);
}

HgScript *script_generate(HgRule *rule, Workload workload)
{
    HgScript *script = hg_script_new();
    Heap heap;
    append(script, &heap, (HgOp){OP_INIT, 0, {workload.heap_size}});
    for (int i = 0; i < workload.calls; i++)
        append(script, &heap, pick_call(rule, &heap, &workload));
    for (const Chunk *used = NULL; (used = pick_chunk(rule, &heap, true)) != NULL;)
        append(script, &heap, (HgOp){OP_FREE, 0, {used->id, used->index}});
    return script;
}

/* A script in which each free refers to an earlier request, not to a fixed index. When shrinking moves a chunk, its
 * free moves too. */
typedef struct {
    HgOp ops[MAX_STEPS];
    size_t request[MAX_STEPS]; /* of a free: the latest request that held its index, or 0. arg[1] is the offset in it */
    bool dropped[MAX_STEPS];
    size_t count;
} Plan;

static void plan_from_script(Plan *plan, const HgScript *script)
{
    *plan = (Plan){.count = script->count};
    int64_t results[MAX_STEPS];
    Heap heap = {0};
    for (size_t step = 0; step < script->count; step++) {
        HgOp *op = &plan->ops[step];
        *op = script->ops[step];
        results[step] = heap_apply(&heap, op).result;
        for (size_t i = step; op->code == OP_FREE && plan->request[step] == 0 && i-- > 1;) {
            int64_t offset = op->arg[1] - results[i];
            if (plan->ops[i].code == OP_MALLOC && results[i] >= 0 && offset >= 0 && offset < plan->ops[i].arg[1]) {
                plan->request[step] = i;
                op->arg[1] = offset;
            }
        }
    }
}

static HgScript *script_from_plan(const Plan *plan)
{
    HgScript *script = hg_script_new();
    int64_t results[MAX_STEPS] = {0};
    Heap heap = {0};
    for (size_t step = 0; step < plan->count; step++) {
        HgOp op = plan->ops[step];
        size_t request = plan->request[step];
        if (plan->dropped[step] || (request != 0 && (plan->dropped[request] || results[request] < 0)))
            continue;
        if (request != 0)
            op.arg[1] = results[request] + MIN(op.arg[1], plan->ops[request].arg[1] - 1);
        results[step] = append(script, &heap, op).result;
    }
    return script;
}

/* Only a smaller positive value is offered, so that shrinking ends. */
static void offer_value(GPtrArray *candidates, Plan *plan, int64_t *argument, int64_t value)
{
    int64_t old = *argument;
    if (value >= old || value < 1)
        return;
    *argument = value;
    g_ptr_array_add(candidates, script_from_plan(plan));
    *argument = old;
}

/* Offers the script without this step. For a request, it also offers two scripts that close the gap: one has a smaller
 * heap, and one enlarges the request before. */
static void offer_without(GPtrArray *candidates, Plan *plan, size_t step)
{
    const HgOp *op = &plan->ops[step];
    plan->dropped[step] = true;
    g_ptr_array_add(candidates, script_from_plan(plan));
    if (op->code == OP_MALLOC)
        offer_value(candidates, plan, &plan->ops[0].arg[0], plan->ops[0].arg[0] - op->arg[1]);
    if (op->code == OP_MALLOC && op[-1].code == OP_MALLOC) {
        plan->ops[step - 1].arg[1] += op->arg[1];
        g_ptr_array_add(candidates, script_from_plan(plan));
        plan->ops[step - 1].arg[1] -= op->arg[1];
    }
    plan->dropped[step] = false;
}

void script_simplify(HgRule *rule, const HgScript *script, GPtrArray *candidates)
{
    (void)rule;
    g_autofree Plan *plan = g_new(Plan, 1);
    plan_from_script(plan, script);
    for (size_t step = 1; step < plan->count; step++)
        offer_without(candidates, plan, step);
    offer_value(candidates, plan, &plan->ops[0].arg[0], USUAL_HEAP);
    for (size_t step = 1; step < plan->count; step++) {
        if (plan->ops[step].code == OP_MALLOC && plan->ops[step].arg[1] % USUAL_REQUEST != 0)
            offer_value(candidates, plan, &plan->ops[step].arg[1], USUAL_REQUEST);
    }
}

char *script_write(HgRule *rule, const HgScript *script, const HgTrace *trace, char **command)
{
    (void)rule;
    GString *text = g_string_new(NULL);
    for (const HgOp *op = script->ops; op < script->ops + script->count; op++) {
        g_string_append(text, op_types[op->code].name);
        for (int i = 0; i < HG_OP_ARGS && op_types[op->code].args[i] != HG_ARG_NONE; i++)
            g_string_append_printf(text, " %" PRId64, op->arg[i]);
        g_string_append_c(text, '\n');
    }
    *command = g_strdup(trace->memcheck_xml != NULL ? "valgrind ./manual" : "./manual");
    return g_string_free(text, FALSE);
}
