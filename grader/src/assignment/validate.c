/* Finds the mistakes in assignment.yaml that would otherwise show only while grading, or be charged to a student. */
#include "assignment/schema.h"

#include "common/files.h"
#include "common/pattern.h"

bool assignment_has_pattern(const Assignment *assignment, const void *owner, const char *key, const char *pattern,
                            GError **error)
{
    g_autoptr(GError) problem = NULL;
    g_autoptr(GRegex) regex = pattern != NULL ? pattern_compile(pattern, &problem) : NULL;
    return problem == NULL || yaml_file_fail(assignment->file, owner, key, error, "%s", problem->message);
}

/* The part of the file that is being validated, and where a mistake goes. */
typedef struct {
    const Assignment *assignment;
    const void *owner;
    GError **error;
} At;

#define FAIL(at, key, ...) yaml_file_fail((at).assignment->file, (at).owner, key, (at).error, __VA_ARGS__)

static bool are_steps(At at, const char *key, Strings names, const Exercise *exercise, const BuildStep *before)
{
    for (uint32_t i = 0; i < names.count; i++) {
        const BuildStep *step = exercise_step(exercise, names.items[i]);
        if (step == NULL || (before != NULL && step >= before))
            return FAIL(at, key, "there is no %sbuild step '%s'", before != NULL ? "earlier " : "", names.items[i]);
    }
    return true;
}

static bool depends_on(const Exercise *exercise, const Check *check, const Check *target, uint32_t depth)
{
    const Strings lists[] = {check->requires_all, check->requires_any};
    for (const Strings *list = lists; list < lists + G_N_ELEMENTS(lists) && depth > 0; list++) {
        for (uint32_t i = 0; i < list->count; i++) {
            const Check *needed = exercise_check(exercise, list->items[i]);
            if (needed == target || (needed != NULL && depends_on(exercise, needed, target, depth - 1)))
                return true;
        }
    }
    return false;
}

static bool are_preconditions(At at, const char *key, Strings ids, const Exercise *exercise, const Check *check)
{
    for (uint32_t i = 0; i < ids.count; i++) {
        const Check *needed = exercise_check(exercise, ids.items[i]);
        if (needed == NULL)
            return FAIL(at, key, "%s has no check '%s'", exercise->name, ids.items[i]);
        if (needed == check || depends_on(exercise, needed, check, exercise->checks_count))
            return FAIL(at, key, "'%s' needs '%s' in turn", needed->id, check->id);
    }
    return true;
}

static bool has_base_name(Strings paths, const char *name)
{
    for (uint32_t i = 0; i < paths.count; i++) {
        if (g_str_equal(path_base(paths.items[i]), name))
            return true;
    }
    return false;
}

static bool validate_scale(At at, const Check *check)
{
    if (check->scale_count > 0 && check->heap_rules != RULE_BIT(RULE_UTILISATION) && !g_str_equal(check->kind, "rule"))
        return FAIL(at, "scale", "this check measures nothing");
    for (const ScalePoint *point = check->scale; point < check->scale + check->scale_count; point++) {
        if (point->percent > 100 ||
            (point > check->scale && (point->at < point[-1].at || point->percent < point[-1].percent)))
            return FAIL(at, "scale", "list its points in rising order, each with a percent from 0 to 100");
    }
    return true;
}

static bool validate_check(At at, const Exercise *exercise, const Check *check)
{
    if (check->title == NULL || check->rule == NULL)
        return FAIL(at, check->title == NULL ? "title" : "rule", "this key is missing");
    if (!pattern_occurs("^[A-Za-z0-9][A-Za-z0-9-]*\\z", check->id))
        return FAIL(at, "id", "'%s' must be letters, digits and hyphens", check->id);
    if (exercise_check(exercise, check->id) != check)
        return FAIL(at, "id", "%s already has a check '%s'", exercise->name, check->id);
    if (check->only_with != NULL && !has_base_name(exercise->optional_sources, check->only_with))
        return FAIL(at, "only_with", "'%s' is not among the optional_sources", check->only_with);
    return validate_scale(at, check) && are_steps(at, "uses", check->uses, exercise, NULL) &&
           are_preconditions(at, "requires", check->requires_all, exercise, check) &&
           are_preconditions(at, "requires_any", check->requires_any, exercise, check);
}

static bool validate_files(At at, const Assignment *assignment, const Exercise *exercise)
{
    if (exercise->sources.count == 0)
        return FAIL(at, "sources", "an exercise needs at least one");
    for (uint32_t i = 0; i < exercise->given.count; i++) {
        g_autofree char *path = g_build_filename(assignment->template_folder, exercise->given.items[i], NULL);
        if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
            return FAIL(at, "given", "there is no file %s", path);
    }
    return true;
}

static bool validate_exercise(At at, const Assignment *assignment, const Exercise *exercise)
{
    if (!pattern_occurs("^[A-Za-z_]\\w*\\z", exercise->name))
        return FAIL(at, "name", "'%s' must be a C identifier", exercise->name);
    if (assignment_exercise(assignment, exercise->name) != exercise)
        return FAIL(at, "name", "there already is an exercise '%s'", exercise->name);
    if (exercise->checks_count == 0)
        return FAIL(at, "checks", "an exercise needs at least one");
    for (uint32_t i = 0; i < exercise->build_count; i++) {
        const BuildStep *step = &exercise->build[i];
        At step_at = {assignment, step, at.error};
        if (exercise_step(exercise, step->name) != step)
            return FAIL(step_at, "name", "there already is a step '%s'", step->name);
        if (!are_steps(step_at, "after", step->after, exercise, step))
            return false;
    }
    FOR_EACH_CHECK (check, exercise) {
        if (!validate_check((At){assignment, check, at.error}, exercise, check))
            return false;
    }
    return validate_files(at, assignment, exercise);
}

static bool are_patterns(At at, const NamedPattern *patterns, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        if (!assignment_has_pattern(at.assignment, &patterns[i], "match", patterns[i].match, at.error))
            return false;
    }
    return true;
}

static bool validate_platform(At at, const Platform *platform)
{
    static const char *const kinds[] = {USUAL_MEMCHECK_ERRORS, "MismatchedFree", NULL};
    if (platform->word_size != 32 && platform->word_size != 64)
        return FAIL(at, "word_size", "use 32 or 64");
    if (platform->standard != NULL && !pattern_occurs("^(c|gnu)(\\+\\+)?\\d\\w\\z", platform->standard))
        return FAIL(at, "standard", "'%s' is not a standard such as c99, gnu17 or gnu++11", platform->standard);
    for (uint32_t i = 0; i < platform->memcheck_errors.count; i++) {
        g_autofree char *known = g_strjoinv(", ", (char **)kinds);
        if (!g_strv_contains(kinds, platform->memcheck_errors.items[i]))
            return FAIL(at, "memcheck_errors", "'%s' is not one of: %s", platform->memcheck_errors.items[i], known);
    }
    return are_patterns(at, platform->older_compiler, platform->older_compiler_count);
}

bool assignment_validate(const Assignment *assignment, GError **error)
{
    At top = {assignment, assignment, error};
    if (assignment->format != 1)
        return FAIL(top, "format", "this heapgrade reads format 1, not %u", assignment->format);
    if (!pattern_occurs("^\\w[\\w.-]*\\z", assignment->id))
        return FAIL(top, "id", "'%s' must be letters, digits, dots and hyphens", assignment->id);
    if (!validate_platform((At){assignment, &assignment->platform, error}, &assignment->platform))
        return false;
    if (assignment->exercises_count == 0)
        return FAIL(top, "exercises", "an assignment needs at least one");
    if (!are_patterns(top, assignment->other_editions, assignment->other_editions_count))
        return false;
    FOR_EACH_EXERCISE (exercise, assignment) {
        if (!validate_exercise((At){assignment, exercise, error}, assignment, exercise))
            return false;
    }
    return assignment_has_pattern(assignment, &assignment->policy, "team_member", assignment->policy.team_member,
                                  error);
}
