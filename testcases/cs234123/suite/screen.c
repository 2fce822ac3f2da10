/* Joins scripts into one, and reviews each one's part of the trace. */
#include "screen.h"
#include "operations.h"

typedef struct {
    HgRule *rule;
    const Knowledge *known;
    const GPtrArray *scripts;
    bool *clean;
    bool has_printed;
} Screen;

static bool needs_own_process(const HgScript *script)
{
    return script->heavy || script->break_offset != 0;
}

static HgScript *join_scripts(const Screen *screen, guint first)
{
    HgScript *joined = hg_script_new();
    for (guint i = first; i < screen->scripts->len; i++) {
        const HgScript *script = screen->scripts->pdata[i];
        if (needs_own_process(script))
            continue;
        hg_add(joined, OP_RESTART, 0);
        for (size_t step = 0; step < script->count; step++)
            hg_script_append(joined, script->ops[step]);
    }
    return joined;
}

static bool is_clean(Screen *screen, const HgScript *script, const HgTrace *part)
{
    g_auto(Review) review = review_trace(screen->known, script, part);
    bool clean = !review.derailed;
    for (guint i = 0; i < review.findings->len; i++) {
        const Finding *finding = review.findings->pdata[i];
        clean &= (finding->suspects & screen->known->failing) != 0;
    }
    /* The first script that prints is left to the caller, which quotes it. */
    for (size_t step = 0; step < part->count && !screen->has_printed; step++) {
        screen->has_printed = *part->steps[step].output != '\0';
        clean &= !screen->has_printed;
    }
    return clean;
}

/* Returns the first script that is still to be screened. */
static guint screen_from(Screen *screen, guint first)
{
    g_autoptr(HgScript) joined = join_scripts(screen, first);
    g_autoptr(HgTrace) trace = hg_observe(screen->rule, joined);
    size_t at = 0;
    for (guint i = first; i < screen->scripts->len; i++) {
        const HgScript *script = screen->scripts->pdata[i];
        if (needs_own_process(script))
            continue;
        if (!trace->steps[at].done || trace->steps[at].value[VALUE_RESULT] == 0 || trace->events_cut)
            break;
        HgTrace part = {.steps = trace->steps + at + 1, .count = script->count, .done = script->count};
        at += 1 + script->count;
        if (trace->done < at)
            return trace->hung ? screen->scripts->len : i + 1;
        screen->clean[i] = is_clean(screen, script, &part);
    }
    return screen->scripts->len;
}

bool *screen_scripts(HgRule *rule, const Knowledge *known, const GPtrArray *scripts)
{
    const int most_crashes = 8;
    Screen screen = {rule, known, scripts, g_new0(bool, scripts->len), false};
    guint next = 0;
    for (int round = 0; round <= most_crashes && next < scripts->len; round++)
        next = screen_from(&screen, next);
    return screen.clean;
}
