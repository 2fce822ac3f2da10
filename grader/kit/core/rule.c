/* Owns a rule's run: what its body may ask for, and the verdict that follows. */
#include "core/internal.h"

#include "common/text.h"
#include "common/timing.h"

enum {
    MOST_HANGS = 3,
    MOST_REMARKS = 4
};

static HgRuleSpec *specs;
static bool measures_are_seeded;

void hg_register_rule(HgRuleSpec *spec)
{
    spec->next = specs;
    specs = spec;
}

const HgRuleSpec *rule_specs(void)
{
    return specs;
}

char *rule_id(const HgRuleSpec *spec)
{
    return g_strdelimit(g_strdup(spec->name), "_", '-');
}

/* A digest, so that no stream tells anything of the seed or of another rule's stream. */
static GRand *stream_for(const HgRuleSpec *spec)
{
    g_autofree char *name = g_strjoin("/", json_get_text(plan_get(), "seed"), spec->exercise, spec->name, NULL);
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
    g_checksum_update(checksum, (const guchar *)name, -1);
    guint32 digest[8];
    gsize size = sizeof digest;
    g_checksum_get_digest(checksum, (guint8 *)digest, &size);
    return g_rand_new_with_seed_array(digest, G_N_ELEMENTS(digest));
}

HgRule *rule_named(const char *check)
{
    static GHashTable *rules;
    if (rules == NULL)
        rules = g_hash_table_new(g_str_hash, g_str_equal);
    HgRule *rule = g_hash_table_lookup(rules, check);
    const char *module = json_get_text(plan_check(check), "module");
    for (const HgRuleSpec *spec = specs; rule == NULL && module != NULL && spec != NULL; spec = spec->next) {
        g_autofree char *id = rule_id(spec);
        if (!g_str_equal(id, check) || !json_text_is(plan_get(), "exercise", spec->exercise))
            continue;
        rule = g_new(HgRule, 1);
        *rule = (HgRule){.spec = spec, .check = g_steal_pointer(&id), .module = module, .random = stream_for(spec)};
        rule->report = json_pack("{ssss}", "id", check, "status", "pass");
        g_hash_table_insert(rules, rule->check, rule);
    }
    return rule;
}

/* Has the stream moved on from `earlier`, which this uses up? */
static bool has_drawn(GRand *stream, GRand *earlier)
{
    g_autoptr(GRand) now = g_rand_copy(stream);
    return !G_APPROX_VALUE(g_rand_double(now), g_rand_double(earlier), DBL_EPSILON);
}

bool rule_is_seeded(const HgRule *rule)
{
    g_autoptr(GRand) untouched = stream_for(rule->spec);
    return measures_are_seeded || has_drawn(rule->random, untouched);
}

void rule_run(HgRule *rule)
{
    gint64 start = timing_start();
    watchdog_restart(rule->check, true);
    rule->spec->body(rule);
    watchdog_restart(rule->check, false);
    if (rule_is_seeded(rule))
        json_object_set_new(rule->report, "seeded", json_true());
    g_autofree char *part = g_strconcat("exercise:", rule->spec->exercise, "/", rule->check, NULL);
    timing_add(part, start);
    timing_add(rule->spec->memcheck ? "valgrind" : rule->ran_threads ? "schedules" : "rules", start);
    if (!rule->spec->excused && rule->blocked * 2 > rule->fixed && json_text_is(rule->report, "status", "pass"))
        hg_skip(rule, "Another fault stops most of its tests.");
    plan_reply(json_pack("{sO}", "rule", rule->report));
}

bool rule_accepts(HgRule *rule, const HgScript *script)
{
    const HgModel *model = hg_model(rule);
    return script_is_well_formed(model, script) && (model->is_valid == NULL || model->is_valid(rule, script));
}

bool hg_undecided(const HgRule *rule)
{
    return !rule->failed && rule->hangs < MOST_HANGS && !violations_suffice();
}

/* Returns whether the script could be judged. */
static bool try_script(HgRule *rule, const HgScript *script, bool generated)
{
    if (!hg_undecided(rule))
        return false;
    if (!rule_accepts(rule, script)) {
        /* A script may be built from a student's wild measures; from the reference's, it is the suite's mistake. */
        if (json_is_true(json_object_get(plan_get(), "strict")))
            kit_die("%s tries a script that its model refuses:\n%.2000s", rule->check,
                    script_is_well_formed(hg_model(rule), script) ? script_text(hg_model(rule), script) : "ill-formed");
        return false;
    }
    g_autoptr(Trial) trial = trial_run(rule, script, script->heavy ? PACE_HEAVY : PACE_NORMAL);
    rule->hangs += trial->trace->hung;
    if (trial->trace->over_budget && !generated)
        hg_skip(rule, "The test %s.", trial->trace->ending);
    violations_offer(rule, trial, generated);
    return !trial->blocked;
}

void hg_try(HgRule *rule, HgScript *fixed)
{
    rule->fixed++;
    rule->blocked += !try_script(rule, fixed, false);
    hg_script_free(fixed);
}

void hg_try_generated(HgRule *rule, HgScript *generated)
{
    try_script(rule, generated, true);
    hg_script_free(generated);
}

G_GNUC_PRINTF(2, 0) static HgScript *script_of(HgRule *rule, const char *format, va_list arguments)
{
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    g_autoptr(GError) error = NULL;
    HgScript *script = script_parse(hg_model(rule), text, &error);
    if (script == NULL)
        kit_die("%s: in the script '%s', %s", rule->check, text, error->message);
    return script;
}

HgScript *hg_script_of(HgRule *rule, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    HgScript *script = script_of(rule, format, arguments);
    va_end(arguments);
    return script;
}

void hg_try_text(HgRule *rule, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    hg_try(rule, script_of(rule, format, arguments));
    va_end(arguments);
}

int64_t hg_random(HgRule *rule, int64_t low, int64_t high)
{
    uint64_t bits = g_rand_int(rule->random);
    bits = bits << 32 | g_rand_int(rule->random);
    uint64_t span = (uint64_t)high - (uint64_t)low + 1;
    return high <= low ? low : (int64_t)((uint64_t)low + (span != 0 ? bits % span : bits));
}

bool hg_chance(HgRule *rule, int percent)
{
    return hg_random(rule, 0, 99) < percent;
}

G_GNUC_PRINTF(2, 0) static char *excerpt_of(guint lines, const char *format, va_list arguments)
{
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    return text_excerpt(text, lines, 500);
}

void hg_skip(HgRule *rule, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *reason = excerpt_of(4, format, arguments);
    va_end(arguments);
    json_set_text(rule->report, "status", "skip");
    json_set_text(rule->report, "message", reason);
}

/* Many rules share a model, and so would all make the same remark. */
static void add_once(HgRule *rule, const char *key, char *text)
{
    static GHashTable *said;
    if (said == NULL)
        said = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    if (rule->quiet || json_array_size(json_object_get(rule->report, key)) >= MOST_REMARKS)
        g_free(text);
    else if (g_hash_table_add(said, text))
        json_append_to(rule->report, key, json_text(text));
}

void hg_remark(HgRule *rule, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_once(rule, "remarks", excerpt_of(4, format, arguments));
    va_end(arguments);
}

void hg_flag(HgRule *rule, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_once(rule, "flags", excerpt_of(20, format, arguments));
    va_end(arguments);
}

void hg_metric(HgRule *rule, double value, const char *unit)
{
    json_object_set_new(rule->report, "metric", json_pack("{soss}", "value", json_points(value), "unit", unit));
}

const HgModel *hg_model(const HgRule *rule)
{
    return rule->spec->model;
}

const char *hg_check_id(const HgRule *rule)
{
    return rule->check;
}

const void *hg_measures(HgRule *rule)
{
    static GHashTable *measures;
    if (measures == NULL)
        measures = g_hash_table_new(NULL, NULL);
    const HgModel *model = hg_model(rule);
    if (model->measure != NULL && !g_hash_table_contains(measures, model)) {
        Trial *outer = g_steal_pointer(&rule->trial);
        rule->measuring = true;
        g_autoptr(GRand) before = g_rand_copy(rule->random);
        g_hash_table_insert(measures, (void *)model, model->measure(rule));
        measures_are_seeded |= has_drawn(rule->random, before);
        rule->measuring = false;
        rule->trial = outer;
    }
    return g_hash_table_lookup(measures, model);
}
