#include "roster/roster.h"

#include "common/pattern.h"
#include "results/summary.h"

enum {
    MOST_STUDENTS_NAMED = 8,
    MOST_WORDS_IN_A_NAME = 12,
    TEAM_SPELLINGS = 3
};

static GHashTable *lists_by_text(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_ptr_array_unref);
}

/* Takes over `key`. */
static void file_under(GHashTable *index, char *key, void *item)
{
    GPtrArray *items = g_hash_table_lookup(index, key);
    if (items == NULL)
        g_hash_table_insert(index, g_strdup(key), items = g_ptr_array_new());
    if (!g_ptr_array_find(items, item, NULL))
        g_ptr_array_add(items, item);
    g_free(key);
}

static void hand_in_free(void *data)
{
    HandIn *hand_in = data;
    g_free(hand_in->place);
    g_free(hand_in->participant);
    g_free(hand_in);
}

static void student_free(void *data)
{
    Student *student = data;
    person_clear(&student->person);
    g_ptr_array_unref(student->participants);
    g_ptr_array_unref(student->hand_ins);
    g_ptr_array_unref(student->groups);
    g_free(student->id);
    g_free(student);
}

static void team_free(void *data)
{
    Team *team = data;
    g_free(team->name);
    g_free(team->section);
    g_ptr_array_unref(team->members);
    g_free(team);
}

Roster *roster_new(void)
{
    Roster *roster = g_new(Roster, 1);
    *roster = (Roster){.students = g_ptr_array_new_with_free_func(student_free),
                       .by_id = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                       .by_key = lists_by_text(),
                       .id_shapes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                       .name_words = lists_by_text(),
                       .all_teams = g_ptr_array_new_with_free_func(team_free),
                       .teams = lists_by_text(),
                       .groups = lists_by_text(),
                       .notices = records_new()};
    return roster;
}

void roster_free(Roster *roster)
{
    GHashTable *tables[] = {roster->by_id,      roster->by_key, roster->id_shapes,
                            roster->name_words, roster->teams,  roster->groups};
    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++)
        g_hash_table_unref(tables[i]);
    g_ptr_array_unref(roster->students);
    g_ptr_array_unref(roster->all_teams);
    g_ptr_array_unref(roster->notices);
    g_free(roster->unread_times);
    g_free(roster->team_column);
    g_free(roster);
}

static char *index_key(Field field, const char *value)
{
    g_autofree char *key = field == FIELD_NAME ? name_key(value) : id_key(value);
    return g_strdup_printf("%d/%s", (int)field, key);
}

static GPtrArray *owners_of(const Roster *roster, Field field, const char *value)
{
    g_autofree char *key = value != NULL ? index_key(field, value) : NULL;
    GPtrArray *owners = key != NULL ? g_hash_table_lookup(roster->by_key, key) : NULL;
    return list_length(owners) > 0 ? owners : NULL;
}

const GPtrArray *roster_owners(const Roster *roster, Field field, const char *value)
{
    return owners_of(roster, field, value);
}

const GPtrArray *roster_ranked_owners(const Roster *roster, const Field *fields, const char *value)
{
    const GPtrArray *owners = NULL;
    for (; owners == NULL && *fields != FIELD_COUNT; fields++)
        owners = owners_of(roster, *fields, value);
    return owners;
}

const GPtrArray *roster_typed_owners(const Roster *roster, const char *typed)
{
    static const Field fields[] = {FIELD_ID,          FIELD_LOGIN,  FIELD_EMAIL,   FIELD_GITHUB, FIELD_CANVAS,
                                   FIELD_PARTICIPANT, FIELD_NUMBER, FIELD_MAILBOX, FIELD_NAME,   FIELD_COUNT};
    return roster_ranked_owners(roster, fields, typed);
}

static Student *the_one(const GPtrArray *owners)
{
    return list_length(owners) == 1 ? owners->pdata[0] : NULL;
}

Student *roster_find(const Roster *roster, Field field, const char *value)
{
    return the_one(owners_of(roster, field, value));
}

Student *roster_find_typed(const Roster *roster, const char *typed)
{
    g_autofree char *key = id_key(typed);
    Student *shown = g_hash_table_lookup(roster->by_id, key);
    return shown != NULL ? shown : the_one(roster_typed_owners(roster, typed));
}

/* Is it the student's under any heading? One file's id may be another's username. */
static bool goes_by(const Roster *roster, const Student *student, const char *value)
{
    for (Field field = 0; field <= FIELD_CANVAS; field++) {
        if (students_have(owners_of(roster, field, value), student))
            return true;
    }
    return false;
}

/* Do the two have different values in this field, neither of which the other has elsewhere? */
static bool differ_in(const Roster *roster, const Student *student, const Person *person, Field field)
{
    if (person->of[field] == NULL || student->person.of[field] == NULL || goes_by(roster, student, person->of[field]))
        return false;
    g_autofree char *theirs = id_key(student->person.of[field]);
    for (Field other = 0; other <= FIELD_CANVAS; other++) {
        g_autofree char *ours = person->of[other] != NULL ? id_key(person->of[other]) : NULL;
        if (g_strcmp0(ours, theirs) == 0)
            return false;
    }
    return true;
}

static bool has_another_name(const Student *student, const Person *person)
{
    const char *name = student->person.of[FIELD_NAME];
    return name != NULL && person->of[FIELD_NAME] != NULL && !names_share_a_word(name, person->of[FIELD_NAME]);
}

bool roster_tells_apart(const Roster *roster, const Student *student, const Person *person)
{
    for (Field field = 0; field <= FIELD_CANVAS; field++) {
        if (differ_in(roster, student, person, field))
            return true;
    }
    return false;
}

/* `field` is what the two share. It counts unless stronger evidence says that they are two people. */
static bool is_same_person(const Roster *roster, const Student *student, const Person *person, Field field)
{
    if (field == FIELD_CANVAS || field == FIELD_ID)
        return true;
    if (field != FIELD_LOGIN && field != FIELD_EMAIL)
        return !roster_tells_apart(roster, student, person);
    /* Two systems may each have numbers of their own. */
    return !differ_in(roster, student, person, FIELD_CANVAS) &&
           !(differ_in(roster, student, person, FIELD_ID) && has_another_name(student, person));
}

static Student *find_under_another_heading(const Roster *roster, const Person *person)
{
    static const Field fields[] = {FIELD_ID, FIELD_LOGIN, FIELD_EMAIL, FIELD_GITHUB, FIELD_MAILBOX, FIELD_COUNT};
    for (const Field *field = fields; *field != FIELD_COUNT; field++) {
        Student *student = the_one(roster_ranked_owners(roster, fields, person->of[*field]));
        if (student != NULL && !roster_tells_apart(roster, student, person) &&
            (*field != FIELD_MAILBOX || !has_another_name(student, person)))
            return student;
    }
    return NULL;
}

Student *roster_find_by_ids(const Roster *roster, const Person *person)
{
    static const Field fields[] = {FIELD_CANVAS, FIELD_ID, FIELD_LOGIN, FIELD_EMAIL, FIELD_GITHUB, FIELD_PARTICIPANT};
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
        Student *student = roster_find(roster, fields[i], person->of[fields[i]]);
        if (student != NULL && is_same_person(roster, student, person, fields[i]))
            return student;
    }
    return find_under_another_heading(roster, person);
}

Student *roster_find_person(const Roster *roster, const Person *person)
{
    Student *student = roster_find_by_ids(roster, person);
    if (student != NULL)
        return student;
    student = roster_find(roster, FIELD_NAME, person->of[FIELD_NAME]);
    return student != NULL && !roster_tells_apart(roster, student, person) ? student : NULL;
}

GPtrArray *roster_near_names(const Roster *roster, const char *text)
{
    GPtrArray *students = g_ptr_array_new();
    g_autoptr(GHashTable) last_words = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) words = name_words(text);
    FOR_EACH (char, word, words) {
        const GPtrArray *owners = g_hash_table_lookup(roster->name_words, word);
        FOR_EACH (Student, student, owners) {
            const char *other = g_hash_table_lookup(last_words, student);
            if (other != NULL && !g_str_equal(other, word) && students->len < MOST_STUDENTS_NAMED &&
                !students_have(students, student))
                g_ptr_array_add(students, student);
            g_hash_table_insert(last_words, student, word);
        }
    }
    return students;
}

char *roster_key(const Roster *roster, const char *typed)
{
    const Student *student = roster_find_typed(roster, typed);
    return id_key(student != NULL ? student->id : typed);
}

char *roster_why_nobody(const Roster *roster, const char *typed)
{
    const GPtrArray *owners = roster_typed_owners(roster, typed);
    g_autofree char *candidates = students_text(owners, " or ");
    return g_strconcat("is not one student on the roster", owners != NULL ? ": it may be " : "", candidates, NULL);
}

/* How many of the texts are filled, and how many of those mean a student. */
static guint count_students(const Roster *roster, char **texts, guint *filled)
{
    guint count = 0;
    for (*filled = 0; *texts != NULL; texts++) {
        *filled += *g_strstrip(*texts) != '\0';
        count += **texts != '\0' && roster_typed_owners(roster, *texts) != NULL;
    }
    return count;
}

GStrv roster_split_students(const Roster *roster, const char *cell)
{
    static const char *const separators[] = {"", ";\n", ",;&/\n", ",;&/ \n"};
    const char *best = "";
    guint most = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(separators); i++) {
        g_auto(GStrv) parts = g_strsplit_set(cell, separators[i], -1);
        guint filled = 0;
        guint known = count_students(roster, parts, &filled);
        if (known == filled)
            return g_steal_pointer(&parts);
        best = known > most ? separators[i] : best;
        most = MAX(most, known);
    }
    if (roster->is_complete)
        return g_strsplit_set(cell, best, -1);
    /* With no roster to consult, capitals show a name, whose spaces part nothing. Nor does the comma of "Lee, Ann". */
    if (!pattern_occurs("[A-Z][^\\s\\d,;]*[a-z\\x80-\\xff],? +[A-Z]", cell))
        return g_strsplit_set(cell, separators[3], -1);
    return g_strsplit_set(cell, pattern_occurs(" .*,.* ", cell) ? separators[2] : separators[1], -1);
}

char *students_text(const GPtrArray *students, const char *separator)
{
    g_autoptr(GPtrArray) texts = texts_new();
    for (guint i = 0; i < MIN(list_length(students), MOST_STUDENTS_NAMED); i++) {
        const Student *student = students->pdata[i];
        g_ptr_array_add(texts, person_text(student->person.of[FIELD_NAME], student->id));
    }
    if (list_length(students) > texts->len)
        texts_add(texts, "%u more", students->len - texts->len);
    return texts_join(texts, separator);
}

bool students_have(const GPtrArray *students, const Student *student)
{
    return students != NULL && g_ptr_array_find((GPtrArray *)students, student, NULL);
}

void students_add(GPtrArray *students, const GPtrArray *more)
{
    FOR_EACH (Student, student, more) {
        if (!students_have(students, student))
            g_ptr_array_add(students, student);
    }
}

/* Canvas runs the surname and the given name together, and a surname may have several words. */
static void learn_name(Roster *roster, Student *student, const char *name)
{
    g_autoptr(GPtrArray) words = name_words(name);
    for (guint turn = 0; turn < MIN(words->len, MOST_WORDS_IN_A_NAME); turn++) {
        g_autofree char *joined = texts_join(words, "");
        file_under(roster->by_key, index_key(FIELD_NAME, joined), student);
        file_under(roster->name_words, g_strdup(words->pdata[0]), student);
        g_ptr_array_add(words, g_ptr_array_steal_index(words, 0));
    }
}

static void take_from_others(const Roster *roster, const Student *student, Field field, const char *value)
{
    GPtrArray *owners = owners_of(roster, field, value);
    for (guint i = list_length(owners); i-- > 0;) {
        Student *other = owners->pdata[i];
        if (other == student)
            continue;
        if (owners_of(roster, field, other->person.of[field]) == owners)
            g_clear_pointer(&other->person.of[field], g_free);
        g_ptr_array_remove_index(owners, i);
    }
}

static void learn_field(Roster *roster, Student *student, Field field, const char *value)
{
    char **known = &student->person.of[field];
    if (field > FIELD_ID && field < FIELD_NAME)
        take_from_others(roster, student, field, value);
    /* The value that a newer roster corrects may well be a stranger's. */
    GPtrArray *corrected = field == FIELD_GITHUB || field == FIELD_REPOSITORY ? owners_of(roster, field, *known) : NULL;
    if (corrected != NULL) {
        g_ptr_array_remove(corrected, student);
        g_clear_pointer(known, g_free);
    }
    if (field <= FIELD_NAME || field >= FIELD_REPOSITORY)
        file_under(roster->by_key, index_key(field, value), student);
    if (*known == NULL)
        *known = g_strdup(value);
    char *shape = field == FIELD_ID || field == FIELD_NUMBER ? id_shape(value) : NULL;
    if (shape != NULL)
        g_hash_table_add(roster->id_shapes, shape);
}

void roster_learn(Roster *roster, Student *student, const Person *person)
{
    for (Field field = 0; field < FIELD_COUNT; field++) {
        if (person->of[field] != NULL)
            learn_field(roster, student, field, person->of[field]);
    }
    learn_name(roster, student, person->of[FIELD_NAME]);
    const char *participant = person->of[FIELD_PARTICIPANT];
    if (participant != NULL && !texts_have(student->participants, participant))
        texts_add(student->participants, "%s", participant);
}

Student *roster_add(Roster *roster, const Person *person)
{
    Student *student = g_new(Student, 1);
    *student = (Student){.participants = texts_new(),
                         .hand_ins = g_ptr_array_new_with_free_func(hand_in_free),
                         .groups = g_ptr_array_new()};
    /* One student's Canvas id may be another's student number. */
    for (guint field = 0; student->id == NULL; field++) {
        g_autofree char *id = field <= FIELD_NAME
                                  ? g_strdup(person->of[field])
                                  : g_strdup_printf("%s~%u", person_label(person), field - FIELD_NAME + 1);
        g_autofree char *key = id != NULL ? id_key(id) : NULL;
        if (key != NULL && !g_hash_table_contains(roster->by_id, key)) {
            student->id = g_steal_pointer(&id);
            g_hash_table_insert(roster->by_id, g_steal_pointer(&key), student);
        }
    }
    g_ptr_array_add(roster->students, student);
    roster_learn(roster, student, person);
    return student;
}

/* A way of writing the team's name. Downloads keep only its letters and digits, and a file may say "group1". */
static char *team_spelling(const char *name, guint looseness)
{
    g_autofree char *text = looseness == 0 ? team_key(name) : looseness == 1 ? typed_squash(name) : team_number(name);
    return text != NULL && *text != '\0' ? g_strdup_printf("%u/%s", looseness, text) : NULL;
}

Team *roster_add_team(Roster *roster, GHashTable *index, const char *name, const char *section)
{
    Team *team = g_new(Team, 1);
    *team = (Team){g_strdup(name), g_strdup(section), g_ptr_array_new()};
    g_ptr_array_add(roster->all_teams, team);
    g_autofree char *in_full = section != NULL ? g_strjoin(" ", section, name, NULL) : NULL;
    for (guint looseness = 0; looseness < TEAM_SPELLINGS; looseness++) {
        char *keys[] = {team_spelling(name, looseness), in_full != NULL ? team_spelling(in_full, looseness) : NULL};
        for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
            if (keys[i] != NULL)
                file_under(index, keys[i], team);
        }
    }
    return team;
}

GPtrArray *roster_teams_named(const Roster *roster, const char *name, bool or_groups)
{
    GPtrArray *teams = g_ptr_array_new();
    GHashTable *indexes[] = {roster->teams, roster->groups};
    for (guint i = 0; name != NULL && teams->len == 0 && i < TEAM_SPELLINGS * (1U + or_groups); i++) {
        GHashTable *index = indexes[i / TEAM_SPELLINGS];
        g_autofree char *key = g_hash_table_size(index) > 0 ? team_spelling(name, i % TEAM_SPELLINGS) : NULL;
        const GPtrArray *found = key != NULL ? g_hash_table_lookup(index, key) : NULL;
        FOR_EACH (Team, team, found) {
            if (team->members->len > 0)
                g_ptr_array_add(teams, team);
        }
    }
    return teams;
}
