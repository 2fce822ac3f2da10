/* Owns the shrinking of a concurrent fault: first to the fewest operations, then to the fewest switches. */
#include "threads/parts.h"
#include "threads/search.h"

enum {
    SHRINK_ATTEMPTS = 40,
    RUNS_PER_ATTEMPT = 30,
    RUNS_PER_SHRINK = 150
};

static guint shrink_runs_left;

static guint switches_in(const HgTrace *trace)
{
    guint switches = 0;
    guint previous = 0;
    for (guint i = 0; i < trace->events->len; i++) {
        const HgEvent *event = &g_array_index(trace->events, HgEvent, i);
        if (EVENT_IS_POINT(event->kind)) {
            switches += event->thread != previous;
            previous = event->thread;
        }
    }
    return switches;
}

/* Returns the first trial that fails `check` or hangs, trying the candidate's own schedule before the search's. */
static Trial *find_schedule(HgRule *rule, const HgScript *candidate, const char *check)
{
    g_autoptr(HgScript) script = hg_script_copy(candidate);
    g_autoptr(Search) search = search_new();
    if (!script_is_concurrent(script))
        g_array_set_size(script->schedule, 0);
    for (guint runs = 0; runs == 0 || (runs < RUNS_PER_ATTEMPT && shrink_runs_left > 0); runs++) {
        if (runs > 0 && !search_next(search, script->schedule))
            break;
        shrink_runs_left -= shrink_runs_left > 0;
        g_autoptr(Trial) trial = trial_run(rule, script, PACE_NORMAL);
        if (trial_fault(trial, check) != NULL || trial->trace->hung)
            return g_steal_pointer(&trial);
        g_autoptr(History) history = history_new(trial->trace);
        search_learn(search, history);
    }
    return NULL;
}

/* Takes over `candidate`, and returns whether its trial became the best. */
static bool adopt(HgRule *rule, Trial **best, HgScript *candidate, const char *check)
{
    g_autoptr(HgScript) owned = candidate;
    if ((*best)->trace->hung || !rule_accepts(rule, candidate))
        return false;
    g_autoptr(Trial) trial = trial_run(rule, candidate, PACE_NORMAL);
    if (trial_fault(trial, check) == NULL || trial->trace->hung ||
        switches_in(trial->trace) > switches_in((*best)->trace))
        return false;
    trial_free(*best);
    *best = g_steal_pointer(&trial);
    return true;
}

/* Drops a turn. Its points go to the thread's next turn, so that the later switches stay where they were. */
static HgScript *without_turn(const HgScript *script, guint index)
{
    HgScript *copy = hg_script_copy(script);
    uint32_t *turns = (uint32_t *)copy->schedule->data;
    for (guint later = index + 1; later < copy->schedule->len; later++) {
        if (TURN_THREAD(turns[later]) == TURN_THREAD(turns[index])) {
            turns[later] += TURN(0, TURN_POINTS(turns[index]));
            break;
        }
    }
    g_array_remove_index(copy->schedule, index);
    return copy;
}

static HgScript *without_threads(const HgScript *script)
{
    HgScript *copy = hg_script_copy(script);
    g_array_set_size(copy->schedule, 0);
    for (size_t i = 0; i < copy->count; i++)
        copy->ops[i].thread = 0;
    return copy;
}

/* The sooner the first thread is stopped, the less there is to tell. */
static void switch_sooner(HgRule *rule, Trial **best, const char *check)
{
    const GArray *schedule = (*best)->script->schedule;
    uint32_t first = schedule->len > 1 ? g_array_index(schedule, uint32_t, 0) : 0;
    for (uint32_t points = 1; points < MIN(TURN_POINTS(first), SHRINK_ATTEMPTS); points++) {
        HgScript *candidate = hg_script_copy((*best)->script);
        g_array_index(candidate->schedule, uint32_t, 0) = TURN(TURN_THREAD(first), points);
        if (adopt(rule, best, candidate, check))
            return;
    }
}

Trial *smallest_failure(HgRule *rule, Trial *failing, const char *check)
{
    Trial *start = trial_share(failing);
    bool was_quiet = rule->quiet;
    rule->quiet = true;
    adopt(rule, &start, without_threads(failing->script), check);
    shrink_runs_left = RUNS_PER_SHRINK;
    Trial *best = shrink(rule, start, check, find_schedule, SHRINK_ATTEMPTS);
    trial_free(start);
    for (guint turn = MIN(best->script->schedule->len, SHRINK_ATTEMPTS); turn > 0; turn--)
        adopt(rule, &best, without_turn(best->script, turn - 1), check);
    switch_sooner(rule, &best, check);
    rule->quiet = was_quiet;
    return best;
}
