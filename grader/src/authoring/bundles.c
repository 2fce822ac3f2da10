/* The bundles that Gradescope and Autolab take. Each holds heapgrade's source, since a service's libraries are not
 * ours, and one assignment with its reference and seed. */
#include "authoring/ship.h"

#include "assignment/package_rules.h"
#include "authoring/stage.h"
#include "common/error.h"
#include "common/files.h"
#include "common/pattern.h"
#include "intake/names.h"
#include "output/services.h"
#include "roster/settings.h"

#include <inttypes.h>

enum {
    AUTOLAB_TIMEOUT_SECONDS = 300,
    AUTOLAB_HANDIN_MB = 16
};

static void add_engine(Stage *stage, const char *folder)
{
    g_autofree char *path = home_path("packaging/engine.list");
    g_autofree char *list = NULL;
    if (!g_file_get_contents(path, &list, NULL, stage_error(stage)))
        return;
    g_auto(GStrv) lines = g_strsplit(list, "\n", -1);
    for (char **line = lines; *line != NULL; line++) {
        g_autofree char *name = g_build_filename(folder, *line, NULL);
        if (**line != '#' && **line != '\0')
            stage_copy_own(stage, *line, name);
    }
}

/* A job compares no code, and the folder that `starter` names is not on the service's machine. */
static void add_settings(Stage *stage, const char *path)
{
    g_autoptr(SavedFile) file = saved_file_read(path, NULL, stage_error(stage));
    if (file == NULL)
        return;
    g_autofree char *text = pattern_replace("(?i)^([ \\t]*starter[ \\t]*:)", file->text, "# \\1");
    stage_write(stage, "settings.yaml", text);
}

static void add_assignment(Stage *stage, const Assignment *assignment, const BundleOptions *options)
{
    stage_copy(stage, assignment->folder, "assignment");
    stage_remove(stage, "assignment/faults");
    stage_remove(stage, "assignment/alternatives");
    stage_copy(stage, assignment->template_folder, "assignment/student_template");
    stage_copy(stage, assignment->reference_folder, "assignment/reference");
    if (options->settings != NULL)
        add_settings(stage, options->settings);
    g_autofree char *flags =
        g_strdup_printf("--seed=%" PRIu64 "\n%s%s", options->seed, options->no_sandbox ? "--no-sandbox\n" : "",
                        options->settings != NULL ? "--settings=settings.yaml\n" : "");
    stage_write(stage, "options", flags);
}

bool ship_gradescope(const Assignment *assignment, const BundleOptions *options, const char *archive, GError **error)
{
    g_autoptr(Stage) stage = stage_new();
    stage_copy_own(stage, "packaging/gradescope", "");
    add_engine(stage, "heapgrade");
    add_assignment(stage, assignment, options);
    return stage_pack(stage, archive, error);
}

/* Autolab takes one file from each student. */
static const char *handin_name(const PackageRules *rules)
{
    const WantedFile *sole = package_rules_sole_source(rules);
    return sole != NULL && rules->files->len == 1 ? path_base(sole->path) : "handin.zip";
}

/* A JSON string is a YAML string too. */
static char *quoted(const char *text)
{
    g_autoptr(json_t) string = json_text(text);
    return json_dumps(string, JSON_ENCODE_ANY);
}

static char *describe_lab(const Assignment *assignment, const char *handin)
{
    g_autofree char *title = quoted(assignment->title);
    GString *lab = g_string_new(NULL);
    g_string_append_printf(
        lab,
        "---\ngeneral:\n  name: \"%s\"\n  display_name: %s\n  handin_filename: %s\n  handin_directory: handin\n"
        "  max_size: %d\n  max_submissions: -1\n  category_name: Labs\nproblems:\n",
        assignment->id, title, handin, AUTOLAB_HANDIN_MB);
    g_autoptr(json_t) problems = autolab_problems(assignment);
    size_t index = 0;
    json_t *problem = NULL;
    json_array_foreach (problems, index, problem) {
        g_autofree char *description = quoted(json_get_text(problem, "description"));
        char points[G_ASCII_DTOSTR_BUF_SIZE];
        g_string_append_printf(lab, "- name: \"%s\"\n  description: %s\n  max_score: %s\n  optional: false\n",
                               json_get_text(problem, "name"), description,
                               g_ascii_formatd(points, sizeof points, "%g", json_get_number(problem, "max_score")));
    }
    g_string_append_printf(
        lab, "autograder:\n  autograde_timeout: %d\n  autograde_image: heapgrade_image\n  release_score: true\n",
        AUTOLAB_TIMEOUT_SECONDS);
    return g_string_free(lab, FALSE);
}

bool ship_autolab(const Assignment *assignment, const BundleOptions *options, const char *archive, GError **error)
{
    if (!rule_matches("^[A-Za-z][A-Za-z0-9_-]*$", assignment->id))
        return fail_usage(error, "Autolab refuses the id '%s': use a letter, then letters, digits, _ and -",
                          assignment->id);
    g_autoptr(Stage) job = stage_new();
    stage_enter(job, "autograde");
    stage_copy_own(job, "packaging/autolab/run.sh", "run.sh");
    add_assignment(job, assignment, options);

    const char *handin = handin_name(assignment->package_rules);
    g_autofree char *lab_file = g_strconcat(assignment->id, ".yml", NULL);
    g_autofree char *lab = describe_lab(assignment, handin);
    g_autoptr(Stage) stage = stage_new();
    stage_enter(stage, assignment->id);
    stage_write(stage, lab_file, lab);
    stage_copy_own(stage, "packaging/autolab/autograde-Makefile", "autograde-Makefile");
    stage_fill(stage, "autograde-Makefile", "@HANDIN@", handin);
    stage_copy_own(stage, "packaging/autolab/Dockerfile", "image/Dockerfile");
    add_engine(stage, "image/heapgrade");
    if (stage_error(stage) != NULL)
        stage_pack(job, stage_path(stage, "autograde.tar"), stage_error(stage));
    return stage_pack(stage, archive, error);
}

/* Settings are read now, so that a mistake in them stops the export and not every student's job. */
bool bundle_options_settle(BundleOptions *options, const Assignment *assignment, GError **error)
{
    if (assignment->reference_folder == NULL)
        return fail_usage(error, "a bundle needs the reference solution, which a students' edition does not have");
    g_autoptr(SavedFile) file = options->settings != NULL ? saved_file_read(options->settings, NULL, error) : NULL;
    g_autoptr(Settings) settings =
        options->settings == NULL || file != NULL ? settings_parse(assignment, file, error) : NULL;
    if (settings == NULL)
        return false;
    options->seed = settings->has_seed ? settings->seed : (uint64_t)g_random_int() << 32 | g_random_int();
    return true;
}
