#include "similarity/similarity.h"

#include "similarity/pair.h"

enum {
    /* Less than this is only the idioms that any solution has. */
    NOTABLE_COMMON_TOKENS = 100
};

static void add_pairs(GPtrArray *pairs, const Index *index, const Given *given)
{
    g_autoptr(GHashTable) judged = g_hash_table_new(NULL, NULL);
    for (guint place = 0; place < index->entries->len; place++) {
        if (((const Entry *)index->entries->pdata[place])->work->is_earlier)
            continue;
        g_autoptr(GArray) neighbours = index_neighbours(index, place);
        for (guint i = 0; i < neighbours->len; i++) {
            guint first = MIN(place, g_array_index(neighbours, guint, i));
            guint second = MAX(place, g_array_index(neighbours, guint, i));
            if (!g_hash_table_add(judged, GSIZE_TO_POINTER((gsize)first * index->entries->len + second)))
                continue;
            const Entry *sides[] = {index->entries->pdata[first], index->entries->pdata[second]};
            SimilarPair *pair = pair_judge(index, given, sides);
            if (pair != NULL)
                g_ptr_array_add(pairs, pair);
        }
    }
}

static int most_alike_first(const void *left, const void *right)
{
    const SimilarPair *first = *(SimilarPair *const *)left;
    const SimilarPair *second = *(SimilarPair *const *)right;
    int order = second->percent - first->percent;
    return order != 0 ? order : (second->weight > first->weight) - (second->weight < first->weight);
}

static void add_notes(GPtrArray *notes, const Index *index)
{
    guint all_common = 0;
    FOR_EACH (const Entry, entry, index->entries) {
        if (entry->source->is_cut)
            texts_add(notes, "The work of %s is too long to compare whole. Only its beginning was read.",
                      entry->work->who);
        all_common += !entry->work->is_earlier && entry->common_tokens >= NOTABLE_COMMON_TOKENS &&
                      entry->common_tokens > 10 * entry->code_weight;
    }
    if (all_common > 1)
        texts_add(notes,
                  "%u submissions consist almost wholly of code that most of the class has, and that is not in the "
                  "starter. That code was not counted. If you did not hand it out, find out where it came from.",
                  all_common);
}

Comparison *comparison_new(const Assignment *assignment, const char *starter, GPtrArray *works)
{
    Comparison *comparison = g_new(Comparison, 1);
    *comparison = (Comparison){g_ptr_array_ref(works), g_ptr_array_new_with_free_func(pair_free), texts_new()};
    g_autoptr(Given) given = given_read(assignment, starter);
    g_autoptr(Index) index = index_new(works, given);
    add_pairs(comparison->pairs, index, given);
    g_ptr_array_sort(comparison->pairs, most_alike_first);
    add_notes(comparison->notes, index);
    return comparison;
}

void comparison_free(Comparison *comparison)
{
    g_ptr_array_unref(comparison->works);
    g_ptr_array_unref(comparison->pairs);
    g_ptr_array_unref(comparison->notes);
    g_free(comparison);
}
