#include "output/services.h"

#include "common/error.h"
#include "lms/gradescope.h"
#include "results/waiting.h"

static const Service services[] = {
    {"gradescope", gradescope_origin, gradescope_render},
    {"autolab", NULL, autolab_render},
};

const Service *service_find(const char *name, GError **error)
{
    for (size_t i = 0; i < G_N_ELEMENTS(services); i++) {
        if (g_str_equal(services[i].name, name))
            return &services[i];
    }
    fail_usage(error, "unknown service '%s'; use gradescope or autolab", name);
    return NULL;
}

Submission *service_submission(const Service *service, const char *path)
{
    g_autofree char *name = g_path_get_basename(path);
    Submission *submission = submission_new(name, path);
    submission->name_is_lost = true;
    submission->origin = service->origin != NULL ? service->origin(path) : NULL;
    if (submission->origin != NULL && submission->origin->time_doubt != NULL)
        g_printerr("note: the time of handing in is not known, so no lateness is charged: %s\n",
                   submission->origin->time_doubt);
    return submission;
}

char *service_waiting_text(const Result *result)
{
    g_autoptr(Summary) summary = summary_new(result);
    if (summary_awaits_person(summary))
        return g_strdup("This is not your grade: all marks are pending until the course staff look at your work.\n");
    if (result->pending_score > 0)
        return g_strdup_printf("The score is not final: %g of the %g points are pending until a person marks them.\n",
                               result->pending_score, result->max_score);
    return g_strdup("");
}

char *service_render(const Service *service, const Result *result)
{
    g_autoptr(Result) copy = record_copy(result);
    /* A replay command names paths in the service's container. */
    FOR_EACH_SCORED (check, copy)
        g_clear_pointer(&check->replay, g_free);
    return service->render(copy);
}
