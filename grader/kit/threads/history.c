#include "threads/history.h"

/* Finding conflicts can take time quadratic in this. */
enum {
    MOST_MOVES = 8192
};

static bool changes(const HgEvent *event)
{
    return event->kind != EVENT_READ && event->kind != EVENT_ATOMIC_READ && event->kind != EVENT_SCAN &&
           event->kind != EVENT_TRY_FAILED && event->kind != EVENT_INSPECT;
}

bool event_is_plain_access(const HgEvent *event)
{
    return event->kind == EVENT_READ || event->kind == EVENT_WRITE || event->kind == EVENT_SCAN ||
           event->kind == EVENT_CHANGE;
}

static bool conflict(const HgEvent *one, const HgEvent *other)
{
    uint64_t distance = (uint64_t)other->a - (uint64_t)one->a;
    return (distance < EVENT_SIZE(one) || -distance < EVENT_SIZE(other)) && EVENT_SIZE(one) > 0 &&
           EVENT_SIZE(other) > 0 && (changes(one) || changes(other));
}

const Move *history_move(const History *history, guint thread, guint index)
{
    return history->by_thread[thread]->pdata[index];
}

bool move_precedes(const Move *earlier, const Move *later)
{
    return earlier->index < later->past.of[earlier->event->thread];
}

const Move *history_last_conflict(const History *history, guint thread, guint from, guint to, const HgEvent *event)
{
    for (guint index = to; index > from && EVENT_SIZE(event) > 0; index--) {
        const Move *move = history_move(history, thread, index - 1);
        if (conflict(move->event, event))
            return move;
    }
    return NULL;
}

static guint64 mix(guint64 hash, guint64 value)
{
    hash = (hash ^ value) * 0x9E3779B97F4A7C15U;
    return hash ^ hash >> 29;
}

static Cut past_of_thread(const History *history, guint thread, guint count)
{
    return count > 0 ? history_move(history, thread, count - 1)->past : (Cut){0};
}

/* As history_extend. Also fills `conflicts`: for each other thread, its latest move that conflicts with `event` and was
 * not yet in the past of the event's thread. */
static Move extend(const History *history, const Cut *cut, const HgEvent *event, const Move **conflicts)
{
    Move move = {.event = event, .index = cut->of[event->thread]};
    const Cut before = move.past = past_of_thread(history, event->thread, move.index);
    for (guint thread = 1; thread < THREAD_SLOTS; thread++) {
        conflicts[thread] = history_last_conflict(history, thread, before.of[thread], cut->of[thread], event);
        for (guint i = 1; conflicts[thread] != NULL && i < THREAD_SLOTS; i++)
            move.past.of[i] = MAX(move.past.of[i], conflicts[thread]->past.of[i]);
    }
    move.id = mix(event->thread * 2U + changes(event), 0);
    for (guint thread = 1; thread < THREAD_SLOTS; thread++) {
        if (move.past.of[thread] > 0)
            move.id = mix(move.id, history_move(history, thread, move.past.of[thread] - 1)->id);
    }
    move.past.of[event->thread]++;
    return move;
}

Move history_extend(const History *history, const Cut *cut, const HgEvent *event)
{
    const Move *conflicts[THREAD_SLOTS];
    return extend(history, cut, event, conflicts);
}

/* Taking a lock cannot be swapped with the release before it, since the lock was still held then. So the race is with
 * the last move that found the lock free. */
static void find_lock_race(History *history, const Move *acquire)
{
    const HgEvent *event = acquire->event;
    int64_t needed = event->kind == EVENT_ACQUIRE_SHARED ? FREE_TO_SHARE : FREE_TO_OWN;
    Move before = {.past = past_of_thread(history, event->thread, acquire->index)};
    for (guint i = history->moves->len; i > 0; i--) {
        const Move *move = history->moves->pdata[i - 1];
        if (move->event->a != event->a || move->event->kind < EVENT_ACQUIRE)
            continue;
        if (move_precedes(move, &before))
            return;
        if (move->event->b & needed) {
            g_array_append_vals(history->races, &(Race){move, acquire}, 1);
            return;
        }
    }
}

static void find_races(History *history, const Move *move, const Move *const *conflicts)
{
    if (move->event->kind == EVENT_ACQUIRE || move->event->kind == EVENT_ACQUIRE_SHARED) {
        find_lock_race(history, move);
        return;
    }
    for (guint thread = 1; thread < THREAD_SLOTS && move->event->kind != EVENT_CONDITION_WAKE; thread++) {
        bool direct = conflicts[thread] != NULL;
        for (guint other = 1; other < THREAD_SLOTS && direct; other++)
            direct = other == thread || conflicts[other] == NULL || !move_precedes(conflicts[thread], conflicts[other]);
        if (direct)
            g_array_append_vals(history->races, &(Race){conflicts[thread], move}, 1);
    }
}

static void add_move(History *history, const HgEvent *event, bool spinning)
{
    Cut all = {0};
    for (guint thread = 1; thread < THREAD_SLOTS; thread++)
        all.of[thread] = history->by_thread[thread]->len;
    const Move *conflicts[THREAD_SLOTS];
    Move *move = g_new(Move, 1);
    *move = extend(history, &all, event, conflicts);
    move->spinning = spinning;
    find_races(history, move, conflicts);
    g_ptr_array_add(history->moves, move);
    g_ptr_array_add(history->by_thread[event->thread], move);
}

History *history_new(const HgTrace *trace)
{
    History *history = g_new0(History, 1);
    history->moves = g_ptr_array_new_with_free_func(g_free);
    history->races = g_array_new(FALSE, FALSE, sizeof(Race));
    for (guint thread = 0; thread < THREAD_SLOTS; thread++)
        history->by_thread[thread] = g_ptr_array_new();

    bool spinning[THREAD_SLOTS] = {false};
    for (guint i = 0; i < trace->events->len && !history->partial; i++) {
        const HgEvent *event = &g_array_index(trace->events, HgEvent, i);
        if (event->kind == NOTE_MODULE) {
            history->module_start = event->a;
            history->module_end = event->b;
            history->partial = history->moves->len > 0;
        } else if (event->kind == NOTE_SPINNING) {
            spinning[event->thread] = true;
        } else if (event->kind == NOTE_FULL || history->moves->len == MOST_MOVES) {
            history->partial = true;
        } else if (EVENT_IS_POINT(event->kind) && event->thread != 0) {
            add_move(history, event, spinning[event->thread]);
            spinning[event->thread] = false;
        }
    }
    return history;
}

void history_free(History *history)
{
    g_ptr_array_unref(history->moves);
    g_array_unref(history->races);
    for (guint thread = 0; thread < THREAD_SLOTS; thread++)
        g_ptr_array_unref(history->by_thread[thread]);
    g_free(history);
}

const Race *history_data_race(const History *history)
{
    for (guint i = 0; i < history->races->len; i++) {
        const Race *race = &g_array_index(history->races, Race, i);
        if (event_is_plain_access(race->first->event) && event_is_plain_access(race->second->event))
            return race;
    }
    return NULL;
}

const HgEvent *trace_find_event(const HgTrace *trace, uint16_t kind)
{
    for (guint i = 0; i < trace->events->len; i++) {
        if (g_array_index(trace->events, HgEvent, i).kind == kind)
            return &g_array_index(trace->events, HgEvent, i);
    }
    return NULL;
}

bool steps_overlap(const HgTrace *trace, uint32_t one, uint32_t other)
{
    guint in_progress = 0;
    for (guint i = 0; i < trace->events->len && in_progress < 2; i++) {
        const HgEvent *event = &g_array_index(trace->events, HgEvent, i);
        if (event->step != one && event->step != other)
            continue;
        if (event->kind == NOTE_END)
            return false;
        in_progress += event->kind == EVENT_BEGIN;
    }
    return in_progress == 2;
}
