#include "threads/search.h"

#include "probe/record.h"

enum {
    MOST_RACES_PER_RUN = 256,
    MOST_RANDOM_TURNS = 6
};

/* The start of a run: for each thread, how many moves it makes, and the id of the last. */
typedef struct {
    Cut cut;
    guint64 last[THREAD_SLOTS];
} Start;

typedef struct {
    Start start;
    Start other_start; /* the same, if its last move is a try that turns out the other way */
    GArray *schedule;
    guint preemptions;
    guint serial_number;
} Proposal;

/* The ids of a run's moves. */
typedef struct {
    GArray *ids[THREAD_SLOTS];
} Run;

struct Search {
    GSequence *waiting;   /* of Proposal, best first */
    GHashTable *proposed; /* digests of their starts */
    GPtrArray *runs;
    bool partial;
};

static void proposal_free(void *pointer)
{
    Proposal *proposal = pointer;
    g_array_unref(proposal->schedule);
    g_free(proposal);
}

static void run_free(void *pointer)
{
    Run *run = pointer;
    for (guint thread = 0; thread < THREAD_SLOTS; thread++)
        g_array_unref(run->ids[thread]);
    g_free(run);
}

Search *search_new(void)
{
    Search *search = g_new0(Search, 1);
    search->waiting = g_sequence_new(proposal_free);
    search->proposed = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
    search->runs = g_ptr_array_new_with_free_func(run_free);
    Proposal *first = g_new0(Proposal, 1);
    first->schedule = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    g_sequence_append(search->waiting, first);
    return search;
}

void search_free(Search *search)
{
    g_sequence_free(search->waiting);
    g_hash_table_unref(search->proposed);
    g_ptr_array_unref(search->runs);
    g_free(search);
}

/* ---- Taking proposals ---- */

static bool run_starts_with(const Run *run, const Start *start)
{
    for (guint thread = 1; thread < THREAD_SLOTS; thread++) {
        guint count = start->cut.of[thread];
        if (count > run->ids[thread]->len ||
            (count > 0 && g_array_index(run->ids[thread], guint64, count - 1) != start->last[thread]))
            return false;
    }
    return true;
}

static bool was_run(const Search *search, const Proposal *proposal)
{
    for (guint i = 0; i < search->runs->len; i++) {
        const Run *run = search->runs->pdata[i];
        if (run_starts_with(run, &proposal->start) || run_starts_with(run, &proposal->other_start))
            return true;
    }
    return false;
}

static GSequenceIter *first_new_proposal(Search *search)
{
    while (!g_sequence_is_empty(search->waiting)) {
        GSequenceIter *first = g_sequence_get_begin_iter(search->waiting);
        if (!was_run(search, g_sequence_get(first)))
            return first;
        g_sequence_remove(first);
    }
    return NULL;
}

bool search_next(Search *search, GArray *schedule)
{
    GSequenceIter *first = first_new_proposal(search);
    if (first == NULL)
        return false;
    const Proposal *proposal = g_sequence_get(first);
    g_array_set_size(schedule, 0);
    g_array_append_vals(schedule, proposal->schedule->data, proposal->schedule->len);
    g_sequence_remove(first);
    return true;
}

bool search_is_complete(Search *search)
{
    return !search->partial && first_new_proposal(search) == NULL;
}

/* ---- Turning a race round ---- */

/* A run's moves up to `goal`; its last move for one thread is `last` instead. */
typedef struct {
    const History *history;
    Cut goal;
    Move last;
} Reversal;

static const Move *planned_move(const Reversal *reversal, guint thread, guint index)
{
    bool is_last = thread == reversal->last.event->thread && index == reversal->last.index;
    return is_last ? &reversal->last : history_move(reversal->history, thread, index);
}

/* How many moves the thread has made when, starting from `done`, it has run for as long as it can. */
static guint reach(const Reversal *reversal, const Cut *done, guint thread)
{
    for (guint index = done->of[thread]; index < reversal->goal.of[thread]; index++) {
        const Move *move = planned_move(reversal, thread, index);
        for (guint other = 1; other < THREAD_SLOTS; other++) {
            if (other != thread && move->past.of[other] > done->of[other])
                return index;
        }
    }
    return reversal->goal.of[thread];
}

/* Chooses the next thread so that few switches are needed. A thread that can make all its remaining moves is best, then
 * any that can move. Among equals, the racing thread goes last. */
static guint next_thread(const Reversal *reversal, const Cut *done)
{
    guint best = 0;
    guint best_rank = 0;
    for (guint thread = 1; thread < THREAD_SLOTS; thread++) {
        guint end = reach(reversal, done, thread);
        guint rank = 1U + 2U * (end == reversal->goal.of[thread]) + (thread != reversal->last.event->thread);
        if (end > done->of[thread] && rank > best_rank) {
            best = thread;
            best_rank = rank;
        }
    }
    return best;
}

static void plan_turns(const Reversal *reversal, Proposal *proposal)
{
    proposal->schedule = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    Cut done = {0};
    for (guint thread = 0; (thread = next_thread(reversal, &done)) != 0;) {
        guint end = reach(reversal, &done, thread);
        uint32_t turn = TURN(thread, end - done.of[thread]);
        g_array_append_val(proposal->schedule, turn);
        done.of[thread] = end;
        bool racer_goes_on = thread == reversal->last.event->thread && end == reversal->goal.of[thread];
        proposal->preemptions += !racer_goes_on && end < reversal->history->by_thread[thread]->len;
    }
}

static Start start_of(const Reversal *reversal)
{
    Start start = {.cut = reversal->goal};
    for (guint thread = 1; thread < THREAD_SLOTS; thread++) {
        if (start.cut.of[thread] > 0)
            start.last[thread] = planned_move(reversal, thread, start.cut.of[thread] - 1)->id;
    }
    return start;
}

/* All the moves that do not depend on the race's first move. */
static Cut independent_of(const History *history, const Race *race)
{
    Cut cut = {0};
    for (guint thread = 1; thread < THREAD_SLOTS; thread++) {
        while (cut.of[thread] < history->by_thread[thread]->len &&
               !move_precedes(race->first, history_move(history, thread, cut.of[thread])))
            cut.of[thread]++;
    }
    /* Only a forged trace needs this. */
    cut.of[race->second->event->thread] = MIN(cut.of[race->second->event->thread], race->second->index);
    return cut;
}

/* A try or an atomic update may succeed in one order and fail in the other. */
static HgEvent with_other_result(HgEvent event, bool succeeds)
{
    if (event.kind == EVENT_ATOMIC_READ || event.kind == EVENT_ATOMIC_WRITE)
        event.kind = succeeds ? EVENT_ATOMIC_WRITE : EVENT_ATOMIC_READ;
    if (event.kind == EVENT_TRY_FAILED || event.kind == EVENT_TRY_ACQUIRED)
        event.kind = succeeds ? EVENT_TRY_ACQUIRED : EVENT_TRY_FAILED;
    return event;
}

static int by_promise(const void *left, const void *right, void *unused)
{
    (void)unused;
    const Proposal *one = left;
    const Proposal *other = right;
    if (one->preemptions != other->preemptions)
        return one->preemptions < other->preemptions ? -1 : 1;
    return one->serial_number < other->serial_number ? -1 : 1;
}

static bool is_new(Search *search, const Start *start)
{
    guint64 digest = 0;
    for (guint thread = 1; thread < THREAD_SLOTS; thread++)
        digest += start->last[thread];
    return g_hash_table_add(search->proposed, g_memdup2(&digest, sizeof digest));
}

static void propose(Search *search, const History *history, const Race *race)
{
    const Cut kept = independent_of(history, race);
    const HgEvent failing = with_other_result(*race->second->event, false);
    const HgEvent succeeding = with_other_result(*race->second->event, true);
    Reversal reversal = {history, kept, history_extend(history, &kept, &failing)};
    reversal.goal.of[failing.thread]++;
    Proposal proposal = {.other_start = start_of(&reversal), .serial_number = g_hash_table_size(search->proposed)};
    reversal.last = history_extend(history, &kept, &succeeding);
    proposal.start = start_of(&reversal);
    if (!is_new(search, &proposal.start) || was_run(search, &proposal))
        return;

    plan_turns(&reversal, &proposal);
    /* One place stays free for a mode. */
    if (proposal.schedule->len < RECORD_MAX_SCHEDULE) {
        g_sequence_insert_sorted(search->waiting, g_memdup2(&proposal, sizeof proposal), by_promise, NULL);
    } else {
        g_array_unref(proposal.schedule);
        search->partial = true;
    }
}

void search_learn(Search *search, const History *history)
{
    Run *run = g_new(Run, 1);
    for (guint thread = 0; thread < THREAD_SLOTS; thread++) {
        run->ids[thread] = g_array_new(FALSE, FALSE, sizeof(guint64));
        for (guint i = 0; i < history->by_thread[thread]->len; i++)
            g_array_append_vals(run->ids[thread], &history_move(history, thread, i)->id, 1);
    }
    g_ptr_array_add(search->runs, run);

    search->partial |= history->partial || history->races->len > MOST_RACES_PER_RUN;
    for (guint i = 0; i < MIN(history->races->len, MOST_RACES_PER_RUN); i++) {
        const Race *race = &g_array_index(history->races, Race, i);
        /* Another round of a waiting loop shows nothing new, and there would be no end to them. */
        if (!race->second->spinning)
            propose(search, history, race);
    }
}

void search_draw(const Search *search, GRand *random, GArray *schedule)
{
    const Run *first = search->runs->pdata[0];
    guint threads[THREAD_SLOTS];
    gint32 count = 0;
    for (guint thread = 1; thread < THREAD_SLOTS; thread++) {
        if (first->ids[thread]->len > 0)
            threads[count++] = thread;
    }
    g_array_set_size(schedule, 0);
    gint32 turns = g_rand_int_range(random, 2, MOST_RANDOM_TURNS + 1);
    for (gint32 i = 0, pick = 0; i < turns && count > 1; i++) {
        pick = (pick + g_rand_int_range(random, i > 0, count)) % count;
        gint32 longest = (gint32)first->ids[threads[pick]]->len * 2 / turns;
        uint32_t turn = TURN(threads[pick], 1 + g_rand_int_range(random, 0, longest + 1));
        g_array_append_val(schedule, turn);
    }
}
