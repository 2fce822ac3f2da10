/* The rules of ex5.c under threads: neither of the handout's errors A and B, and no deadlock. */
#include "ex5.h"
#include "heap.h"

#include <inttypes.h>

typedef struct {
    const HgScript *script;
    const HgTrace *trace;
} Run;

static bool first_fit_explains(const size_t *order, void *data)
{
    const Run *run = data;
    const HgScript *script = run->script;
    g_autoptr(Heap) heap = heap_new(POLICY_FIRST_FIT, &script->ops[0]);
    g_autofree int64_t *freed_offset = g_new0(int64_t, script->count + 1);
    for (size_t i = 0; i < script->count; i++) {
        size_t step = order[i];
        if (script->ops[step].code == OP_MALLOC) {
            int64_t offset = heap_allocate(heap, script->ops[step].arg[1]);
            if (offset != ex5_offset(run->trace, step))
                return false;
            freed_offset[ex5_freeing_step(script, step)] = offset;
        } else if (script->ops[step].code == OP_FREE && freed_offset[step] >= 0) {
            heap_release(heap, freed_offset[step]);
        }
    }
    g_autoptr(GArray) printed = ex5_printed_parts(run->trace, script->count - 1);
    return parts_equal(printed, heap->parts);
}

/* Other output, such as a trace left in, is no outcome. */
static bool same_outcome(const HgScript *script, const HgTrace *serial, const HgTrace *trace)
{
    if (serial->ending != NULL || trace->ending != NULL)
        return serial->ending != NULL && trace->ending != NULL;
    for (size_t step = 0; step < script->count; step++) {
        if (script->ops[step].code == OP_MALLOC && ex5_offset(serial, step) != ex5_offset(trace, step))
            return false;
    }
    g_autoptr(GArray) expected = ex5_printed_parts(serial, script->count - 1);
    g_autoptr(GArray) actual = ex5_printed_parts(trace, script->count - 1);
    return parts_equal(expected, actual);
}

static char *results_of(const HgScript *script, const HgTrace *trace)
{
    GString *text = g_string_new(NULL);
    for (size_t step = 0; step < script->count; step++) {
        if (script->ops[step].code != OP_MALLOC)
            continue;
        g_string_append_printf(text, "%s%s", text->len > 0 ? ", " : "", hg_block_name(script->ops[step].arg[0]));
        if (ex5_offset(trace, step) < 0)
            g_string_append(text, " fails");
        else
            g_string_append_printf(text, " at offset %" PRId64, ex5_offset(trace, step));
    }
    return g_string_free(text, FALSE);
}

/* A fault that also shows on one thread fails the check `first-fit` instead. */
static void judge_outcome(HgRule *rule, const HgScript *script, const HgTrace *trace)
{
    if (ex5_charge_sharing(rule, "no-corruption", script, trace) ||
        hg_any_order(script, first_fit_explains, &(Run){script, trace}))
        return;
    const HgTrace *serial = NULL;
    if (hg_is_serial(rule, script, trace, same_outcome, &serial)) {
        if (!ex5_allocates(script, trace))
            hg_blocked(rule);
    } else if (!ex5_charge_list(rule, "no-corruption", script, trace)) {
        g_autofree char *expected = results_of(script, serial);
        g_autofree char *actual = results_of(script, trace);
        HgFault *fault = hg_fault(rule, "no-corruption", script->count - 1,
                                  "No order of whole operations gives these results and this partition list.");
        hg_expected(fault, "for example, %s", expected);
        hg_actual(fault, "%s", actual);
    }
}

static bool detector_fired(const HgTrace *trace, size_t *step)
{
    for (*step = 0; *step < trace->count; ++*step) {
        if (trace->steps[*step].done && trace->steps[*step].value[VALUE_INTEGRITY] != 1)
            return true;
    }
    return false;
}

/* In the starter's first release the detector never fires, so accesses to the list are watched too. */
static void judge_overlap(HgRule *rule, const HgScript *script, const HgTrace *trace)
{
    size_t first = 0;
    size_t second = 0;
    if (detector_fired(trace, &first)) {
        HgFault *fault = hg_fault(rule, "no-overlap", first, "The detector saw two operations in progress at once.");
        hg_expected(fault, "** Memory operation is thread-safe");
        hg_actual(fault, "** FAILED: Memory operation is NOT thread-safe");
    } else if (hg_find_overlap(trace, &first, &second)) {
        hg_fault(rule, "no-overlap", second, "Threads %" PRIu32 " and %" PRIu32 " work on the same partition at once.",
                 script->ops[first].thread, script->ops[second].thread);
    }
}

static void judge(HgRule *rule, const HgScript *script, const HgTrace *trace)
{
    judge_overlap(rule, script, trace);
    if (trace->ending == NULL) {
        judge_outcome(rule, script, trace);
    } else if (hg_deadlocked(trace) || trace->hung) {
        HgFault *fault = hg_fault_thread_ending(rule, "no-deadlock", script, trace);
        if (strstr(trace->ending, "wait for ever") != NULL)
            hg_hint(fault, "Does each semaphore start at the right value, and is it released on every path?");
        hg_blocked(rule);
    } else if (hg_is_serial(rule, script, trace, same_outcome, NULL)) {
        hg_blocked(rule);
        hg_fault_thread_ending(rule, "first-fit", script, trace);
    } else {
        hg_fault_thread_ending(rule, "no-corruption", script, trace);
    }
}

static const HgModel model = {
    .op_types = ex5_op_types, .op_type_count = OP_EX5_COUNT, .is_valid = ex5_is_valid_workload, .judge = judge};

/* The three rules judge the same runs, which the kit remembers. */
HG_RULE(ex5, no_corruption, .model = &model)
{
    ex5_explore_paths(rule);
}

HG_RULE(ex5, no_overlap, .model = &model)
{
    ex5_explore_paths(rule);
}

HG_RULE(ex5, no_deadlock, .model = &model)
{
    ex5_explore_paths(rule);
}
