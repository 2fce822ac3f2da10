#include "similarity/passages.h"

enum {
    /* A longer stretch of what everybody has is left out, but for its ends. */
    LONGEST_COMMON_STRETCH = 16,
    CONTEXT = 2
};

static void passage_free(void *data)
{
    Passage *passage = data;
    g_free(passage->files[0]);
    g_free(passage->files[1]);
    g_array_unref(passage->lines);
    g_free(passage);
}

static MatchingLines lines_of(const Entry *const sides[2], UnitKind kind, Match match)
{
    MatchingLines lines = {.counts = true};
    for (guint side = 0; side < 2; side++) {
        const Unit *unit = unit_at(sides[side]->source, kind, match.at[side]);
        lines.from[side] = unit->line;
        lines.to[side] = unit->line + unit->more_lines;
        lines.counts &= unit->weight > 0;
    }
    return lines;
}

static Passage *passage_new(const Entry *const sides[2], UnitKind kind, const Match *matches, guint count)
{
    Passage *passage = g_new(Passage, 1);
    *passage = (Passage){.lines = g_array_new(FALSE, FALSE, sizeof(MatchingLines)), .is_code = kind == KIND_CODE};
    for (guint side = 0; side < 2; side++) {
        const Source *source = sides[side]->source;
        passage->files[side] = g_strdup(source->files->pdata[unit_at(source, kind, matches->at[side])->file]);
    }
    for (guint i = 0; i < count; i++) {
        MatchingLines lines = lines_of(sides, kind, matches[i]);
        g_array_append_val(passage->lines, lines);
    }
    return passage;
}

static void add_code(GPtrArray *passages, const Entry *const sides[2], const GArray *run)
{
    const Match *matches = (const Match *)run->data;
    for (guint first = 0; first < run->len; first++) {
        if (!lines_of(sides, KIND_CODE, matches[first]).counts)
            continue;
        guint last = first;
        for (guint i = first; i < run->len && i - last <= LONGEST_COMMON_STRETCH; i++)
            last = lines_of(sides, KIND_CODE, matches[i]).counts ? i : last;
        guint from = first - MIN(first, CONTEXT);
        g_ptr_array_add(passages,
                        passage_new(sides, KIND_CODE, matches + from, MIN(last + 1 + CONTEXT, run->len) - from));
        first = last;
    }
}

static bool lies_within(const Passage *inner, const Passage *outer)
{
    for (guint side = 0; side < 2; side++) {
        if (passage_from(inner, side) < passage_from(outer, side) ||
            passage_to(inner, side) > passage_to(outer, side) || !g_str_equal(inner->files[side], outer->files[side]))
            return false;
    }
    return true;
}

GPtrArray *passages_of(const Entry *const sides[2], const GPtrArray *code_runs, const GPtrArray *word_runs)
{
    GPtrArray *passages = g_ptr_array_new_with_free_func(passage_free);
    FOR_EACH (const GArray, run, code_runs)
        add_code(passages, sides, run);
    guint of_code = passages->len;
    FOR_EACH (const GArray, run, word_runs) {
        Passage *passage = passage_new(sides, KIND_WORDS, (const Match *)run->data, run->len);
        guint outer = 0;
        while (outer < of_code && !lies_within(passage, passages->pdata[outer]))
            outer++;
        if (outer == of_code)
            g_ptr_array_add(passages, passage);
        else
            passage_free(passage);
    }
    return passages;
}
