#include "roster/class_rules.h"

#include "common/error.h"
#include "results/summary.h"
#include "roster/marks.h"
#include "roster/roster_file.h"
#include "roster/teams.h"

static bool index_settings(const ClassRules *rules, GError **error)
{
    FOR_EACH (Extension, extension, rules->settings->extensions) {
        extension->key = roster_key(rules->roster, extension->student);
        const Extension *earlier = g_hash_table_lookup(rules->extensions, extension->key);
        if (earlier != NULL)
            return fail_usage(error, "%s: %s has an extension already, at %s", extension->place, extension->student,
                              earlier->place);
        g_hash_table_insert(rules->extensions, extension->key, extension);
    }
    FOR_EACH (const Ignored, ignored, rules->settings->ignored)
        g_hash_table_add(rules->ignored, id_key(ignored->submission));
    return true;
}

ClassRules *class_rules_read(const Assignment *assignment, GPtrArray *const *files, GError **error)
{
    g_autoptr(ClassRules) rules = g_new(ClassRules, 1);
    *rules = (ClassRules){.assignment = assignment,
                          .settings = settings_parse(assignment, list_first(files[FILES_SETTINGS]), error),
                          .roster = roster_new(),
                          .marks = records_new(),
                          .identities = records_new(),
                          .extensions = g_hash_table_new(g_str_hash, g_str_equal),
                          .ignored = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
    if (rules->settings == NULL)
        return NULL;
    FOR_EACH (const SavedFile, file, files[FILES_ROSTER]) {
        if (!roster_add_file(rules->roster, file, rules->settings, error))
            return NULL;
    }
    const SavedFile *teams = list_first(files[FILES_TEAMS]);
    if (teams == NULL && rules->roster->team_column != NULL)
        notices_add(rules->roster->notices, "Team",
                    "%s: a roster's teams share only work that has the team's name; to share any member's, give the "
                    "file with --teams too",
                    rules->roster->team_column);
    if ((teams != NULL && !roster_add_teams(rules->roster, teams, error)) || !index_settings(rules, error))
        return NULL;
    FOR_EACH (const SavedFile, file, files[FILES_MARKS]) {
        if (!marks_add_file(rules->marks, file, assignment, rules->settings, rules->roster, error))
            return NULL;
    }
    FOR_EACH (const SavedFile, file, files[FILES_IDENTITIES]) {
        if (!identities_add_file(rules->identities, file, rules->roster, error))
            return NULL;
    }
    return g_steal_pointer(&rules);
}

void class_rules_free(ClassRules *rules)
{
    settings_free(rules->settings);
    roster_free(rules->roster);
    g_ptr_array_unref(rules->marks);
    g_ptr_array_unref(rules->identities);
    g_hash_table_unref(rules->extensions);
    g_hash_table_unref(rules->ignored);
    class_names_free(rules->names);
    g_free(rules);
}

static bool knows_canvas_user(const void *roster, const char *user, const char *name)
{
    const Student *student = roster_find(roster, FIELD_CANVAS, user);
    return student != NULL && (name == NULL || names_share_a_word(student->person.of[FIELD_NAME], name));
}

UploadHints class_rules_upload_hints(const ClassRules *rules)
{
    return (UploadHints){rules->assignment->package_rules, knows_canvas_user, rules->roster};
}

bool class_rules_ignore(const ClassRules *rules, const char *submission)
{
    g_autofree char *key = id_key(submission);
    return g_hash_table_contains(rules->ignored, key);
}

static void note_if_nobody(GPtrArray *notices, const Roster *roster, const char *student, const char *place)
{
    if (roster_find_typed(roster, student) != NULL)
        return;
    g_autofree char *why = roster->is_complete ? roster_why_nobody(roster, student)
                                               : g_strdup("matches no submission, and there is no --roster to look in");
    bool fits_none = roster->is_complete && roster_typed_owners(roster, student) == NULL;
    notices_add(notices, "Unknown", "%s: '%s' %s%s", place, student, why, fits_none ? ", nor a submission" : "");
}

GPtrArray *class_rules_loose_ends(const ClassRules *rules, GHashTable *keys, bool only_sure)
{
    GPtrArray *notices = records_new();
    FOR_EACH (const Mark, mark, rules->marks) {
        if (!g_hash_table_contains(keys, mark->key))
            note_if_nobody(notices, rules->roster, mark->student, mark->place);
    }
    FOR_EACH (const Extension, extension, rules->settings->extensions) {
        if (!g_hash_table_contains(keys, extension->key) && (rules->roster->is_complete || !only_sure))
            note_if_nobody(notices, rules->roster, extension->student, extension->place);
    }
    FOR_EACH (const Ignored, ignored, rules->settings->ignored) {
        g_autofree char *key = id_key(ignored->submission);
        if (!g_hash_table_contains(keys, key))
            notices_add(notices, "Unknown", "%s: there is no submission '%s'", ignored->place, ignored->submission);
    }
    FOR_EACH (const Identity, identity, rules->identities) {
        if (!g_hash_table_contains(keys, identity->place))
            notices_add(notices, "Unknown", "%s: there is no submission '%s'", identity->place, identity->submission);
    }
    return notices;
}
