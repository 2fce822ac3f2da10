#include "output/services.h"

#include "common/error.h"
#include "lms/gradescope.h"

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
    return submission;
}

char *service_render(const Service *service, const Result *result)
{
    g_autoptr(Result) copy = record_copy(result);
    /* A replay command names paths in the service's container. */
    FOR_EACH_SCORED (check, copy)
        g_clear_pointer(&check->replay, g_free);
    return service->render(copy);
}
