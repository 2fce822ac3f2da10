#include "hosted/hosted.h"

#include "util/error.h"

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

char *service_render(const Service *service, const json_t *result)
{
    g_autoptr(json_t) copy = json_deep_copy(result);
    size_t index = 0;
    json_t *exercise = NULL;
    /* A replay command names paths in the service's container. */
    json_array_foreach (json_object_get(copy, "exercises"), index, exercise) {
        const json_t *checks = json_object_get(exercise, "checks");
        for (size_t i = 0; i < json_array_size(checks); i++)
            json_object_del(json_array_get(checks, i), "replay");
    }
    return service->render(copy);
}
