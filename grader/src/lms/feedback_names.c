#include "lms/feedback_names.h"

#include "common/files.h"
#include "common/pattern.h"
#include "common/text.h"

enum {
    LONGEST_NAME = 50 /* characters */
};

/* One that any file system takes. Moodle passes over names that start with a dot or a tilde. */
static char *safe_name(const char *text, const char *unwanted)
{
    g_autofree char *shown = text_printable(text);
    char *name = g_utf8_substring(shown, 0, MIN(g_utf8_strlen(shown, -1), LONGEST_NAME));
    g_strdelimit(g_strdelimit(name, "/\\:*?\"<>|\n\t", '-'), unwanted, ' ');
    if (*name == '.' || *name == '~')
        *name = '-';
    return name;
}

static FeedbackForm form_for(const char *name)
{
    if (pattern_occurs("(?i)\\.(zip|7z|tgz|tar((-\\d+)?\\.(gz|bz2|xz))?)\\z", name))
        return FEEDBACK_ARCHIVE;
    if (pattern_occurs("(?i)\\.html?\\z", name))
        return FEEDBACK_PAGE;
    bool is_text = path_is_code(name) || pattern_occurs("(?i)\\.(txt|md|mk|sh|s|log)\\z|\\A[^.]*\\z", name);
    return is_text ? FEEDBACK_TEXT : FEEDBACK_NONE;
}

/* Results of the first release kept only the file id of the latest upload, which they list last. */
static char *latest_entry(const Origin *origin)
{
    const char *file = origin->files->pdata[origin->files->len - 1];
    return g_strdup_printf("%s_%s_%" G_GINT64_FORMAT "_%s", origin->name != NULL ? origin->name : "anon",
                           origin_first_user(origin), origin->order, file);
}

char *canvas_feedback_name(const Origin *origin, FeedbackForm *form)
{
    *form = FEEDBACK_NONE;
    /* Canvas attaches nothing to a text entry or a link. */
    if (origin->files->len == 0 || origin->users->len == 0)
        return NULL;
    g_autoptr(GPtrArray) latest = texts_new();
    g_ptr_array_add(latest, latest_entry(origin));
    const GPtrArray *entries = origin->entries->len > 0 ? origin->entries : latest;
    const char *best = NULL;
    FOR_EACH (const char, entry, entries) {
        if (form_for(entry) > *form) {
            *form = form_for(entry);
            best = entry;
        }
    }
    /* Only the ids in the name matter to Canvas, whose older releases number a second a.tar.gz as a.tar-1.gz. */
    return best != NULL ? g_strdelimit(pattern_replace("(?i)(\\.tar)-\\d+(?=\\.\\w+\\z)", best, "\\1"), "/\\", '_')
                        : NULL;
}

char *moodle_feedback_folder(const char *name, const char *id)
{
    g_autofree char *shown = safe_name(name, "_");
    g_autofree char *number = safe_name(id, "_");
    return g_strdup_printf("%s_%s_assignsubmission_file", shown, number);
}

char *plain_feedback_folder(const char *name)
{
    g_autofree char *safe = safe_name(name, "");
    /* A submission's own name may be one that Moodle would attach, perhaps to somebody else. */
    return pattern_replace("_assign(submission|feedback)", safe, "");
}
