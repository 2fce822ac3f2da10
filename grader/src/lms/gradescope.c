#include "lms/gradescope.h"

#include "assignment/saved_file.h"
#include "common/error.h"

/* docs/settings.md states the limit. jansson bounds the nesting itself. */
enum {
    MOST_VALUES = 200000
};

/* No fewer than the text has: each but the first follows a comma or a bracket. */
static size_t count_values(const char *text)
{
    size_t count = 0;
    bool is_in_string = false;
    for (const char *at = text; *at != '\0'; at++) {
        if (*at == '\\' && at[1] != '\0')
            at++;
        else if (*at == '"')
            is_in_string = !is_in_string;
        else
            count += !is_in_string && (*at == ',' || *at == '[' || *at == '{');
    }
    return count;
}

static json_t *read_metadata(const char *path, GError **error)
{
    g_autoptr(SavedFile) file = saved_file_read(path, NULL, error);
    if (file == NULL)
        return NULL;
    if (count_values(file->text) > MOST_VALUES) {
        fail_machine(error, "%s passes the limit of %d values", path, MOST_VALUES);
        return NULL;
    }
    /* The metadata quotes earlier results, which may hold anything. */
    json_error_t problem;
    json_t *metadata = json_loads(file->text, JSON_ALLOW_NUL | JSON_DECODE_INT_AS_REAL, &problem);
    if (metadata == NULL)
        fail_machine(error, "%s:%d: %s", path, problem.line, problem.text);
    return metadata;
}

/* A regrade runs later, so the clock says nothing about lateness. */
static char *time_of_upload(const json_t *metadata, const char *path, GError **error)
{
    const char *created = json_get_text(metadata, "created_at");
    g_autoptr(GDateTime) time = created != NULL ? g_date_time_new_from_iso8601(created, NULL) : NULL;
    if (time == NULL)
        fail_machine(error, "%s has no created_at with a date, a time and an offset", path);
    return time != NULL ? g_date_time_format(time, "%FT%T%:z") : NULL;
}

Origin *gradescope_origin(const char *path)
{
    g_autofree char *beside = g_build_filename(path, "..", "submission_metadata.json", NULL);
    /* The system follows a link before "..", but cannot go up from a file. */
    g_autofree char *file =
        g_file_test(beside, G_FILE_TEST_EXISTS) ? g_strdup(beside) : g_canonicalize_filename(beside, NULL);
    g_autoptr(GError) problem = NULL;
    g_autoptr(json_t) metadata = read_metadata(file, &problem);
    Origin *origin = origin_new("gradescope");
    origin->submitted = metadata != NULL ? time_of_upload(metadata, file, &problem) : NULL;
    if (problem != NULL)
        origin->time_doubt = g_utf8_make_valid(problem->message, -1);
    size_t index = 0;
    json_t *user = NULL;
    json_array_foreach (json_object_get(metadata, "users"), index, user) {
        if (json_get_text(user, "email") != NULL)
            texts_add(origin->users, "%s", json_get_text(user, "email"));
    }
    return origin;
}
