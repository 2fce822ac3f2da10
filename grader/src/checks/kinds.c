#include "checks/kinds.h"

static const CheckKind kinds[] = {
    {"rule", .builds = true},
    {"heap", .builds = true},
    {"build", check_build, .builds = true},
    {"diff", check_diff, validate_diff, .builds = true},
    {"symbols", check_symbols, validate_file_patterns, .builds = true},
    {"source", check_source, validate_file_patterns, .builds = false},
    {"manual", check_manual, .builds = false},
};

bool check_manual(const ExerciseRun *run, const Check *check, Finding *finding, GError **error)
{
    (void)run, (void)check, (void)error;
    finding_set(finding, STATUS_PENDING, "A person marks this.");
    return true;
}

const CheckKind *check_kind(const Check *check)
{
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        if (g_str_equal(kinds[i].name, check->kind))
            return &kinds[i];
    }
    return NULL;
}

static bool validate(const Assignment *assignment, const Check *check, GError **error)
{
    const CheckKind *kind = check_kind(check);
    if (kind != NULL)
        return kind->validate == NULL || kind->validate(assignment, check, error);
    g_autoptr(GString) known = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++)
        g_string_append_printf(known, "%s%s", i > 0 ? ", " : "", kinds[i].name);
    return yaml_file_fail(assignment->file, check, "kind", error, "'%s' is not one of: %s", check->kind, known->str);
}

bool check_kinds_validate(const Assignment *assignment, GError **error)
{
    FOR_EACH_EXERCISE (exercise, assignment) {
        FOR_EACH_CHECK (check, exercise) {
            if (!validate(assignment, check, error))
                return false;
        }
    }
    return true;
}
