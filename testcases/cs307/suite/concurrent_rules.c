/* The rule for "Concurrency". A run with threads is compared with the same submission making one whole call at a time.
 * So a fault that needs no second thread does not cost marks again here. */
#include "printout.h"

#include "heapgrade/threads.h"

#include <inttypes.h>
#include <string.h>

/* For `same_outcome`, to which the kit passes nothing of ours. */
static const Style *style;

static bool is_status_line(const char *line)
{
    g_autofree char *shape = shape_of(line);
    return g_strcmp0(shape, style->success_line[OP_MALLOC]) == 0 ||
           g_strcmp0(shape, style->success_line[OP_FREE]) == 0 || g_strcmp0(shape, style->no_room_line) == 0;
}

static bool ends_its_line(const char *output, const char *part)
{
    const char *rest = strstr(output, part) + strlen(part);
    return rest[strspn(rest, " \t\r")] == '\n';
}

/* The status lines and layouts of a serial run's step, without any debug prints. */
static char *required_text(const HgStep *step)
{
    g_autoptr(Printout) printout =
        strstr(step->output, PRINT_MARK) != NULL ? printout_of_print(style, step) : printout_of_call(style, step);
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < printout->parts->len; i++) {
        const char *part = printout->parts->pdata[i];
        if (is_status_line(part) || !g_ptr_array_find_with_equal_func(printout->lines, part, g_str_equal, NULL))
            g_string_append_printf(text, "%s%s", part, ends_its_line(step->output, part) ? "\n" : "");
    }
    return g_string_free(text, FALSE);
}

/* Does the output hold the required characters in order? Other text may stand between them, because a debug print
 * outside the lock can land anywhere. */
static bool holds_in_order(const char *output, const char *required)
{
    for (; *output != '\0' && *required != '\0'; output++)
        required += *output == *required;
    return *required == '\0';
}

static bool has_failed_free(const HgScript *script, const HgTrace *trace)
{
    for (size_t i = 0; i < script->count; i++) {
        if (script->ops[i].code == OP_FREE && trace->steps[i].value[VALUE_RESULT] != 1)
            return true;
    }
    return false;
}

static bool same_results(const HgScript *script, const HgTrace *serial, const HgTrace *trace)
{
    for (size_t i = 1; i < script->count; i++) {
        if (serial->steps[i].value[VALUE_RESULT] != trace->steps[i].value[VALUE_RESULT])
            return false;
    }
    return true;
}

/* The first step whose printing differs, or the number of steps. What a failed free prints has no fixed form, and
 * is judged sequentially. */
static size_t first_misprint(const HgScript *script, const HgTrace *serial, const HgTrace *trace)
{
    bool judged_concurrently = !has_failed_free(script, serial);
    for (size_t i = 1; i < script->count; i++) {
        g_autofree char *required = required_text(&serial->steps[i]);
        if (script->ops[i].thread != 0 && !judged_concurrently)
            continue;
        if (!holds_in_order(trace->steps[i].output, required))
            return i;
    }
    return script->count;
}

static bool same_outcome(const HgScript *script, const HgTrace *serial, const HgTrace *trace)
{
    return same_results(script, serial, trace) && first_misprint(script, serial, trace) == script->count;
}

static char *results_as_text(const HgScript *script, const HgTrace *trace)
{
    GString *text = g_string_new(NULL);
    for (size_t i = 1; i < script->count; i++) {
        HgOp op = script->ops[i];
        const int64_t *value = trace->steps[i].value;
        op.arg[1] = op.code == OP_FREE_LAST ? value[VALUE_INDEX] : op.arg[1];
        g_autofree char *call = call_as_text(&op);
        if (op.code != OP_PRINT && op.arg[1] >= 0)
            g_string_append_printf(text, "%s%s = %" PRId64, text->len > 0 ? ", " : "", call, value[VALUE_RESULT]);
    }
    return g_string_free(text, FALSE);
}

static char *printed_text(const HgStep *step)
{
    const char *text = step->output + strspn(step->output, PRINT_MARK);
    return g_strchomp(g_utf8_make_valid(text, (gssize)strnlen(text, 1000)));
}

static void report_results(HgRule *rule, const HgScript *script, const HgTrace *trace, const HgTrace *serial)
{
    HgFault *fault = hg_fault(rule, NULL, script->count - 1,
                              "no order of whole calls returns these values; one possible order is shown");
    g_autofree char *expected = results_as_text(script, serial), *actual = results_as_text(script, trace);
    hg_expected(fault, "%s", expected);
    hg_actual(fault, "%s", actual);
    hg_hint(fault, "Is one lock held from the search until the result is known, in myMalloc and myFree alike?");
}

static void report_printing(HgRule *rule, const HgScript *script, const HgTrace *trace, const HgTrace *serial)
{
    size_t step = MIN(first_misprint(script, serial, trace), script->count - 1);
    HgFault *fault = hg_fault(rule, NULL, step, "no order of whole calls prints this; one possible order is shown");
    g_autofree char *expected = printed_text(&serial->steps[step]), *actual = printed_text(&trace->steps[step]);
    hg_expected(fault, "%s", expected);
    hg_actual(fault, "%s", actual);
    hg_hint(fault, "Is one lock held from the search until the status line and the layout are printed?");
}

static void judge(HgRule *rule, const HgScript *script, const HgTrace *trace)
{
    style = hg_measures(rule);
    const HgTrace *serial = NULL;
    if (trace->ending != NULL) {
        HgFault *fault = hg_fault_thread_ending(rule, NULL, script, trace);
        if (hg_deadlocked(trace))
            hg_hint(fault, "Is every lock released on every path, and are two locks always taken in one order?");
    } else if (!hg_is_serial(rule, script, trace, same_outcome, &serial)) {
        if (hg_is_serial(rule, script, trace, same_results, NULL))
            report_printing(rule, script, trace, serial);
        else
            report_results(rule, script, trace, serial);
    }
}

static const HgModel model = {.op_types = op_types,
                              .op_type_count = OP_COUNT,
                              .is_valid = script_is_valid,
                              .judge = judge,
                              .measure = style_measure};

/* Two or three threads with one call each, on a heap that random requests have filled. */
static HgScript *generate(HgRule *rule)
{
    HgScript *script = hg_script_of(rule, "init 100");
    int64_t starts[4] = {0};
    for (int id = 1; id <= 3; id++) {
        starts[id] = starts[id - 1] + hg_random(rule, 10, 30);
        hg_add(script, OP_MALLOC, id, starts[id] - starts[id - 1]);
    }
    for (uint32_t id = 1; id <= 3; id++) {
        if (hg_chance(rule, 50))
            hg_add_on(script, id, OP_FREE, id, starts[id - 1]);
        else
            hg_add_on(script, id, OP_MALLOC, id, hg_random(rule, 1, 40));
    }
    hg_add(script, OP_PRINT, 0);
    return script;
}

HG_RULE(allocator, concurrency, .model = &model)
{
    static const char *const scripts[] = {
        /* Requests: two splits, one that leaves no room for the other, exact fits, two failures. */
        "1: malloc 1 40; 2: malloc 2 20",
        "1: malloc 1 60; 2: malloc 2 70",
        "1: malloc 1 100; 2: malloc 2 100",
        "1: malloc 1 101; 2: malloc 2 102",
        /* A request beside a free, which makes room for it or merges the chunk that it takes. */
        "malloc 1 40; 1: free 1 0; 2: malloc 2 30",
        "malloc 1 60; 1: free 1 0; 2: malloc 2 70",
        "malloc 1 60; 1: free 1 0; 2: malloc 2 40",
        "malloc 0 30; malloc 1 40; free 0 0; 1: free 1 30; 2: malloc 2 10",
        /* Frees of neighbours, with each kind of merge. */
        "malloc 1 40; malloc 2 20; 1: free 1 0; 2: free 2 40",
        "malloc 1 40; malloc 2 20; malloc 3 10; 1: free 1 0; 2: free 2 40",
        "malloc 1 40; malloc 2 60; 1: free 1 0; 2: free 2 40",
        /* Frees that fail, beside a merge and a split. */
        "malloc 1 40; 1: free 1 0; 2: free 2 0",
        "malloc 1 40; 1: free 1 7; 2: malloc 2 10",
        "malloc 1 40; malloc 2 20; 1: free 1 500; 2: free 2 40",
        /* As the sample clients do. */
        "1: malloc 1 40; 1: free-last 1; 2: malloc 2 40; 2: free-last 2",
        "1: malloc 1 40; 2: malloc 2 40; 3: malloc 3 40",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(scripts); i++)
        hg_explore_text(rule, "init 100; %s; malloc 0 5; print", scripts[i]);
    for (int round = 0; round < 2 && hg_undecided(rule); round++)
        hg_explore_generated(rule, generate(rule));
}
