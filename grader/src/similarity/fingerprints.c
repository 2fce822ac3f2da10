#include "similarity/fingerprints.h"

enum {
    LEAST_TOKENS = 12
};

/* Which of the later statement's names the earlier one has, and where. Renaming does not change that. */
static guint64 link_between(const Source *source, const Unit *earlier, const Unit *later)
{
    guint64 link = 0;
    for (guint i = 0; i < later->name_count; i++) {
        link <<= 4;
        for (guint j = 0; j < earlier->name_count; j++)
            link |= unit_name(source, later, i) == unit_name(source, earlier, j) ? j + 1 : 0;
    }
    return link;
}

static void add_of_code(GArray *fingerprints, const Source *source, guint first, guint longest_step)
{
    const Unit *units = unit_at(source, KIND_CODE, first);
    guint reach = units_after(source, KIND_CODE, first, 2 * longest_step);
    for (guint second = 1; second <= MIN(longest_step, reach); second++) {
        guint64 start = hash_more(hash_more(hash_more(0, units[0].shape), units[second].shape),
                                  link_between(source, units, &units[second]));
        for (guint third = second + 1; third <= MIN(second + longest_step, reach); third++) {
            if (units[0].size + units[second].size + units[third].size < LEAST_TOKENS ||
                (units[0].is_given && units[second].is_given && units[third].is_given))
                continue;
            guint64 hash = hash_more(hash_more(start, units[third].shape), link_between(source, units, &units[third]));
            Fingerprint fingerprint = {hash_more(hash, link_between(source, &units[second], &units[third])),
                                       first,
                                       {0, (guint8)second, (guint8)third}};
            g_array_append_val(fingerprints, fingerprint);
        }
    }
}

static void add_of_words(GArray *fingerprints, const Source *source, guint first)
{
    if (units_after(source, KIND_WORDS, first, WORDS_IN_A_FINGERPRINT - 1) < WORDS_IN_A_FINGERPRINT - 1)
        return;
    Fingerprint fingerprint = {.hash = KIND_WORDS, .first = first};
    bool is_given = true;
    for (guint i = 0; i < WORDS_IN_A_FINGERPRINT; i++) {
        const Unit *word = unit_at(source, KIND_WORDS, first + i);
        fingerprint.hash = hash_more(fingerprint.hash, word->shape);
        fingerprint.offsets[i] = (guint8)i;
        is_given &= word->is_given;
    }
    if (!is_given)
        g_array_append_val(fingerprints, fingerprint);
}

GArray *fingerprints_of(const Source *source, UnitKind kind, guint longest_step)
{
    GArray *fingerprints = g_array_new(FALSE, FALSE, sizeof(Fingerprint));
    for (guint first = 0; first < source->units[kind]->len; first++) {
        if (kind == KIND_CODE)
            add_of_code(fingerprints, source, first, longest_step);
        else
            add_of_words(fingerprints, source, first);
    }
    return fingerprints;
}
