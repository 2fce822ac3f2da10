#include "printout.h"

#include "status.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum {
    FIELDS = 3,
    LONGEST_NODE = 96
};

static void layout_free(void *data)
{
    Layout *layout = data;
    g_array_unref(layout->chunks);
    g_string_free(layout->text, TRUE);
    g_free(layout);
}

void printout_free(Printout *printout)
{
    g_ptr_array_unref(printout->layouts);
    g_ptr_array_unref(printout->lines);
    g_ptr_array_unref(printout->parts);
    g_free(printout);
}

char *shape_of(const char *line)
{
    GString *shape = g_string_new(NULL);
    for (const char *c = line; *c != '\0'; c++) {
        if (!g_ascii_isdigit(*c))
            g_string_append_c(shape, *c);
        else if (!g_ascii_isdigit(c[1]))
            g_string_append_c(shape, '#');
    }
    return g_strstrip(g_string_free(shape, FALSE));
}

/* Appends the numbers of each [ID][SIZE][INDEX] in a line. Returns where the first starts, or NULL. */
static const char *read_bracketed(const char *line, GArray *numbers)
{
    const char *first = NULL;
    for (const char *at = strchr(line, '['); at != NULL; at = strchr(at + 1, '[')) {
        char node[LONGEST_NODE] = "";
        memcpy(node, at, strnlen(at, sizeof node - 1));
        int64_t field[FIELDS];
        int length = 0;
        sscanf(node, "[%18" SCNd64 " ] [%18" SCNd64 " ] [%18" SCNd64 " ]%n", &field[0], &field[1], &field[2], &length);
        if (length > 0) {
            g_array_append_vals(numbers, field, FIELDS);
            first = first != NULL ? first : at;
            at += length - 1;
        }
    }
    return first;
}

/* Adds a line's words to `labels` if `learn` is set. Returns whether they are all there. */
static bool has_only_labels(GHashTable *labels, const char *line, bool learn)
{
    g_autofree char *letters = g_strcanon(g_ascii_strdown(line, -1), G_CSET_a_2_z, ' ');
    g_auto(GStrv) words = g_strsplit(letters, " ", -1);
    for (char **word = words; *word != NULL; word++) {
        if (learn)
            g_hash_table_add(labels, g_strdup(*word));
        else if (**word != '\0' && !g_hash_table_contains(labels, *word))
            return false;
    }
    return true;
}

/* Of the dashes before a number, three are a separator and one is a sign. */
static const char *read_labelled(const Style *style, const char *line, GArray *numbers)
{
    if (strpbrk(line, G_CSET_DIGITS) == NULL || !has_only_labels(style->labels, line, false))
        return NULL;
    for (const char *at = strpbrk(line, G_CSET_DIGITS); at != NULL; at = strpbrk(at, G_CSET_DIGITS)) {
        int dashes = 0;
        while (at - dashes > line && at[-dashes - 1] == '-')
            dashes++;
        bool signed_id = numbers->len % FIELDS == style->field[0] && dashes % 3 == 1;
        int64_t number = g_ascii_strtoll(at, NULL, 10) * (signed_id ? -1 : 1);
        g_array_append_val(numbers, number);
        at += strspn(at, G_CSET_DIGITS);
    }
    return line;
}

/* Returns false if the text is blank or only frames a layout. */
static bool add_line(Printout *printout, const Style *style, const char *text, size_t length)
{
    g_autofree char *line = g_strstrip(g_strndup(text, length));
    g_autofree char *shape = shape_of(line);
    if (*line == '\0' || g_hash_table_contains(style->framing, shape))
        return false;
    g_ptr_array_add(printout->parts, g_strdup(line));
    g_ptr_array_add(printout->lines, g_steal_pointer(&line));
    return true;
}

/* Moves whole nodes out of `numbers`. A layout goes on over several lines, until a line starts at index 0 again. */
static Layout *add_nodes(Printout *printout, const Style *style, Layout *open, GArray *numbers, bool continued)
{
    const int64_t *field = (const int64_t *)numbers->data;
    bool restarts = !continued && numbers->len >= FIELDS && field[style->field[2]] == 0;
    if (open == NULL || restarts) {
        open = g_new(Layout, 1);
        *open = (Layout){g_array_new(FALSE, FALSE, sizeof(Chunk)), g_string_new(NULL)};
        g_ptr_array_add(printout->layouts, open);
    }
    guint used = 0;
    for (; used + FIELDS <= numbers->len; used += FIELDS, field += FIELDS) {
        Chunk chunk = {field[style->field[0]], field[style->field[1]], field[style->field[2]]};
        g_array_append_val(open->chunks, chunk);
    }
    g_array_remove_range(numbers, 0, used);
    return open;
}

static Printout *printout_read(const Style *style, const char *text, size_t length)
{
    Printout *printout = g_new(Printout, 1);
    *printout = (Printout){g_ptr_array_new_with_free_func(layout_free), g_ptr_array_new_with_free_func(g_free),
                           g_ptr_array_new_with_free_func(g_free)};
    g_autofree char *own = g_strndup(text, length);
    g_auto(GStrv) lines = g_strsplit(own, "\n", -1);
    g_autoptr(GArray) numbers = g_array_new(FALSE, FALSE, sizeof(int64_t));
    Layout *open = NULL;
    for (char **line = lines; *line != NULL; line++) {
        bool continued = numbers->len > 0;
        const char *start = style->bracketed ? read_bracketed(*line, numbers) : read_labelled(style, *line, numbers);
        if (add_line(printout, style, *line, start != NULL ? (size_t)(start - *line) : strlen(*line)))
            open = NULL;
        if (start == NULL && open == NULL)
            g_array_set_size(numbers, 0);
        if (start == NULL)
            continue;
        open = add_nodes(printout, style, open, numbers, continued);
        g_string_append_printf(open->text, "%s%s", *line, line[1] != NULL ? "\n" : "");
        g_ptr_array_add(printout->parts, g_strdup(start));
    }
    return printout;
}

static const char *text_of_print(const HgStep *step)
{
    const char *mark = strstr(step->output, PRINT_MARK);
    return mark != NULL ? mark + strlen(PRINT_MARK) : "";
}

Printout *printout_of_call(const Style *style, const HgStep *step)
{
    return printout_read(style, step->output, strcspn(step->output, PRINT_MARK));
}

Printout *printout_of_print(const Style *style, const HgStep *step)
{
    return printout_read(style, text_of_print(step), strlen(text_of_print(step)));
}

const Layout *printout_find(const Printout *printout, const Heap *heap)
{
    for (guint i = printout->layouts->len; i-- > 0;) {
        const Layout *layout = printout->layouts->pdata[i];
        if (layout->chunks->len == heap->count &&
            memcmp(layout->chunks->data, heap->chunks, heap->count * sizeof(Chunk)) == 0)
            return layout;
    }
    return NULL;
}

const Layout *printout_last(const Printout *printout)
{
    return printout->layouts->len > 0 ? printout->layouts->pdata[printout->layouts->len - 1] : NULL;
}

void layout_to_heap(const Layout *layout, Heap *heap)
{
    for (heap->count = 0; heap->count < MIN(layout->chunks->len, G_N_ELEMENTS(heap->chunks)); heap->count++)
        heap->chunks[heap->count] = g_array_index(layout->chunks, Chunk, heap->count);
}

static GHashTable *new_set(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

static void add_shapes(GHashTable *shapes, const Printout *printout)
{
    for (guint i = 0; i < printout->lines->len; i++)
        g_hash_table_add(shapes, shape_of(printout->lines->pdata[i]));
}

static void learn_layout(Style *style, const HgStep *allocated, const HgStep *printed)
{
    g_autoptr(GArray) numbers = g_array_new(FALSE, FALSE, sizeof(int64_t));
    const char *sample = strpbrk(text_of_print(printed), G_CSET_DIGITS) != NULL ? printed->output : allocated->output;
    style->bracketed = read_bracketed(sample, numbers) != NULL;
    g_auto(GStrv) lines = g_strsplit(text_of_print(printed), "\n", -1);
    for (char **line = lines; *line != NULL; line++) {
        if (strpbrk(*line, G_CSET_DIGITS) != NULL)
            has_only_labels(style->labels, *line, true);
    }

    g_autoptr(Printout) printout = printout_of_print(style, printed);
    add_shapes(style->framing, printout);
    const Layout *layout = printout_last(printout);
    if (layout == NULL || layout->chunks->len != 2)
        return;
    /* The two nodes are [7][30][0] and [-1][70][30], if only the order of the fields differs. */
    static const size_t orders[][FIELDS] = {{0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
    const Chunk *nodes = (const Chunk *)layout->chunks->data;
    int64_t used[] = {nodes[0].id, nodes[0].size, nodes[0].index},
            rest[] = {nodes[1].id, nodes[1].size, nodes[1].index};
    for (size_t i = 0; i < G_N_ELEMENTS(orders); i++) {
        const size_t *at = orders[i];
        if (used[at[0]] == 7 && used[at[1]] == 30 && used[at[2]] == 0 && rest[at[1]] == 70 && rest[at[2]] == 30)
            memcpy(style->field, at, sizeof style->field);
    }
}

static void learn_success(Style *style, const HgOp *op, const HgStep *step)
{
    g_autoptr(Printout) printout = printout_of_call(style, step);
    style->on_success[op->code] = new_set();
    add_shapes(style->on_success[op->code], printout);
    const char *line = status_find_success(printout, op);
    style->success_line[op->code] = line != NULL ? shape_of(line) : NULL;
}

void *style_measure(HgRule *rule)
{
    enum {
        ALLOCATED = 1,
        PRINTED,
        FREED,
        REFUSED
    };
    g_autoptr(HgScript) script = hg_script_of(rule, "init 100; malloc 7 30; print; free 7 0; malloc 7 200");
    g_autoptr(HgTrace) trace = hg_observe(rule, script);
    Style *style = g_new(Style, 1);
    *style = (Style){.labels = new_set(), .field = {0, 1, 2}, .framing = new_set()};
    learn_layout(style, &trace->steps[ALLOCATED], &trace->steps[PRINTED]);
    learn_success(style, &script->ops[ALLOCATED], &trace->steps[ALLOCATED]);
    learn_success(style, &script->ops[FREED], &trace->steps[FREED]);

    g_autoptr(Printout) refusal = printout_of_call(style, &trace->steps[REFUSED]);
    const char *line = status_find_failure(style, refusal, &script->ops[REFUSED]);
    style->no_room_line = line != NULL ? shape_of(line) : NULL;
    return style;
}
