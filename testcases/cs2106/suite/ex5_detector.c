/* The rule that the course's detector is left alone. It is judged by what it does, so its text may be laid out in any
 * way. In the first release of the starter, mymalloc does not call memOpStart; both releases are right. */
#include "ex5.h"

#include <inttypes.h>

typedef struct {
    int64_t count;
    int64_t integrity;
} Detector;

static void perform(Detector *detector, uint32_t code, bool malloc_starts)
{
    detector->count += code == OP_DETECTOR_START || code == OP_FREE || (code == OP_MALLOC && malloc_starts);
    if (code == OP_DETECTOR_END || code == OP_FREE || code == OP_MALLOC) {
        detector->integrity &= detector->count <= 1;
        detector->count--;
    }
}

/* The adapter leaves out the free of a request that failed. */
static bool is_skipped(const HgScript *script, const HgTrace *trace, size_t step)
{
    for (size_t made = 0; made < step; made++) {
        if (script->ops[made].code == OP_MALLOC && ex5_freeing_step(script, made) == step)
            return ex5_offset(trace, made) < 0;
    }
    return false;
}

/* The first step at which the detector behaves differently from that release of the starter, or trace->done. */
static size_t departure(const HgScript *script, const HgTrace *trace, bool malloc_starts, Detector *detector)
{
    *detector = (Detector){0, 1};
    for (size_t step = 0; step < trace->done; step++) {
        const HgOp *op = &script->ops[step];
        const int64_t *value = trace->steps[step].value;
        if (!is_skipped(script, trace, step))
            perform(detector, op->code, malloc_starts);
        if (op->thread == 0 && (value[VALUE_INTEGRITY] != detector->integrity ||
                                (op->code == OP_DETECTOR_COUNT && value[VALUE_RESULT] != detector->count)))
            return step;
    }
    return trace->done;
}

static void charge_departure(HgRule *rule, const HgTrace *trace, size_t step, const Detector *expected)
{
    const int64_t *value = trace->steps[step].value;
    HgFault *fault = hg_fault(rule, NULL, step, "The detector does not behave as the given one does.");
    if (value[VALUE_INTEGRITY] != expected->integrity) {
        hg_expected(fault, "memOpIntegrity is %" PRId64, expected->integrity);
        hg_actual(fault, "memOpIntegrity is %" PRId64, value[VALUE_INTEGRITY]);
    } else {
        hg_expected(fault, "it counts %" PRId64 " operations in progress", expected->count);
        hg_actual(fault, "it counts %" PRId64, value[VALUE_RESULT]);
    }
    hg_hint(fault, "Are memOpStart, memOpEnd and every call of them as they were given?");
}

static void judge(HgRule *rule, const HgScript *script, const HgTrace *trace)
{
    bool only_detector = true;
    for (size_t step = 0; step < script->count; step++) {
        /* Functions that were made static cannot be called from here. */
        if (trace->steps[step].value[VALUE_DETECTOR_HIDDEN] != 0) {
            hg_flag(rule, "memOpStart or memOpEnd is static or missing, so the detector could not be tested.");
            return;
        }
        only_detector &= script->ops[step].code != OP_MALLOC && script->ops[step].code != OP_FREE;
    }
    Detector first;
    Detector second;
    size_t from_first = departure(script, trace, false, &first);
    size_t from_second = departure(script, trace, true, &second);
    if (MAX(from_first, from_second) < trace->done)
        charge_departure(rule, trace, MAX(from_first, from_second), from_first > from_second ? &first : &second);
    else if (trace->ending != NULL && only_detector && trace->done > 0)
        hg_fault_thread_ending(rule, NULL, script, trace);
    else if (trace->ending != NULL)
        hg_fault_thread_ending(rule, hg_deadlocked(trace) || trace->hung ? "no-deadlock" : "first-fit", script, trace);
}

/* Other rules test concurrent requests. Here their result would depend on the order in which they ran. */
static bool is_valid(HgRule *rule, const HgScript *script)
{
    for (size_t step = 1; step < script->count; step++) {
        const HgOp *op = &script->ops[step];
        const HgOp *previous = op - 1;
        if (op->thread != 0 && (op->code < OP_COUNT || (previous->thread != 0 && previous->code != op->code)))
            return false;
    }
    return ex5_is_valid(rule, script);
}

static const HgModel model = {
    .op_types = ex5_op_types, .op_type_count = OP_EX5_COUNT, .is_valid = is_valid, .judge = judge};

HG_RULE(ex5, detector, .model = &model)
{
    hg_try_text(rule, "setup 100; memOpStart; memOpEnd; memOpStart; memOpStart; count; memOpEnd; memOpEnd; count");
    /* Each path leaves the count as it was, and raises the alarm when other operations are in progress. */
    hg_try_text(rule, "setup 100; malloc a 40; count; free a; count; malloc b 40; count; malloc c 200; count");
    hg_try_text(rule, "setup 100; memOpStart; memOpStart; malloc a 40");
    hg_try_text(rule, "setup 100; memOpStart; memOpStart; malloc a 100");
    hg_try_text(rule, "setup 100; memOpStart; memOpStart; malloc a 200");
    hg_try_text(rule, "setup 100; malloc a 40; memOpStart; memOpStart; free a");
    /* Its own semaphore still guards its count. */
    hg_explore_text(rule, "setup 100; 1: memOpStart; 2: memOpStart; count");
    hg_explore_text(rule, "setup 100; memOpStart; memOpStart; 1: memOpEnd; 2: memOpEnd; count");
}
