/* The archive that students get. It is made from the template and package.rules alone, so that nothing else of
 * the assignment can end up in it. */
#include "authoring/ship.h"

#include "authoring/stage.h"
#include "common/error.h"
#include "common/files.h"
#include "intake/content.h"

/* If the reference marks its SOLUTION regions, even an edited copy of it can be recognised. */
static bool refuse_marked_solutions(const char *folder, GError **error)
{
    g_autoptr(GPtrArray) files = folder_files(folder);
    for (guint i = 0; i < files->len; i++) {
        g_autofree char *path = g_build_filename(folder, files->pdata[i], NULL);
        g_autofree char *text = NULL;
        if (g_file_get_contents(path, &text, NULL, NULL) && strstr(text, "// END SOLUTION") != NULL)
            return fail_usage(error, "the template's %s holds a SOLUTION region; students must get the skeleton",
                              (char *)files->pdata[i]);
    }
    return true;
}

static bool is_copy_of_reference(const Assignment *assignment, const char *name)
{
    g_autofree char *given_path = g_build_filename(assignment->template_folder, name, NULL);
    g_autofree char *solved_path = g_build_filename(assignment->reference_folder, name, NULL);
    g_autoptr(GBytes) given = file_read(given_path, NULL);
    g_autoptr(GBytes) solved = file_read(solved_path, NULL);
    return given != NULL && solved != NULL && g_bytes_equal(given, solved);
}

/* One file, such as a header, may well be the same in both. All the code of an exercise may not. */
static bool refuse_copies(const Assignment *assignment, GError **error)
{
    for (uint32_t i = 0; assignment->reference_folder != NULL && i < assignment->exercises_count; i++) {
        const Exercise *exercise = &assignment->exercises[i];
        bool is_solved = exercise->build_count > 0 && exercise->sources.count > 0;
        for (uint32_t j = 0; is_solved && j < exercise->sources.count; j++)
            is_solved = is_copy_of_reference(assignment, exercise->sources.items[j]);
        if (is_solved)
            return fail_usage(error, "the template's %s is the reference solution; students must get the skeleton",
                              exercise->sources.items[0]);
    }
    return true;
}

static void add_rules(Stage *stage, const Assignment *assignment)
{
    g_autofree char *path = g_build_filename(assignment->folder, "package.rules", NULL);
    g_autoptr(GBytes) rules = file_read(path, stage_error(stage));
    g_autofree char *text = rules != NULL ? content_to_text(rules) : NULL;
    stage_write(stage, ".handout/package.rules", text);
}

static void add_targets(Stage *stage, const Assignment *assignment)
{
    const char *makefile = g_file_test(stage_path(stage, "makefile"), G_FILE_TEST_EXISTS) ? "makefile" : "Makefile";
    if (!g_file_test(stage_path(stage, makefile), G_FILE_TEST_EXISTS))
        stage_copy_own(stage, "packaging/handout/parts.mk", makefile);
    stage_copy_own(stage, "packaging/handout/targets.mk", ".handout/targets.mk");
    stage_fill(stage, ".handout/targets.mk", "@ID@", assignment->id);
    stage_append(stage, makefile, ".handout/targets.mk");
    stage_remove(stage, ".handout/targets.mk");
    stage_copy_own(stage, "packaging/handout/submit.sh", ".handout/submit.sh");
}

bool ship_handout(const Assignment *assignment, const char *archive, GError **error)
{
    g_autoptr(Stage) stage = stage_new();
    stage_enter(stage, assignment->id);
    stage_copy(stage, assignment->template_folder, "");
    if (!refuse_marked_solutions(stage_path(stage, ""), error) || !refuse_copies(assignment, error))
        return false;
    /* check_zip.sh compiles against these untouched copies, as the grader will. */
    stage_copy(stage, assignment->template_folder, ".handout/student_template");
    stage_copy_own(stage, "check_zip.sh", "check_zip.sh");
    stage_copy_own(stage, "grader/assets/compilers.sh", ".handout/compilers.sh");
    stage_copy_own(stage, "packaging/handout/CHECKING.md", "CHECKING.md");
    stage_fill(stage, "CHECKING.md", "@ID@", assignment->id);
    add_rules(stage, assignment);
    add_targets(stage, assignment);
    return stage_pack(stage, archive, error);
}
