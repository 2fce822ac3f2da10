#include "similarity/runs.h"

#include "common/list.h"

enum {
    LEAST_TOKENS = 24,
    /* Repetitive code could match itself in a number of ways that grows with the square of its length. */
    MOST_MATCHES_FOR_A_UNIT = 12,
    MOST_NAMES_IN_A_RUN = 64
};

typedef struct {
    const Entry *const *sides;
    UnitKind kind;
    GHashTable *tried;                       /* the matches that are in some run */
    guint32 renamed[MOST_NAMES_IN_A_RUN][2]; /* in the run being followed: the latest names, on each side */
    guint name_count;
} Search;

static const Unit *unit_of(const Search *search, Match match, guint side)
{
    return unit_at(search->sides[side]->source, search->kind, match.at[side]);
}

static void *key_of(Match match)
{
    return GSIZE_TO_POINTER(hash_more(hash_more(0, match.at[0]), match.at[1]));
}

/* Are the units alike, under the renaming that the run has shown so far? If so, their names join it. */
static bool accept(Search *search, Match match)
{
    const Unit *units[] = {unit_of(search, match, 0), unit_of(search, match, 1)};
    if (units[0]->shape != units[1]->shape || units[0]->name_count != units[1]->name_count)
        return false;
    guint known = MIN(search->name_count, MOST_NAMES_IN_A_RUN);
    guint new_names = 0;
    for (guint i = 0; i < units[0]->name_count; i++) {
        guint32 one = unit_name(search->sides[0]->source, units[0], i);
        guint32 other = unit_name(search->sides[1]->source, units[1], i);
        guint j = 0;
        while (j < known && search->renamed[j][0] != one && search->renamed[j][1] != other)
            j++;
        if (j < known && (search->renamed[j][0] != one || search->renamed[j][1] != other))
            return false;
        new_names |= (guint)(j == known) << i;
    }
    for (guint i = 0; i < units[0]->name_count; i++) {
        if ((new_names >> i & 1) == 0)
            continue;
        guint32 *names = search->renamed[search->name_count++ % MOST_NAMES_IN_A_RUN];
        for (guint side = 0; side < 2; side++)
            names[side] = unit_name(search->sides[side]->source, units[side], i);
    }
    return true;
}

/* Moves on to the nearest match, if there is one within a step. */
static bool step(Search *search, Match *match)
{
    guint reach[2];
    for (guint side = 0; side < 2; side++)
        reach[side] = units_after(search->sides[side]->source, search->kind, match->at[side],
                                  search->kind == KIND_CODE ? LONGEST_STEP : 1);
    for (guint sum = 2; sum <= reach[0] + reach[1]; sum++) {
        for (guint first = 1; first <= MIN(reach[0], sum - 1); first++) {
            Match next = {{match->at[0] + first, match->at[1] + sum - first}};
            if (sum - first <= reach[1] && accept(search, next)) {
                *match = next;
                return true;
            }
        }
    }
    return false;
}

static void follow(Search *search, Match match, GPtrArray *runs)
{
    search->name_count = 0;
    if (g_hash_table_contains(search->tried, key_of(match)) || !accept(search, match))
        return;
    GArray *run = g_array_new(FALSE, FALSE, sizeof(Match));
    g_ptr_array_add(runs, run);
    do {
        g_hash_table_add(search->tried, key_of(match));
        g_array_append_val(run, match);
    } while (step(search, &match));
}

static GPtrArray *runs_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
}

/* A run from wherever the two have the same fingerprint. These runs may overlap. */
static GPtrArray *find_all(Search *search, guint *chains)
{
    const GArray *ours = search->sides[0]->fingerprints[search->kind];
    const GArray *theirs = search->sides[1]->fingerprints[search->kind];
    /* Their fingerprints with one hash form a chain. Each link is an index plus one. */
    g_autofree guint *links = g_new(guint, theirs->len + 1);
    for (guint link = theirs->len; link > 0; link--) {
        guint *chain = &chains[g_array_index(theirs, Fingerprint, link - 1).hash];
        links[link] = *chain;
        *chain = link;
    }
    GPtrArray *runs = runs_new();
    guint work = 0;
    guint most_work = MOST_MATCHES_FOR_A_UNIT * (search->sides[0]->source->units[search->kind]->len +
                                                 search->sides[1]->source->units[search->kind]->len);
    for (guint i = 0; i < ours->len && work < most_work; i++) {
        const Fingerprint *fingerprint = &g_array_index(ours, Fingerprint, i);
        for (guint link = chains[fingerprint->hash]; link > 0; link = links[link]) {
            guint before = runs->len;
            follow(search, (Match){{fingerprint->first, g_array_index(theirs, Fingerprint, link - 1).first}}, runs);
            work += runs->len > before ? ((GArray *)runs->pdata[before])->len : 0;
        }
    }
    for (guint i = 0; i < theirs->len; i++)
        chains[g_array_index(theirs, Fingerprint, i).hash] = 0;
    return runs;
}

static int longest_first(const void *left, const void *right)
{
    return (int)(*(GArray *const *)right)->len - (int)(*(GArray *const *)left)->len;
}

static int by_place(const void *left, const void *right)
{
    return (int)g_array_index(*(GArray *const *)left, Match, 0).at[0] -
           (int)g_array_index(*(GArray *const *)right, Match, 0).at[0];
}

static bool is_long_enough(const Search *search, const Match *matches, guint count)
{
    if (search->kind == KIND_WORDS)
        return count >= WORDS_IN_A_FINGERPRINT;
    guint tokens = 0;
    for (guint i = 0; i < count; i++)
        tokens += unit_of(search, matches[i], 0)->size;
    return count >= STATEMENTS_IN_A_FINGERPRINT && tokens >= LEAST_TOKENS;
}

/* Keeps each stretch of the run that no longer run has taken. */
static void keep_free_parts(const Search *search, const GArray *run, bool *const taken[2], GPtrArray *kept)
{
    const Match *matches = (const Match *)run->data;
    for (guint from = 0, to = 0; from < run->len; from = ++to) {
        while (to < run->len && !taken[0][matches[to].at[0]] && !taken[1][matches[to].at[1]])
            to++;
        if (!is_long_enough(search, matches + from, to - from))
            continue;
        for (guint i = from; i < to; i++)
            taken[0][matches[i].at[0]] = taken[1][matches[i].at[1]] = true;
        g_ptr_array_add(kept, g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(Match)), matches + from, to - from));
    }
}

GPtrArray *runs_between(const Index *index, const Entry *const sides[2], UnitKind kind)
{
    g_autoptr(GHashTable) tried = g_hash_table_new(NULL, NULL);
    Search search = {sides, kind, .tried = tried};
    g_autoptr(GPtrArray) all = find_all(&search, index->scratch);
    g_ptr_array_sort(all, longest_first);
    g_autofree bool *ours = g_new0(bool, sides[0]->source->units[kind]->len + 1);
    g_autofree bool *theirs = g_new0(bool, sides[1]->source->units[kind]->len + 1);
    GPtrArray *kept = runs_new();
    FOR_EACH (const GArray, run, all)
        keep_free_parts(&search, run, (bool *const[]){ours, theirs}, kept);
    g_ptr_array_sort(kept, by_place);
    return kept;
}
