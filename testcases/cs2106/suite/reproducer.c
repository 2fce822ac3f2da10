/* Owns the form of a reproducer: simpler sizes, and the manual tester's input format. */
#include "model.h"

#include <inttypes.h>
#include <string.h>

enum {
    INT_BYTES = 4,
    USUAL_HEAP = 1024
};

enum {
    CHOICE_EXIT,
    CHOICE_ALLOCATE,
    CHOICE_FREE,
    CHOICE_STATISTICS = 4
};

static void offer(GPtrArray *candidates, const HgScript *script, size_t step, int argument, int64_t value)
{
    HgScript *copy = hg_script_copy(script);
    copy->ops[step].arg[argument] = value;
    g_ptr_array_add(candidates, copy);
}

static void offer_sizes(GPtrArray *candidates, const HgScript *script, size_t step)
{
    int64_t size = script->ops[step].arg[1];
    int64_t whole_ints = (size + INT_BYTES - 1) / INT_BYTES * INT_BYTES;
    const int64_t simpler[] = {INT_BYTES, INT64_C(1) << level_of(size), size / 2 / INT_BYTES * INT_BYTES};
    for (size_t i = 0; i < G_N_ELEMENTS(simpler); i++) {
        if (simpler[i] >= INT_BYTES && simpler[i] < size)
            offer(candidates, script, step, 1, simpler[i]);
    }
    if (whole_ints != size)
        offer(candidates, script, step, 1, whole_ints);
}

static bool is_freed(const HgScript *script, int64_t block)
{
    for (size_t i = 0; i < script->count; i++) {
        if (script->ops[i].code == OP_FREE && script->ops[i].arg[0] == block)
            return true;
    }
    return false;
}

/* Two requests that only take up room can often be one. */
static void offer_joined(GPtrArray *candidates, const HgScript *script, size_t step)
{
    const HgOp *op = &script->ops[step];
    if (op[-1].code != OP_MALLOC || is_freed(script, op->arg[0]))
        return;
    HgScript *copy = hg_script_copy(script);
    copy->ops[step - 1].arg[1] += op->arg[1];
    memmove(&copy->ops[step], &copy->ops[step + 1], (--copy->count - step) * sizeof(HgOp));
    g_ptr_array_add(candidates, copy);
}

void model_simplify(HgRule *rule, const HgScript *script, GPtrArray *candidates)
{
    (void)rule;
    /* Go straight to the usual size, and do not halve it: a fault that depends on the heap's address shows more surely
     * on a larger heap. */
    if (script->ops[0].arg[0] > USUAL_HEAP)
        offer(candidates, script, 0, 0, USUAL_HEAP);
    for (size_t step = 1; step < script->count; step++) {
        if (script->ops[step].code == OP_MALLOC) {
            offer_joined(candidates, script, step);
            offer_sizes(candidates, script, step);
        }
    }
}

/* The numbers of the blocks that are live before step `end`, in the tester's order. */
static GArray *live_blocks(const HgScript *script, const HgTrace *trace, size_t end)
{
    GArray *live = g_array_new(FALSE, FALSE, sizeof(int64_t));
    for (size_t step = 0; step < end; step++) {
        const HgOp *op = &script->ops[step];
        if (op->code == OP_MALLOC && (trace->steps[step].value[VALUE_RESULT] != 0 || !trace->steps[step].done))
            g_array_append_val(live, op->arg[0]);
        for (guint i = 0; op->code == OP_FREE && i < live->len; i++) {
            if (g_array_index(live, int64_t, i) == op->arg[0])
                g_array_remove_index(live, i);
        }
    }
    return live;
}

static bool heap_is_short(const HgScript *script, const HgTrace *trace)
{
    int64_t taken = trace->steps[0].break_after - (int64_t)(script->high_break ? HG_HIGH_BREAK_BASE : HG_BREAK_BASE);
    return trace->steps[0].done && taken > 0 && taken < script->ops[0].arg[0];
}

/* The tester asks for whole ints, looks at a block's contents only when it frees it, and never at the break. */
static bool tester_can_show(const HgScript *script, const HgTrace *trace)
{
    if (script->count == 1 && heap_is_short(script, trace))
        return false;
    for (size_t step = 0; step < script->count; step++) {
        const HgOp *op = &script->ops[step];
        if ((op->code == OP_MALLOC && op->arg[1] % INT_BYTES != 0) ||
            (op->code != OP_MALLOC && trace->steps[step].damage.kind == HG_DAMAGE_CHANGED))
            return false;
    }
    return true;
}

static void write_step(GString *text, const HgScript *script, const HgTrace *trace, size_t step)
{
    const HgOp *op = &script->ops[step];
    if (op->code == OP_MALLOC)
        g_string_append_printf(text, "%d %" PRId64 "\n", CHOICE_ALLOCATE, op->arg[1] / INT_BYTES);
    if (op->code == OP_STATISTICS)
        g_string_append_printf(text, "%d\n", CHOICE_STATISTICS);
    g_autoptr(GArray) live = live_blocks(script, trace, step);
    for (guint i = 0; op->code == OP_FREE && i < live->len; i++) {
        if (g_array_index(live, int64_t, i) == op->arg[0])
            g_string_append_printf(text, "%d %u\n", CHOICE_FREE, i);
    }
}

char *manual_write(HgRule *rule, const HgScript *script, const HgTrace *trace, char **command)
{
    const Exercise *exercise = exercise_of(rule);
    if (g_str_equal(exercise->name, "ex5") || !tester_can_show(script, trace))
        return NULL;
    g_autoptr(GString) run = g_string_new(NULL);
    g_string_printf(run, "./%sM.exe", exercise->name);
    for (int i = 0; i < (exercise->has_limits ? 3 : 1); i++)
        g_string_append_printf(run, " %" PRId64, script->ops[0].arg[i]);
    g_string_append_printf(run, " %zu", script->count);

    GString *text = g_string_new(NULL);
    for (size_t step = 1; step < script->count; step++)
        write_step(text, script, trace, step);
    /* The course's own tester cannot skip a comment, but reads nothing after Exit. */
    g_string_append_printf(text, "%d\n# heapgrade %s %s\n# %s\n", CHOICE_EXIT, exercise->name, hg_check_id(rule),
                           run->str);
    *command = g_strconcat(trace->memcheck_xml != NULL ? "valgrind " : "", run->str, NULL);
    return g_string_free(text, FALSE);
}

static HgScript *read_setup(const Exercise *exercise, const char *text)
{
    g_autofree char *pattern = g_strdup_printf("#.*%sM\\.exe +(\\d{1,9})%s", exercise->name,
                                               exercise->has_limits ? " +(\\d{1,9}) +(\\d{1,9})" : "");
    g_autoptr(GRegex) regex = g_regex_new(pattern, 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(regex, text, 0, &match))
        return NULL;
    HgOp setup = {.code = exercise->has_limits ? OP_SETUP_LIMITED : OP_SETUP};
    for (int i = 1; i < g_match_info_get_match_count(match); i++) {
        g_autofree char *number = g_match_info_fetch(match, i);
        setup.arg[i - 1] = g_ascii_strtoll(number, NULL, 10);
    }
    HgScript *script = hg_script_new();
    script->high_break = true;
    hg_script_append(script, setup);
    return script;
}

/* The numbers outside comments, or NULL if there is anything else. */
static GArray *read_numbers(const char *text)
{
    g_autoptr(GRegex) comment = g_regex_new("#.*", 0, 0, NULL);
    g_autofree char *bare = g_regex_replace_literal(comment, text, -1, 0, "", 0, NULL);
    g_auto(GStrv) words = g_strsplit_set(bare != NULL ? bare : "?", " \t\r\n", -1);
    g_autoptr(GArray) numbers = g_array_new(FALSE, FALSE, sizeof(gint64));
    for (char **word = words; *word != NULL; word++) {
        gint64 number = 0;
        if (**word == '\0')
            continue;
        if (!g_ascii_string_to_signed(*word, 10, 0, INT32_MAX, &number, NULL))
            return NULL;
        g_array_append_val(numbers, number);
    }
    return g_steal_pointer(&numbers);
}

/* As in the tester, the index counts the requests that the student's code granted. */
static void read_free(HgRule *rule, HgScript *script, int64_t index)
{
    if (!model_is_valid(rule, script))
        return;
    g_autoptr(HgTrace) trace = hg_observe(rule, script);
    g_autoptr(GArray) live = live_blocks(script, trace, script->count);
    if (index < live->len)
        hg_add(script, OP_FREE, g_array_index(live, int64_t, index));
}

HgScript *manual_read(HgRule *rule, const char *text)
{
    g_autoptr(HgScript) script = read_setup(exercise_of(rule), text);
    g_autoptr(GArray) numbers = read_numbers(text);
    if (script == NULL || numbers == NULL)
        return NULL;
    int64_t blocks = 0;
    for (guint i = 0; i < numbers->len && g_array_index(numbers, gint64, i) != CHOICE_EXIT; i++) {
        gint64 choice = g_array_index(numbers, gint64, i);
        if ((choice == CHOICE_ALLOCATE || choice == CHOICE_FREE) && ++i == numbers->len)
            return NULL;
        if (choice == CHOICE_ALLOCATE)
            hg_add(script, OP_MALLOC, blocks++, INT_BYTES * g_array_index(numbers, gint64, i));
        else if (choice == CHOICE_FREE)
            read_free(rule, script, g_array_index(numbers, gint64, i));
        else if (choice == CHOICE_STATISTICS)
            hg_add(script, OP_STATISTICS, 0);
    }
    return g_steal_pointer(&script);
}
