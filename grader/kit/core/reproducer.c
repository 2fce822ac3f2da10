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

void reproducer_replay(const char *text)
{
    g_autofree char *refusal = NULL;
    size_t steps = 0;
    size_t index = 0;
    const json_t *check = NULL;
    json_array_foreach (json_object_get(plan_get(), "checks"), index, check) {
        HgRule *rule = json_is_true(json_object_get(check, "run")) ? rule_named(json_get_text(check, "id")) : NULL;
        watchdog_restart(json_get_text(check, "id"), false);
        if (rule == NULL || hg_model(rule) == NULL)
            continue;
        g_autoptr(GError) error = NULL;
        g_autoptr(HgScript) script = read_script(rule, text, &error);
        if (script != NULL && rule_accepts(rule, script)) {
            g_autoptr(Trial) trial = trial_run(rule, script, PACE_HEAVY);
            findings_offer(rule, trial, false);
            steps = script->count;
        } else if (refusal == NULL) {
            refusal = g_strdup(script == NULL       ? error->message
                               : script->count == 0 ? "it holds no operation"
                                                    : "the handout does not allow these operations, or one uses a "
                                                      "block that no earlier one made");
        }
    }
    findings_report();
    if (steps > 0)
        plan_reply(json_pack("{sI}", "replayed", (json_int_t)steps));
    else
        plan_reply(json_pack("{so}", "refused", json_text(refusal != NULL ? refusal : "this check takes no script")));
}
