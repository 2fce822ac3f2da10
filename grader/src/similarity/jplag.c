#include "similarity/jplag.h"

#include "common/error.h"
#include "common/files.h"

char *jplag_export(const Assignment *assignment, const char *starter, const GPtrArray *works, const char *folder,
                   GError **error)
{
    g_autoptr(GPtrArray) present = folder_names(folder);
    if (present->len > 0) {
        fail_usage(error, "%s is not empty; name a new folder", folder);
        return NULL;
    }
    g_autofree char *base = g_build_filename(folder, "base", NULL);
    g_autofree char *more_base = g_build_filename(base, "starter", NULL);
    if (!folder_copy(assignment->template_folder, base, error) ||
        (starter != NULL && !folder_copy(starter, more_base, error)))
        return NULL;
    guint earlier = 0;
    FOR_EACH (const Work, work, works) {
        /* Two years may have a student of the same name. */
        g_autofree char *target = work->is_earlier
                                      ? g_strdup_printf("%s/earlier/%u-%s", folder, ++earlier, path_base(work->folder))
                                      : g_build_filename(folder, "submissions", path_base(work->folder), NULL);
        g_autoptr(GPtrArray) files = folder_files(work->folder);
        if (files->len > 0 && !folder_copy(work->folder, target, error))
            return NULL;
    }
    g_autofree char *quoted = g_shell_quote(folder);
    g_autofree char *old = earlier > 0 ? g_strdup_printf(" -old %s/earlier", quoted) : g_strdup("");
    return g_strdup_printf("java -jar jplag.jar -l %s -M RUN -bc %s/base %s/submissions%s",
                           assignment_is_cpp(assignment) ? "cpp" : "c", quoted, quoted, old);
}
