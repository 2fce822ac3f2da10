/* Team lists: a row for each member with a team column, or a row for each team with member columns. */
#include "roster/roster.h"

static GArray *member_columns(const Row *header)
{
    GArray *columns = g_array_new(FALSE, FALSE, sizeof(int));
    for (int i = 0; i < (int)header->cells->len; i++) {
        g_autofree char *heading = typed_squash(row_cell(header, i));
        if (g_regex_match_simple("^((member|partner)s?\\d*|student\\d+|students)$", heading, 0, 0))
            g_array_append_val(columns, i);
    }
    return columns;
}

static guint header_score(const Row *header)
{
    g_autoptr(GArray) members = member_columns(header);
    bool has_team = people_columns(header).of[FIELD_GROUP] >= 0;
    return members->len > 0 ? members->len + has_team : has_team ? people_header_score(header) : 0;
}

static bool enrol(Roster *roster, const Table *table, const Row *row, Student *student, const Person *person,
                  const char *team, GError **error)
{
    if (student == NULL && roster->is_complete) {
        Field field = 0;
        while (person->of[field] == NULL)
            field++;
        return table_fail(table, row, error, "'%s' is not one student on the roster", person->of[field]);
    }
    if (student == NULL)
        student = roster_add(roster, person);
    if (student->team != NULL)
        return table_fail(table, row, error, "%s is in a team already, on line %u", student->id, student->last_line);
    student->team = g_strdup(team);
    student->last_line = row->line;
    roster_join(roster->teams, team, student);
    return true;
}

static bool enrol_typed(Roster *roster, const Table *table, const Row *row, const char *cell, const char *team,
                        GError **error)
{
    /* A cell holds one student, perhaps by name, or several ids. */
    bool is_one = roster_find_typed(roster, cell) != NULL;
    g_auto(GStrv) members = g_strsplit_set(cell, is_one ? "" : ",; ", -1);
    for (char **member = members; *member != NULL; member++) {
        Person person = {.of[FIELD_ID] = *member};
        if (**member != '\0' && !enrol(roster, table, row, roster_find_typed(roster, *member), &person, team, error))
            return false;
    }
    return true;
}

bool roster_add_teams(Roster *roster, const SavedFile *file, GError **error)
{
    g_autoptr(Table) table =
        table_parse(file, header_score, "the columns team and student, or member 1, member 2 and so on", error);
    if (table == NULL)
        return false;
    PeopleColumns columns = people_columns(table->header);
    g_autoptr(GArray) members = member_columns(table->header);
    if (members->len == 0 && columns.of[FIELD_NAME] == row_find(table->header, "student") &&
        people_header_score(table->header) == 2 && columns.of[FIELD_NAME] >= 0)
        g_array_append_val(members, columns.of[FIELD_NAME]);
    for (guint i = 0; i < table->rows->len; i++) {
        const Row *row = table->rows->pdata[i];
        g_autofree char *team = columns.of[FIELD_GROUP] >= 0 ? g_strdup(row_cell(row, columns.of[FIELD_GROUP]))
                                                             : g_strdup_printf("the team on line %u", row->line);
        if (*team == '\0')
            continue;
        g_auto(Person) person = {0};
        if (members->len == 0 && person_read(&columns, row, &person) &&
            !enrol(roster, table, row, roster_find_person(roster, &person), &person, team, error))
            return false;
        for (guint j = 0; j < members->len; j++) {
            if (!enrol_typed(roster, table, row, row_cell(row, g_array_index(members, int, j)), team, error))
                return false;
        }
    }
    return true;
}

GPtrArray *roster_team(const Roster *roster, const char *name, bool or_group)
{
    g_autofree char *key = typed_squash(name != NULL ? name : "");
    GPtrArray *members = g_hash_table_lookup(roster->teams, key);
    if (members == NULL && or_group)
        members = g_hash_table_lookup(roster->groups, key);
    return members != NULL ? g_ptr_array_copy(members, NULL, NULL) : g_ptr_array_new();
}

void roster_join(GHashTable *teams, const char *name, Student *student)
{
    g_autofree char *key = typed_squash(name);
    if (*key == '\0')
        return;
    GPtrArray *members = g_hash_table_lookup(teams, key);
    if (members == NULL) {
        members = g_ptr_array_new();
        g_hash_table_insert(teams, g_steal_pointer(&key), members);
    }
    if (!g_ptr_array_find(members, student, NULL))
        g_ptr_array_add(members, student);
}
