#include "lms/gradescope.h"

Origin *gradescope_origin(const char *path)
{
    g_autofree char *file = g_build_filename(path, "..", "submission_metadata.json", NULL);
    g_autoptr(json_t) metadata = json_read_file(file, NULL);
    /* A regrade runs later, so the clock says nothing about lateness. */
    const char *created = json_get_text(metadata, "created_at");
    g_autoptr(GDateTime) time = created != NULL ? g_date_time_new_from_iso8601(created, NULL) : NULL;
    if (time == NULL)
        return NULL;
    Origin *origin = origin_new("gradescope");
    origin->submitted = g_date_time_format(time, "%FT%T%:z");
    size_t index = 0;
    json_t *user = NULL;
    json_array_foreach (json_object_get(metadata, "users"), index, user) {
        if (json_get_text(user, "email") != NULL)
            texts_add(origin->users, "%s", json_get_text(user, "email"));
    }
    return origin;
}
