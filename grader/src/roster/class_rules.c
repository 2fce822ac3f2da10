#include "roster/class_rules.h"

#include "common/error.h"
#include "results/summary.h"
#include "roster/marks.h"

static bool key_extensions(const ClassRules *rules, GError **error)
{
    FOR_EACH (Extension, extension, rules->settings->extensions) {
        g_autofree char *key = roster_key(rules->roster, extension->student);
        const Extension *earlier = records_find(rules->settings->extensions, key);
        if (earlier != NULL)
            return fail_usage(error, "%s: %s has an extension already, at %s", extension->place, extension->student,
                              earlier->place);
        extension->key = g_steal_pointer(&key);
    }
    return true;
}

ClassRules *class_rules_read(const Assignment *assignment, GPtrArray *const *files, GError **error)
{
    g_autoptr(ClassRules) rules = g_new(ClassRules, 1);
    *rules = (ClassRules){assignment, settings_parse(assignment, list_first(files[FILES_SETTINGS]), error),
                          roster_new(), records_new()};
    if (rules->settings == NULL)
        return NULL;
    FOR_EACH (const SavedFile, file, files[FILES_ROSTER]) {
        if (!roster_add_file(rules->roster, file, rules->settings, error))
            return NULL;
    }
    const SavedFile *teams = list_first(files[FILES_TEAMS]);
    if ((teams != NULL && !roster_add_teams(rules->roster, teams, error)) || !key_extensions(rules, error))
        return NULL;
    FOR_EACH (const SavedFile, file, files[FILES_MARKS]) {
        if (!marks_add_file(rules->marks, file, assignment, rules->settings, rules->roster, error))
            return NULL;
    }
    return g_steal_pointer(&rules);
}

void class_rules_free(ClassRules *rules)
{
    settings_free(rules->settings);
    roster_free(rules->roster);
    g_ptr_array_unref(rules->marks);
    g_free(rules);
}

bool class_rules_ignore(const ClassRules *rules, const char *submission)
{
    g_autofree char *key = id_key(submission);
    FOR_EACH (const Ignored, ignored, rules->settings->ignored) {
        g_autofree char *ignored_key = id_key(ignored->submission);
        if (g_str_equal(key, ignored_key))
            return true;
    }
    return false;
}

static void note_if_nobody(GPtrArray *notices, const Roster *roster, const char *student, const char *place)
{
    if (roster_find_typed(roster, student) == NULL)
        notices_add(notices, "Unknown", "%s: '%s' %s", place, student,
                    roster->is_complete ? "is not one student on the roster, nor a submission"
                                        : "matches no submission, and there is no --roster to look in");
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
    return notices;
}
