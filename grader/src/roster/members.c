/* Works out whose a submission is: from what the download says, else from its name; then from the team
 * list, else from the team file that the students wrote. */
#include "common/files.h"
#include "common/text.h"
#include "roster/context.h"

enum {
    MOST_CLAIMED_MEMBERS = 8,
    SHORTEST_LOGIN = 3, /* in part of a name, anything shorter could be the number of the lab */
    SHORTEST_NUMBER = 5
};

static void add_key(SubmissionContext *context, const char *text)
{
    g_hash_table_add(context->keys, id_key(text));
}

static void add_member(SubmissionContext *context, const char *id, const char *name, bool is_claimed, bool is_unknown)
{
    g_autofree char *key = id_key(id);
    if (records_find(context->members, key) != NULL)
        return;
    TeamMember *member = records_add(context->members, &team_member_type);
    *member = (TeamMember){g_steal_pointer(&key), g_strdup(id), g_strdup(name), is_claimed, is_unknown};
    add_key(context, id);
}

void context_add_student(SubmissionContext *context, const Student *student, bool is_claimed)
{
    add_member(context, student->id, student->person.of[FIELD_NAME], is_claimed, false);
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

static const char *name_in(const Origin *origin)
{
    return origin != NULL ? origin->name : NULL;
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

static Student *student_of_account(const Roster *roster, const Origin *origin)
{
    const char *name = name_in(origin);
    Student *student = NULL;
    for (guint i = 0; student == NULL && origin != NULL && i < origin->users->len; i++) {
        const char *user = origin->users->pdata[i];
        if (origin_is(origin, "moodle"))
            student = moodle_student(roster, user, name);
        else if (origin_is(origin, "canvas"))
            student = roster_find(roster, FIELD_CANVAS, user);
        else
            student = roster_find(roster, origin_is(origin, "git") ? FIELD_REPOSITORY : FIELD_ID, user);
    }
    return student;
}

/* Would the roster know the uploader's account, were they on it? */
static bool roster_has_accounts(const Roster *roster, const Origin *origin)
{
    for (guint i = 0; roster->is_complete && origin_is(origin, "canvas") && i < roster->students->len; i++) {
        if (((const Student *)roster->students->pdata[i])->person.of[FIELD_CANVAS] != NULL)
            return !g_regex_match_simple("\\D", origin_first_user(origin), 0, 0);
    }
    return false;
}

static GPtrArray *uploaders(const Roster *roster, const char *name, const Origin *origin)
{
    const char *account_name = name_in(origin);
    bool is_git = origin_is(origin, "git");
    GPtrArray *students = roster_team(roster, account_name, true);
    if (students->len > 0 || roster->students->len == 0)
        return students;
    Student *student = student_of_account(roster, origin);
    if (student == NULL && roster_has_accounts(roster, origin))
        return students;
    if (student == NULL)
        student = roster_find(roster, FIELD_NAME, account_name);
    if (student == NULL && origin_is(origin, "canvas"))
        student = roster_find(roster, FIELD_ID, origin_first_user(origin));
    if (student != NULL)
        g_ptr_array_add(students, student);
    else if (origin_is(origin, "blackboard"))
        g_ptr_array_extend_and_steal(students, roster_team(roster, origin_first_user(origin), true));
    else if (origin == NULL || is_git)
        add_named(students, roster, name, is_git);
    for (guint i = 0; students->len == 0 && origin != NULL && i < origin->files->len; i++)
        add_named(students, roster, origin->files->pdata[i], false);
    return students;
}

/* The ids in the file in which the assignment has students name their team. */
static GPtrArray *claimed_ids(const ClassRules *rules, const char *folder)
{
    GPtrArray *ids = g_ptr_array_new_with_free_func(g_free);
    const Policy *policy = &rules->settings->policy;
    if (policy->team_file == NULL || policy->team_member == NULL || folder == NULL)
        return ids;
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
static void add_aliases(SubmissionContext *context, const char *name, const Origin *origin)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    g_ptr_array_add(names, (char *)name);
    if (name_in(origin) != NULL)
        g_ptr_array_add(names, origin->name);
    if (origin != NULL) {
        g_ptr_array_extend(names, origin->users, NULL, NULL);
        g_ptr_array_extend(names, origin->files, NULL, NULL);
    }
    FOR_EACH (const char, alias, names) {
        g_autofree char *stem = stem_of(alias);
        add_key(context, stem);
        g_auto(GStrv) words = g_strsplit_set(stem, " _-~", -1);
        for (char **word = words; *word != NULL; word++) {
            bool is_last_of_repository = word[1] == NULL && origin_is(origin, "git");
            if (is_last_of_repository || g_regex_match_simple("\\d{5}", *word, 0, 0))
                add_key(context, *word);
        }
    }
}

static bool names_uploader(const SubmissionContext *context, const Roster *roster, const GPtrArray *ids)
{
    for (guint i = 0; i < ids->len; i++) {
        g_autofree char *key = roster_key(roster, ids->pdata[i]);
        if (g_hash_table_contains(context->keys, key))
            return true;
    }
    return false;
}

static void add_claimed(SubmissionContext *context, const ClassRules *rules, const char *name, const GPtrArray *ids)
{
    for (guint i = 0; i < ids->len; i++) {
        const char *id = ids->pdata[i];
        const Student *student = roster_find_typed(rules->roster, id);
        g_autofree char *key = id_key(id);
        if (student != NULL)
            context_add_student(context, student, true);
        else if (!rules->roster->is_complete)
            add_member(context, id, NULL, !g_hash_table_contains(context->keys, key), false);
        else
            notices_add(context->notices, "Unknown", "%s names %s in %s, who is not on the roster", name, id,
                        rules->settings->policy.team_file);
    }
}

/* For an uploader who is on no list. */
static void add_stranger(SubmissionContext *context, const ClassRules *rules, const char *name, const Origin *origin,
                         const char *sources)
{
    const Roster *roster = rules->roster;
    g_autoptr(GPtrArray) ids = claimed_ids(rules, sources);
    add_aliases(context, name, origin);
    if (roster->is_complete ? !roster_has_accounts(roster, origin) : names_uploader(context, roster, ids))
        add_claimed(context, rules, name, ids);
    if (context->members->len > 0)
        return;
    g_autofree char *stem = stem_of(name);
    const char *user = origin_first_user(origin);
    add_member(context, user != NULL ? user : stem, name_in(origin), false, roster->is_complete);
    if (!roster->is_complete && ids->len > 1)
        add_claimed(context, rules, name, ids);
}

static bool add_listed_teams(SubmissionContext *context, const Roster *roster, const GPtrArray *students)
{
    bool is_listed = false;
    for (guint i = 0; i < students->len; i++) {
        const Student *student = students->pdata[i];
        g_autoptr(GPtrArray) team = roster_team(roster, student->team, false);
        for (guint j = 0; j < team->len; j++)
            context_add_student(context, team->pdata[j], false);
        is_listed |= team->len > 0;
    }
    return is_listed;
}

void context_find_members(SubmissionContext *context, const ClassRules *rules, const char *name, const Origin *origin,
                          const char *sources)
{
    add_key(context, name);
    g_autoptr(GPtrArray) students = uploaders(rules->roster, name, origin);
    if (students->len == 0) {
        add_stranger(context, rules, name, origin, sources);
        return;
    }
    for (guint i = 0; i < students->len; i++)
        context_add_student(context, students->pdata[i], false);
    if (add_listed_teams(context, rules->roster, students))
        return;
    /* An id left in a borrowed or mistyped header must not earn its owner a score. */
    g_autoptr(GPtrArray) ids = claimed_ids(rules, sources);
    if (names_uploader(context, rules->roster, ids)) {
        add_claimed(context, rules, name, ids);
        return;
    }
    for (guint i = 0; i < ids->len; i++) {
        if (ids->len > 1 || roster_find_typed(rules->roster, ids->pdata[i]) != NULL)
            notices_add(context->notices, "Team", "%s names %s in %s but not who handed it in, so that is ignored",
                        name, (const char *)ids->pdata[i], rules->settings->policy.team_file);
    }
}
