#include "lms/saved_file.h"

#include "common/error.h"
#include "common/files.h"

typedef struct {
    const char *bytes;
    size_t size;
    const char *meaning;
} Signature;

static const Signature byte_order_marks[] = {
    {"\xFF\xFE\0\0", 4, "UTF-32LE"},
    {"\0\0\xFE\xFF", 4, "UTF-32BE"},
    {"\xFF\xFE", 2, "UTF-16LE"},
    {"\xFE\xFF", 2, "UTF-16BE"},
};

static const Signature documents[] = {
    {"PK\3\4", 4, "a workbook or an archive"},
    {"\xD0\xCF\x11\xE0", 4, "an Excel workbook"},
    {"{\\rtf", 5, "a rich-text document"},
    {"%PDF", 4, "a PDF"},
};

static const char *meaning_of(const Signature *signatures, size_t count, const char *data, size_t size)
{
    for (size_t i = 0; i < count; i++) {
        if (size >= signatures[i].size && memcmp(data, signatures[i].bytes, signatures[i].size) == 0)
            return signatures[i].meaning;
    }
    return NULL;
}

/* NULL if it is not Unicode. */
static const char *unicode_encoding(const char *data, size_t size)
{
    const char *marked = meaning_of(byte_order_marks, G_N_ELEMENTS(byte_order_marks), data, size);
    if (marked != NULL)
        return marked;
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < size; i++)
        zeros[i % 2] += data[i] == '\0';
    if (zeros[0] + zeros[1] > size / 8)
        return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
    return g_utf8_validate_len(data, size, NULL) ? "UTF-8" : NULL;
}

/* The line of a NUL, or of a stray byte in what is otherwise UTF-8; 0 if there is neither. */
static guint damaged_line(const char *data, size_t size)
{
    guint line = 1;
    guint stray_line = 0;
    int sound = 0;
    for (const char *at = data; at < data + size;) {
        if (*at == '\0')
            return line;
        bool is_valid = g_unichar_validate(g_utf8_get_char_validated(at, data + size - at));
        sound += !is_valid ? -1 : (*at & 0x80) != 0;
        stray_line = stray_line == 0 && !is_valid ? line : stray_line;
        line += *at == '\n';
        at = is_valid ? g_utf8_next_char(at) : at + 1;
    }
    return sound >= 0 ? stray_line : 0;
}

SavedFile *saved_file_new(const char *path, const char *text)
{
    GString *plain = g_string_new(text);
    g_string_replace(plain, "\uFEFF", "", 0);
    SavedFile *file = g_new0(SavedFile, 1);
    file->path = g_strdup(path);
    file->text = g_string_free(plain, FALSE);
    return file;
}

SavedFile *saved_file_read(const char *path, const char *code_page, GError **error)
{
    g_autoptr(GBytes) bytes = file_read(path, error);
    if (bytes == NULL)
        return NULL;
    gsize size = 0;
    const char *data = g_bytes_get_data(bytes, &size);
    const char *document = meaning_of(documents, G_N_ELEMENTS(documents), data, size);
    if (document != NULL) {
        fail_usage(error, "%s is %s; save it as CSV or plain text", path, document);
        return NULL;
    }
    const char *unicode = unicode_encoding(data, size);
    guint damaged = unicode == NULL && code_page == NULL ? damaged_line(data, size) : 0;
    if (damaged != 0) {
        fail_usage(error, "%s:%u: a byte here is not UTF-8 text; mend it, or name the code page with --encoding", path,
                   damaged);
        return NULL;
    }
    /* DOS programs end a file with Ctrl-Z. */
    if (size > 0 && data[size - 1] == '\x1A' && (unicode == NULL || g_str_equal(unicode, "UTF-8")))
        size--;
    const char *encoding = unicode != NULL ? unicode : code_page != NULL ? code_page : "WINDOWS-1252";
    gsize length = 0;
    g_autofree char *text = g_convert(data, (gssize)size, "UTF-8", encoding, NULL, &length, NULL);
    if (text == NULL || strlen(text) != length) {
        fail_usage(error, "%s is not text in %s; save it as UTF-8, or name its code page with --encoding", path,
                   encoding);
        return NULL;
    }
    SavedFile *file = saved_file_new(path, text);
    file->was_utf16 = g_str_has_prefix(encoding, "UTF-16");
    file->encoding_is_guessed = unicode == NULL && code_page == NULL;
    return file;
}

void saved_file_free(SavedFile *file)
{
    if (file == NULL)
        return;
    g_free(file->path);
    g_free(file->text);
    g_free(file);
}

static bool is_blank(const char *at)
{
    gunichar character = g_utf8_get_char(at);
    return g_unichar_isspace(character) || g_unichar_type(character) == G_UNICODE_FORMAT;
}

char *typed_trim(const char *text)
{
    const char *end = text + strlen(text);
    while (text < end && is_blank(text))
        text = g_utf8_next_char(text);
    while (end > text && is_blank(g_utf8_prev_char(end)))
        end = g_utf8_prev_char(end);
    return g_strndup(text, (gsize)(end - text));
}

char *typed_squash(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autofree char *folded = g_utf8_casefold(valid, -1);
    g_autofree char *decomposed = g_utf8_normalize(folded, -1, G_NORMALIZE_ALL);
    GString *squashed = g_string_new(NULL);
    for (const char *at = decomposed; *at != '\0'; at = g_utf8_next_char(at)) {
        if (g_unichar_isalnum(g_utf8_get_char(at)))
            g_string_append_unichar(squashed, g_utf8_get_char(at));
    }
    return g_string_free(squashed, FALSE);
}

bool typed_number(const char *text, double *number)
{
    g_autofree char *narrow = g_utf8_normalize(text, -1, G_NORMALIZE_ALL);
    g_autoptr(GString) plain = g_string_new(narrow);
    g_string_replace(plain, "\u2212", "-", 1);
    g_string_replace(plain, "\u2013", "-", 1);
    g_string_replace(plain, ",", ".", 1);
    if (!g_regex_match_simple("^[-+]?(\\d{1,9}(\\.\\d*)?|\\.\\d+)([eE][-+]?0?\\d)?$", plain->str, G_REGEX_RAW, 0))
        return false;
    *number = g_ascii_strtod(plain->str, NULL);
    return true;
}
