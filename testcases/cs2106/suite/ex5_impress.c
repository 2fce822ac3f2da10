/* The rules of ex5_impress.c. Its operations are meant to overlap, and it may place blocks as it likes, so only
 * outcomes count: no shared memory, no lost partition, no request refused for nothing, no deadlock, no crash. */
#include "ex5.h"
#include "heap.h"

static const char safe[] = "impress-safe";

/* Was this hole there during every request? Holes are never merged, so it was, unless a concurrent free made it. */
static bool was_always_there(const HgScript *script, const HgTrace *trace, const Part *hole)
{
    for (size_t step = 0; step < script->count; step++) {
        int64_t offset = script->ops[step].code == OP_MALLOC ? ex5_offset(trace, step) : -1;
        size_t freeing = ex5_freeing_step(script, step);
        if (offset >= 0 && freeing < script->count && script->ops[freeing].thread != 0 &&
            offset < hole->offset + hole->size && hole->offset < offset + script->ops[step].arg[1])
            return false;
    }
    return !hole->used;
}

static void judge_refusals(HgRule *rule, const HgScript *script, const HgTrace *trace)
{
    g_autoptr(GArray) parts = ex5_printed_parts(trace, script->count - 1);
    for (size_t step = 0; step < script->count; step++) {
        const HgOp *op = &script->ops[step];
        for (guint i = 0; op->code == OP_MALLOC && op->thread != 0 && ex5_offset(trace, step) < 0 && i < parts->len;
             i++) {
            if (PART(parts, i)->size >= op->arg[1] && was_always_there(script, trace, PART(parts, i)))
                hg_fault(rule, safe, step, "The request for %s failed, although a hole was large enough all along.",
                         hg_block_name(op->arg[0]));
        }
    }
}

static bool stays_in_heap(HgRule *rule, const HgScript *script, const HgTrace *trace)
{
    for (size_t step = 0; step < script->count; step++) {
        const HgOp *op = &script->ops[step];
        if (op->code == OP_MALLOC && ex5_offset(trace, step) >= 0 &&
            ex5_offset(trace, step) + op->arg[1] > script->ops[0].arg[0]) {
            hg_fault(rule, safe, step, "Block %s is not inside the heap.", hg_block_name(op->arg[0]));
            return false;
        }
    }
    return true;
}

/* A design with bookkeeping of its own need not print the given list. */
static void *prints_the_list(HgRule *rule)
{
    static bool prints;
    g_autoptr(HgScript) script = hg_script_of(rule, "setup 100; malloc a 40; malloc b 20; free a");
    g_autoptr(HgTrace) trace = hg_observe(rule, script);
    prints = trace->ending == NULL && ex5_list_is_sound(script, trace, script->count - 1);
    return &prints;
}

static void judge(HgRule *rule, const HgScript *script, const HgTrace *trace)
{
    if (trace->ending != NULL)
        hg_fault_thread_ending(rule, safe, script, trace);
    else if (stays_in_heap(rule, script, trace) && !ex5_charge_sharing(rule, safe, script, trace) &&
             *(const bool *)hg_measures(rule) && !ex5_charge_list(rule, safe, script, trace))
        judge_refusals(rule, script, trace);
}

static const HgModel model = {.op_types = ex5_op_types,
                              .op_type_count = OP_EX5_COUNT,
                              .is_valid = ex5_is_valid_workload,
                              .judge = judge,
                              .measure = prints_the_list};

/* Four threads, on a heap that is in use and has room for them all. */
static HgScript *busy_heap(void)
{
    enum {
        THREADS = 4,
        OLD_BLOCKS = 16
    };
    HgScript *script = hg_script_new();
    hg_add(script, OP_SETUP, 8192);
    for (int64_t block = 0; block < OLD_BLOCKS; block++)
        hg_add(script, OP_MALLOC, block, 40 + 20 * (block % 5));
    for (uint32_t thread = 1; thread <= THREADS; thread++) {
        int64_t block = OLD_BLOCKS + 2 * thread;
        hg_add_on(script, thread, OP_MALLOC, block, 36 + 24 * thread);
        hg_add_on(script, thread, OP_FREE, 4 * thread - 1);
        hg_add_on(script, thread, OP_MALLOC, block + 1, 160 - 20 * thread);
        hg_add_on(script, thread, OP_FREE, block);
    }
    hg_add(script, OP_STATISTICS, 0);
    return script;
}

HG_RULE(ex5, impress_safe, .model = &model)
{
    ex5_explore_paths(rule);
}

HG_RULE(ex5, impress_concurrency, .model = &model)
{
    g_autoptr(HgScript) script = busy_heap();
    g_autoptr(HgTrace) trace = hg_observe(rule, script);
    bool serves_all = trace->ending == NULL;
    for (size_t step = 0; step < script->count; step++)
        serves_all &= script->ops[step].code != OP_MALLOC || ex5_offset(trace, step) >= 0;
    double speedup = serves_all ? hg_concurrency(rule, script) : 0;
    if (speedup > 0)
        hg_metric(rule, speedup, "times as fast on 4 threads as on 1 (ex5_impress.c)");
    else
        hg_skip(rule, "It did not serve every request of the measured workload.");
}
