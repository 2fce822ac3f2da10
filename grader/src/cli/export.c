/* heapgrade export: writes the bundle that a hosted grader takes. */
#include "authoring/ship.h"
#include "cli/cli.h"
#include "common/error.h"

#include <stdio.h>

static const Usage usage = {
    .arguments = "gradescope|autolab ASSIGNMENT",
    .summary = "Writes the bundle that a hosted grader takes.",
    .examples = "  heapgrade export gradescope ASSIGNMENT\n"
                "  heapgrade export autolab ASSIGNMENT --seed 7 --out lab.tar\n",
    .least = 2,
    .most = 2,
};

typedef struct {
    const char *service;
    const char *extension;
    bool (*write)(const Assignment *assignment, const BundleOptions *chosen, const char *archive, GError **error);
    const char *next_step;
} Bundle;

static const Bundle bundles[] = {
    {"gradescope", "zip", ship_gradescope, "Upload it under Configure Autograder."},
    {"autolab", "tar", ship_autolab, "Build the image in its image folder, then import it as an assessment."},
};

static const Bundle *find_bundle(const char *service, GError **error)
{
    for (size_t i = 0; i < G_N_ELEMENTS(bundles); i++) {
        if (g_str_equal(bundles[i].service, service))
            return &bundles[i];
    }
    fail_usage(error, "unknown service '%s'; use gradescope or autolab", service);
    return NULL;
}

int command_export(char **argv, GError **error)
{
    g_autofree char *out = NULL;
    g_autofree char *seed = NULL;
    g_autofree char *settings = NULL;
    gboolean no_sandbox = FALSE;
    const GOptionEntry options[] = {
        CLI_OPTION("out", FILENAME, &out, "The file to write (default: ID-gradescope.zip or ID-autolab.tar)", "FILE"),
        CLI_OPTION("seed", STRING, &seed, "The seed of the hidden tests (default: the settings', or a random one)",
                   "N"),
        CLI_OPTION("settings", FILENAME, &settings, "Course settings to grade by", "FILE"),
        CLI_OPTION("no-sandbox", NONE, &no_sandbox, "Grade even where the service allows no sandbox at all", NULL),
        {0},
    };
    g_auto(GStrv) arguments = cli_parse(argv, &usage, options, error);
    const Bundle *bundle = arguments != NULL ? find_bundle(arguments[0], error) : NULL;
    g_autoptr(Assignment) assignment = bundle != NULL ? assignment_open(arguments[1], error) : NULL;
    if (assignment == NULL)
        return EXIT_TROUBLE;
    BundleOptions chosen = {.settings = settings, .no_sandbox = no_sandbox};
    if (!bundle_options_settle(&chosen, assignment, error) ||
        !cli_number("--seed", seed, 0, UINT64_MAX, &chosen.seed, error))
        return EXIT_TROUBLE;
    if (out == NULL)
        out = g_strdup_printf("%s-%s.%s", assignment->id, bundle->service, bundle->extension);
    if (!bundle->write(assignment, &chosen, out, error))
        return EXIT_TROUBLE;
    printf("Wrote %s, with the seed %" G_GUINT64_FORMAT
           ". %s\nIt holds the reference solution and the seed: keep it from students.\n",
           out, chosen.seed, bundle->next_step);
    return EXIT_DONE;
}
