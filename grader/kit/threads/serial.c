/* Owns serial orders: the ways to run a script's operations one after another. */
#include "threads/parts.h"

typedef struct {
    const HgScript *script;
    bool (*explains)(const size_t *order, void *data);
    void *data;
    size_t *order;
    bool *placed;
} Orders;

/* A step that runs alone waits for all before it, and all after it wait for it. */
static bool may_come_next(const Orders *orders, size_t step)
{
    const HgOp *ops = orders->script->ops;
    for (size_t earlier = 0; earlier < step; earlier++) {
        if (!orders->placed[earlier] &&
            (ops[earlier].thread == ops[step].thread || ops[earlier].thread == 0 || ops[step].thread == 0))
            return false;
    }
    return !orders->placed[step];
}

static bool try_orders(Orders *orders, size_t length)
{
    if (length == orders->script->count)
        return orders->explains(orders->order, orders->data);
    for (size_t step = 0; step < orders->script->count; step++) {
        if (!may_come_next(orders, step))
            continue;
        orders->order[length] = step;
        orders->placed[step] = true;
        if (try_orders(orders, length + 1))
            return true;
        orders->placed[step] = false;
        if (orders->script->ops[step].thread == 0)
            break;
    }
    return false;
}

bool hg_any_order(const HgScript *script, bool (*explains)(const size_t *order, void *data), void *data)
{
    g_autofree size_t *order = g_new(size_t, script->count);
    g_autofree bool *placed = g_new0(bool, script->count);
    return try_orders(&(Orders){script, explains, data, order, placed}, 0);
}

void schedule_serially(HgScript *script, const size_t *order)
{
    g_array_set_size(script->schedule, 0);
    for (size_t i = 0; i < script->count; i++) {
        uint32_t turn = TURN(script->ops[order[i]].thread, WHOLE_OPERATION);
        if (script->ops[order[i]].thread != 0)
            g_array_append_val(script->schedule, turn);
    }
}

/* ---- Comparing with the student's own code ---- */

typedef struct {
    HgRule *rule;
    HgScript *script;
    const HgTrace *trace;
    bool (*same)(const HgScript *script, const HgTrace *serial, const HgTrace *trace);
} Comparison;

static bool same_values_and_output(const HgScript *script, const HgTrace *serial, const HgTrace *trace)
{
    (void)script;
    if (serial->ending != NULL || trace->ending != NULL)
        return g_strcmp0(serial->ending, trace->ending) == 0;
    for (size_t i = 0; i < trace->count; i++) {
        if (memcmp(serial->steps[i].value, trace->steps[i].value, sizeof trace->steps[i].value) != 0 ||
            !g_str_equal(serial->steps[i].output, trace->steps[i].output))
            return false;
    }
    return true;
}

static HgTrace *run_in_order(const Comparison *comparison, const size_t *order)
{
    schedule_serially(comparison->script, order);
    return hg_observe(comparison->rule, comparison->script);
}

/* A run that proves nothing must not count against the student. */
static bool run_explains(const size_t *order, void *data)
{
    const Comparison *comparison = data;
    g_autoptr(HgTrace) serial = run_in_order(comparison, order);
    return serial->over_budget || why_not_held(comparison->script, serial) != NULL ||
           comparison->same(comparison->script, serial, comparison->trace);
}

/* Fills `order` with the concurrent steps as they ended, followed by the other steps. Returns true if no two operations
 * were in progress at once. */
static bool order_of_endings(const HgScript *script, const HgTrace *trace, size_t *order)
{
    size_t ended = 0;
    bool in_operation = false;
    bool serial = true;
    g_autofree bool *placed = g_new0(bool, script->count);
    for (guint i = 0; i < trace->events->len; i++) {
        const HgEvent *event = &g_array_index(trace->events, HgEvent, i);
        serial = serial && !(event->kind == EVENT_BEGIN && in_operation);
        in_operation = event->kind == EVENT_BEGIN || (in_operation && event->kind != NOTE_END);
        if (event->kind == NOTE_END && !placed[event->step]) {
            placed[event->step] = true;
            order[ended++] = event->step;
        }
    }
    for (size_t step = 0; step < script->count; step++) {
        if (!placed[step])
            order[ended++] = step;
    }
    return serial && trace_find_event(trace, EVENT_BEGIN) != NULL && trace_find_event(trace, NOTE_FULL) == NULL;
}

bool hg_is_serial(HgRule *rule, const HgScript *script, const HgTrace *trace,
                  bool (*same)(const HgScript *script, const HgTrace *serial, const HgTrace *trace),
                  const HgTrace **nearest)
{
    static HgTrace *shown;
    g_autoptr(HgScript) copy = hg_script_copy(script);
    Comparison comparison = {rule, copy, trace, same != NULL ? same : same_values_and_output};
    g_autofree size_t *likeliest = g_new(size_t, script->count);
    if (!script_is_concurrent(script) || order_of_endings(script, trace, likeliest) ||
        run_explains(likeliest, &comparison) || hg_any_order(script, run_explains, &comparison))
        return true;
    if (nearest != NULL) {
        hg_trace_free(shown);
        *nearest = shown = run_in_order(&comparison, likeliest);
    }
    return false;
}
