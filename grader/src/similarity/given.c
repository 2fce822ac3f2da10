#include "similarity/given.h"

#include "common/files.h"
#include "common/list.h"
#include "similarity/fingerprints.h"

enum {
    MOST_TEXT_FILES = 2000
};

struct Given {
    GHashTable *fingerprints;
    GHashTable *spellings[KINDS];
};

static void add_units(Given *given, const Source *source, UnitKind kind)
{
    g_autoptr(GArray) fingerprints = fingerprints_of(source, kind, 1);
    for (guint i = 0; i < fingerprints->len; i++)
        g_hash_table_add(given->fingerprints, GSIZE_TO_POINTER(g_array_index(fingerprints, Fingerprint, i).hash));
    for (guint i = 0; i < source->units[kind]->len; i++)
        g_hash_table_add(given->spellings[kind], GUINT_TO_POINTER(unit_at(source, kind, i)->spelling));
}

static void add_prose(Given *given, const char *text)
{
    g_autoptr(Source) source = source_new();
    source_add_prose(source, text != NULL ? text : "");
    add_units(given, source, KIND_WORDS);
}

/* Every file counts as prose too: the handout's text, expected outputs, and code that a student may comment out. */
static void add_folder(Given *given, const char *folder)
{
    g_autoptr(Source) source = source_read(folder);
    add_units(given, source, KIND_CODE);
    add_units(given, source, KIND_WORDS);
    g_autoptr(GPtrArray) files = folder_files(folder);
    for (guint i = 0; i < MIN(files->len, MOST_TEXT_FILES); i++) {
        g_autofree char *text = source_text(folder, files->pdata[i]);
        add_prose(given, text);
    }
}

/* The reference prints what the handout prescribes. Its code and comments were given to nobody. */
static void add_messages(Given *given, const char *reference)
{
    g_autoptr(Source) source = source_read(reference);
    GArray *words = source->units[KIND_WORDS];
    guint kept = 0;
    for (guint i = 0; i < words->len; i++) {
        if (unit_at(source, KIND_WORDS, i)->is_quoted)
            *unit_at(source, KIND_WORDS, kept++) = *unit_at(source, KIND_WORDS, i);
    }
    g_array_set_size(words, kept);
    add_units(given, source, KIND_WORDS);
}

Given *given_read(const Assignment *assignment, const char *starter)
{
    Given *given = g_new(Given, 1);
    *given = (Given){g_hash_table_new(NULL, NULL), {g_hash_table_new(NULL, NULL), g_hash_table_new(NULL, NULL)}};
    g_autofree char *public_tests = g_build_filename(assignment->folder, "public", NULL);
    add_folder(given, assignment->template_folder);
    add_folder(given, public_tests);
    if (starter != NULL)
        add_folder(given, starter);
    if (assignment->reference_folder != NULL)
        add_messages(given, assignment->reference_folder);
    FOR_EACH_EXERCISE (exercise, assignment) {
        FOR_EACH_CHECK (check, exercise) {
            add_prose(given, check->title);
            add_prose(given, check->rule);
        }
    }
    return given;
}

void given_free(Given *given)
{
    g_hash_table_unref(given->fingerprints);
    for (UnitKind kind = 0; kind < KINDS; kind++)
        g_hash_table_unref(given->spellings[kind]);
    g_free(given);
}

static bool has_spelling(const Given *given, UnitKind kind, const Unit *unit)
{
    return g_hash_table_contains(given->spellings[kind], GUINT_TO_POINTER(unit->spelling));
}

void given_mark(const Given *given, Source *source)
{
    for (UnitKind kind = 0; kind < KINDS; kind++) {
        /* By fingerprint, so that the starter is known under other names too. */
        g_autoptr(GArray) fingerprints = fingerprints_of(source, kind, 1);
        for (guint i = 0; i < fingerprints->len; i++) {
            const Fingerprint *fingerprint = &g_array_index(fingerprints, Fingerprint, i);
            if (!g_hash_table_contains(given->fingerprints, GSIZE_TO_POINTER(fingerprint->hash)))
                continue;
            for (guint j = 0; j < G_N_ELEMENTS(fingerprint->offsets); j++)
                unit_at(source, kind, fingerprint->first + fingerprint->offsets[j])->is_given = true;
        }
    }
    /* By spelling, for a given line that stands alone among the student's own. */
    for (guint i = 0; i < source->units[KIND_CODE]->len; i++) {
        Unit *statement = unit_at(source, KIND_CODE, i);
        statement->is_given |= has_spelling(given, KIND_CODE, statement);
    }
}

bool given_has_word(const Given *given, const Unit *word)
{
    return has_spelling(given, KIND_WORDS, word);
}
