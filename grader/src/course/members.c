/* Works out whose a submission is: from what the download says, else from its name; then from the team
 * list, else from the team file that the students wrote. */
#include "course/internal.h"
#include "util/files.h"
#include "util/text.h"

enum {
    MOST_CLAIMED_MEMBERS = 8,
    SHORTEST_LOGIN = 3, /* in part of a name, anything shorter could be the number of the lab */
    SHORTEST_NUMBER = 5
};

static void add_key(Standing *standing, const char *text)
{
    g_autofree char *key = id_key(text);
    json_object_set_new(standing->keys, key, json_true());
}

static void add_member(Standing *standing, const char *id, const char *name, bool is_claimed, bool is_unknown)
{
    g_autofree char *key = id_key(id);
    if (json_find(standing->members, "key", key) != NULL)
        return;
    json_array_append_new(standing->members, json_pack("{ssss*sssbsb}", "id", id, "name", name, "key", key,
                                                       "is_claimed", is_claimed, "is_unknown", is_unknown));
    add_key(standing, id);
}

void standing_add_student(Standing *standing, const Student *student, bool is_claimed)
{
    add_member(standing, student->id, student->person.of[FIELD_NAME], is_claimed, false);
}

/* Without its extension, a browser's " (1)", or the mark of a name that two submissions had. */
static char *stem_of(const char *name)
{
    g_autoptr(GRegex) ending =
        g_regex_new("(?<=.)( ?\\(\\d+\\))?(\\.tar)?\\.(zip|tar|tgz|gz|7z|git|c|cc|cpp)$", G_REGEX_CASELESS, 0, NULL);
    return g_regex_replace_literal(ending, name, -1, 0, "", 0, NULL);
}

static bool is_word_edge(const char *text, size_t at)
{
    return at == 0 || text[at] == '\0' || strchr(" _-.~()+,", text[at - 1]) != NULL || strchr(" _-.~()+,", text[at]);
}

/* The students, or the team, that the longest runs of words in `name` stand for. */
static void add_named(GPtrArray *students, const Roster *roster, const char *name, bool ends_name)
{
    g_autofree char *stem = stem_of(name);
    size_t length = strlen(stem);
    for (size_t start = 0; start < length; start++) {
        for (size_t end = length; end > start && is_word_edge(stem, start) && (end == length || !ends_name); end--) {
            if (!is_word_edge(stem, end))
                continue;
            g_autofree char *words = g_strndup(stem + start, end - start);
            size_t shortest = strspn(words, "0123456789") == end - start ? SHORTEST_NUMBER : SHORTEST_LOGIN;
            if (!ends_name && end - start < MIN(shortest, length))
                break;
            Student *student = roster_find(roster, FIELD_ID, words);
            if (student == NULL)
                student = roster_find(roster, FIELD_NAME, words);
            if (student != NULL) {
                g_ptr_array_add(students, student);
                start = end - 1;
                break;
            }
            if (end == length && students->len == 0) {
                g_ptr_array_extend_and_steal(students, roster_team(roster, words, start == 0 || ends_name));
                if (students->len > 0)
                    return;
            }
        }
    }
}

static Student *moodle_student(const Roster *roster, const char *user, const char *name)
{
    Student *student = roster_find(roster, FIELD_PARTICIPANT, user);
    if (student == NULL || student->person.of[FIELD_NAME] == NULL || g_strcmp0(name, "Participant") == 0)
        return student;
    /* A team's id may equal somebody's participant id. */
    g_autofree char *listed = typed_squash(student->person.of[FIELD_NAME]);
    g_autofree char *given = typed_squash(name != NULL ? name : "");
    return g_str_has_suffix(given, listed) || roster_find(roster, FIELD_NAME, name) == student ? student : NULL;
}

static Student *student_of_account(const Roster *roster, const json_t *origin)
{
    const char *name = json_get_text(origin, "name");
    Student *student = NULL;
    const json_t *users = json_object_get(origin, "users");
    for (size_t i = 0; student == NULL && i < json_array_size(users); i++) {
        const char *user = json_string_value(json_array_get(users, i));
        if (json_text_is(origin, "system", "moodle"))
            student = moodle_student(roster, user, name);
        else if (json_text_is(origin, "system", "canvas"))
            student = roster_find(roster, FIELD_CANVAS, user);
        else
            student = roster_find(roster, json_text_is(origin, "system", "git") ? FIELD_REPOSITORY : FIELD_ID, user);
    }
    return student;
}

static const char *first_user(const json_t *origin)
{
    return json_string_value(json_array_get(json_object_get(origin, "users"), 0));
}

/* Would the roster know the uploader's account, were they on it? */
static bool roster_has_accounts(const Roster *roster, const json_t *origin)
{
    for (guint i = 0; roster->is_complete && json_text_is(origin, "system", "canvas") && i < roster->students->len;
         i++) {
        if (((const Student *)roster->students->pdata[i])->person.of[FIELD_CANVAS] != NULL)
            return !g_regex_match_simple("\\D", first_user(origin), 0, 0);
    }
    return false;
}

static GPtrArray *uploaders(const Roster *roster, const char *name, const json_t *origin)
{
    const char *account_name = json_get_text(origin, "name");
    bool is_git = json_text_is(origin, "system", "git");
    GPtrArray *students = roster_team(roster, account_name, true);
    if (students->len > 0 || roster->students->len == 0)
        return students;
    Student *student = student_of_account(roster, origin);
    if (student == NULL && roster_has_accounts(roster, origin))
        return students;
    if (student == NULL)
        student = roster_find(roster, FIELD_NAME, account_name);
    if (student == NULL && json_text_is(origin, "system", "canvas"))
        student = roster_find(roster, FIELD_ID, first_user(origin));
    if (student != NULL)
        g_ptr_array_add(students, student);
    else if (json_text_is(origin, "system", "blackboard"))
        g_ptr_array_extend_and_steal(students, roster_team(roster, first_user(origin), true));
    else if (json_object_get(origin, "system") == NULL || is_git)
        add_named(students, roster, name, is_git);
    const json_t *files = json_object_get(origin, "files");
    for (size_t i = 0; students->len == 0 && i < json_array_size(files); i++)
        add_named(students, roster, json_string_value(json_array_get(files, i)), false);
    return students;
}

/* The ids in the file in which the assignment has students name their team. */
static GPtrArray *claimed_ids(const Course *course, const char *name)
{
    GPtrArray *ids = g_ptr_array_new_with_free_func(g_free);
    const Policy *policy = &course->settings->policy;
    if (policy->team_file == NULL || policy->team_member == NULL)
        return ids;
    g_autofree char *folder = store_sources_folder(course->store, name);
    g_autofree char *path = g_build_filename(folder, policy->team_file, NULL);
    g_autoptr(GBytes) bytes = file_read(path, NULL);
    g_autofree char *text = bytes != NULL ? text_from_bytes(bytes) : NULL;
    g_autoptr(GRegex) pattern =
        g_regex_new(policy->team_member, G_REGEX_MULTILINE | G_REGEX_CASELESS | G_REGEX_NEWLINE_ANYCRLF, 0, NULL);
    if (text == NULL || pattern == NULL)
        return ids;
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(pattern, text, 0, &match); g_match_info_matches(match) && ids->len < MOST_CLAIMED_MEMBERS;
         g_match_info_next(match, NULL)) {
        g_autofree char *id = g_match_info_fetch(match, g_match_info_get_match_count(match) > 1 ? 1 : 0);
        if (!g_ptr_array_find_with_equal_func(ids, g_strstrip(id), g_str_equal, NULL))
            g_ptr_array_add(ids, g_steal_pointer(&id));
    }
    return ids;
}

/* With no roster to consult, any word that the download gives may be how the instructor knows the student. */
static void add_aliases(Standing *standing, const char *name, const json_t *origin)
{
    g_autoptr(json_t) names = json_pack("[ss*]", name, json_get_text(origin, "name"));
    json_array_extend(names, json_object_get(origin, "users"));
    json_array_extend(names, json_object_get(origin, "files"));
    for (size_t i = 0; i < json_array_size(names); i++) {
        g_autofree char *stem = stem_of(json_string_value(json_array_get(names, i)));
        add_key(standing, stem);
        g_auto(GStrv) words = g_strsplit_set(stem, " _-~", -1);
        for (char **word = words; *word != NULL; word++) {
            bool is_last_of_repository = word[1] == NULL && json_text_is(origin, "system", "git");
            if (is_last_of_repository || g_regex_match_simple("\\d{5}", *word, 0, 0))
                add_key(standing, *word);
        }
    }
}

static bool names_uploader(const Standing *standing, const Roster *roster, const GPtrArray *ids)
{
    for (guint i = 0; i < ids->len; i++) {
        g_autofree char *key = roster_key(roster, ids->pdata[i]);
        if (json_object_get(standing->keys, key) != NULL)
            return true;
    }
    return false;
}

static void add_claimed(Standing *standing, const Course *course, const char *name, const GPtrArray *ids)
{
    for (guint i = 0; i < ids->len; i++) {
        const char *id = ids->pdata[i];
        const Student *student = roster_find_typed(course->roster, id);
        g_autofree char *key = id_key(id);
        if (student != NULL)
            standing_add_student(standing, student, true);
        else if (!course->roster->is_complete)
            add_member(standing, id, NULL, json_object_get(standing->keys, key) == NULL, false);
        else
            add_notice(standing->notices, "Unknown", "%s names %s in %s, who is not on the roster", name, id,
                       course->settings->policy.team_file);
    }
}

/* For an uploader who is on no list. */
static void add_stranger(Standing *standing, const Course *course, const char *name, const json_t *origin)
{
    const Roster *roster = course->roster;
    g_autoptr(GPtrArray) ids = claimed_ids(course, name);
    add_aliases(standing, name, origin);
    if (roster->is_complete ? !roster_has_accounts(roster, origin) : names_uploader(standing, roster, ids))
        add_claimed(standing, course, name, ids);
    if (json_array_size(standing->members) > 0)
        return;
    g_autofree char *stem = stem_of(name);
    const char *user = first_user(origin);
    add_member(standing, user != NULL ? user : stem, json_get_text(origin, "name"), false, roster->is_complete);
    if (!roster->is_complete && ids->len > 1)
        add_claimed(standing, course, name, ids);
}

static bool add_listed_teams(Standing *standing, const Roster *roster, const GPtrArray *students)
{
    bool is_listed = false;
    for (guint i = 0; i < students->len; i++) {
        const Student *student = students->pdata[i];
        g_autoptr(GPtrArray) team = roster_team(roster, student->team, false);
        for (guint j = 0; j < team->len; j++)
            standing_add_student(standing, team->pdata[j], false);
        is_listed |= team->len > 0;
    }
    return is_listed;
}

void standing_init(Standing *standing, const Course *course, const char *name, const json_t *origin)
{
    *standing = (Standing){.members = json_array(), .keys = json_object(), .notices = json_array()};
    if (name == NULL)
        return;
    add_key(standing, name);
    g_autoptr(GPtrArray) students = uploaders(course->roster, name, origin);
    if (students->len == 0) {
        add_stranger(standing, course, name, origin);
        return;
    }
    for (guint i = 0; i < students->len; i++)
        standing_add_student(standing, students->pdata[i], false);
    if (add_listed_teams(standing, course->roster, students))
        return;
    /* An id left in a borrowed or mistyped header must not earn its owner a score. */
    g_autoptr(GPtrArray) ids = claimed_ids(course, name);
    if (names_uploader(standing, course->roster, ids)) {
        add_claimed(standing, course, name, ids);
        return;
    }
    for (guint i = 0; i < ids->len; i++) {
        if (ids->len > 1 || roster_find_typed(course->roster, ids->pdata[i]) != NULL)
            add_notice(standing->notices, "Team", "%s names %s in %s but not who handed it in, so that is ignored",
                       name, (const char *)ids->pdata[i], course->settings->policy.team_file);
    }
}

void standing_clear(Standing *standing)
{
    json_decref(standing->members);
    json_decref(standing->keys);
    json_decref(standing->marks);
    json_decref(standing->notices);
}

char *members_text(const json_t *members)
{
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < json_array_size(members); i++) {
        const char *id = json_get_text(json_array_get(members, i), "id");
        const char *name = json_get_text(json_array_get(members, i), "name");
        g_string_append(text, i > 0 ? "; " : "");
        if (name != NULL && !g_str_equal(name, id))
            g_string_append_printf(text, "%s (%s)", name, id);
        else
            g_string_append(text, id);
    }
    return g_string_free(text, FALSE);
}
