#include "review.h"

#include "heapgrade/threads.h"

#include <inttypes.h>
#include <string.h>

static const struct {
    const char *check;
    const char *should; /* completes "myFree(0, 40) should ..." */
} situations[SITUATION_COUNT] = {
    [AT_INIT] = {"init", "leave one free node of the whole size"},
    [AT_PRINT] = {"layout-printed", "show the list and leave it as it is"},
    [AT_SPLIT] = {"split", "take the front of the free chunk and leave the rest free"},
    [AT_EXACT_FIT] = {"exact-fit", "take the free chunk of exactly that size, without a split"},
    [AT_NO_ROOM] = {"no-room", "fail and change nothing, since no free chunk is large enough"},
    [AT_FREE] = {"free", "turn that chunk, and no other, into a free one"},
    [AT_MERGE_NEXT] = {"merge-next", "merge the chunk with the free one after it"},
    [AT_MERGE_PREVIOUS] = {"merge-previous", "merge the chunk with the free one before it"},
    [AT_MERGE_BOTH] = {"merge-both", "merge the chunk with the free ones on both sides"},
    [AT_LAST_NODE] = {"last-node", "free the last node, and merge it with a free one before it"},
    [AT_WRONG_OWNER] = {"wrong-owner", "fail and change nothing, since another thread owns that chunk"},
    [AT_WRONG_INDEX] = {"wrong-index", "fail and change nothing, since no chunk in use starts there"},
};

static bool list_is_right(const Call *call)
{
    return printout_find(call->after, call->heap) != NULL || printout_find(call->own, call->heap) != NULL;
}

static bool result_is_right(const Call *call)
{
    return call->op->code == OP_PRINT ||
           (call->seen->value[VALUE_RESULT] == call->effect.result && call->seen->value[VALUE_VOID] == 0);
}

static const char *check_for(const Call *call, const char *check)
{
    const Focus *focus = hg_model(call->rule)->data;
    return focus->keeps_faults ? NULL : check;
}

static bool holds(const Heap *heap, Chunk wanted)
{
    for (size_t i = 0; i < heap->count; i++) {
        if (memcmp(&heap->chunks[i], &wanted, sizeof wanted) == 0)
            return true;
    }
    return false;
}

/* Passing over an exact fit fails `exact-fit`, not `first-fit`, even if a later chunk was taken instead. */
static bool chose_wrongly(const Call *call, const Heap *actual)
{
    return call->effect.situation == AT_SPLIT && call->effect.choice && holds(actual, call->effect.target);
}

static const char *likely_cause(const Call *call, const Heap *actual)
{
    for (size_t i = 0; i < actual->count; i++) {
        if (actual->chunks[i].size == 0 && call->effect.situation == AT_EXACT_FIT)
            return "Is a node split only when it has more space than was asked for?";
    }
    if (chose_wrongly(call, actual))
        return "Does your search start at the head, pass chunks that are too small, and stop at the first fit?";
    if (call->effect.situation == AT_EXACT_FIT && holds(actual, call->effect.target))
        return "Does your comparison accept a chunk of equal size?";
    if (call->effect.situation == AT_MERGE_BOTH && actual->count == call->heap->count + 1)
        return "After merging with one neighbour, do you still look at the other?";
    if (actual->count < call->heap->count && call->effect.result >= 0)
        return "Are the nodes after this one still linked?";
    return NULL;
}

static void draw(HgFault *fault, HgSide side, const Heap *heap)
{
    for (const Chunk *chunk = heap->chunks; chunk < heap->chunks + heap->count; chunk++) {
        g_autofree char *owner = g_strdup_printf("%" PRId64, chunk->id);
        if (chunk->index >= 0 && chunk->index <= INT32_MAX && chunk->size >= 0 && chunk->size <= INT32_MAX)
            hg_draw(fault, side, chunk->index, chunk->size, chunk->id != FREE_ID, chunk->id != FREE_ID ? owner : NULL);
    }
}

static void report_list(const Call *call, const Layout *layout)
{
    Heap actual;
    layout_to_heap(layout, &actual);
    HgFault *fault = chose_wrongly(call, &actual)
                         ? hg_fault(call->rule, check_for(call, "first-fit"), call->step,
                                    "%s should take the first free chunk that is large enough, at index %" PRId64,
                                    call->text, call->effect.result)
                         : hg_fault(call->rule, check_for(call, situations[call->effect.situation].check), call->step,
                                    "%s should %s", call->text, situations[call->effect.situation].should);
    g_autofree char *expected = heap_as_text(call->heap), *seen = heap_as_text(&actual), *quoted = review_quote(seen);
    hg_expected(fault, "%s", expected);
    hg_actual(fault, "%s", quoted);
    if (likely_cause(call, &actual) != NULL)
        hg_hint(fault, "%s", likely_cause(call, &actual));
    draw(fault, HG_EXPECTED, call->heap);
    draw(fault, HG_ACTUAL, &actual);
}

static void report_result(const Call *call)
{
    bool is_init = call->op->code == OP_INIT;
    HgFault *fault =
        hg_fault(call->rule, is_init ? "init" : check_for(call, "results"), call->step,
                 "%s leaves the right list, but does not return %" PRId64, call->text, call->effect.result);
    hg_expected(fault, "%" PRId64, call->effect.result);
    if (call->seen->value[VALUE_VOID] != 0)
        hg_actual(fault, "nothing: it is declared void");
    else
        hg_actual(fault, "%" PRId64, call->seen->value[VALUE_RESULT]);
}

/* If a call forgets to unlock, the next call hangs before it prints anything. Then the earlier call is to blame. */
static void report_ending(const Call *call, const HgTrace *trace, const Effect *previous)
{
    bool returned = call->seen->value[VALUE_RETURNED] != 0, waits = hg_deadlocked(trace);
    bool kept_lock = waits && !returned && call->step > 1 && *call->seen->output == '\0';
    Situation situation = kept_lock ? previous->situation : call->effect.situation;
    const char *check = situation == AT_SPLIT && call->effect.choice ? "first-fit" : situations[situation].check;
    HgFault *fault =
        hg_fault(call->rule, check_for(call, check), call->step, "%s%s %s",
                 returned && call->op->code != OP_PRINT ? "print() after " : "", call->text, trace->ending);
    if (kept_lock || (waits && returned))
        hg_hint(fault, "Does the call before it release the lock on every path?");
    else if (waits)
        hg_hint(fault, "Does it take a lock that is already held, perhaps by calling print()?");
    else if (situation == AT_LAST_NODE || situation == AT_WRONG_INDEX)
        hg_hint(fault, "What does your code do at the end of the list?");
}

static void call_clear(Call *call)
{
    g_free(call->text);
    printout_free(call->own);
    printout_free(call->after);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Call, call_clear)

static Call read_call(HgRule *rule, const HgScript *script, const HgTrace *trace, size_t step, Heap *heap)
{
    Call call = {rule, hg_measures(rule), step, &script->ops[step], &trace->steps[step], .heap = heap};
    call.effect = heap_apply(heap, call.op);
    call.text = call_as_text(call.op);
    call.own = printout_of_call(call.style, call.seen);
    call.after = printout_of_print(call.style, call.seen);
    return call;
}

/* Returns false if the student's list is no longer the model's. */
static bool review_call(const Call *call, bool *reached)
{
    const Focus *focus = hg_model(call->rule)->data;
    bool aimed = (focus->aim & (AIM(call->effect.situation) | (call->effect.choice ? AIM_CHOICE : 0))) != 0;
    bool right = list_is_right(call);
    const Layout *shown = printout_last(call->after) != NULL ? printout_last(call->after) : printout_last(call->own);
    if (!right && shown != NULL)
        report_list(call, shown);
    if (right && !result_is_right(call))
        report_result(call);
    if (right || shown == NULL || result_is_right(call))
        review_printing(call, right);
    *reached = *reached || (aimed && (right || (focus->surface && shown != NULL && result_is_right(call))));
    return right;
}

/* The scripts that were reviewed and found sound, so that review_is_sound need not run them again. */
static GHashTable *sound_scripts(void)
{
    static GHashTable *scripts;
    if (scripts == NULL)
        scripts = g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    return scripts;
}

static GBytes *key_of(const HgScript *script)
{
    return g_bytes_new(script->ops, script->count * sizeof *script->ops);
}

/* What initHeap returns is a matter of its own check. */
static bool call_is_sound(const Call *call)
{
    return call->seen->done && list_is_right(call) && (call->op->code == OP_INIT || result_is_right(call));
}

void review_trace(HgRule *rule, const HgScript *script, const HgTrace *trace)
{
    Heap heap = {0};
    Effect previous = {0};
    bool reached = false, in_step = true, sound = true;
    for (size_t step = 0; step < script->count && in_step; step++) {
        g_auto(Call) call = read_call(rule, script, trace, step, &heap);
        if (step >= trace->done)
            report_ending(&call, trace, &previous);
        in_step = step < trace->done && review_call(&call, &reached);
        sound = sound && call_is_sound(&call);
        previous = call.effect;
    }
    if (!in_step && !reached)
        hg_blocked(rule);
    if (sound)
        g_hash_table_add(sound_scripts(), key_of(script));
}

bool review_is_sound(HgRule *rule, const HgScript *script)
{
    g_autoptr(GBytes) key = key_of(script);
    if (g_hash_table_contains(sound_scripts(), key))
        return true;
    g_autoptr(HgTrace) trace = hg_observe(rule, script);
    Heap heap = {0};
    for (size_t step = 0; step < script->count; step++) {
        g_auto(Call) call = read_call(rule, script, trace, step, &heap);
        if (!call_is_sound(&call))
            return false;
    }
    return true;
}
