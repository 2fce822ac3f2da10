/* Owns the story of a run: the few events that explain it, each at the student's own line. */
#include "threads/parts.h"

#include <inttypes.h>

enum {
    MOST_LINES = 18,
    MOST_PHRASES_PER_LINE = 3
};

/* Why an event is in the story. If the story is too long, events with a reason lower in this list are dropped first. */
typedef enum {
    TOLD_FRAME,    /* an operation begins or ends, or the run stops here */
    TOLD_SWITCH,   /* its thread is stopped after it */
    TOLD_RACE,     /* it could have come in the other order with another thread's */
    TOLD_CONFLICT, /* an overlapping operation touches the same thing */
    TOLD_LOCK,
    UNTOLD
} Reason;

typedef struct {
    const HgEvent *event;
    const Place *place; /* the innermost one in the student's code; may be NULL */
    Reason reason;
} Scene;

/* A run with its calls logged, and a scene for each event. */
typedef struct {
    HgTrace *trace;
    History *history;
    GHashTable *places;
    Scene *scenes;
    guint count;
} Telling;

static Scene *scene_of(const Telling *telling, const HgEvent *event)
{
    return &telling->scenes[event - (const HgEvent *)telling->trace->events->data];
}

/* An event in library code, such as std::mutex, is placed at the student's call that led to it. */
static void place_scenes(Telling *telling)
{
    GPtrArray *callers[THREAD_SLOTS];
    for (guint thread = 0; thread < THREAD_SLOTS; thread++)
        callers[thread] = g_ptr_array_new();
    for (Scene *scene = telling->scenes; scene < telling->scenes + telling->count; scene++) {
        GPtrArray *stack = callers[scene->event->thread];
        uint16_t kind = scene->event->kind;
        scene->place = kind >= EVENT_BEGIN && kind < HG_EVENT_ADAPTER ? place_of(telling->places, scene->event) : NULL;
        if (scene->place == NULL && stack->len > 0)
            scene->place = stack->pdata[stack->len - 1];
        if (kind == NOTE_CALL)
            g_ptr_array_add(stack, (void *)scene->place);
        if (kind == NOTE_RETURN && stack->len > 0)
            g_ptr_array_remove_index(stack, stack->len - 1);
    }
    for (guint thread = 0; thread < THREAD_SLOTS; thread++)
        g_ptr_array_unref(callers[thread]);
}

static Telling *telling_new(HgRule *rule, const HgScript *script)
{
    g_autoptr(HgScript) logged = script_in_mode(script, MODE_CALLS);
    Telling *telling = g_new0(Telling, 1);
    telling->trace = observe_at(rule, logged, PACE_HEAVY);
    telling->history = history_new(telling->trace);
    telling->count = telling->trace->events->len;
    telling->scenes = g_new(Scene, telling->count);
    g_autoptr(GPtrArray) events = g_ptr_array_new();
    for (guint i = 0; i < telling->count; i++) {
        HgEvent *event = &g_array_index(telling->trace->events, HgEvent, i);
        telling->scenes[i] = (Scene){event, NULL, UNTOLD};
        if (event->kind >= EVENT_BEGIN && event->kind < HG_EVENT_ADAPTER)
            g_ptr_array_add(events, event);
    }
    telling->places = places_of(rule, events);
    place_scenes(telling);
    return telling;
}

static void telling_free(Telling *telling)
{
    history_free(telling->history);
    hg_trace_free(telling->trace);
    g_hash_table_unref(telling->places);
    g_free(telling->scenes);
    g_free(telling);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Telling, telling_free)

/* ---- Choosing the scenes ---- */

static void mark(const Telling *telling, const HgEvent *event, Reason reason)
{
    Scene *scene = scene_of(telling, event);
    scene->reason = MIN(scene->reason, reason);
}

static bool is_lock(const HgEvent *event)
{
    return event->kind >= EVENT_ACQUIRE && EVENT_IS_POINT(event->kind);
}

static void mark_pair(const Telling *telling, const HgEvent *first, const HgEvent *second, Reason reason)
{
    if (!is_lock(second) && steps_overlap(telling->trace, first->step, second->step)) {
        mark(telling, first, reason);
        mark(telling, second, reason);
    }
}

static void mark_moves(const Telling *telling)
{
    const History *history = telling->history;
    Cut made = {0};
    for (guint i = 0; i < history->moves->len; i++) {
        const Move *move = history->moves->pdata[i];
        const Move *next = i + 1 < history->moves->len ? history->moves->pdata[i + 1] : move;
        guint own = move->event->thread;
        for (guint thread = 1; thread < THREAD_SLOTS && !move->spinning; thread++) {
            const Move *other = history_last_conflict(history, thread, 0, made.of[thread], move->event);
            if (thread == own || other == NULL)
                continue;
            mark_pair(telling, other->event, move->event, TOLD_CONFLICT);
            /* An update is a read and a write. */
            other = history_last_conflict(history, thread, 0, other->index, move->event);
            if (other != NULL)
                mark_pair(telling, other->event, move->event, TOLD_CONFLICT);
        }
        made.of[own]++;
        if (is_lock(move->event) && !move->spinning)
            mark(telling, move->event, TOLD_LOCK);
        bool goes_on = made.of[own] < history->by_thread[own]->len &&
                       history_move(history, own, made.of[own])->event->kind != EVENT_BEGIN;
        if (next->event->thread != own && goes_on)
            mark(telling, move->event, TOLD_SWITCH);
    }
    for (guint i = 0; i < history->races->len; i++) {
        const Race *race = &g_array_index(history->races, Race, i);
        mark_pair(telling, race->first->event, race->second->event, TOLD_RACE);
    }
}

static void mark_frame(const Telling *telling)
{
    const HgEvent *latest[THREAD_SLOTS] = {NULL};
    for (const Scene *scene = telling->scenes; scene < telling->scenes + telling->count; scene++) {
        const HgEvent *event = scene->event;
        if (event->kind == EVENT_BEGIN || event->kind == NOTE_END)
            mark(telling, event, TOLD_FRAME);
        if (event->kind == NOTE_BLOCKED)
            mark(telling, event, TOLD_LOCK);
        if (EVENT_IS_POINT(event->kind) || event->kind == NOTE_BLOCKED || event->kind == NOTE_END)
            latest[event->thread] = event;
    }
    for (guint thread = 1; thread < THREAD_SLOTS; thread++) {
        if (latest[thread] != NULL)
            mark(telling, latest[thread], TOLD_FRAME);
    }
}

/* ---- Wording ---- */

/* An address differs from run to run, so only small numbers are shown. */
static char *access_phrase(const char *verb, const HgEvent *event)
{
    uint32_t size = EVENT_SIZE(event);
    if (size != 1 && size != 2 && size != 4 && size != 8)
        return g_strdup_printf("%s %" PRIu32 " bytes", verb, size);
    bool is_word = (int)size * 8 == hg_word_size();
    /* In 32 bits, a library or a stack can lie anywhere above the break. */
    int64_t largest = size == 8 ? INT32_MAX : (int64_t)HG_BREAK_BASE + hg_break_span();
    if (is_word && (event->b > largest || event->b < (size == 8 ? INT32_MIN : -(int64_t)HG_BREAK_BASE / 64)))
        return g_strdup_printf("%s a pointer", verb);
    if (event->b >= (int64_t)HG_BREAK_BASE && is_word)
        return g_strdup_printf("%s the address heap+%" PRId64, verb, event->b - (int64_t)HG_BREAK_BASE);
    return g_strdup_printf("%s %" PRId64, verb, event->b);
}

static char *phrase_of(const HgEvent *event)
{
    static const char *const phrases[] = {
        [EVENT_PAUSE] = "gets as far as",
        [EVENT_YIELD] = "gives way",
        [EVENT_SCAN] = "reads memory",
        [EVENT_CHANGE] = "changes or frees memory",
        [EVENT_SYSTEM] = "calls the system",
        [EVENT_PRINT] = "prints",
        [EVENT_ACQUIRE] = "locks",
        [EVENT_ACQUIRE_SHARED] = "locks for reading",
        [EVENT_TRY_ACQUIRED] = "locks",
        [EVENT_TRY_FAILED] = "fails to lock",
        [EVENT_RELEASE] = "unlocks",
        [EVENT_RESET] = "sets a lock up",
        [EVENT_INSPECT] = "looks at a semaphore",
        [EVENT_CONDITION_WAIT] = "waits for a signal",
        [EVENT_CONDITION_WAKE] = "wakes",
        [EVENT_CONDITION_SIGNAL] = "signals",
        [NOTE_BLOCKED] = "has to wait",
    };
    if (event->kind == EVENT_READ || event->kind == EVENT_ATOMIC_READ)
        return access_phrase("reads", event);
    if (event->kind == EVENT_WRITE || event->kind == EVENT_ATOMIC_WRITE)
        return access_phrase("writes", event);
    return g_strdup(phrases[event->kind]);
}

static bool is_frame(const HgEvent *event)
{
    return event->kind == EVENT_BEGIN || event->kind == NOTE_END;
}

static bool share_a_line(const Scene *one, const Scene *other)
{
    return one->event->thread == other->event->thread && !is_frame(one->event) && !is_frame(other->event) &&
           one->place != NULL && other->place != NULL && one->place->line == other->place->line;
}

/* Returns the lines of the story, each as an array of scenes. A scene is left out if its reason is weaker than
 * `least`. */
static GPtrArray *lines_of(const Telling *telling, Reason least)
{
    GPtrArray *lines = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    const Scene *previous = NULL;
    for (Scene *scene = telling->scenes; scene < telling->scenes + telling->count; scene++) {
        if (scene->reason > least)
            continue;
        if (previous == NULL || !share_a_line(previous, scene))
            g_ptr_array_add(lines, g_ptr_array_new());
        g_ptr_array_add(lines->pdata[lines->len - 1], scene);
        previous = scene;
    }
    return lines;
}

static char *text_of(HgRule *rule, const HgScript *script, const GPtrArray *line)
{
    const Scene *first = line->pdata[0];
    if (is_frame(first->event)) {
        HgOp op = script->ops[first->event->step];
        op.thread = 0;
        g_autofree char *name = op_text(hg_model(rule), &op);
        return g_strdup_printf("%s '%s'", first->event->kind == EVENT_BEGIN ? "starts" : "finishes", name);
    }
    g_autoptr(GPtrArray) phrases = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < line->len; i++) {
        char *phrase = phrase_of(((const Scene *)line->pdata[i])->event);
        if (phrases->len > 0 && g_str_equal(phrase, phrases->pdata[phrases->len - 1]))
            g_free(phrase);
        else
            g_ptr_array_add(phrases, phrase);
    }
    GString *text = g_string_new(phrases->len > MOST_PHRASES_PER_LINE ? "..." : "");
    for (guint i = phrases->len - MIN(phrases->len, MOST_PHRASES_PER_LINE); i < phrases->len; i++)
        g_string_append_printf(text, "%s%s", text->len > 0 ? ", " : "", (const char *)phrases->pdata[i]);
    if (first->place != NULL && first->place->source[0] != '\0')
        g_string_append_printf(text, ": %s", first->place->source);
    return g_string_free(text, FALSE);
}

static Reason best_reason(const GPtrArray *line)
{
    Reason best = UNTOLD;
    for (guint i = 0; i < line->len; i++)
        best = MIN(best, ((const Scene *)line->pdata[i])->reason);
    return best;
}

/* Lines about locks are kept only if the whole story fits. If it is still too long, the last lines are dropped: they
 * show the effect, not the cause. */
static GPtrArray *fitting_lines(const Telling *telling)
{
    GPtrArray *lines = lines_of(telling, TOLD_LOCK);
    if (lines->len <= MOST_LINES)
        return lines;
    g_ptr_array_unref(lines);
    lines = lines_of(telling, TOLD_CONFLICT);
    for (Reason least = TOLD_CONFLICT; least > TOLD_FRAME; least--) {
        for (guint i = lines->len; i > 0 && lines->len > MOST_LINES; i--) {
            if (best_reason(lines->pdata[i - 1]) == least)
                g_ptr_array_remove_index(lines, i - 1);
        }
    }
    return lines;
}

void threads_explain(HgRule *rule, const Trial *trial, HgFault *fault)
{
    g_autoptr(Telling) telling = telling_new(rule, trial->script);
    mark_frame(telling);
    mark_moves(telling);
    g_autoptr(GPtrArray) lines = fitting_lines(telling);
    for (guint i = 0; i < MIN(lines->len, 2 * MOST_LINES); i++) {
        const GPtrArray *line = lines->pdata[i];
        const Scene *first = line->pdata[0];
        g_autofree char *text = text_of(rule, trial->script, line);
        json_t *entry = json_pack("{siso}", "thread", (int)first->event->thread, "text", json_text(text));
        if (first->place != NULL && !is_frame(first->event)) {
            json_set_text(entry, "file", first->place->file);
            json_object_set_new(entry, "line", json_integer(first->place->line));
        }
        json_append_to(fault->evidence, "story", entry);
    }
}

void remark_on_race(HgRule *rule, const HgScript *script)
{
    g_autoptr(Telling) telling = telling_new(rule, script);
    const Race *race = history_data_race(telling->history);
    const Place *one = race != NULL ? scene_of(telling, race->first->event)->place : NULL;
    const Place *other = race != NULL ? scene_of(telling, race->second->event)->place : NULL;
    if (one == NULL || other == NULL)
        return;
    bool same = one->line == other->line && g_str_equal(one->file, other->file);
    g_autofree char *second = same ? g_strdup("") : g_strdup_printf(" and %s:%u", other->file, other->line);
    hg_remark(rule,
              "A data race: two threads can use the same memory at once, at %s:%u%s, and one of them writes. By itself "
              "it costs nothing.",
              one->file, one->line, second);
}
