/* The archive that students get. It is made from the template and package.rules alone, so that nothing else of
 * the assignment can end up in it. */
#include "authoring/ship.h"

#include "authoring/stage.h"
#include "common/error.h"
#include "common/files.h"
#include "intake/content.h"

/* A reference that was copied or linked into the template by mistake still has its markers. */
static bool refuse_solutions(const char *folder, GError **error)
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
    if (!refuse_solutions(stage_path(stage, ""), error))
        return false;
    /* check_zip.sh compiles against these untouched copies, as the grader will. */
    stage_copy(stage, assignment->template_folder, ".handout/student_template");
    stage_copy_own(stage, "check_zip.sh", "check_zip.sh");
    add_rules(stage, assignment);
    add_targets(stage, assignment);
    return stage_pack(stage, archive, error);
}
