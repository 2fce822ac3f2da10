#include "roster/roster_file.h"

#include "lms/moment.h"
#include "results/summary.h"

typedef struct {
    Roster *roster;
    const Settings *settings;
    const Table *table;
    PeopleColumns columns;
    GHashTable *name_counts; /* the key of a name -> how many rows have it */
    GHashTable *listed;      /* each unique key of the rows so far -> Student */
    GHashTable *groups;      /* this file's, by section and name */
} Reader;

static gint64 unix_time_of(const Reader *reader, const char *text, MomentEdge edge, GError **error)
{
    g_autoptr(GDateTime) moment = moment_parse(text, reader->settings->zone, edge, error);
    return moment != NULL ? g_date_time_to_unix(moment) : 0;
}

/* Without a deadline no time matters, and there may be no zone to read it in. */
static bool read_times(const Reader *reader, const Row *row, const Person *person, HandIn *hand_in, GError **error)
{
    const char *submitted = person->of[FIELD_SUBMITTED];
    if (reader->settings->deadline == NULL)
        return true;
    g_autofree char *extension = moodle_status_extension(person->of[FIELD_STATUS]);
    const char *dues[] = {person->of[FIELD_DUE], extension};
    for (size_t i = 0; i < G_N_ELEMENTS(dues); i++) {
        gint64 due = dues[i] != NULL ? unix_time_of(reader, dues[i], MOMENT_END, NULL) : 0;
        hand_in->due = MAX(hand_in->due, due);
        hand_in->due_is_unread |= dues[i] != NULL && due == 0;
    }
    if (submitted == NULL || is_placeholder(submitted))
        return true;
    g_autoptr(GError) problem = NULL;
    hand_in->submitted = unix_time_of(reader, submitted, MOMENT_START, &problem);
    if (problem != NULL && !reader->table->file->was_accepted)
        return table_fail(reader->table, row, error, "%s", problem->message);
    /* An earlier release passed this column over, and the folder that it scored must still open. */
    if (problem != NULL)
        notices_add(reader->roster->notices, "Roster", "%s: this time is not used: %s", hand_in->place,
                    problem->message);
    else if (strchr(submitted, ':') == NULL)
        hand_in->submitted_by = unix_time_of(reader, submitted, MOMENT_END, NULL);
    return true;
}

static bool add_hand_in(const Reader *reader, const Row *row, const Person *person, Student *student, GError **error)
{
    HandIn *hand_in = g_new(HandIn, 1);
    *hand_in = (HandIn){table_place(reader->table, row), g_strdup(person->of[FIELD_PARTICIPANT]),
                        .status = moodle_status_read(person->of[FIELD_STATUS])};
    g_ptr_array_add(student->hand_ins, hand_in);
    return read_times(reader, row, person, hand_in, error);
}

static void join_group(const Reader *reader, Student *student, const char *name, const char *section)
{
    g_autofree char *number = team_number(name);
    /* A course system's groups have names of their own. In a list that a person made, each section has its team 1. */
    if (number == NULL || people_columns_are_exported(&reader->columns))
        section = NULL;
    g_autofree char *key = team_key_in(section, name);
    Team *group = g_hash_table_lookup(reader->groups, key);
    if (group == NULL) {
        group = roster_add_team(reader->roster, reader->roster->groups, name, section);
        g_hash_table_insert(reader->groups, g_steal_pointer(&key), group);
    }
    if (g_ptr_array_find(student->groups, group, NULL))
        return;
    g_ptr_array_add(group->members, student);
    g_ptr_array_add(student->groups, group);
}

static void set_groups(const Reader *reader, Student *student, const Person *person)
{
    FOR_EACH (Team, group, student->groups)
        g_ptr_array_remove(group->members, student);
    g_ptr_array_set_size(student->groups, 0);
    const char *cell = person->of[FIELD_GROUP];
    bool lists_several = row_find(reader->table->header, "groups") == reader->columns.of[FIELD_GROUP];
    g_auto(GStrv) names = g_strsplit_set(cell != NULL ? cell : "", lists_several ? "," : "", -1);
    for (char **name = names; *name != NULL; name++) {
        if (!is_placeholder(g_strstrip(*name)))
            join_group(reader, student, *name, person->of[FIELD_SECTION]);
    }
}

/* The groups of an older file live on in a newer one that lists only some of their members. */
static void recall_groups(const Reader *reader)
{
    FOR_EACH (Team, group, reader->roster->all_teams)
        g_hash_table_insert(reader->groups, team_key_in(group->section, group->name), group);
}

static guint rows_named(const Reader *reader, const char *name)
{
    g_autofree char *key = name_key(name);
    return GPOINTER_TO_UINT(g_hash_table_lookup(reader->name_counts, key));
}

static void count_names(const Reader *reader)
{
    FOR_EACH (const Row, row, reader->table->rows) {
        g_auto(Person) person = {0};
        const char *name = person_read(&reader->columns, row, &person) ? person.of[FIELD_NAME] : NULL;
        if (name != NULL)
            g_hash_table_insert(reader->name_counts, name_key(name), GUINT_TO_POINTER(rows_named(reader, name) + 1));
    }
}

/* What no other row of the file may have: each of its ids or, if it has none, its name. */
static GPtrArray *unique_keys(const Person *person)
{
    GPtrArray *keys = texts_new();
    for (Field field = 0; field < FIELD_NAME; field++) {
        g_autofree char *key = person->of[field] != NULL ? id_key(person->of[field]) : NULL;
        if (key != NULL)
            texts_add(keys, "%d/%s", (int)field, key);
    }
    if (keys->len == 0)
        g_ptr_array_add(keys, id_key(person->of[FIELD_NAME]));
    return keys;
}

/* The student of an older file whom this row is about. A name joins them only if it is nobody else's in either. */
static Student *known_student(const Reader *reader, const Row *row, const Person *person)
{
    const char *name = person->of[FIELD_NAME];
    bool has_namesake = name != NULL && rows_named(reader, name) > 1;
    Student *student = (has_namesake ? roster_find_by_ids : roster_find_person)(reader->roster, person);
    if (student != NULL)
        return student->last_file != reader->table->file ? student : NULL;
    g_autoptr(GPtrArray) namesakes = g_ptr_array_new();
    FOR_EACH (Student, other, roster_owners(reader->roster, FIELD_NAME, name)) {
        if (other->last_file != reader->table->file && !roster_tells_apart(reader->roster, other, person))
            g_ptr_array_add(namesakes, other);
    }
    if (namesakes->len > 0) {
        g_autofree char *place = table_place(reader->table, row);
        g_autofree char *candidates = students_text(namesakes, " or ");
        notices_add(
            reader->roster->notices, "Roster",
            "%s: %s may be %s of an earlier roster, and is listed apart; give both files a column of ids or emails",
            place, name, candidates);
    }
    return NULL;
}

static void note_taken_ids(const Reader *reader, const Row *row, const Person *person, const Student *student)
{
    for (Field field = FIELD_LOGIN; field <= FIELD_CANVAS; field++) {
        const Student *other = roster_find(reader->roster, field, person->of[field]);
        g_autofree char *place = other != NULL && other != student ? table_place(reader->table, row) : NULL;
        if (place != NULL)
            notices_add(reader->roster->notices, "Roster", "%s: %s now means %s, and no longer %s", place,
                        person->of[field], student != NULL ? student->id : person_label(person), other->id);
    }
}

static bool add_row(const Reader *reader, const Row *row, const Person *person, GError **error)
{
    const char *id = person->of[FIELD_ID];
    if (id != NULL && g_ascii_isdigit(*id) && (strstr(id, "E+") != NULL || strstr(id, "e+") != NULL))
        return table_fail(reader->table, row, error, "a spreadsheet has rounded the id %s; save that column as text",
                          id);
    g_autoptr(GPtrArray) keys = unique_keys(person);
    FOR_EACH (const char, key, keys) {
        const Student *twin = g_hash_table_lookup(reader->listed, key);
        if (twin != NULL)
            return table_fail(reader->table, row, error, "%s is listed already, on line %u", twin->id, twin->last_line);
    }
    Student *student = known_student(reader, row, person);
    note_taken_ids(reader, row, person, student);
    if (student == NULL)
        student = roster_add(reader->roster, person);
    else
        roster_learn(reader->roster, student, person);
    FOR_EACH (const char, key, keys)
        g_hash_table_insert(reader->listed, g_strdup(key), student);
    student->last_file = reader->table->file;
    student->last_line = row->line;
    if (reader->columns.of[FIELD_GROUP] >= 0)
        set_groups(reader, student, person);
    return add_hand_in(reader, row, person, student, error);
}

static void note_unread_times(const Reader *reader)
{
    int column = people_unread_dates(reader->table, &reader->columns);
    if (column < 0)
        return;
    g_autofree char *place = table_place(reader->table, reader->table->header);
    g_free(reader->roster->unread_times);
    reader->roster->unread_times =
        g_strdup_printf("the column '%s' at %s", row_cell(reader->table->header, column), place);
}

bool roster_add_file(Roster *roster, const SavedFile *file, const Settings *settings, GError **error)
{
    g_autoptr(Table) table = table_parse(file, people_header_score, "a column id, username, email or name", error);
    if (table == NULL)
        return false;
    g_autoptr(GHashTable) name_counts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) listed = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) groups = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Reader reader = {roster, settings, table, people_columns(table->header), name_counts, listed, groups};
    reader.columns.of[FIELD_NUMBER] = people_unread_numbers(table, &reader.columns);
    table_note_unread(table);
    roster->is_complete = true;
    count_names(&reader);
    recall_groups(&reader);
    note_unread_times(&reader);
    if (roster->team_column == NULL && row_find(table->header, "team teamname teamnumber") >= 0)
        roster->team_column = table_place(table, table->header);
    FOR_EACH (const Row, row, table->rows) {
        g_auto(Person) person = {0};
        if (person_read(&reader.columns, row, &person) && !add_row(&reader, row, &person, error))
            return false;
    }
    return true;
}
