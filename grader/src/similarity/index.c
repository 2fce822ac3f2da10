#include "similarity/index.h"

#include "common/list.h"

#include <math.h>

enum {
    /* These two keep the time linear in the class. */
    MOST_HOLDERS_VISITED = 12,
    MOST_NEIGHBOURS = 6
};

/* Who has one fingerprint. */
typedef struct {
    guint32 teams;
    guint32 teams_this_year;
    guint32 first;   /* in the index's `holders`, which are places in `entries` */
    guint32 count;   /* of those */
    guint32 last;    /* the place of the latest holder */
    guint32 repeats; /* in that holder */
} Posting;

static void entry_free(void *data)
{
    Entry *entry = data;
    source_free(entry->source);
    for (UnitKind kind = 0; kind < KINDS; kind++)
        g_array_unref(entry->fingerprints[kind]);
    g_free(entry);
}

static Entry *entry_at(const Index *index, guint place)
{
    return index->entries->pdata[place];
}

static Posting *posting_of(const Index *index, const Fingerprint *fingerprint)
{
    return &g_array_index(index->postings, Posting, fingerprint->hash);
}

static int by_team(const void *left, const void *right)
{
    return (int)(*(Entry *const *)left)->team - (int)(*(Entry *const *)right)->team;
}

static void read_entries(Index *index, const GPtrArray *works, const Given *given)
{
    g_autoptr(GHashTable) by_member = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) by_group = g_hash_table_new(g_str_hash, g_str_equal);
    FOR_EACH (const Work, work, works) {
        g_autoptr(Source) source = source_read(work->folder);
        if (source->units[KIND_CODE]->len + source->units[KIND_WORDS]->len == 0)
            continue;
        given_mark(given, source);
        Entry *entry = g_new0(Entry, 1);
        *entry = (Entry){work, g_steal_pointer(&source), .team = index->teams};
        FOR_EACH (const TeamMember, member, work->members) {
            const Entry *other = g_hash_table_lookup(by_member, member->key);
            if (other != NULL && works_are_of_one_team(work, other->work))
                entry->team = other->team;
            if (!member->is_claimed)
                g_hash_table_insert(by_member, member->key, entry);
        }
        const Entry *of_group = work->group != NULL ? g_hash_table_lookup(by_group, work->group) : NULL;
        if (of_group != NULL)
            entry->team = of_group->team;
        else if (work->group != NULL)
            g_hash_table_insert(by_group, work->group, entry);
        if (entry->team == index->teams) {
            index->teams++;
            index->teams_this_year += !work->is_earlier;
        }
        g_ptr_array_add(index->entries, entry);
    }
    g_ptr_array_sort(index->entries, by_team);
}

static void count_holder(const Index *index, Posting *posting, guint place)
{
    const Entry *entry = entry_at(index, place);
    if (posting->count == 0 || entry_at(index, posting->last)->team != entry->team) {
        posting->teams++;
        posting->teams_this_year += !entry->work->is_earlier;
    }
    if (posting->count == 0 || posting->last != place) {
        posting->count++;
        posting->repeats = 0;
    }
    posting->last = place;
    posting->repeats++;
}

/* `numbers` gives each hash its place in `postings`, plus one. */
static guint number_of(const Index *index, GHashTable *numbers, guint64 hash)
{
    guint number = GPOINTER_TO_UINT(g_hash_table_lookup(numbers, GSIZE_TO_POINTER(hash)));
    if (number == 0) {
        number = g_array_set_size(index->postings, index->postings->len + 1)->len;
        g_hash_table_insert(numbers, GSIZE_TO_POINTER(hash), GUINT_TO_POINTER(number));
    }
    return number - 1;
}

static void count_fingerprints(const Index *index, GHashTable *numbers, guint place, UnitKind kind)
{
    Entry *entry = entry_at(index, place);
    g_autoptr(GArray) all = fingerprints_of(entry->source, kind, LONGEST_STEP);
    entry->fingerprints[kind] = g_array_sized_new(FALSE, FALSE, sizeof(Fingerprint), all->len);
    for (guint i = 0; i < all->len; i++) {
        Fingerprint fingerprint = g_array_index(all, Fingerprint, i);
        fingerprint.hash = number_of(index, numbers, fingerprint.hash);
        count_holder(index, posting_of(index, &fingerprint), place);
        if (posting_of(index, &fingerprint)->repeats <= MOST_REPEATS)
            g_array_append_val(entry->fingerprints[kind], fingerprint);
    }
}

static void count_words(const Index *index, guint place)
{
    const Source *source = entry_at(index, place)->source;
    for (guint i = 0; i < source->units[KIND_WORDS]->len; i++) {
        const Unit *word = unit_at(source, KIND_WORDS, i);
        if (word->is_given)
            continue;
        guint number = number_of(index, index->word_holders, word->spelling);
        count_holder(index, &g_array_index(index->postings, Posting, number), place);
    }
}

/* Do more than half have it, apart from the two that are being compared? */
static bool is_most(guint holders, guint all)
{
    return holders > 2 && 2 * (holders - 2) > all - 2;
}

static float rarity(const Index *index, const Posting *posting)
{
    if (posting->teams <= 2)
        return 1;
    if (is_most(posting->teams, index->teams) || is_most(posting->teams_this_year, index->teams_this_year))
        return 0;
    return 1 - logf((float)posting->teams - 1) / logf((float)index->teams);
}

/* A unit is as common as the most common fingerprint that it is part of. One that is part of none weighs nothing. */
static void weigh_units(const Index *index, const Entry *entry, UnitKind kind)
{
    for (guint i = 0; i < entry->fingerprints[kind]->len; i++) {
        const Fingerprint *fingerprint = &g_array_index(entry->fingerprints[kind], Fingerprint, i);
        const Posting *posting = posting_of(index, fingerprint);
        float weight = rarity(index, posting);
        unit_at(entry->source, kind, fingerprint->first)->phrase_holders = posting->teams;
        for (guint j = 0; j < G_N_ELEMENTS(fingerprint->offsets); j++) {
            Unit *unit = unit_at(entry->source, kind, fingerprint->first + fingerprint->offsets[j]);
            unit->weight = unit->is_given ? 0 : unit->holders == 0 ? weight : MIN(unit->weight, weight);
            unit->holders = MAX(unit->holders, posting->teams);
        }
    }
}

static void add_up_code(Entry *entry)
{
    for (guint i = 0; i < entry->source->units[KIND_CODE]->len; i++) {
        const Unit *statement = unit_at(entry->source, KIND_CODE, i);
        entry->code_weight += (double)statement->size * statement->weight;
        if (!statement->is_given && statement->holders > 0 && statement->weight == 0)
            entry->common_tokens += statement->size;
    }
}

/* Most fingerprints have one holder. Once they have given their units a weight, they can match nothing. */
static void drop_unshared(const Index *index, GArray *fingerprints)
{
    guint kept = 0;
    for (guint i = 0; i < fingerprints->len; i++) {
        if (posting_of(index, &g_array_index(fingerprints, Fingerprint, i))->count > 1)
            g_array_index(fingerprints, Fingerprint, kept++) = g_array_index(fingerprints, Fingerprint, i);
    }
    g_array_set_size(fingerprints, kept);
}

static void list_holders(const Index *index)
{
    guint total = 0;
    for (guint i = 0; i < index->postings->len; i++) {
        Posting *posting = &g_array_index(index->postings, Posting, i);
        posting->first = total;
        total += posting->count;
        posting->count = 0;
    }
    guint32 *holders = (guint32 *)g_array_set_size(index->holders, total)->data;
    for (guint place = 0; place < index->entries->len; place++) {
        for (UnitKind kind = 0; kind < KINDS; kind++) {
            const GArray *fingerprints = entry_at(index, place)->fingerprints[kind];
            for (guint i = 0; i < fingerprints->len; i++) {
                Posting *posting = posting_of(index, &g_array_index(fingerprints, Fingerprint, i));
                if (posting->count == 0 || posting->last != place)
                    holders[posting->first + posting->count++] = place;
                posting->last = place;
            }
        }
    }
}

Index *index_new(const GPtrArray *works, const Given *given)
{
    Index *index = g_new(Index, 1);
    *index = (Index){.entries = g_ptr_array_new_with_free_func(entry_free),
                     .postings = g_array_new(FALSE, TRUE, sizeof(Posting)),
                     .holders = g_array_new(FALSE, FALSE, sizeof(guint32)),
                     .word_holders = g_hash_table_new(NULL, NULL)};
    read_entries(index, works, given);
    g_autoptr(GHashTable) numbers = g_hash_table_new(NULL, NULL);
    for (guint place = 0; place < index->entries->len; place++) {
        for (UnitKind kind = 0; kind < KINDS; kind++)
            count_fingerprints(index, numbers, place, kind);
        count_words(index, place);
    }
    list_holders(index);
    index->scratch = g_new0(guint, index->postings->len);
    FOR_EACH (Entry, entry, index->entries) {
        for (UnitKind kind = 0; kind < KINDS; kind++) {
            weigh_units(index, entry, kind);
            drop_unshared(index, entry->fingerprints[kind]);
        }
        add_up_code(entry);
    }
    return index;
}

void index_free(Index *index)
{
    g_ptr_array_unref(index->entries);
    g_array_unref(index->postings);
    g_array_unref(index->holders);
    g_hash_table_unref(index->word_holders);
    g_free(index->scratch);
    g_free(index);
}

/* Each rare fingerprint votes for its holders, and the rarer it is, the more its vote counts. */
static void add_votes(const Index *index, guint place, UnitKind kind, float *votes)
{
    const GArray *fingerprints = entry_at(index, place)->fingerprints[kind];
    for (guint i = 0; i < fingerprints->len; i++) {
        const Posting *posting = posting_of(index, &g_array_index(fingerprints, Fingerprint, i));
        if (rarity(index, posting) == 0)
            continue;
        /* Of many holders, each fingerprint visits different ones, so that none is always passed over. */
        for (guint j = 0; j < MIN(posting->count, MOST_HOLDERS_VISITED); j++) {
            guint holder = g_array_index(index->holders, guint32, posting->first + (i + j) % posting->count);
            votes[holder] += 1 / (float)(posting->count - 1);
        }
    }
}

GArray *index_neighbours(const Index *index, guint place)
{
    GArray *neighbours = g_array_new(FALSE, FALSE, sizeof(guint));
    for (UnitKind kind = 0; kind < KINDS; kind++) {
        g_autofree float *votes = g_new0(float, index->entries->len);
        add_votes(index, place, kind, votes);
        votes[place] = 0;
        for (guint found = 0; found < MOST_NEIGHBOURS;) {
            guint best = place;
            for (guint other = 0; other < index->entries->len; other++)
                best = votes[other] > votes[best] ? other : best;
            if (best == place)
                break;
            votes[best] = 0;
            if (!works_are_of_one_team(entry_at(index, place)->work, entry_at(index, best)->work)) {
                g_array_append_val(neighbours, best);
                found++;
            }
        }
    }
    return neighbours;
}

guint index_holders_of_word(const Index *index, const Unit *word)
{
    guint number = GPOINTER_TO_UINT(g_hash_table_lookup(index->word_holders, GSIZE_TO_POINTER(word->spelling)));
    return number > 0 ? g_array_index(index->postings, Posting, number - 1).teams : 0;
}
