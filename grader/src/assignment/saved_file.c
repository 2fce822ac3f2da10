#include "assignment/saved_file.h"

#include "common/error.h"

#include <errno.h>
#include <stdio.h>

enum {
    MOST_MEGABYTES = 32
};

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

typedef struct {
    guint line;      /* of the first NUL, or byte that is not UTF-8 */
    bool is_damaged; /* it has a NUL, or is mostly UTF-8, so no code page explains it */
    bool is_nul;
} StrayByte;

static StrayByte find_stray_byte(const char *data, size_t size)
{
    guint line = 1;
    guint stray_line = 0;
    int sound = 0;
    for (const char *at = data; at < data + size;) {
        if (*at == '\0')
            return (StrayByte){line, true, true};
        bool is_valid = g_unichar_validate(g_utf8_get_char_validated(at, data + size - at));
        sound += !is_valid ? -1 : (*at & 0x80) != 0;
        stray_line = stray_line == 0 && !is_valid ? line : stray_line;
        line += *at == '\n';
        at = is_valid ? g_utf8_next_char(at) : at + 1;
    }
    return (StrayByte){stray_line, stray_line != 0 && sound >= 0, false};
}

/* Takes over `text`. Files that were joined have byte-order marks in the middle too. */
static SavedFile *file_of(const char *path, char *text)
{
    static const char mark[] = "\uFEFF";
    char *kept = text;
    for (const char *at = text; *at != '\0';) {
        if (*at == *mark && strncmp(at, mark, strlen(mark)) == 0)
            at += strlen(mark);
        else
            *kept++ = *at++;
    }
    *kept = '\0';
    SavedFile *file = g_new(SavedFile, 1);
    *file = (SavedFile){.path = g_strdup(path), .text = text};
    return file;
}

SavedFile *saved_file_new(const char *path, const char *text)
{
    return file_of(path, g_strdup(text));
}

static bool check_size(const char *path, size_t size, GError **error)
{
    return size <= (size_t)MOST_MEGABYTES << 20 ||
           fail_usage(error, "%s is larger than the limit of %d MB; is it the right file?", path, MOST_MEGABYTES);
}

/* A pipe or a device has no size to ask for, so this counts as it reads. */
static GString *read_bytes(const char *path, GError **error)
{
    g_autoptr(GString) bytes = g_string_new(NULL);
    FILE *stream = fopen(path, "rbe");
    int problem = stream == NULL ? errno : 0;
    bool is_huge = false;
    while (problem == 0 && !is_huge && !feof(stream)) {
        char block[BUFSIZ];
        size_t size = fread(block, 1, sizeof block, stream);
        problem = ferror(stream) ? errno : 0;
        g_string_append_len(bytes, block, (gssize)size);
        is_huge = problem == 0 && !check_size(path, bytes->len, error);
    }
    if (stream != NULL)
        fclose(stream);
    if (problem != 0)
        fail_usage(error, "cannot read %s: %s", path, g_strerror(problem));
    return problem == 0 && !is_huge ? g_steal_pointer(&bytes) : NULL;
}

static SavedFile *decode(const char *path, GString *bytes, const char *encoding, const char *advice, GError **error)
{
    /* DOS programs end a file with Ctrl-Z. */
    bool is_wide = g_str_has_prefix(encoding, "UTF-16") || g_str_has_prefix(encoding, "UTF-32");
    if (!is_wide && bytes->len > 0 && bytes->str[bytes->len - 1] == '\x1A')
        g_string_truncate(bytes, bytes->len - 1);
    gsize length = 0;
    g_autoptr(GError) problem = NULL;
    g_autofree char *text = g_convert(bytes->str, (gssize)bytes->len, "UTF-8", encoding, NULL, &length, &problem);
    if (g_error_matches(problem, G_CONVERT_ERROR, G_CONVERT_ERROR_NO_CONVERSION)) {
        fail_usage(error, "%s: there is no code page '%s'; name one such as windows-1255 or GBK", path, encoding);
        return NULL;
    }
    if (text == NULL || strlen(text) != length) {
        fail_usage(error, "%s is not text in %s; %s", path, encoding, advice);
        return NULL;
    }
    /* UTF-8 may take three bytes for one. */
    if (!check_size(path, length, error))
        return NULL;
    SavedFile *file = file_of(path, g_steal_pointer(&text));
    file->was_utf16 = g_str_has_prefix(encoding, "UTF-16");
    return file;
}

static SavedFile *read_text(const char *path, const char *code_page, bool must_be_unicode, GError **error)
{
    g_autoptr(GString) bytes = read_bytes(path, error);
    if (bytes == NULL)
        return NULL;
    const char *document = meaning_of(documents, G_N_ELEMENTS(documents), bytes->str, bytes->len);
    if (document != NULL) {
        fail_usage(error, "%s is %s; save it as CSV or plain text", path, document);
        return NULL;
    }
    const char *advice =
        must_be_unicode ? "save it as UTF-8" : "save it as UTF-8, or name its code page with --encoding";
    const char *unicode = unicode_encoding(bytes->str, bytes->len);
    if (unicode != NULL || code_page != NULL)
        return decode(path, bytes, unicode != NULL ? unicode : code_page, advice, error);
    StrayByte stray = find_stray_byte(bytes->str, bytes->len);
    if (stray.is_damaged || must_be_unicode) {
        fail_usage(error, "%s:%u: a byte here is %s; %s", path, stray.line, stray.is_nul ? "NUL" : "not UTF-8 text",
                   stray.is_nul ? "remove it" : advice);
        return NULL;
    }
    SavedFile *file = decode(path, bytes, "WINDOWS-1252", advice, error);
    if (file != NULL)
        file->encoding_is_guessed = true;
    return file;
}

SavedFile *saved_file_read(const char *path, const char *code_page, GError **error)
{
    return read_text(path, code_page, false, error);
}

SavedFile *saved_file_read_unicode(const char *path, GError **error)
{
    return read_text(path, NULL, true, error);
}

void saved_file_free(SavedFile *file)
{
    if (file == NULL)
        return;
    g_free(file->path);
    g_free(file->text);
    g_free(file);
}

size_t line_length(const char *text)
{
    size_t length = 0;
    while (text[length] != '\0' && text[length] != '\r' && text[length] != '\n')
        length++;
    return length + (text[length] == '\r' && text[length + 1] == '\n' ? 2 : text[length] != '\0');
}
