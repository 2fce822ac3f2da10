/* First each row is read for its students. Then blank team cells are filled in, the rows are sorted into teams, and
 * each student joins one. Where the list could mean two things, the reading that shares no score is taken. */
#include "roster/teams.h"

#include "common/pattern.h"
#include "results/summary.h"

#define MEMBER_WORD "(member|partner|teammate|teammember|groupmember)"
#define ID_WORD "(id|number|no|email|emailaddress|login|username|netid|github)"

typedef struct {
    const Row *row;
    const char *team;    /* NULL: the row names none */
    const char *section; /* or NULL */
    bool is_blank;       /* its team cell is empty, as all but the first of merged cells are saved */
    GPtrArray *students;
} Entry;

typedef struct {
    Roster *roster;
    const Table *table;
    PeopleColumns columns;
    GArray *members;    /* the columns that hold a student or several; if none, each row is read as a roster's */
    GPtrArray *entries; /* Entry */
} Reader;

static void entry_free(void *entry)
{
    g_ptr_array_unref(((Entry *)entry)->students);
    g_free(entry);
}

static GArray *columns_matching(const Row *header, const char *pattern)
{
    GArray *columns = g_array_new(FALSE, FALSE, sizeof(int));
    g_autoptr(GRegex) regex = g_regex_new(pattern, 0, 0, NULL);
    for (int i = 0; i < (int)header->cells->len; i++) {
        g_autofree char *heading = typed_squash(row_cell(header, i));
        if (g_regex_match(regex, heading, 0, NULL))
            g_array_append_val(columns, i);
    }
    return columns;
}

/* The column of the student whom "partner" goes with, or all that repeat one student's heading; or none. */
static GArray *own_columns(const Row *header)
{
    int first = row_find(header, "studentid username login email student leader id");
    g_autofree char *heading = typed_squash(row_cell(header, first));
    g_autofree char *exactly = g_strdup_printf("^%s$", heading);
    GArray *columns = columns_matching(header, exactly);
    g_autoptr(GArray) partners = columns_matching(header, "^(partner|teammate)");
    /* Beside "partner 1" and "partner 2", the column "id" numbers the teams. */
    bool has_partner = partners->len == 1 || (partners->len > 1 && !g_str_equal(heading, "id"));
    if (first < 0 || (columns->len == 1 && !has_partner))
        g_array_set_size(columns, 0);
    return columns;
}

/* Where members have columns for ids and for names, the ids are read. */
static GArray *member_columns(const Row *header)
{
    GArray *columns = own_columns(header);
    g_autoptr(GArray) ids =
        columns_matching(header, "^(" MEMBER_WORD "\\d*|student\\d+)" ID_WORD "$|^(student)?" ID_WORD "\\d+$");
    g_autoptr(GArray) names =
        columns_matching(header, "^(" MEMBER_WORD "s?\\d*|student\\d+)(name)?$|^students$|^name\\d+$");
    g_array_append_vals(columns, ids->data, ids->len);
    if (ids->len < names->len)
        g_array_append_vals(columns, names->data, names->len);
    return columns;
}

static guint header_score(const Row *header)
{
    g_autoptr(GArray) members = member_columns(header);
    PeopleColumns columns = people_columns(header);
    bool has_team = columns.of[FIELD_GROUP] >= 0;
    return members->len > 0 ? members->len + has_team + (columns.of[FIELD_SECTION] >= 0)
           : has_team       ? people_header_score(header)
                            : 0;
}

/* A lone column "student" holds ids as well as names. */
static bool has_only_student_column(const Reader *reader)
{
    const int *of = reader->columns.of;
    for (Field field = 0; field <= FIELD_LAST_NAME; field++) {
        if (field != FIELD_NAME && of[field] >= 0)
            return false;
    }
    return of[FIELD_NAME] >= 0 && of[FIELD_NAME] == row_find(reader->table->header, "student");
}

static bool add_student(const Reader *reader, Entry *entry, Student *student, const Person *person, GError **error)
{
    if (student == NULL && reader->roster->is_complete) {
        g_autofree char *why = roster_why_nobody(reader->roster, person_label(person));
        return table_fail(reader->table, entry->row, error, "'%s' %s", person_label(person), why);
    }
    if (student == NULL)
        student = roster_add(reader->roster, person);
    if (!students_have(entry->students, student))
        g_ptr_array_add(entry->students, student);
    return true;
}

static bool add_typed(const Reader *reader, Entry *entry, const char *cell, GError **error)
{
    if (is_placeholder(cell) && roster_typed_owners(reader->roster, cell) == NULL)
        return true;
    g_auto(GStrv) members = roster_split_students(reader->roster, cell);
    for (char **member = members; *member != NULL; member++) {
        Person person = {.of[FIELD_ID] = g_strstrip(*member)};
        if (**member != '\0' && !add_student(reader, entry, roster_find_typed(reader->roster, *member), &person, error))
            return false;
    }
    return true;
}

static bool read_students(const Reader *reader, Entry *entry, GError **error)
{
    g_auto(Person) person = {0};
    if (reader->members->len == 0 && person_read(&reader->columns, entry->row, &person)) {
        Student *student = roster_find_person(reader->roster, &person);
        if (student == NULL && reader->roster->is_complete && person.of[FIELD_CANVAS] == NULL)
            student = roster_find_typed(reader->roster, person_label(&person));
        /* Canvas's list of groups may be all that links its accounts to the roster. */
        if (student != NULL && person.of[FIELD_CANVAS] != NULL && student->person.of[FIELD_CANVAS] == NULL)
            roster_learn(reader->roster, student, &(Person){.of[FIELD_CANVAS] = person.of[FIELD_CANVAS]});
        return add_student(reader, entry, student, &person, error);
    }
    for (guint i = 0; i < reader->members->len; i++) {
        if (!add_typed(reader, entry, row_cell(entry->row, g_array_index(reader->members, int, i)), error))
            return false;
    }
    return true;
}

static void note(const Reader *reader, const Row *row, char *message)
{
    g_autofree char *place = table_place(reader->table, row);
    notices_add(reader->roster->notices, "Team", "%s: %s", place, message);
    g_free(message);
}

static bool is_ditto(const char *cell)
{
    return pattern_occurs("(?i)^(\"|''|\u201D|\u3003|ditto|same|same as above)$", cell);
}

static bool read_entries(const Reader *reader, GError **error)
{
    const char *section = NULL;
    const char *team_above = NULL;
    FOR_EACH (const Row, row, reader->table->rows) {
        const char *cell = row_cell(row, reader->columns.of[FIELD_GROUP]);
        const char *section_cell = row_cell(row, reader->columns.of[FIELD_SECTION]);
        bool is_title =
            *row_cell(row, 1) == '\0' && reader->columns.of[FIELD_SECTION] < 0 &&
            pattern_occurs("(?i)^((section|tutorial|lab|class|recitation)\\b.*|LA?\\d+)$", row_cell(row, 0)) &&
            roster_typed_owners(reader->roster, row_cell(row, 0)) == NULL;
        if (is_title || *section_cell != '\0')
            section = is_title ? row_cell(row, 0) : section_cell;
        if (is_title)
            continue;
        if (*cell != '\0' && !is_ditto(cell))
            team_above = is_placeholder(cell) || g_str_equal(cell, "0") ? NULL : cell;
        Entry *entry = g_new(Entry, 1);
        *entry = (Entry){row, *cell != '\0' ? team_above : NULL, section, *cell == '\0', g_ptr_array_new()};
        g_ptr_array_add(reader->entries, entry);
        bool is_left_out = entry->team == NULL && people_columns_are_exported(&reader->columns);
        if (!is_left_out && !read_students(reader, entry, error))
            return false;
        if (g_str_equal(cell, "0") && entry->students->len == 1)
            note(reader, entry->row, g_strdup("team 0 is read as no team; if it is one, give it another name"));
    }
    return true;
}

/* Merged cells leave each team's name on one row. Blanks below the last of several teams alone may be a list of
 * those who have none. */
static bool has_merged_cells(const Reader *reader)
{
    g_autoptr(GHashTable) named = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    bool has_blank = false;
    bool has_inner_blank = false;
    FOR_EACH (const Entry, entry, reader->entries) {
        if (entry->team != NULL && !g_hash_table_add(named, team_key_in(entry->section, entry->team)))
            return false;
        has_inner_blank |= has_blank && entry->team != NULL;
        has_blank |= entry->is_blank && g_hash_table_size(named) > 0;
    }
    return has_inner_blank || g_hash_table_size(named) == 1;
}

/* An empty row ends a team, unless the file has one after every row. */
static guint usual_step(const Reader *reader)
{
    guint step = G_MAXUINT;
    for (guint i = 1; i < reader->entries->len; i++) {
        const Entry *above = reader->entries->pdata[i - 1];
        step = MIN(step, ((const Entry *)reader->entries->pdata[i])->row->line - above->row->line);
    }
    return step;
}

static void note_lines(const Reader *reader, const GPtrArray *entries, const char *meaning)
{
    g_autoptr(GPtrArray) lines = texts_new();
    FOR_EACH (const Entry, entry, entries)
        texts_add(lines, "%u", entry->row->line);
    g_autofree char *list = texts_join(lines, ", ");
    if (entries->len > 0)
        note(reader, ((const Entry *)entries->pdata[0])->row,
             g_strdup_printf("the team is blank on line%s %s, which %s", entries->len > 1 ? "s" : "", list, meaning));
}

static void fill_blank_teams(const Reader *reader)
{
    if (reader->columns.of[FIELD_GROUP] < 0 || people_columns_are_exported(&reader->columns))
        return;
    bool is_merged = reader->members->len <= 1 && has_merged_cells(reader);
    guint step = usual_step(reader);
    g_autoptr(GPtrArray) filled = g_ptr_array_new();
    g_autoptr(GPtrArray) left = g_ptr_array_new();
    const Entry *above = NULL;
    FOR_EACH (Entry, entry, reader->entries) {
        if (entry->is_blank && entry->students->len == 1) {
            bool continues = is_merged && above != NULL && above->team != NULL && above->students->len <= 1 &&
                             entry->row->line - above->row->line <= step &&
                             g_strcmp0(entry->section, above->section) == 0;
            entry->team = continues ? above->team : NULL;
            g_ptr_array_add(continues ? filled : left, entry);
        }
        above = entry;
    }
    note_lines(reader, filled, "is read as the team above, as merged cells mean it; write 'none' for no team");
    note_lines(reader, left, "is read as no team; write the team's name, or 'none'");
}

/* The key of a team's name -> its entries. */
static GHashTable *entries_by_name(const Reader *reader)
{
    GHashTable *named = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_ptr_array_unref);
    FOR_EACH (Entry, entry, reader->entries) {
        g_autofree char *key = entry->team != NULL && entry->students->len > 0 ? team_key(entry->team) : NULL;
        if (key != NULL && !g_hash_table_contains(named, key))
            g_hash_table_insert(named, g_strdup(key), g_ptr_array_new());
        if (key != NULL)
            g_ptr_array_add(g_hash_table_lookup(named, key), entry);
    }
    return named;
}

/* In how many sections do these entries have at least `least` students? */
static guint sections_with(const GPtrArray *entries, guint least)
{
    g_autoptr(GHashTable) sizes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    guint count = 0;
    FOR_EACH (const Entry, entry, entries) {
        char *key = team_key_in(entry->section, "");
        guint before = GPOINTER_TO_UINT(g_hash_table_lookup(sizes, key));
        g_hash_table_insert(sizes, key, GUINT_TO_POINTER(before + entry->students->len));
        count += before < least && before + entry->students->len >= least;
    }
    return count;
}

/* Each section has teams of its own if some name has a whole team in each of two. Otherwise teams span sections. */
static bool settle_sections(const Reader *reader, GError **error)
{
    g_autoptr(GHashTable) named = entries_by_name(reader);
    g_autoptr(GPtrArray) spanning = g_ptr_array_new();
    bool is_by_section = false;
    FOR_EACH (Entry, entry, reader->entries) {
        g_autofree char *key = entry->team != NULL ? team_key(entry->team) : NULL;
        const GPtrArray *entries = key != NULL ? g_hash_table_lookup(named, key) : NULL;
        if (list_first(entries) != entry || people_columns_are_exported(&reader->columns) ||
            sections_with(entries, 1) < 2)
            continue;
        g_ptr_array_add(spanning, entry);
        is_by_section |= sections_with(entries, 2) >= 2;
    }
    FOR_EACH (const Entry, entry, spanning) {
        g_autofree char *number = team_number(entry->team);
        bool is_doubtful = number != NULL && !is_by_section;
        /* A folder that was scored with this list must still open. */
        if (is_doubtful && !reader->table->file->was_accepted)
            return table_fail(reader->table, entry->row, error,
                              "team '%s' is in several sections, and may be one team or several; give each team a name "
                              "of its own, or remove the sections",
                              entry->team);
        if (number == NULL || is_doubtful)
            note(reader, entry->row,
                 g_strdup_printf("team '%s' is in several sections, and is read as one team%s", entry->team,
                                 is_by_section ? " in each" : ""));
    }
    FOR_EACH (Entry, entry, reader->entries)
        entry->section = is_by_section || spanning->len == 0 ? entry->section : NULL;
    return true;
}

static Team *team_for(const Reader *reader, const Entry *entry, GHashTable *teams)
{
    Roster *roster = reader->roster;
    if (entry->team == NULL) {
        g_autofree char *name = g_strdup_printf("the team on line %u", entry->row->line);
        return roster_add_team(roster, roster->teams, name, NULL);
    }
    const char *section = people_columns_are_exported(&reader->columns) ? NULL : entry->section;
    const char *group_id = row_cell(entry->row, reader->columns.of[FIELD_GROUP_ID]);
    g_autofree char *key = team_key_in(*group_id != '\0' ? group_id : section, entry->team);
    Team *team = g_hash_table_lookup(teams, key);
    bool is_another = team != NULL && team->members->len > 1 && entry->students->len > 1;
    if (is_another)
        note(reader, entry->row,
             g_strdup_printf("an earlier row has a team '%s' too; the two are kept apart", entry->team));
    if (team == NULL || is_another) {
        team = roster_add_team(roster, roster->teams, entry->team, section);
        g_hash_table_insert(teams, g_steal_pointer(&key), team);
    }
    return team;
}

/* In "student, partner", each of the two may have a row. */
static bool repeats_a_team(const Entry *entry)
{
    const Team *team = ((const Student *)entry->students->pdata[0])->team;
    FOR_EACH (const Student, student, entry->students) {
        if (student->team != team)
            return false;
    }
    return team != NULL && team->members->len > 1 && team->members->len == entry->students->len;
}

static bool enrol(const Reader *reader, GError **error)
{
    g_autoptr(GHashTable) teams = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    bool names_teams = reader->columns.of[FIELD_GROUP] >= 0;
    const Team *above = NULL;
    guint earlier_members = 0; /* those whom the team above had before its present run of rows */
    FOR_EACH (const Entry, entry, reader->entries) {
        if (entry->students->len < (entry->team == NULL && names_teams ? 2U : 1U) || repeats_a_team(entry))
            continue;
        Team *team = team_for(reader, entry, teams);
        guint size = team->members->len;
        earlier_members = team != above ? size : earlier_members;
        above = team;
        if (earlier_members >= 2 && size == earlier_members + 1 && !people_columns_are_exported(&reader->columns))
            note(reader, entry->row,
                 g_strdup_printf("team '%s' is listed further up too, and all of them share one score; if they are two "
                                 "teams, add a column 'section'",
                                 team->name));
        FOR_EACH (Student, student, entry->students) {
            if (student->team != NULL)
                return table_fail(reader->table, entry->row, error, "%s is in a team already, on line %u", student->id,
                                  student->last_line);
            student->team = team;
            student->last_line = entry->row->line;
            g_ptr_array_add(team->members, student);
        }
    }
    return true;
}

bool roster_add_teams(Roster *roster, const SavedFile *file, GError **error)
{
    g_autoptr(Table) table =
        table_parse(file, header_score, "the columns team and student, or member 1, member 2 and so on", error);
    if (table == NULL)
        return false;
    table_note_unread(table);
    g_autoptr(GArray) members = member_columns(table->header);
    g_autoptr(GPtrArray) entries = g_ptr_array_new_with_free_func(entry_free);
    Reader reader = {roster, table, people_columns(table->header), members, entries};
    if (members->len == 0 && has_only_student_column(&reader))
        g_array_append_val(members, reader.columns.of[FIELD_NAME]);
    if (!read_entries(&reader, error))
        return false;
    fill_blank_teams(&reader);
    if (!settle_sections(&reader, error) || !enrol(&reader, error))
        return false;
    if (g_hash_table_size(roster->teams) == 0)
        note(&reader, table->header, g_strdup("no row below this puts anybody in a team"));
    return true;
}
