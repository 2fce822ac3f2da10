/* Reads one concurrent run: whether it can be judged, how it ended, and which operations overlapped. */
#include "threads/parts.h"

static guint operations_in_progress(const HgTrace *trace)
{
    guint count = 0;
    for (size_t i = 0; i < trace->count; i++)
        count += trace->steps[i].started && !trace->steps[i].done;
    return count;
}

const char *why_not_held(const HgScript *script, const HgTrace *trace)
{
    if (trace->ending == NULL)
        return NULL;
    if (trace_find_event(trace, NOTE_OWN_THREADS) != NULL)
        return "starts threads of its own";
    /* The scheduler ends every wait and loop that it can see. So if the run still hung, this thread may have used some
     * other kind of wait, for a thread that the scheduler had paused. */
    if (trace->hung && script->ops[trace->done].thread != 0 && operations_in_progress(trace) > 1)
        return "waits in a way that the scheduler does not model";
    return NULL;
}

void threads_judge(HgRule *rule, const HgScript *script, const HgTrace *trace)
{
    if (why_not_held(script, trace) != NULL)
        return;
    hg_model(rule)->judge(rule, script, trace);
    if (trace->ending != NULL && rule->trial->faults->len == 0 && !rule->trial->blocked)
        hg_fault_thread_ending(rule, NULL, script, trace);
}

bool hg_deadlocked(const HgTrace *trace)
{
    if (trace->ending == NULL)
        return false;
    /* Outside the concurrent part only the complaint tells. */
    return trace_find_event(trace, NOTE_DEADLOCK) != NULL || trace_find_event(trace, NOTE_ENDLESS) != NULL ||
           g_str_has_prefix(trace->ending, WAITS_FOR_EVER);
}

/* The step of the thread that ran last, or after a deadlock the first that waits. */
static size_t stopped_step(const HgScript *script, const HgTrace *trace)
{
    if (script->ops[trace->done].thread == 0 || trace_find_event(trace, NOTE_DEADLOCK) != NULL) {
        for (size_t i = trace->done; i < trace->count; i++) {
            if (trace->steps[i].started && !trace->steps[i].done)
                return i;
        }
    } else if (trace->events->len > 0) {
        size_t last = g_array_index(trace->events, HgEvent, trace->events->len - 1).step;
        if (!trace->steps[last].done)
            return last;
    }
    return trace->done;
}

HgFault *hg_fault_thread_ending(HgRule *rule, const char *check, const HgScript *script, const HgTrace *trace)
{
    if (trace->ending == NULL)
        kit_die("%s asks how a run ended that did not end early", rule->check);
    HgTrace view = *trace;
    view.done = stopped_step(script, trace);
    return hg_fault_ending(rule, check, script, &view);
}

/* Did the race's first move come in the middle of the other operation? It did if that operation had already done more
 * than begin. */
static bool interrupts(const History *history, const Race *race)
{
    for (guint i = 0; history->moves->pdata[i] != race->first; i++) {
        const HgEvent *event = ((const Move *)history->moves->pdata[i])->event;
        if (event->step == race->second->event->step && event->kind != EVENT_BEGIN)
            return true;
    }
    return false;
}

bool hg_find_overlap(const HgTrace *trace, size_t *first_step, size_t *second_step)
{
    g_autoptr(History) history = history_new(trace);
    for (guint i = 0; i < history->races->len; i++) {
        const Race *race = &g_array_index(history->races, Race, i);
        const HgEvent *first = race->first->event;
        const HgEvent *second = race->second->event;
        bool is_static = second->a >= history->module_start && second->a < history->module_end;
        if (event_is_plain_access(first) && event_is_plain_access(second) && !is_static && interrupts(history, race)) {
            *first_step = MIN(first->step, second->step);
            *second_step = MAX(first->step, second->step);
            return true;
        }
    }
    return false;
}

HgScript *script_in_mode(const HgScript *script, uint32_t mode)
{
    HgScript *copy = hg_script_copy(script);
    uint32_t turn = TURN(0, mode);
    g_array_prepend_val(copy->schedule, turn);
    return copy;
}

/* Counts the points of a run, and its ticks: in one tick each thread passes at most one point, in rising order. */
static bool count_points(HgRule *rule, const HgScript *script, guint *points, guint *ticks)
{
    g_autoptr(HgTrace) trace = hg_observe(rule, script);
    guint previous = G_MAXUINT;
    *points = *ticks = 0;
    for (guint i = 0; i < trace->events->len; i++) {
        const HgEvent *event = &g_array_index(trace->events, HgEvent, i);
        if (!EVENT_IS_POINT(event->kind))
            continue;
        *points += 1;
        *ticks += event->thread <= previous;
        previous = event->thread;
    }
    return trace->ending == NULL && *ticks > 0;
}

double hg_concurrency(HgRule *rule, const HgScript *script)
{
    /* The work is counted in a serial run, so that waiting in a loop earns nothing. */
    g_autoptr(HgScript) serial = hg_script_copy(script);
    g_autofree size_t *order = g_new(size_t, script->count);
    for (size_t i = 0; i < script->count; i++)
        order[i] = i;
    schedule_serially(serial, order);
    g_autoptr(HgScript) lockstep = script_in_mode(script, MODE_LOCKSTEP);
    guint work = 0;
    guint points = 0;
    guint ticks = 0;
    if (!count_points(rule, serial, &work, &ticks) || !count_points(rule, lockstep, &points, &ticks))
        return 0;
    return (double)MIN(work, points) / ticks;
}
