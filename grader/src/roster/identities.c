#include "roster/identities.h"

#include "lms/upload.h"

static const Slot identity_slots[] = {
    SLOT(Identity, submission, SLOT_TEXT, REQUIRED),
    SLOT(Identity, place, SLOT_TEXT, REQUIRED),
    SLOT(Identity, students, SLOT_TEXTS),
};
static const RecordType identity_type = RECORD_TYPE(Identity, identity_slots, NULL);

static int submission_column(const Row *header)
{
    return row_find(header, "submission file repository");
}

static int student_column(const Row *header)
{
    return row_find(header, "student students studentid id username login email");
}

static guint header_score(const Row *header)
{
    return submission_column(header) >= 0 && student_column(header) >= 0;
}

static bool read_students(Identity *identity, const Table *table, const Row *row, const Roster *roster, GError **error)
{
    const char *cell = row_cell(row, student_column(table->header));
    g_autofree char *squashed = typed_squash(cell);
    if (g_str_equal(squashed, "nobody") && roster_typed_owners(roster, cell) == NULL)
        return true;
    g_auto(GStrv) typed = roster_split_students(roster, cell);
    for (char **text = typed; *text != NULL; text++) {
        const Student *student = roster_find_typed(roster, g_strstrip(*text));
        if (**text == '\0')
            continue;
        g_autofree char *why = student == NULL && roster->is_complete ? roster_why_nobody(roster, *text) : NULL;
        if (why != NULL)
            return table_fail(table, row, error, "'%s' %s", *text, why);
        texts_add(identity->students, "%s", student != NULL ? student->id : *text);
    }
    return identity->students->len > 0 || table_fail(table, row, error, "'%s' names no student", cell);
}

bool identities_add_file(GPtrArray *identities, const SavedFile *file, const Roster *roster, GError **error)
{
    g_autoptr(Table) table = table_parse(file, header_score, "the columns submission and student", error);
    if (table == NULL)
        return false;
    g_autoptr(GHashTable) earlier_rows = g_hash_table_new(g_str_hash, g_str_equal);
    FOR_EACH (Row, row, table->rows) {
        const char *submission = row_cell(row, submission_column(table->header));
        if (*row_cell(row, student_column(table->header)) == '\0')
            continue;
        if (*submission == '\0')
            return table_fail(table, row, error, "this row names no submission");
        const Row *earlier = g_hash_table_lookup(earlier_rows, submission);
        if (earlier != NULL)
            return table_fail(table, row, error, "%s is listed already, on line %u; put a team's students in one cell",
                              submission, earlier->line);
        g_hash_table_insert(earlier_rows, (char *)submission, row);
        Identity *identity = records_add(identities, &identity_type);
        identity->submission = g_strdup(submission);
        identity->place = table_place(table, row);
        if (!read_students(identity, table, row, roster, error))
            return false;
    }
    return true;
}

bool identity_is_about(const Identity *identity, const ClassNames *names, const char *submission, const Origin *origin)
{
    if (g_str_equal(identity->submission, submission) ||
        (identity->students->len > 0 && upload_is_of_account(identity->submission, submission, origin)))
        return true;
    /* A spreadsheet may have changed its letter case or its zeros, but Ann.c and ann.c can be two submissions. */
    if (g_hash_table_contains(names->names, identity->submission))
        return false;
    g_autofree char *typed = id_key(identity->submission);
    g_autofree char *key = id_key(submission);
    return g_str_equal(typed, key);
}

const Identity *identities_find(const GPtrArray *identities, const ClassNames *names, const char *submission,
                                const Origin *origin)
{
    const Identity *found = NULL;
    FOR_EACH (const Identity, identity, identities) {
        bool is_exact = g_str_equal(identity->submission, submission);
        bool has_exact = found != NULL && g_str_equal(found->submission, submission);
        if (is_exact || (!has_exact && identity_is_about(identity, names, submission, origin)))
            found = identity;
    }
    return found;
}
