/* Reads and writes what an allocator prints. */
#include "printout.h"

#include <inttypes.h>
#include <string.h>

enum {
    HIGHEST_LEVEL = 40,
    NODES_PER_LINE = 8
};

static const struct {
    const char *indent;
    const char *label;
    const char *unit;
} figure_lines[FIGURE_KINDS] = {
    [FIGURE_SPACE] = {"", "Total Space", " bytes"},
    [FIGURE_OCCUPIED_COUNT] = {"", "Total Occupied Partitions", ""},
    [FIGURE_OCCUPIED_SIZE] = {"\t", "Total Occupied Size", " bytes"},
    [FIGURE_HOLE_COUNT] = {"", "Total Number of Holes", ""},
    [FIGURE_HOLE_SIZE] = {"\t", "Total Hole Size", " bytes"},
    [FIGURE_FREE_COUNT] = {"", "Total Free Partitions", ""},
    [FIGURE_FREE_SIZE] = {"", "Total Free Size", " bytes"},
    [FIGURE_FRAGMENTATION] = {"", "Total Internal Fragmentation", " bytes"},
};

/* Reads the next number before any of `stops`, and moves past it. Clamps it, so that sums cannot overflow. */
static int64_t next_number(const char **cursor, const char *stops)
{
    const char *text = *cursor;
    while (!g_ascii_isdigit(text[text[0] == '-'])) {
        if (strchr(stops, *text) != NULL)
            return NOT_PRINTED;
        text++;
    }
    char *end = NULL;
    int64_t number = g_ascii_strtoll(text, &end, 10);
    *cursor = end;
    return CLAMP(number, -(int64_t)UINT32_MAX, (int64_t)UINT32_MAX);
}

static int64_t number_after(const char *label, const char *found)
{
    if (found == NULL)
        return NOT_PRINTED;
    found += strlen(label);
    return next_number(&found, "\n");
}

/* `text` follows a '['. */
static void read_bracket(Policy policy, const char *text, bool is_level, int *level, Meta *meta)
{
    int64_t first = next_number(&text, "]\n");
    if (first == NOT_PRINTED)
        return;
    if (policy != POLICY_BUDDY) {
        int64_t size = next_number(&text, "]\n");
        int64_t status = next_number(&text, "]\n");
        if (status != NOT_PRINTED)
            g_array_append_vals(meta->parts, &(Part){first, size, status != 0}, 1);
    } else if (is_level) {
        *level = (int)CLAMP(first, -1, HIGHEST_LEVEL);
        meta->top_level = MAX(meta->top_level, *level);
    } else if (*level >= 0) {
        g_array_append_vals(meta->parts, &(Part){first, INT64_C(1) << *level, false}, 1);
    }
}

Meta meta_read(Policy policy, const char *text)
{
    Meta meta = {number_after("Total Size", strcasestr(text, "Total Size")), NOT_PRINTED, -1, parts_new()};
    const char *start_line = strcasestr(text, "Start Address");
    const char *address = strstr(start_line != NULL ? start_line : text, "0x");
    if (address != NULL)
        meta.start = (int64_t)MIN(g_ascii_strtoull(address, NULL, 16), INT64_MAX / 2);

    /* Debugging text may show partitions too; the real list comes after its heading. */
    const char *heading = policy == POLICY_BUDDY ? start_line : strcasestr(text, "Partition list");
    int level = -1;
    for (const char *at = strchr(heading != NULL ? heading : text, '['); at != NULL; at = strchr(at + 1, '['))
        read_bracket(policy, at + 1, at > text && at[-1] == 'A', &level, &meta);
    return meta;
}

void meta_clear(Meta *meta)
{
    g_clear_pointer(&meta->parts, g_array_unref);
}

static void write_level(GString *text, const GArray *parts, int level, bool wrap)
{
    g_string_append_printf(text, "A[%d]: ", level);
    int position = 0;
    for (guint i = 0; i < parts->len; i++) {
        const Part *part = PART(parts, i);
        if (part->used || part->size != INT64_C(1) << level)
            continue;
        position = (position + 1) % NODES_PER_LINE;
        g_string_append_printf(text, "%s[+%5" PRId64 "] %s", wrap && position == 0 ? "\t" : "", part->offset,
                               wrap && position == NODES_PER_LINE - 1 ? "\n" : "");
    }
    g_string_append_c(text, '\n');
}

static void write_lists(GString *text, Policy policy, const GArray *parts, int top_level, bool wrap)
{
    if (policy == POLICY_BUDDY) {
        for (int level = top_level; level >= 0; level--)
            write_level(text, parts, level, wrap);
        return;
    }
    for (guint i = 0; i < parts->len; i++) {
        const Part *part = PART(parts, i);
        g_string_append_printf(text, "[+%5" PRId64 " | %5" PRId64 " bytes | %d]\n", part->offset, part->size,
                               part->used);
    }
}

char *meta_write_lists(Policy policy, const GArray *parts, int top_level)
{
    GString *text = g_string_new(NULL);
    write_lists(text, policy, parts, top_level, false);
    return g_string_free(text, FALSE);
}

char *meta_write(Policy policy, const Meta *meta)
{
    GString *text = g_string_new("\nHeap Meta Info:\n===============\n");
    g_string_append_printf(text, "Total Size = %" PRId64 " bytes\nStart Address = %#" PRIx64 "\n%s", meta->total_size,
                           (uint64_t)meta->start, policy == POLICY_BUDDY ? "" : "Partition list:\n");
    write_lists(text, policy, meta->parts, meta->top_level, true);
    g_string_append(text, policy == POLICY_BUDDY ? "" : "\n");
    return g_string_free(text, FALSE);
}

bool meta_is_ordered(const Meta *meta)
{
    for (guint i = 1; i < meta->parts->len; i++) {
        const Part *part = PART(meta->parts, i);
        if (part[-1].size == part->size && part[-1].offset > part->offset)
            return false;
    }
    return true;
}

bool figure_applies(Policy policy, Figure figure)
{
    return figure == FIGURE_SPACE || (policy == POLICY_BUDDY) == (figure >= FIGURE_FREE_COUNT);
}

char *figure_write(Figure figure, int64_t value)
{
    return g_strdup_printf("%s: %" PRId64 "%s", figure_lines[figure].label, value, figure_lines[figure].unit);
}

/* Where labels are reworded, the figures are taken to be the last numbered lines, in the handout's order. */
static void read_by_position(Policy policy, const char *text, Statistics *statistics)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    guint line = g_strv_length(lines);
    for (Figure figure = FIGURE_KINDS - 1; figure > FIGURE_SPACE; figure--) {
        if (!figure_applies(policy, figure))
            continue;
        int64_t number = NOT_PRINTED;
        while (line > 0 && number == NOT_PRINTED) {
            const char *cursor = lines[--line];
            if (strchr(cursor, '[') == NULL && strcasestr(cursor, figure_lines[FIGURE_SPACE].label) == NULL)
                number = next_number(&cursor, "");
        }
        if (statistics->last[figure] == NOT_PRINTED)
            statistics->first[figure] = statistics->last[figure] = number;
    }
}

Statistics statistics_read(Policy policy, const char *text)
{
    Statistics statistics;
    for (Figure figure = 0; figure < FIGURE_KINDS; figure++) {
        const char *label = figure_lines[figure].label;
        const char *found = strcasestr(text, label);
        statistics.first[figure] = statistics.last[figure] = number_after(label, found);
        for (; found != NULL; found = strcasestr(found + 1, label))
            statistics.last[figure] = number_after(label, found);
    }
    read_by_position(policy, text, &statistics);
    return statistics;
}

char *statistics_write(Policy policy, const Statistics *statistics, bool space_twice)
{
    GString *text = g_string_new("\nHeap Usage Statistics:\n======================\n");
    for (Figure figure = 0; figure < FIGURE_KINDS; figure++) {
        if (!figure_applies(policy, figure))
            continue;
        g_autofree char *line = figure_write(figure, statistics->last[figure]);
        for (int copies = figure == FIGURE_SPACE && space_twice ? 2 : 1; copies > 0; copies--)
            g_string_append_printf(text, "%s%s\n", figure_lines[figure].indent, line);
    }
    return g_string_free(text, FALSE);
}
