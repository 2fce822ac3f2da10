/* stage ASSIGNMENT [EXERCISE COMMAND...]: builds the reference in a sandbox, and runs the command
 * as the exercise's suite. Without an exercise, lists them. */
#include "common/files.h"
#include "pipeline/assignments.h"
#include "pipeline/grading.h"

#include <stdio.h>

static void add_sources(GHashTable *files, json_t *plan, const Assignment *assignment, Strings paths)
{
    for (uint32_t i = 0; i < paths.count; i++) {
        g_autofree char *path = g_build_filename(assignment->reference_folder, paths.items[i], NULL);
        GBytes *contents = file_read(path, NULL);
        if (contents != NULL)
            g_hash_table_insert(files, paths.items[i], contents);
        json_append_to(plan, "sources", json_text(path_base(paths.items[i])));
    }
}

static bool build_reference(Grading *grading, const Exercise *exercise, json_t *plan, GError **error)
{
    const Assignment *assignment = grading_assignment(grading);
    g_autoptr(GHashTable) files = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_bytes_unref);
    add_sources(files, plan, assignment, exercise->sources);
    add_sources(files, plan, assignment, exercise->optional_sources);
    ExerciseRun run;
    g_autoptr(GPtrArray) outcomes = g_ptr_array_new();
    if (!grading_start(grading, 0, exercise, files, (RunOptions){0}, &run, error) ||
        !workspace_load(run.workspace, assignment, exercise, files, error) ||
        !workspace_build(run.workspace, (Strings){0}, outcomes, error))
        return false;

    Sandbox *sandbox = workspace_sandbox(run.workspace);
    for (const Check *check = exercise->checks; check < exercise->checks + exercise->checks_count; check++) {
        const char *name = check->module != NULL ? check->module : exercise->module;
        g_autofree char *module = g_build_filename(sandbox_workspace(sandbox), name, NULL);
        json_append_to(plan, "checks", json_pack("{ssss}", "id", check->id, "module", module));
    }
    json_set_text(plan, "workspace", sandbox_workspace(sandbox));
    json_set_text(plan, "run", sandbox_address(sandbox, ROLE_RUN, error));
    if (*error == NULL)
        json_set_text(plan, "memcheck", sandbox_address(sandbox, ROLE_MEMCHECK, error));
    return *error == NULL;
}

static bool run_as_suite(const Assignment *assignment, const char *name, char **command, GError **error)
{
    const Exercise *exercise = assignment_named_exercise(assignment, name, error);
    GradingSetup setup = {.limits = &default_limits, .jobs = 1};
    g_autoptr(Grading) grading = exercise != NULL ? grading_open(assignment, &setup, error) : NULL;
    if (grading == NULL)
        return false;
    g_autoptr(json_t) plan =
        json_pack("{ss ss ss ss}", "task", "run", "exercise", name, "seed", "1", "replies", "/dev/null");
    g_autofree char *path = g_build_filename(grading_scratch(grading), "plan", NULL);
    g_auto(GStrv) environment = g_environ_setenv(g_get_environ(), "HEAPGRADE_PLAN", path, TRUE);
    int status = 0;
    return build_reference(grading, exercise, plan, error) && json_write_file(path, plan, error) &&
           g_spawn_sync(NULL, command, environment, G_SPAWN_DEFAULT, NULL, NULL, NULL, NULL, &status, error) &&
           g_spawn_check_wait_status(status, error);
}

int main(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(Assignment) assignment = assignment_open(argc > 1 ? argv[1] : "", &error);
    if (assignment != NULL && argc > 3)
        run_as_suite(assignment, argv[2], argv + 3, &error);
    for (uint32_t i = 0; assignment != NULL && argc == 2 && i < assignment->exercises_count; i++)
        puts(assignment->exercises[i].name);
    if (error != NULL)
        fprintf(stderr, "%s\n", error->message);
    return error != NULL;
}
