#include "output.h"

#include <inttypes.h>
#include <string.h>

enum {
    LONGEST_QUOTE = 120
};

static void append_step(GString *text, const HgOp *op, const Heap *heap)
{
    if (op->code == OP_MALLOC)
        g_string_append_printf(text, "=== malloc %s %" PRId64 " ===\n", hg_block_name(op->arg[0]), op->arg[1]);
    else
        g_string_append_printf(text, "=== free %s ===\n", hg_block_name(op->arg[0]));
    for (size_t i = 0; i < heap->count; i++)
        g_string_append_printf(text, "Block %02zu: [%s] size = %" PRId64 " bytes\n", i + 1,
                               heap->blocks[i].used ? "OCCP" : "FREE", heap->blocks[i].size);
}

/* The first `limit` blocks that a text lists, however it is spaced. */
static GArray *read_blocks(const char *text, size_t length, size_t limit)
{
    g_autoptr(GRegex) line = g_regex_new("(?i)\\[ *(FREE|OCC\\w*) *\\][^\\d\\n-]*(-?\\d+)", G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    GArray *blocks = g_array_new(FALSE, FALSE, sizeof(Block));
    g_regex_match_full(line, text, (gssize)length, 0, 0, &match, NULL);
    for (; g_match_info_matches(match) && blocks->len < limit; g_match_info_next(match, NULL)) {
        g_autofree char *status = g_match_info_fetch(match, 1), *size = g_match_info_fetch(match, 2);
        Block block = {.size = g_ascii_strtoll(size, NULL, 10), .used = g_ascii_toupper(status[0]) == 'O'};
        g_array_append_val(blocks, block);
    }
    return blocks;
}

static bool lists_same_blocks(const char *expected, const char *actual)
{
    g_autoptr(GArray) wanted = read_blocks(expected, strlen(expected), SIZE_MAX);
    g_autoptr(GArray) printed = read_blocks(actual, strlen(actual), wanted->len + 1);
    for (guint i = 0; wanted->len == printed->len && i < wanted->len; i++) {
        const Block *a = &g_array_index(wanted, Block, i), *b = &g_array_index(printed, Block, i);
        if (a->size != b->size || a->used != b->used)
            return false;
    }
    return wanted->len == printed->len;
}

/* The blocks between the first banner of a text and the second. */
static void read_step(Heap *heap, const char *text)
{
    const char *banner = strstr(text, "==="), *list = banner != NULL ? strchr(banner, '\n') : NULL;
    if (list == NULL)
        return;
    const char *end = strstr(list, "===");
    g_autoptr(GArray) blocks = read_blocks(list, end != NULL ? (size_t)(end - list) : strlen(list), MAX_STEPS);
    for (heap->count = 0; heap->count < blocks->len; heap->count++)
        heap->blocks[heap->count] = g_array_index(blocks, Block, heap->count);
}

/* Makes visible what diff sees and a reader would not. */
static char *quote_line(const char *text)
{
    size_t length = strcspn(text, "\n");
    if (*text == '\0')
        return g_strdup("(no more output)");
    if (length == 0)
        return g_strdup("(an empty line)");
    const char *note = text[length] == '\0'                ? "   (no newline follows)"
                       : g_ascii_isspace(text[length - 1]) ? "   (white space ends this line)"
                                                           : "";
    g_autofree char *line = g_utf8_make_valid(text, (gssize)MIN(length, LONGEST_QUOTE));
    return g_strconcat(line, note, NULL);
}

Difference *output_compare(const HgScript *script, const char *output)
{
    g_autoptr(GString) expected = g_string_new(NULL);
    size_t starts[MAX_STEPS] = {0};
    Heap heap = {0};
    for (size_t step = 0; step < script->count; step++) {
        heap_apply(&heap, &script->ops[step]);
        starts[step] = expected->len;
        append_step(expected, &script->ops[step], &heap);
    }
    if (g_str_equal(expected->str, output))
        return NULL;

    size_t line = 0;
    for (size_t i = 0; expected->str[i] == output[i]; i++)
        line = output[i] == '\n' ? i + 1 : line;
    Difference *difference = g_new0(Difference, 1);
    while (difference->step + 1 < script->count && starts[difference->step + 1] <= line)
        difference->step++;
    /* If the next step's banner was expected here but a block was printed, the previous step printed one block too
     * many. */
    if (difference->step > 0 && starts[difference->step] == line && g_str_has_prefix(output + line, "Block"))
        difference->step--;

    difference->expected = quote_line(expected->str + line);
    difference->actual = quote_line(output + line);
    difference->only_text = lists_same_blocks(expected->str, output);
    if (difference->step > 0)
        heap_after(&difference->before, script, difference->step - 1);
    difference->effect = heap_after(&difference->wanted, script, difference->step);
    read_step(&difference->printed, output + starts[difference->step]);
    return difference;
}

void difference_free(Difference *difference)
{
    g_free(difference->expected);
    g_free(difference->actual);
    g_free(difference);
}

bool difference_is_in_choice(const Difference *difference)
{
    const Effect *effect = &difference->effect;
    return (effect->path == PATH_SPLIT || effect->path == PATH_WHOLE) && effect->block < difference->printed.count &&
           !difference->printed.blocks[effect->block].used;
}

static HgFault *report_effect(HgRule *rule, const char *check, const Difference *difference)
{
    size_t step = difference->step, number = difference->effect.block + 1;
    int64_t spare = difference->effect.spare;
    if (difference->only_text)
        return hg_fault(rule, check, step, "the blocks are right, but the wording or spacing of the output is not");
    if (difference_is_in_choice(difference))
        return hg_fault(rule, check, step, "block %02zu is the first free block that fits, but it stays free", number);
    switch (difference->effect.path) {
    case PATH_GROW:
        return hg_fault(rule, check, step, "no free block fits, so a new block %02zu should be added", number);
    case PATH_SPLIT:
        return hg_fault(rule, check, step,
                        "block %02zu has %" PRId64 " spare bytes, so a free block of %" PRId64 " should follow it",
                        number, spare, spare - HEADER_BYTES);
    case PATH_WHOLE:
        return hg_fault(rule, check, step,
                        "block %02zu has %" PRId64 " spare byte(s), too few for a header, so it should be taken whole",
                        number, spare);
    default:
        return hg_fault(rule, check, step, "block %02zu should become free, and nothing else should change", number);
    }
}

static const char *likely_cause(const Difference *difference)
{
    size_t printed = difference->printed.count, wanted = difference->wanted.count, position = difference->effect.block;
    const Block *blocks = difference->printed.blocks;
    Path path = difference->effect.path;
    if (difference->only_text)
        return "Is a print of your own left in, or was mm_print changed?";
    if (printed == 0)
        return "Is the new block linked into the list?";
    if (difference_is_in_choice(difference) && (difference->effect.cases & CASE_CHOICE) != 0)
        return "Does your search start at the first block, and stop at the first fit?";
    if (difference_is_in_choice(difference))
        return NULL;
    if (path == PATH_FREE && printed < wanted)
        return "Does mm_free merge or unlink blocks?";
    if (path == PATH_FREE && position < printed && blocks[position].used)
        return "Does mm_free compare p with the address of a block's data?";
    if (path == PATH_SPLIT && printed + 1 == wanted && difference->effect.spare == HEADER_BYTES)
        return "Does your test allow a free block of 0 bytes?";
    if (path == PATH_SPLIT && printed == wanted && (difference->effect.cases & CASE_INNER_SPLIT) != 0 &&
        blocks[printed - 1].size == difference->effect.spare - HEADER_BYTES)
        return "Is the rest linked right after the block that it came from?";
    if (path == PATH_WHOLE && printed > wanted)
        return "Does your test leave room for the new header? A size_t is never negative.";
    if (path == PATH_GROW && printed + 1 == wanted && !difference->before.blocks[printed - 1].used &&
        blocks[printed - 1].used)
        return "Is a free block that is too small left as it is?";
    return NULL;
}

static void draw(HgFault *fault, HgSide side, const Heap *heap)
{
    int64_t offset = 0;
    for (size_t i = 0; i < heap->count && heap->blocks[i].size >= 0 && heap->blocks[i].size <= LARGEST_HEAP; i++) {
        hg_draw(fault, side, offset + HEADER_BYTES, heap->blocks[i].size, heap->blocks[i].used, NULL);
        offset += HEADER_BYTES + heap->blocks[i].size;
    }
}

void difference_report(HgRule *rule, const char *check, const Difference *difference)
{
    HgFault *fault = report_effect(rule, check, difference);
    hg_expected(fault, "%s", difference->expected);
    hg_actual(fault, "%s", difference->actual);
    if (likely_cause(difference) != NULL)
        hg_hint(fault, "%s", likely_cause(difference));
    if (!difference->only_text) {
        draw(fault, HG_EXPECTED, &difference->wanted);
        draw(fault, HG_ACTUAL, &difference->printed);
    }
}
