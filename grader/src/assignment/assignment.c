/* Owns finding and loading an assignment, and the questions that others ask of one. */
#include "assignment/assignment.h"

#include "assignment/described.h"
#include "assignment/schema.h"
#include "common/error.h"
#include "common/files.h"
#include "common/pattern.h"

static bool holds_assignment(const char *folder)
{
    g_autofree char *path = g_build_filename(folder, "assignment.yaml", NULL);
    return g_file_test(path, G_FILE_TEST_IS_REGULAR);
}

GPtrArray *assignment_ids(void)
{
    g_autofree char *shipped = home_path("testcases");
    GPtrArray *ids = folder_names(shipped);
    for (guint i = ids->len; i-- > 0;) {
        g_autofree char *folder = g_build_filename(shipped, ids->pdata[i], NULL);
        if (!holds_assignment(folder))
            g_ptr_array_remove_index(ids, i);
    }
    return ids;
}

static char *find_folder(const char *id_or_path, char **address, GError **error)
{
    g_autoptr(GPtrArray) ids = assignment_ids();
    for (guint i = 0; i < ids->len; i++) {
        if (g_ascii_strcasecmp(ids->pdata[i], id_or_path) == 0) {
            g_autofree char *relative = g_build_filename("testcases", ids->pdata[i], NULL);
            *address = g_strdup(ids->pdata[i]);
            return home_path(relative);
        }
    }
    if (holds_assignment(id_or_path)) {
        *address = g_canonicalize_filename(id_or_path, NULL);
        return g_strdup(*address);
    }
    g_ptr_array_add(ids, NULL);
    g_autofree char *known = g_strjoinv(", ", (char **)ids->pdata);
    fail_usage(error, "'%s' is not an assignment; use a folder that holds assignment.yaml, or one of: %s", id_or_path,
               known);
    return NULL;
}

/* FOLDER/PART, or ROOT/PART/ID for ROOT/testcases/ID. NULL if there is neither. */
static char *find_part(const char *folder, const char *part)
{
    g_autofree char *inside = g_build_filename(folder, part, NULL);
    if (g_file_test(inside, G_FILE_TEST_IS_DIR))
        return g_steal_pointer(&inside);
    g_autofree char *id = g_path_get_basename(folder);
    g_autofree char *relative = g_build_filename("..", "..", part, id, NULL);
    g_autofree char *beside = g_canonicalize_filename(relative, folder);
    return g_file_test(beside, G_FILE_TEST_IS_DIR) ? g_steal_pointer(&beside) : NULL;
}

static void fill_defaults(Assignment *assignment)
{
    if (assignment->platform.word_size == 0)
        assignment->platform.word_size = 64;
    static char *usual_errors[] = {USUAL_MEMCHECK_ERRORS};
    if (assignment->platform.memcheck_errors.count == 0)
        assignment->platform.memcheck_errors = (Strings){usual_errors, G_N_ELEMENTS(usual_errors)};
    assignment->reference_folder = find_part(assignment->folder, "reference");
    assignment->template_folder = find_part(assignment->folder, "student_template");
    if (assignment->template_folder == NULL)
        assignment->template_folder = g_build_filename(assignment->folder, "student_template", NULL);
    for (uint32_t i = 0; i < assignment->exercises_count; i++) {
        Exercise *exercise = &assignment->exercises[i];
        if (exercise->module == NULL)
            exercise->module = "probe.so";
        for (uint32_t j = 0; j < exercise->checks_count; j++) {
            if (exercise->checks[j].kind == NULL)
                exercise->checks[j].kind = "rule";
        }
    }
}

Assignment *assignment_load(const char *id_or_path, GError **error)
{
    g_autofree char *address = NULL;
    g_autofree char *folder = find_folder(id_or_path, &address, error);
    if (folder == NULL)
        return NULL;
    g_autofree char *path = g_build_filename(folder, "assignment.yaml", NULL);
    g_autofree char *rules_path = g_build_filename(folder, "package.rules", NULL);
    g_autoptr(Assignment) assignment = g_new0(Assignment, 1);
    assignment->address = g_steal_pointer(&address);
    assignment->folder = g_steal_pointer(&folder);
    assignment->kept = g_ptr_array_new_with_free_func(g_free);
    assignment->file = yaml_file_load(path, assignment_keys, assignment, error);
    if (assignment->file == NULL)
        return NULL;
    fill_defaults(assignment);
    if (!described_complete(assignment, error) || !assignment_validate(assignment, error))
        return NULL;
    assignment->package_rules = package_rules_load(rules_path, error);
    return assignment->package_rules != NULL ? g_steal_pointer(&assignment) : NULL;
}

void *assignment_keep(Assignment *assignment, void *memory)
{
    g_ptr_array_add(assignment->kept, memory);
    return memory;
}

void assignment_free(Assignment *assignment)
{
    g_clear_pointer(&assignment->kept, g_ptr_array_unref);
    g_free(assignment->address);
    g_free(assignment->folder);
    g_free(assignment->template_folder);
    g_free(assignment->reference_folder);
    g_clear_pointer(&assignment->package_rules, package_rules_free);
    g_clear_pointer(&assignment->file, yaml_file_close);
    g_free(assignment);
}

const Exercise *assignment_exercise(const Assignment *assignment, const char *name)
{
    for (uint32_t i = 0; i < assignment->exercises_count; i++) {
        if (g_strcmp0(assignment->exercises[i].name, name) == 0)
            return &assignment->exercises[i];
    }
    return NULL;
}

const Exercise *assignment_named_exercise(const Assignment *assignment, const char *name, GError **error)
{
    g_autoptr(GString) known = g_string_new(NULL);
    for (uint32_t i = 0; i < assignment->exercises_count; i++) {
        if (g_ascii_strcasecmp(assignment->exercises[i].name, name) == 0)
            return &assignment->exercises[i];
        g_string_append_printf(known, "%s%s", i > 0 ? ", " : "", assignment->exercises[i].name);
    }
    fail_usage(error, "%s has no exercise '%s'; use one of: %s", assignment->id, name, known->str);
    return NULL;
}

const Check *exercise_check(const Exercise *exercise, const char *id)
{
    for (uint32_t i = 0; i < exercise->checks_count; i++) {
        if (g_strcmp0(exercise->checks[i].id, id) == 0)
            return &exercise->checks[i];
    }
    return NULL;
}

bool check_is_public(const Check *check)
{
    return check->is_public || g_str_equal(check->kind, "build") || g_str_equal(check->kind, "diff");
}

bool check_is_decisive(const Check *check)
{
    return check->on_failure == FAILURE_LOSES_POINTS ? check->points > 0 : check->on_failure >= FAILURE_ZEROES_EXERCISE;
}

const BuildStep *exercise_step(const Exercise *exercise, const char *name)
{
    for (uint32_t i = 0; i < exercise->build_count; i++) {
        if (g_str_equal(exercise->build[i].name, name))
            return &exercise->build[i];
    }
    return NULL;
}

double exercise_points(const Exercise *exercise)
{
    double points = 0;
    for (uint32_t i = 0; i < exercise->checks_count; i++)
        points += exercise->checks[i].points;
    return points;
}

double assignment_points(const Assignment *assignment)
{
    double points = 0;
    for (uint32_t i = 0; i < assignment->exercises_count; i++)
        points += exercise_points(&assignment->exercises[i]);
    return points;
}

bool assignment_is_cpp(const Assignment *assignment)
{
    FOR_EACH_EXERCISE (exercise, assignment) {
        for (uint32_t i = 0; i < exercise->sources.count; i++) {
            if (pattern_occurs("\\.(cc|cpp|cxx|hpp)$", exercise->sources.items[i]))
                return true;
        }
    }
    return false;
}
