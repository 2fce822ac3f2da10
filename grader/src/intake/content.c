#include "intake/content.h"

#include "common/code_page.h"

#include <uchardet.h>

enum {
    DETECTED_BYTES = 1 << 16
};

typedef struct {
    gsize offset;
    const char *bytes;
    gsize size;
    const char *meaning;
    Packing packing;
} Signature;

#define BYTES(text) text, sizeof(text) - 1

static const char zip[] = "a zip archive";
static const char archive[] = "an archive";
static const char executable[] = "an executable";

static const Signature signatures[] = {
    {0, BYTES("PK\3\4"), zip, PACKING_ZIP},
    {0, BYTES("PK\5\6"), zip, PACKING_ZIP},
    {0, BYTES("PK\7\10"), zip, PACKING_ZIP},
    {0, BYTES("\x1f\x8b"), archive, PACKING_GZIP},
    {0, BYTES("\x1f\x9d"), archive, PACKING_COMPRESSED},
    {4, BYTES("1AY&SY"), archive, PACKING_COMPRESSED},
    {0, BYTES("\3757zXZ"), archive, PACKING_COMPRESSED},
    {0, BYTES("\x28\xb5\x2f\xfd"), archive, PACKING_COMPRESSED},
    {0, BYTES("7z\xbc\xaf"), archive, PACKING_7Z},
    {0, BYTES("Rar!\x1a\7\1"), archive, PACKING_RAR5},
    {0, BYTES("Rar!\x1a"), archive, PACKING_RAR4},
    {0, BYTES("\4\x22\x4d\x18"), archive, PACKING_OTHER},
    {0, BYTES("LZIP\1"), archive, PACKING_OTHER},
    {0, BYTES("\x5d\0\0\x80"), archive, PACKING_OTHER},
    {0, BYTES("MSCF\0"), archive, PACKING_OTHER},
    {0, BYTES("07070"), archive, PACKING_OTHER},
    {4, BYTES(" git bundle\n"), archive, PACKING_OTHER},
    {257, BYTES("ustar\0"), archive, PACKING_TAR},
    {257, BYTES("ustar  \0"), archive, PACKING_TAR},
    {0, BYTES("\177ELF"), executable, PACKING_NONE},
    {0, BYTES("MZ\x90"), executable, PACKING_NONE},
    {0, BYTES("MZx\0"), executable, PACKING_NONE},
    {0, BYTES("\xcf\xfa\xed\xfe"), executable, PACKING_NONE},
    {0, BYTES("\xca\xfe\xba\xbe"), executable, PACKING_NONE},
    {0, BYTES("%PDF-"), "a PDF document", PACKING_NONE},
    {0, BYTES("{\\rtf"), "an RTF document", PACKING_NONE},
    {0, BYTES("\xd0\xcf\x11\xe0"), "a Word document", PACKING_NONE},
    {0, BYTES("\x89PNG"), "a picture", PACKING_NONE},
    {0, BYTES("\xff\xd8\xff"), "a picture", PACKING_NONE},
    {0, BYTES("<!DOCTYPE html"), "a web page", PACKING_NONE},
};

/* The longer marks come first, because UTF-32LE's begins with UTF-16LE's. */
static const Signature byte_order_marks[] = {
    {0, BYTES("\xff\xfe\0\0"), "UTF-32LE", PACKING_NONE},
    {0, BYTES("\0\0\xfe\xff"), "UTF-32BE", PACKING_NONE},
    {0, BYTES("\xff\xfe"), "UTF-16LE", PACKING_NONE},
    {0, BYTES("\xfe\xff"), "UTF-16BE", PACKING_NONE},
};

static const Signature *look_up(GBytes *data, const Signature *table, size_t count)
{
    gsize size = 0;
    const char *bytes = g_bytes_get_data(data, &size);
    for (const Signature *row = table; row < table + count; row++) {
        if (size >= row->offset + row->size && memcmp(bytes + row->offset, row->bytes, row->size) == 0)
            return row;
    }
    return NULL;
}

static const char *signature_of(GBytes *data)
{
    const Signature *row = look_up(data, signatures, G_N_ELEMENTS(signatures));
    return row != NULL ? row->meaning : NULL;
}

Packing content_packing(GBytes *data)
{
    const Signature *row = look_up(data, signatures, G_N_ELEMENTS(signatures));
    return row != NULL ? row->packing : PACKING_NONE;
}

static const char *wide_encoding(GBytes *data)
{
    const Signature *marked = look_up(data, byte_order_marks, G_N_ELEMENTS(byte_order_marks));
    if (marked != NULL)
        return marked->meaning;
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
    return content_packing(data) == PACKING_ZIP;
}

bool content_is_archive(GBytes *data)
{
    return content_packing(data) != PACKING_NONE;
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

bool content_is_lfs_pointer(GBytes *data)
{
    static const Signature pointer = {0, BYTES("version https://git-lfs.github.com/spec/"), "a pointer", PACKING_NONE};
    return look_up(data, &pointer, 1) != NULL;
}

const char *content_code_page(const char *bytes, gsize size)
{
    uchardet_t detector = uchardet_new();
    uchardet_handle_data(detector, bytes, MIN(size, (gsize)DETECTED_BYTES));
    uchardet_data_end(detector);
    CodePage page = code_page_guess(bytes, size, uchardet_get_charset(detector));
    uchardet_delete(detector);
    return page.name;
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
    if (g_utf8_validate_len(plain->str, plain->len, NULL))
        return g_strdup(plain->str);
    return code_page_read_text(plain->str, plain->len, content_code_page(plain->str, plain->len));
}
