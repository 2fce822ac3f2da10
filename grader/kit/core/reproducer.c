/* Owns reproducers: writing a failing script for a student, and judging one that comes back. */
#include "core/internal.h"

#include "common/text.h"

enum {
    /* A longer script would give away most of a hidden test. */
    MOST_SHOWN_STEPS = 200,
    WITHHELD_COLUMNS = 160
};

/* Student code can print the script that it is given, so a withheld one's output goes with it. */
static void withhold_output(json_t *evidence)
{
    json_object_del(evidence, "log");
    json_object_del(evidence, "heap");
    const char *quotes[] = {"expected", "actual"};
    for (size_t i = 0; i < G_N_ELEMENTS(quotes); i++) {
        const char *text = json_get_text(evidence, quotes[i]);
        g_autofree char *start = text != NULL ? text_excerpt(text, 1, WITHHELD_COLUMNS) : NULL;
        json_set_text(evidence, quotes[i], start);
    }
}

void reproducer_attach(HgRule *rule, const Trial *trial, HgFault *fault)
{
    const HgModel *model = hg_model(rule);
    const HgScript *script = trial->script;
    if (script->count > MOST_SHOWN_STEPS) {
        g_autofree char *note = g_strdup_printf("The shortest failing test found has %zu steps, and is not shown. Does "
                                                "something run out or overflow on a large heap?",
                                                script->count);
        json_append_to(fault->evidence, "remarks", json_text(note));
        withhold_output(fault->evidence);
        return;
    }
    json_t *steps = json_array();
    for (size_t i = 0; i < script->count; i++) {
        g_autofree char *text = op_text(model, &script->ops[i]);
        json_array_append_new(steps, json_text(text));
    }
    json_object_set_new(fault->evidence, "steps", steps);
    json_object_set_new(fault->evidence, "failing_step", json_integer((json_int_t)MIN(fault->step, script->count - 1)));

    g_autofree char *command = NULL;
    bool is_plain = script->break_offset == 0 && !script->tight_break && !script_is_concurrent(script);
    g_autofree char *body =
        model->write != NULL && is_plain ? model->write(rule, script, trial->trace, &command) : NULL;
    bool headerless = body != NULL && model->headerless && (!rule->spec->memcheck || strstr(body, "# heapgrade "));
    if (body == NULL)
        body = script_text(model, script);
    g_autofree char *text =
        headerless ? g_strdup(body) : g_strdup_printf("# heapgrade %s %s\n%s", rule->spec->exercise, rule->check, body);
    json_set_text(fault->evidence, "reproducer", text);
    /* A driver that takes no comment cannot read a reproducer that needs its header. */
    if (headerless || !model->headerless)
        json_set_text(fault->evidence, "command", command);
}

static HgScript *read_script(HgRule *rule, const char *text, GError **error)
{
    const HgModel *model = hg_model(rule);
    HgScript *script = model->read != NULL ? model->read(rule, text) : NULL;
    return script != NULL ? script : script_parse(model, text, error);
}

/* Returns why the rule cannot judge the text, or NULL once it has. */
static char *replay(HgRule *rule, const char *text, bool is_first)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(HgScript) script = read_script(rule, text, &error);
    if (script == NULL)
        return g_strdup(error->message);
    if (!rule_accepts(rule, script))
        return g_strdup(script->count == 0 ? "it holds no operation"
                                           : "the handout does not allow these operations, or one uses a block that "
                                             "no earlier one made");
    /* Once the first reproducer has had the full time limit, a hang in the others is cut short. */
    g_autoptr(Trial) trial = trial_run(rule, script, is_first || script->heavy ? PACE_HEAVY : PACE_NORMAL);
    violations_offer(rule, trial, false);
    return NULL;
}

void reproducers_replay(void)
{
    g_autofree char *refusal = NULL;
    bool has_replayed = false;
    const json_t *replays = json_object_get(plan_get(), "replays");
    const char *first_text = json_get_text(json_array_get(replays, 0), "text");
    size_t index = 0;
    const json_t *entry = NULL;
    json_array_foreach (replays, index, entry) {
        HgRule *rule = rule_named(json_get_text(entry, "check"));
        watchdog_restart(json_get_text(entry, "check"), false);
        if (rule == NULL || hg_model(rule) == NULL)
            continue;
        g_autofree char *reason = replay(rule, json_get_text(entry, "text"), json_text_is(entry, "text", first_text));
        has_replayed |= reason == NULL;
        if (refusal == NULL)
            refusal = g_steal_pointer(&reason);
    }
    violations_report();
    if (has_replayed)
        plan_reply(json_pack("{sb}", "replayed", true));
    else
        plan_reply(json_pack("{so}", "refused", json_text(refusal != NULL ? refusal : "this check takes no script")));
}
