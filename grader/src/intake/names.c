#include "intake/names.h"

#include "common/code_page.h"
#include "common/text.h"
#include "intake/content.h"

enum {
    SHOWN_LENGTH = 100
};

char *name_folder(const char *path)
{
    return g_strndup(path, (gsize)(path_base(path) - path));
}

guint name_depth(const char *path)
{
    guint depth = 0;
    for (; *path != '\0'; path++)
        depth += *path == '/';
    return depth;
}

bool path_is_too_deep(const char *path)
{
    return strlen(path) > MOST_PATH_BYTES || name_depth(path) > MOST_FOLDER_DEPTH;
}

char *name_to_utf8(const char *raw)
{
    return g_utf8_validate(raw, -1, NULL) ? g_strdup(raw)
                                          : code_page_read_name(raw, content_code_page(raw, strlen(raw)));
}

char *name_clean(const char *raw, bool *leaves)
{
    g_autofree char *text = name_to_utf8(raw);
    g_strdelimit(text, "\\", '/');
    bool has_drive = g_ascii_isalpha(text[0]) && text[1] == ':' && text[2] == '/';
    *leaves = text[0] == '/' || has_drive;

    GString *clean = g_string_new(NULL);
    char *rest = NULL;
    for (char *part = strtok_r(has_drive ? text + 2 : text, "/", &rest); part != NULL;
         part = strtok_r(NULL, "/", &rest)) {
        if (g_str_equal(part, ".."))
            *leaves = true;
        else if (!g_str_equal(part, "."))
            g_string_append(clean->len > 0 ? g_string_append_c(clean, '/') : clean, part);
    }
    return g_string_free(clean, FALSE);
}

char *name_shown(const char *path)
{
    g_autofree char *printable = text_printable(path);
    return text_excerpt(g_strdelimit(printable, "\n\t", ' '), 1, SHOWN_LENGTH);
}

/* `words` has a space before and after each word. */
static bool is_among(const char *word, gsize length, const char *words)
{
    if (length == 0 || length > 16)
        return false;
    g_autofree char *lower = g_ascii_strdown(word, (gssize)length);
    g_autofree char *spaced = g_strconcat(" ", lower, " ", NULL);
    return strchr(lower, ' ') == NULL && strstr(words, spaced) != NULL;
}

static bool has_extension(const char *path, const char *extensions)
{
    const char *dot = strrchr(path_base(path), '.');
    return dot != NULL && is_among(dot + 1, strlen(dot + 1), extensions);
}

bool name_is_litter(const char *path)
{
    for (const char *part = path; *part != '\0';) {
        gsize length = strcspn(part, "/");
        if (*part == '.' || is_among(part, length, " __macosx thumbs.db desktop.ini __pycache__ cmakefiles "))
            return true;
        part += length + (part[length] == '/');
    }
    const char *base = path_base(path);
    return g_str_has_suffix(base, "~") || (*base == '#' && g_str_has_suffix(base, "#")) ||
           has_extension(base, " o obj gch swp bak orig rej ");
}

bool name_is_pdf(const char *path)
{
    return has_extension(path, " pdf ");
}

bool name_is_archive(const char *path)
{
    return has_extension(path, " zip tar tgz gz bz2 tbz2 xz txz zst z 7z rar ");
}

bool name_is_office_file(const char *path)
{
    return has_extension(path, " docx xlsx pptx odt ods odp pages numbers jar ");
}

bool name_is_paperwork(const char *path)
{
    const char *base = path_base(path);
    return has_extension(base, " csv tsv xls xlsx ods json yaml yml xml md txt html log sh py ") ||
           is_among(base, strlen(base), " readme makefile license ");
}

bool name_is_sideline(const char *name)
{
    static const char words[] =
        " test tests tester testing driver sample samples samplerun old backup backups bak orig "
        "original previous starter template ";
    for (const char *at = name; *at != '\0';) {
        gsize length = 0;
        while (g_ascii_isalpha(at[length]))
            length++;
        if (is_among(at, length, words))
            return true;
        at += MAX(length, 1);
    }
    return false;
}

char *name_squash(const char *name)
{
    GString *squashed = g_string_new(NULL);
    for (; *name != '\0'; name++) {
        if (g_ascii_isalnum(*name) || (guchar)*name >= 0x80)
            g_string_append_c(squashed, g_ascii_tolower(*name));
    }
    return g_string_free(squashed, FALSE);
}

static void cut_extension(char *name)
{
    char *dot = strrchr(name, '.');
    if (dot != NULL)
        *dot = '\0';
}

/* Cuts what a browser, a file manager or a course site adds to the name of a second copy. */
static bool cut_copy_mark(char *stem)
{
    static GRegex *mark;
    if (g_once_init_enter(&mark))
        g_once_init_leave(
            &mark, g_regex_new("(?: ?\\(\\d+\\)|[- ]\\d{1,3}|-[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}|[- _]+copy)$",
                               G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL));
    g_autoptr(GMatchInfo) found = NULL;
    int start = 0;
    if (!g_regex_match(mark, stem, 0, &found) || !g_match_info_fetch_pos(found, 0, &start, NULL))
        return false;
    stem[start] = '\0';
    return true;
}

static bool same_kind(const char *name, const char *wanted)
{
    if (path_is_code(wanted))
        return path_is_header(wanted) ? path_is_header(name) : path_is_unit(name);
    const char *extension = strrchr(name, '.');
    const char *wanted_extension = strrchr(wanted, '.');
    if (wanted_extension == NULL || has_extension(wanted, " txt "))
        return extension == NULL || has_extension(name, " txt ");
    return extension != NULL && g_ascii_strcasecmp(extension, wanted_extension) == 0;
}

static bool holds_stem(const char *stem, const char *wanted_stem)
{
    g_autofree char *lower = g_ascii_strdown(stem, -1);
    g_autofree char *wanted = g_ascii_strdown(wanted_stem, -1);
    const char *at = strstr(lower, wanted);
    gsize length = strlen(wanted);
    /* ex21.c does not hold ex2. */
    return at != NULL && length > 0 && !(g_ascii_isdigit(wanted[length - 1]) && g_ascii_isdigit(at[length]));
}

Likeness name_likeness(const char *path, const char *wanted)
{
    g_autofree char *stem = g_strstrip(g_strdup(path_base(path)));
    g_autofree char *wanted_stem = g_strdup(path_base(wanted));
    /* Editors that hide extensions save smm.c.txt or smm.c.c. */
    g_autofree char *inner = g_strdup(stem);
    cut_extension(inner);
    if (strchr(inner, '.') != NULL && same_kind(inner, wanted_stem) &&
        (has_extension(stem, " txt ") || same_kind(stem, wanted_stem)))
        cut_extension(stem);
    if (!same_kind(stem, wanted_stem))
        return LIKENESS_NONE;
    cut_extension(stem);
    cut_extension(wanted_stem);

    bool holds = holds_stem(stem, wanted_stem);
    g_autofree char *goal = name_squash(wanted_stem);
    int marks = 0;
    do {
        g_autofree char *squashed = name_squash(stem);
        if (g_str_equal(squashed, goal))
            return LIKENESS_NEAR;
    } while (marks++ < 3 && cut_copy_mark(stem));
    return holds ? LIKENESS_HOLDS : LIKENESS_KIND;
}
