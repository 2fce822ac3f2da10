/* The archive that students get. It is made from the template and package.rules alone, so that nothing else of
 * the assignment can end up in it. */
#include "authoring/ship.h"

#include "authoring/stage.h"
#include "common/error.h"
#include "common/files.h"
#include "common/list.h"
#include "common/pattern.h"
#include "common/text.h"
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

/* A file's statements, without comments or spaces, so that a copy is known though it was tidied or added to. */
static GStrv statements_of(const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autoptr(GBytes) contents = file_read(path, NULL);
    g_autofree char *text = contents != NULL ? text_from_bytes(contents) : g_strdup("");
    g_autofree char *code = pattern_replace("//.*|/\\*(?s:.*?)\\*/|^[ \\t]*#[ \\t]*include.*|\\s", text, "");
    return g_strsplit_set(code, ";{}", -1);
}

/* Does this file of the template hold every statement of that file of the reference? */
static bool holds_solution(const Assignment *assignment, const char *given_name, const char *solved_name)
{
    g_auto(GStrv) given = statements_of(assignment->template_folder, given_name);
    g_auto(GStrv) solved = statements_of(assignment->reference_folder, solved_name);
    for (char **statement = solved; *statement != NULL; statement++) {
        if (**statement != '\0' && !g_strv_contains((const char *const *)given, *statement))
            return false;
    }
    return solved[0] != NULL;
}

/* One file, such as a header, may well be the same in both. All the code of an exercise may not, and no file that the
 * student must write may lie there under another name. */
static const char *solution_among(const Assignment *assignment, const Exercise *exercise, const GPtrArray *files)
{
    bool is_solved = true;
    for (uint32_t i = 0; i < exercise->sources.count; i++) {
        const char *source = exercise->sources.items[i];
        if (holds_solution(assignment, source, source))
            continue;
        is_solved = false;
        FOR_EACH (const char, file, path_is_unit(source) ? files : NULL) {
            if (holds_solution(assignment, file, source))
                return file;
        }
    }
    return is_solved ? exercise->sources.items[0] : NULL;
}

static bool refuse_copies(const Assignment *assignment, const char *staged, GError **error)
{
    g_autoptr(GPtrArray) files = folder_files(staged);
    FOR_EACH_EXERCISE (exercise, assignment) {
        bool is_code = assignment->reference_folder != NULL && exercise->build_count > 0;
        const char *copy = is_code ? solution_among(assignment, exercise, files) : NULL;
        if (copy != NULL)
            return fail_usage(error, "the template's %s is the reference solution; students must get the skeleton",
                              copy);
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
    g_autoptr(GPtrArray) names = folder_names(assignment->template_folder);
    if (names->len == 0)
        return fail_usage(error, "there is nothing to hand out: put the files that students start from in %s",
                          assignment->template_folder);
    g_autoptr(Stage) stage = stage_new();
    stage_enter(stage, assignment->id);
    stage_copy(stage, assignment->template_folder, "");
    if (!refuse_marked_solutions(stage_path(stage, ""), error) ||
        !refuse_copies(assignment, stage_path(stage, ""), error))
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
