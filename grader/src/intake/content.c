#include "intake/content.h"

typedef struct {
    gsize offset;
    const char *bytes;
    gsize size;
    const char *meaning;
} Signature;

#define SIGNATURE(offset, bytes, meaning)                                                                              \
    {                                                                                                                  \
        offset, bytes, sizeof(bytes) - 1, meaning                                                                      \
    }

static const char zip[] = "a zip archive";
static const char archive[] = "an archive";
static const char executable[] = "an executable";

static const Signature signatures[] = {
    SIGNATURE(0, "PK\3\4", zip),
    SIGNATURE(0, "PK\5\6", zip),
    SIGNATURE(0, "PK\7\10", zip),
    SIGNATURE(0, "\x1f\x8b", archive),
    SIGNATURE(0, "\x1f\x9d", archive),
    SIGNATURE(4, "1AY&SY", archive),
    SIGNATURE(0, "\3757zXZ", archive),
    SIGNATURE(0, "\x28\xb5\x2f\xfd", archive),
    SIGNATURE(0, "7z\xbc\xaf", archive),
    SIGNATURE(0, "Rar!\x1a", archive),
    SIGNATURE(257, "ustar\0", archive),
    SIGNATURE(257, "ustar  \0", archive),
    SIGNATURE(0, "\177ELF", executable),
    SIGNATURE(0, "MZ\x90", executable),
    SIGNATURE(0, "MZx\0", executable),
    SIGNATURE(0, "\xcf\xfa\xed\xfe", executable),
    SIGNATURE(0, "\xca\xfe\xba\xbe", executable),
    SIGNATURE(0, "%PDF-", "a PDF document"),
    SIGNATURE(0, "{\\rtf", "an RTF document"),
    SIGNATURE(0, "\xd0\xcf\x11\xe0", "a Word document"),
    SIGNATURE(0, "\x89PNG", "a picture"),
    SIGNATURE(0, "\xff\xd8\xff", "a picture"),
    SIGNATURE(0, "<!DOCTYPE html", "a web page"),
};

/* The longer marks come first, because UTF-32LE's begins with UTF-16LE's. */
static const Signature byte_order_marks[] = {
    SIGNATURE(0, "\xff\xfe\0\0", "UTF-32LE"),
    SIGNATURE(0, "\0\0\xfe\xff", "UTF-32BE"),
    SIGNATURE(0, "\xff\xfe", "UTF-16LE"),
    SIGNATURE(0, "\xfe\xff", "UTF-16BE"),
};

static const char *look_up(GBytes *data, const Signature *table, size_t count)
{
    gsize size = 0;
    const char *bytes = g_bytes_get_data(data, &size);
    for (const Signature *row = table; row < table + count; row++) {
        if (size >= row->offset + row->size && memcmp(bytes + row->offset, row->bytes, row->size) == 0)
            return row->meaning;
    }
    return NULL;
}

static const char *signature_of(GBytes *data)
{
    return look_up(data, signatures, G_N_ELEMENTS(signatures));
}

static const char *wide_encoding(GBytes *data)
{
    const char *marked = look_up(data, byte_order_marks, G_N_ELEMENTS(byte_order_marks));
    if (marked != NULL)
        return marked;
    /* Without a mark, code in UTF-16 shows by a zero in every other byte. */
    gsize size = 0;
    const char *bytes = g_bytes_get_data(data, &size);
    gsize head = MIN(size, (gsize)CONTENT_HEAD);
    gsize zeros[2] = {0, 0};
    for (gsize i = 0; i < head; i++)
        zeros[i % 2] += bytes[i] == '\0';
    if (zeros[1] > head / 4 && zeros[0] <= head / 32)
        return "UTF-16LE";
    return zeros[0] > head / 4 && zeros[1] <= head / 32 ? "UTF-16BE" : NULL;
}

const char *content_describe(GBytes *data)
{
    const char *known = signature_of(data);
    if (known != NULL || content_is_wide(data))
        return known;
    gsize size = 0;
    const guchar *bytes = g_bytes_get_data(data, &size);
    gsize head = MIN(size, (gsize)CONTENT_HEAD);
    gsize controls = 0;
    for (gsize i = 0; i < head; i++)
        controls += bytes[i] < ' ' && !g_ascii_isspace(bytes[i]) && bytes[i] != '\033';
    return controls > 8 && controls > head / 16 ? "binary data" : NULL;
}

bool content_is_zip(GBytes *data)
{
    return signature_of(data) == zip;
}

bool content_is_archive(GBytes *data)
{
    return content_is_zip(data) || signature_of(data) == archive;
}

bool content_is_pdf(GBytes *data)
{
    gsize size = 0;
    const char *bytes = g_bytes_get_data(data, &size);
    return size > 0 && !content_is_archive(data) && memmem(bytes, MIN(size, (gsize)CONTENT_HEAD), "%PDF-", 5) != NULL;
}

bool content_is_executable(GBytes *data)
{
    return signature_of(data) == executable;
}

bool content_is_wide(GBytes *data)
{
    return wide_encoding(data) != NULL;
}

/* In a two-byte code page most high bytes come in pairs; among Latin letters they stand alone. */
static bool has_paired_bytes(const char *bytes, gsize size)
{
    gsize paired = 0;
    gsize alone = 0;
    for (gsize i = 0; i < size; i++) {
        if ((guchar)bytes[i] < 0x80)
            continue;
        i++;
        bool ends_line = i + 1 < size && bytes[i] == '\\' && (bytes[i + 1] == '\n' || bytes[i + 1] == '\r');
        if (ends_line || (i < size && (guchar)bytes[i] >= 0x80))
            paired++;
        else
            alone++;
    }
    return paired >= alone;
}

char *legacy_to_utf8(const char *bytes, gsize size)
{
    if (g_utf8_validate_len(bytes, size, NULL))
        return g_strndup(bytes, size);
    /* The second byte of a Chinese character can be a backslash, which would join the next line to a comment. */
    char *text =
        has_paired_bytes(bytes, size) ? g_convert(bytes, (gssize)size, "UTF-8", "GB18030", NULL, NULL, NULL) : NULL;
    if (text == NULL)
        text = g_convert(bytes, (gssize)size, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);
    return text != NULL ? text : g_utf8_make_valid(bytes, (gssize)size);
}

char *content_to_text(GBytes *data)
{
    gsize size = 0;
    const char *bytes = g_bytes_get_data(data, &size);
    const char *encoding = wide_encoding(data);
    g_autofree char *narrow = NULL;
    gsize used = 0; /* asking for it lets a last, odd byte pass */
    gsize narrow_size = 0;
    if (encoding != NULL && (narrow = g_convert(bytes, (gssize)size, "UTF-8", encoding, &used, &narrow_size, NULL))) {
        bytes = narrow;
        size = narrow_size;
    }

    g_autoptr(GString) plain = g_string_sized_new(size + 1);
    for (gsize i = 0; i < size; i++) {
        if (size - i >= 3 && memcmp(bytes + i, "\xef\xbb\xbf", 3) == 0 && (i == 0 || bytes[i - 1] == '\n'))
            i += 2;
        else if (bytes[i] == '\0' || bytes[i] == '\032') /* DOS ends a file with Ctrl-Z */
            g_string_append_c(plain, ' ');
        else if (bytes[i] != '\r')
            g_string_append_c(plain, bytes[i]);
        else if (i + 1 == size || bytes[i + 1] != '\n')
            g_string_append_c(plain, '\n');
    }
    if (plain->len > 0 && plain->str[plain->len - 1] != '\n')
        g_string_append_c(plain, '\n');
    return legacy_to_utf8(plain->str, plain->len);
}
