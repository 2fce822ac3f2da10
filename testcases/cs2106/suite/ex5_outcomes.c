/* The scripts of exercise 5, and the outcomes that are wrong whatever the locking. */
#include "ex5.h"
#include "printout.h"

#include <inttypes.h>

enum {
    LARGEST_SIZE = 1 << 24,
    MOST_STEPS = 256,
    MOST_CONCURRENT_STEPS = 16
};

const HgOpType ex5_op_types[OP_EX5_COUNT] = {
    [OP_SETUP] = {"setup", {HG_ARG_NUMBER}},
    [OP_MALLOC] = {"malloc", {HG_ARG_NEW_BLOCK, HG_ARG_NUMBER}},
    [OP_FREE] = {"free", {HG_ARG_BLOCK}},
    [OP_STATISTICS] = {"print", {HG_ARG_NONE}},
    [OP_DETECTOR_START] = {"memOpStart", {HG_ARG_NONE}},
    [OP_DETECTOR_END] = {"memOpEnd", {HG_ARG_NONE}},
    [OP_DETECTOR_COUNT] = {"count", {HG_ARG_NONE}},
};

/* A request splits a hole, fits exactly or fails; with a free, that makes four paths. */
static const char *const workloads[] = {
    "setup 100; 1: malloc a 40; 2: malloc b 20; print",
    "setup 40; 1: malloc a 80; 2: malloc b 20; print",
    "setup 40; 1: malloc a 40; 2: malloc b 40; print",
    "setup 80; malloc a 40; free a; 1: malloc b 40; 2: malloc c 20; print",
    "setup 100; malloc a 40; 1: free a; 2: malloc b 20; print",
    "setup 80; malloc a 40; 1: free a; 2: malloc b 40; print",
    "setup 100; malloc a 40; malloc b 20; 1: free a; 2: free b; malloc c 8",
    /* A request that passes a while it is in use must not go on to take b. */
    "setup 100; malloc a 40; malloc b 40; 1: free a; 1: free b; 2: malloc c 40; print",
    /* Any path may have released the lock twice. */
    "setup 400; malloc a 800; malloc b 20; free b; malloc c 20; 1: malloc d 396; 1: malloc e 8; 2: malloc f 8; print",
    "setup 4096; 1: malloc a 396; 2: malloc b 2048; 3: malloc c 4; print",
    "setup 100; 1: malloc a 40; 1: free a; 2: malloc b 20; 2: free b; malloc c 60",
};

void ex5_explore_paths(HgRule *rule)
{
    for (size_t i = 0; i < G_N_ELEMENTS(workloads); i++)
        hg_explore_text(rule, "%s", workloads[i]);
}

/* ---- Valid scripts ---- */

static bool is_size(int64_t size)
{
    return size > 0 && size <= LARGEST_SIZE && size % 4 == 0;
}

static bool names_block(const HgOp *op, uint32_t code, int64_t block)
{
    return op->code == code && op->arg[0] == block;
}

static bool surely_precedes(const HgScript *script, size_t earlier, size_t later)
{
    bool ordered = script->ops[earlier].thread == script->ops[later].thread;
    for (size_t step = earlier; step <= later; step++)
        ordered |= script->ops[step].thread == 0;
    return earlier < later && ordered;
}

static bool is_valid_step(const HgScript *script, size_t step)
{
    const HgOp *op = &script->ops[step];
    if (op->code != OP_MALLOC && op->code != OP_FREE)
        return op->code == OP_DETECTOR_START || op->code == OP_DETECTOR_END ||
               (op->code != OP_SETUP && op->thread == 0);
    for (size_t earlier = 0; earlier < step; earlier++) {
        if (names_block(&script->ops[earlier], op->code, op->arg[0]) ||
            (names_block(&script->ops[earlier], OP_MALLOC, op->arg[0]) && !surely_precedes(script, earlier, step)))
            return false;
    }
    return op->code == OP_FREE || is_size(op->arg[1]);
}

bool ex5_is_valid(HgRule *rule, const HgScript *script)
{
    (void)rule;
    const HgOp *setup = &script->ops[0];
    bool valid = script->count <= MOST_STEPS && setup->code == OP_SETUP && setup->thread == 0 && is_size(setup->arg[0]);
    size_t concurrent = 0;
    for (size_t step = 1; step < script->count && valid; step++) {
        concurrent += script->ops[step].thread != 0;
        valid = is_valid_step(script, step);
    }
    return valid && concurrent <= MOST_CONCURRENT_STEPS;
}

bool ex5_is_valid_workload(HgRule *rule, const HgScript *script)
{
    for (size_t step = 0; step < script->count; step++) {
        if (script->ops[step].code >= OP_COUNT)
            return false;
    }
    return ex5_is_valid(rule, script) && script->ops[script->count - 1].thread == 0;
}

/* ---- Reading a trace ---- */

static Meta printed_meta(const HgTrace *trace, size_t step)
{
    const char *mark = strstr(trace->steps[step].output, META_MARK);
    return meta_read(POLICY_FIRST_FIT, mark != NULL ? mark + 1 : "");
}

GArray *ex5_printed_parts(const HgTrace *trace, size_t step)
{
    g_auto(Meta) meta = printed_meta(trace, step);
    return g_array_ref(meta.parts);
}

int64_t ex5_offset(const HgTrace *trace, size_t step)
{
    uint64_t address = (uint64_t)trace->steps[step].value[VALUE_RESULT];
    if (address == 0)
        return -1;
    /* An address outside the heap differs from run to run, so all of them count as one. */
    return (int64_t)MIN(address - HG_BREAK_BASE, HG_BREAK_SPAN);
}

size_t ex5_freeing_step(const HgScript *script, size_t step)
{
    size_t later = step + 1;
    while (later < script->count && !names_block(&script->ops[later], OP_FREE, script->ops[step].arg[0]))
        later++;
    return later;
}

static bool is_served(const HgScript *script, const HgTrace *trace, size_t step)
{
    return script->ops[step].code == OP_MALLOC && ex5_offset(trace, step) >= 0;
}

bool ex5_allocates(const HgScript *script, const HgTrace *trace)
{
    for (size_t step = 0; step < script->count; step++) {
        if (is_served(script, trace, step))
            return true;
    }
    return false;
}

/* The blocks that are live after a step that ran alone, in address order. */
static GArray *live_parts(const HgScript *script, const HgTrace *trace, size_t after)
{
    GArray *parts = parts_new();
    for (size_t step = 0; step <= after; step++) {
        if (is_served(script, trace, step) && ex5_freeing_step(script, step) > after)
            g_array_append_vals(parts, &(Part){ex5_offset(trace, step), script->ops[step].arg[1], true}, 1);
    }
    parts_sort(parts);
    return parts;
}

/* ---- Outcomes ---- */

/* Was `step`'s block surely made before `other`'s was freed? */
static bool made_before_free_of(const HgScript *script, size_t step, size_t other)
{
    size_t freeing = ex5_freeing_step(script, other);
    return freeing == script->count || surely_precedes(script, step, freeing);
}

static bool share_bytes(const HgScript *script, const HgTrace *trace, size_t one, size_t other)
{
    return is_served(script, trace, one) && is_served(script, trace, other) &&
           made_before_free_of(script, one, other) && made_before_free_of(script, other, one) &&
           ex5_offset(trace, one) < ex5_offset(trace, other) + script->ops[other].arg[1] &&
           ex5_offset(trace, other) < ex5_offset(trace, one) + script->ops[one].arg[1];
}

static void draw_block(HgFault *fault, const HgScript *script, const HgTrace *trace, size_t step)
{
    const HgOp *op = &script->ops[step];
    hg_draw(fault, HG_ACTUAL, ex5_offset(trace, step), op->arg[1], true, hg_block_name(op->arg[0]));
}

bool ex5_charge_sharing(HgRule *rule, const char *check, const HgScript *script, const HgTrace *trace)
{
    for (size_t later = 0; later < script->count; later++) {
        for (size_t step = 0; step < later; step++) {
            if (!share_bytes(script, trace, step, later))
                continue;
            HgFault *fault = hg_fault(rule, check, later,
                                      "Blocks %s and %s share memory: they got offsets %" PRId64 " and %" PRId64 ".",
                                      hg_block_name(script->ops[step].arg[0]), hg_block_name(script->ops[later].arg[0]),
                                      ex5_offset(trace, step), ex5_offset(trace, later));
            draw_block(fault, script, trace, step);
            draw_block(fault, script, trace, later);
            return true;
        }
    }
    for (size_t step = 0; step < script->count; step++) {
        if (trace->steps[step].damage.kind != HG_DAMAGE_NONE) {
            hg_fault_damage(rule, check, step, &trace->steps[step].damage);
            return true;
        }
    }
    return false;
}

bool ex5_list_is_sound(const HgScript *script, const HgTrace *trace, size_t step)
{
    g_autoptr(GArray) printed = ex5_printed_parts(trace, step);
    g_autoptr(GArray) live = live_parts(script, trace, step);
    g_autoptr(GArray) occupied = parts_new();
    parts_sort(printed);
    int64_t end = 0;
    for (guint i = 0; i < printed->len; i++) {
        const Part *part = PART(printed, i);
        if (part->offset != end || part->size <= 0 || part->size > LARGEST_SIZE)
            return false;
        end += part->size;
        if (part->used)
            g_array_append_vals(occupied, part, 1);
    }
    return end == script->ops[0].arg[0] && parts_equal(occupied, live);
}

bool ex5_charge_list(HgRule *rule, const char *check, const HgScript *script, const HgTrace *trace)
{
    size_t last = script->count - 1;
    if (ex5_list_is_sound(script, trace, last))
        return false;
    g_autoptr(GArray) printed = ex5_printed_parts(trace, last);
    g_autoptr(GArray) live = live_parts(script, trace, last);
    g_autofree char *blocks = meta_write_lists(POLICY_FIRST_FIT, live, -1);
    g_autofree char *list = meta_write_lists(POLICY_FIRST_FIT, printed, -1);
    HgFault *fault = hg_fault(rule, check, last, "Afterwards the partition list does not describe the heap.");
    hg_expected(fault, "partitions that cover the heap once, with %s occupied%s%s",
                live->len > 0 ? "only these" : "none", live->len > 0 ? ":\n" : "", g_strchomp(blocks));
    hg_actual(fault, "%s", g_strchomp(list));
    return true;
}
