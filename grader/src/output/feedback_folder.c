#include "output/feedback_folder.h"

#include "common/files.h"
#include "output/pages.h"
#include "output/terminal.h"

#include <unistd.h>

bool feedback_write(const Result *result, const char *folder, GError **error)
{
    file_drafts_remove(folder);
    FOR_EACH_SCORED (check, result) {
        const Finding *finding = check->finding;
        g_autofree char *path = g_strdup_printf("%s/%s-%s.txt", folder, check_exercise->name, finding->id);
        if (finding->reproducer == NULL)
            unlink(path);
        else if (!file_write(path, finding->reproducer, -1, error))
            return false;
    }
    g_autofree char *report = terminal_report(result, &(TerminalStyle){.files_saved = true});
    g_autofree char *path = g_build_filename(folder, "report.txt", NULL);
    return file_write(path, report, -1, error);
}

bool feedback_write_page(const Result *result, const char *folder, GError **error)
{
    g_autofree char *page = student_page(result, error);
    g_autofree char *path = g_build_filename(folder, STUDENT_PAGE, NULL);
    return page != NULL && file_write(path, page, -1, error);
}
