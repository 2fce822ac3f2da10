/* libFuzzer's entry to an assignment's model, which parses what student code printed and reported.
 * Random bytes would never get past its first line. So the rules first run on the reference, and an
 * input is a list of edits to one of those traces, or to its reproducer. stage.c starts this program. */
#include "core/internal.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    SAMPLES_PER_RULE = 12,
    LONGEST_SAMPLE = 80
};

typedef struct {
    HgRule *rule;
    Trial *trial;
} Sample;

typedef struct {
    const uint8_t *next;
    size_t left;
} Input;

static GArray *samples;
static guint room; /* for more samples of the rule that is running */

/* ---- Taking samples ---- */

Trial *__real_trial_run(HgRule *rule, const HgScript *script, JobPace pace);

Trial *__wrap_trial_run(HgRule *rule, const HgScript *script, JobPace pace)
{
    Trial *trial = __real_trial_run(rule, script, pace);
    if (room > 0 && (script->count <= LONGEST_SAMPLE || rule->spec->memcheck)) {
        room--;
        g_array_append_vals(samples, &(Sample){rule, trial_share(trial)}, 1);
    }
    return trial;
}

/* A suite that gives up leaves the student without a grade, as one that crashes does. */
_Noreturn void __wrap_kit_die(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    abort();
}

/* Each rule refers to this for Criterion's runner, which never starts here. */
void hg_run_as_test(const HgRuleSpec *spec)
{
    g_error("%s ran as a Criterion test", spec->name);
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    (void)argc, (void)argv;
    samples = g_array_new(FALSE, FALSE, sizeof(Sample));
    size_t index = 0;
    const json_t *check = NULL;
    json_array_foreach (json_object_get(plan_get(), "checks"), index, check) {
        HgRule *rule = rule_named(json_get_text(check, "id"));
        room = SAMPLES_PER_RULE;
        if (rule != NULL)
            rule_run(rule);
    }
    room = 0;
    g_assert_cmpuint(samples->len, >, 0);
    return 0;
}

/* ---- Editing them ---- */

static uint64_t take(Input *input, size_t bytes)
{
    uint64_t value = 0;
    for (; bytes > 0 && input->left > 0; bytes--, input->left--)
        value = value << 8 | *input->next++;
    return value;
}

static size_t choose(Input *input, size_t count)
{
    return count > 0 ? take(input, count > 256 ? 2 : 1) % count : 0;
}

static int64_t edit_number(Input *input, int64_t number)
{
    static const int64_t extremes[] = {0, 1, -1, INT32_MAX, INT32_MIN, UINT32_MAX, INT64_MAX, INT64_MIN};
    switch (choose(input, 3)) {
    case 0:
        return extremes[choose(input, G_N_ELEMENTS(extremes))];
    case 1:
        return (int64_t)((uint64_t)number + (uint64_t)(int8_t)take(input, 1));
    default:
        return (int64_t)take(input, 1 + choose(input, 8));
    }
}

static void edit_text(Input *input, char **text)
{
    g_autoptr(GString) edited = g_string_new(*text);
    size_t at = choose(input, edited->len + 1);
    size_t length = choose(input, edited->len - at + 1);
    size_t kind = choose(input, 4);
    if (kind == 0) {
        g_string_erase(edited, (gssize)at, (gssize)length);
    } else if (kind == 1) {
        g_string_insert_len(edited, (gssize)choose(input, edited->len + 1), *text + at, (gssize)length);
    } else if (kind == 2) {
        for (size_t count = choose(input, 16); count > 0; count--)
            g_string_insert_c(edited, (gssize)at++, (char)take(input, 1));
    } else {
        at += strcspn(*text + at, G_CSET_DIGITS);
        int64_t number = edit_number(input, g_ascii_strtoll(*text + at, NULL, 10));
        g_autofree char *digits = g_strdup_printf("%" PRId64, number);
        g_string_erase(edited, (gssize)at, (gssize)strspn(*text + at, G_CSET_DIGITS));
        g_string_insert(edited, (gssize)at, digits);
    }
    g_free(*text);
    *text = g_utf8_make_valid(edited->str, (gssize)edited->len);
}

static void edit_event(Input *input, HgEvent *event)
{
    int64_t *fields[] = {&event->a, &event->b, &event->c};
    size_t field = choose(input, G_N_ELEMENTS(fields) + 2);
    if (field < G_N_ELEMENTS(fields))
        *fields[field] = edit_number(input, *fields[field]);
    else if (field == G_N_ELEMENTS(fields))
        event->kind = (uint16_t)take(input, 1);
    else
        event->thread = (uint16_t)choose(input, HG_MAX_THREADS + 1);
}

static void edit_trace(Input *input, HgTrace *trace)
{
    size_t index = choose(input, trace->count);
    HgStep *step = &trace->steps[index];
    size_t kind = choose(input, 12);
    if (kind < 4) {
        edit_text(input, kind == 0 ? &step->errors : &step->output);
    } else if (kind < 7) {
        int64_t *value = &step->value[choose(input, HG_STEP_VALUES)];
        *value = edit_number(input, *value);
    } else if (kind == 7) {
        step->break_after = edit_number(input, step->break_after);
    } else if (kind == 8) {
        step->damage.kind = (HgDamageKind)choose(input, HG_DAMAGE_UNUSABLE + 1);
        step->damage.block = (int64_t)choose(input, HG_MAX_BLOCKS);
        step->damage.offset = edit_number(input, 0);
    } else if (kind == 9 && trace->ending == NULL) {
        trace->done = index;
        trace->ending = g_strdup("crashed");
        trace->hung = choose(input, 2) == 1;
        step->done = false;
    } else if (trace->events->len > 0) {
        edit_event(input, &g_array_index(trace->events, HgEvent, choose(input, trace->events->len)));
    }
}

static HgTrace *edited_trace(Input *input, const HgTrace *real)
{
    HgTrace *trace = trace_new(real->count);
    trace->done = real->done;
    trace->ending = g_strdup(real->ending);
    g_array_append_vals(trace->events, real->events->data, real->events->len);
    for (size_t i = 0; i < real->count; i++) {
        g_free(trace->steps[i].output);
        g_free(trace->steps[i].errors);
        trace->steps[i] = real->steps[i];
        trace->steps[i].output = g_strdup(real->steps[i].output);
        trace->steps[i].errors = g_strdup(real->steps[i].errors);
        trace->steps[i].events = g_new(HgEvent, real->steps[i].event_count);
        trace->steps[i].event_count = 0;
    }
    while (input->left > 0)
        edit_trace(input, trace);
    for (guint i = 0; i < trace->events->len; i++) {
        HgEvent event = g_array_index(trace->events, HgEvent, i);
        HgStep *step = &trace->steps[event.step];
        ((HgEvent *)step->events)[step->event_count++] = event;
    }
    return trace;
}

static GBytes *edited_memcheck_report(Input *input, const HgRule *rule)
{
    char *xml =
        g_strdup_printf("<error><kind>InvalidRead</kind><what>Invalid read of size 4</what><stack><frame>"
                        "<obj>%s</obj><fn>f</fn><dir>/</dir><file>%s</file><line>7</line></frame></stack>"
                        "<auxwhat>Address 0x4a5a184 is free</auxwhat></error>",
                        rule->module, json_string_value(json_array_get(json_object_get(plan_get(), "sources"), 0)));
    while (input->left > 0)
        edit_text(input, &xml);
    return g_bytes_new_take(xml, strlen(xml));
}

/* ---- Feeding the model ---- */

static void judge_edited_trace(Input *input, const Sample *sample)
{
    HgRule *rule = sample->rule;
    const HgScript *script = sample->trial->script;
    GBytes *report = rule->spec->memcheck ? edited_memcheck_report(input, rule) : NULL;
    g_autoptr(HgTrace) trace = edited_trace(input, sample->trial->trace);
    trace->memcheck_xml = report;
    Judge *judge = report != NULL                 ? memcheck_judge
                   : script_is_concurrent(script) ? threads_judge
                                                  : hg_model(rule)->judge;
    g_autoptr(Trial) trial = trial_judge(rule, script, trace, judge);
    if (trial->faults->len > 0)
        reproducer_attach(rule, trial, trial->faults->pdata[0]);
}

static void read_edited_reproducer(Input *input, const Sample *sample)
{
    const HgModel *model = hg_model(sample->rule);
    const Trial *trial = sample->trial;
    g_autofree char *command = NULL;
    g_autofree char *text = NULL;
    if (model->write != NULL && !script_is_concurrent(trial->script) && choose(input, 2) == 0)
        text = model->write(sample->rule, trial->script, trial->trace, &command);
    if (text == NULL)
        text = script_text(model, trial->script);
    while (input->left > 0)
        edit_text(input, &text);
    g_autoptr(HgScript) script = model->read != NULL ? model->read(sample->rule, text) : NULL;
    if (script == NULL)
        script = script_parse(model, text, NULL);
    if (script != NULL)
        rule_accepts(sample->rule, script);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Input input = {data, size};
    const Sample *sample = &g_array_index(samples, Sample, choose(&input, samples->len));
    sample->rule->quiet = true;
    if (choose(&input, 6) == 0)
        read_edited_reproducer(&input, sample);
    else
        judge_edited_trace(&input, sample);
    return 0;
}
