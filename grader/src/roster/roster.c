#include "roster/roster.h"

#include "common/files.h"
#include "lms/moment.h"

/* Stands in the index for a key that several students have. */
static Student several;

char *id_key(const char *id)
{
    g_autofree char *trimmed = typed_trim(id);
    g_autofree char *folded = g_utf8_casefold(trimmed, -1);
    const char *start = folded;
    /* Spreadsheets drop the leading zeros of a number, and may add a fraction. */
    char *end = folded + strspn(folded, "0123456789");
    if (end > folded && (*end == '\0' || g_str_equal(end, ".0") || g_str_equal(end, ".00"))) {
        *end = '\0';
        while (start[0] == '0' && start[1] != '\0')
            start++;
    }
    return g_utf8_normalize(start, -1, G_NORMALIZE_ALL_COMPOSE);
}

/* "Lee, Ann" and "Ann Lee" are one name. */
static char *name_key(const char *name)
{
    g_auto(GStrv) words = g_strsplit_set(name, " ,_", -1);
    guint count = g_strv_length(words);
    for (guint i = 0; i < count; i++) {
        g_autofree char *word = words[i];
        words[i] = typed_squash(word);
    }
    qsort(words, count, sizeof *words, compare_strings);
    return g_strjoinv("", words);
}

/* Ids, logins and emails share one space, since one system's id is another's username. */
static char *index_key(Field field, const char *value)
{
    g_autofree char *key = field == FIELD_NAME ? name_key(value) : id_key(value);
    return g_strdup_printf("%d/%s", field <= FIELD_GITHUB ? FIELD_ID : (int)field, key);
}

static void index_student(Roster *roster, Field field, const char *value, Student *student)
{
    char *key = index_key(field, value);
    const Student *known = g_hash_table_lookup(roster->by_key, key);
    g_hash_table_insert(roster->by_key, key, known == NULL || known == student ? student : &several);
}

static void student_free(void *data)
{
    Student *student = data;
    person_clear(&student->person);
    g_ptr_array_unref(student->participants);
    g_free(student->id);
    g_free(student->team);
    g_free(student);
}

Roster *roster_new(void)
{
    Roster *roster = g_new0(Roster, 1);
    roster->students = g_ptr_array_new_with_free_func(student_free);
    roster->by_key = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    roster->teams = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_ptr_array_unref);
    roster->groups = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_ptr_array_unref);
    return roster;
}

void roster_free(Roster *roster)
{
    g_ptr_array_unref(roster->students);
    g_hash_table_unref(roster->by_key);
    g_hash_table_unref(roster->teams);
    g_hash_table_unref(roster->groups);
    g_free(roster);
}

Student *roster_find(const Roster *roster, Field field, const char *value)
{
    g_autofree char *key = value != NULL ? index_key(field, value) : NULL;
    Student *student = key != NULL ? g_hash_table_lookup(roster->by_key, key) : NULL;
    return student != &several ? student : NULL;
}

static Student *find_by_id(const Roster *roster, const Person *person)
{
    Student *student = NULL;
    for (Field field = 0; student == NULL && field < FIELD_NAME; field++)
        student = roster_find(roster, field, person->of[field]);
    return student;
}

Student *roster_find_person(const Roster *roster, const Person *person)
{
    Student *student = find_by_id(roster, person);
    if (student != NULL)
        return student;
    student = roster_find(roster, FIELD_NAME, person->of[FIELD_NAME]);
    /* A namesake has another id of the same kind. */
    for (Field field = 0; student != NULL && field < FIELD_PARTICIPANT; field++) {
        if (person->of[field] != NULL && student->person.of[field] != NULL)
            return NULL;
    }
    return student;
}

Student *roster_find_typed(const Roster *roster, const char *typed)
{
    static const Field fields[] = {FIELD_ID, FIELD_CANVAS, FIELD_PARTICIPANT, FIELD_NAME};
    Student *student = NULL;
    for (size_t i = 0; student == NULL && i < G_N_ELEMENTS(fields); i++)
        student = roster_find(roster, fields[i], typed);
    return student;
}

char *roster_key(const Roster *roster, const char *typed)
{
    const Student *student = roster_find_typed(roster, typed);
    return id_key(student != NULL ? student->id : typed);
}

static void index_aliases(Roster *roster, Student *student, const Person *person)
{
    const char *email = person->of[FIELD_EMAIL];
    g_autofree char *mailbox = email != NULL ? g_strndup(email, strcspn(email, "@")) : NULL;
    /* These rank below real ids, so they are filed with the names. */
    if (mailbox != NULL)
        index_student(roster, FIELD_NAME, mailbox, student);
    if (person->of[FIELD_NAME] == NULL)
        return;
    /* Canvas runs the surname and the given name together. */
    const char *name = person->of[FIELD_NAME];
    const char *last_word = strrchr(name, ' ');
    g_autofree char *sortable = last_word == NULL || strchr(name, ',') != NULL
                                    ? g_strdup(name)
                                    : g_strdup_printf("%s%.*s", last_word, (int)(last_word - name), name);
    g_autofree char *joined = typed_squash(sortable);
    index_student(roster, FIELD_NAME, joined, student);
}

static void learn(Roster *roster, Student *student, const Person *person)
{
    for (Field field = 0; field < FIELD_COUNT; field++) {
        if (person->of[field] == NULL)
            continue;
        if (field <= FIELD_NAME || field == FIELD_REPOSITORY)
            index_student(roster, field, person->of[field], student);
        if (student->person.of[field] == NULL)
            student->person.of[field] = g_strdup(person->of[field]);
    }
    index_aliases(roster, student, person);
    if (person->of[FIELD_GROUP] != NULL)
        roster_join(roster->groups, person->of[FIELD_GROUP], student);
    const char *participant = person->of[FIELD_PARTICIPANT];
    if (participant != NULL && !g_ptr_array_find_with_equal_func(student->participants, participant, g_str_equal, NULL))
        g_ptr_array_add(student->participants, g_strdup(participant));
}

Student *roster_add(Roster *roster, const Person *person)
{
    Student *student = g_new0(Student, 1);
    student->participants = g_ptr_array_new_with_free_func(g_free);
    for (Field field = 0; student->id == NULL; field++)
        student->id = g_strdup(person->of[field]);
    g_ptr_array_add(roster->students, student);
    learn(roster, student, person);
    return student;
}

static bool read_times(Student *student, const Person *person, const Settings *settings, GError **error)
{
    const char *status = person->of[FIELD_STATUS];
    if (status != NULL) {
        student->seconds_late = MAX(student->seconds_late, moodle_status_lateness(status));
        student->has_moodle_extension |= moodle_status_has_extension(status);
    }
    if (person->of[FIELD_SUBMITTED] == NULL || settings->deadline == NULL)
        return true;
    g_autoptr(GDateTime) submitted = moment_parse(person->of[FIELD_SUBMITTED], settings->zone, MOMENT_START, error);
    if (submitted != NULL)
        student->submitted = MAX(student->submitted, g_date_time_to_unix(submitted));
    return submitted != NULL;
}

static bool add_row(Roster *roster, const Table *table, const Row *row, const Person *person, const Settings *settings,
                    GError **error)
{
    const char *id = person->of[FIELD_ID];
    if (id != NULL && g_ascii_isdigit(*id) && strstr(id, "E+") != NULL)
        return table_fail(table, row, error, "a spreadsheet has rounded the id %s; save that column as text", id);
    Student *student = roster_find_person(roster, person);
    if (student != NULL && student->last_file == table->file) {
        bool has_id = false;
        for (Field field = 0; field < FIELD_NAME; field++)
            has_id |= person->of[field] != NULL;
        if (!has_id || find_by_id(roster, person) != NULL)
            return table_fail(table, row, error, "%s is listed already, on line %u", student->id, student->last_line);
        student = NULL;
    }
    if (student == NULL)
        student = roster_add(roster, person);
    else
        learn(roster, student, person);
    student->last_file = table->file;
    student->last_line = row->line;
    g_autoptr(GError) problem = NULL;
    return read_times(student, person, settings, &problem) || table_fail(table, row, error, "%s", problem->message);
}

bool roster_add_file(Roster *roster, const SavedFile *file, const Settings *settings, GError **error)
{
    g_autoptr(Table) table = table_parse(file, people_header_score, "a column id, username, email or name", error);
    if (table == NULL)
        return false;
    roster->is_complete = true;
    PeopleColumns columns = people_columns(table->header);
    for (guint i = 0; i < table->rows->len; i++) {
        g_auto(Person) person = {0};
        if (person_read(&columns, table->rows->pdata[i], &person) &&
            !add_row(roster, table, table->rows->pdata[i], &person, settings, error))
            return false;
    }
    return true;
}
