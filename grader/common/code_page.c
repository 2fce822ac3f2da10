/* Each code page reads a sample, and the reading that looks most like words wins. */
#include "common/code_page.h"

#include "common/spelling.h"

#include <errno.h>

#define PREFERENCE "HEAPGRADE_CODE_PAGE"

enum {
    SAMPLE_BYTES = 4096,
    CONTEXT_BYTES = 3,
    BELIEVABLE_BITS_PER_BYTE = 9,
    /* The course's page gives way only to a reading that is better by this much, and by 2 bits for each byte. */
    COURSE_MARGIN_BITS = 24
};

typedef struct {
    const char *name;
    Language language;
    const char *other_names;
} Page;

/* The first of equals wins. */
static const Page pages[] = {
    {"WINDOWS-1252", LANGUAGE_WESTERN, " cp1252 iso-8859-1 iso-8859-15 latin1 "},
    {"CP850", LANGUAGE_WESTERN, " ibm850 850 "},
    {"WINDOWS-1254", LANGUAGE_TURKISH, " cp1254 iso-8859-9 latin5 "},
    {"CP857", LANGUAGE_TURKISH, " ibm857 857 "},
    {"WINDOWS-1255", LANGUAGE_HEBREW, " cp1255 iso-8859-8 hebrew "},
    {"CP862", LANGUAGE_HEBREW, " ibm862 862 "},
    {"GB18030", LANGUAGE_SIMPLIFIED_CHINESE, " gbk gb2312 cp936 windows-936 euc-cn "},
    {"BIG5-HKSCS", LANGUAGE_TRADITIONAL_CHINESE, " big5 big-5 cp950 "},
    /* iconv's Shift_JIS would turn each backslash into a yen sign. */
    {"CP932", LANGUAGE_JAPANESE, " shift_jis shift-jis sjis windows-31j ms932 "},
};

void code_page_prefer(const char *name)
{
    if (name != NULL)
        g_setenv(PREFERENCE, name, TRUE);
    else
        g_unsetenv(PREFERENCE);
}

const char *code_page_preferred(void)
{
    return g_getenv(PREFERENCE);
}

static const Page *page_named(const char *name)
{
    g_autofree char *lower = g_ascii_strdown(name != NULL ? name : "", -1);
    g_autofree char *spaced = g_strconcat(" ", lower, " ", NULL);
    for (const Page *page = pages; page < pages + G_N_ELEMENTS(pages); page++) {
        if (g_ascii_strcasecmp(page->name, lower) == 0 || strstr(page->other_names, spaced) != NULL)
            return page;
    }
    return NULL;
}

/* Appends as much as the page can read, and returns how many bytes that was. */
static gsize append_readable(GString *text, GIConv converter, const char *bytes, gsize size)
{
    const char *nul = memchr(bytes, '\0', size);
    gsize left = nul != NULL ? (gsize)(nul - bytes) : size;
    char *from = (char *)bytes;
    for (bool is_full = true; is_full;) {
        char block[1024];
        char *to = block;
        gsize room = sizeof block - 8;
        is_full = g_iconv(converter, &from, &left, &to, &room) == (gsize)-1 && errno == E2BIG;
        /* Windows-1255 holds back each letter, in case a vowel point follows. */
        room += 8;
        g_iconv(converter, NULL, NULL, &to, &room);
        g_string_append_len(text, block, to - block);
    }
    return (gsize)(from - bytes);
}

static void append_read(GString *text, const char *bytes, gsize size, const char *page, bool spells_out)
{
    GIConv converter = g_iconv_open("UTF-8", page);
    if ((gintptr)converter == -1)
        converter = g_iconv_open("UTF-8", "ASCII");
    for (gsize at = 0; (at += append_readable(text, converter, bytes + at, size - at)) < size; at++) {
        if (spells_out)
            g_string_append_printf(text, "%%%02X", (guchar)bytes[at]);
        else
            g_string_append(text, "\uFFFD");
    }
    g_iconv_close(converter);
}

static gsize line_length(const char *bytes, gsize size)
{
    const char *end = memchr(bytes, '\n', size);
    return end != NULL ? (gsize)(end + 1 - bytes) : size;
}

char *code_page_read_text(const char *bytes, gsize size, const char *page)
{
    GString *text = g_string_sized_new(size);
    for (gsize at = 0, length = 0; at < size; at += length) {
        length = line_length(bytes + at, size - at);
        if (g_utf8_validate_len(bytes + at, length, NULL))
            g_string_append_len(text, bytes + at, (gssize)length);
        else
            append_read(text, bytes + at, length, page, false);
    }
    return g_string_free(text, FALSE);
}

char *code_page_read_name(const char *name, const char *page)
{
    if (g_utf8_validate(name, -1, NULL))
        return g_strdup(name);
    g_autoptr(GString) text = g_string_new(NULL);
    append_read(text, name, strlen(name), page, true);
    /* Some pages have two spellings of one character. Only the usual one may stand for it. */
    g_autofree char *again = g_convert(text->str, -1, page, "UTF-8", NULL, NULL, NULL);
    if (g_strcmp0(again, name) != 0) {
        g_string_truncate(text, 0);
        append_read(text, name, strlen(name), "ASCII", true);
    }
    return g_strdup(text->str);
}

/* The lines that are not UTF-8, each from just before its first such byte. */
static GString *sample_of(const char *bytes, gsize size)
{
    GString *sample = g_string_new(NULL);
    for (gsize at = 0, length = 0; at < size && sample->len < SAMPLE_BYTES; at += length) {
        length = line_length(bytes + at, size - at);
        if (g_utf8_validate_len(bytes + at, length, NULL))
            continue;
        gsize start = 0;
        while (start < length && (guchar)bytes[at + start] < 0x80)
            start++;
        start -= MIN(start, CONTEXT_BYTES);
        g_string_append_len(sample, bytes + at + start, (gssize)MIN(length - start, SAMPLE_BYTES));
    }
    return sample;
}

static char *reading_of(const GString *sample, const char *page)
{
    GString *text = g_string_new(NULL);
    append_read(text, sample->str, sample->len, page, false);
    return g_string_free(text, FALSE);
}

/* The C library unloads a converter's module soon after its last use, which would make every guess slow. */
static void keep_converters_loaded(void)
{
    static GIConv kept[G_N_ELEMENTS(pages)];
    static gsize is_done;
    if (g_once_init_enter(&is_done)) {
        for (size_t i = 0; i < G_N_ELEMENTS(kept); i++)
            kept[i] = g_iconv_open("UTF-8", pages[i].name);
        g_once_init_leave(&is_done, 1);
    }
}

/* A page that is not in the table cannot be compared with those that are. It counts if it reads the sample. */
static bool reads_whole(const GString *sample, const char *page)
{
    g_autofree char *ascii = g_convert("a\\~", -1, "UTF-8", page, NULL, NULL, NULL);
    g_autofree char *reading = reading_of(sample, page);
    return g_strcmp0(ascii, "a\\~") == 0 && strstr(reading, "\uFFFD") == NULL;
}

bool code_page_may_be_words(const char *bytes, gsize size)
{
    g_autoptr(GString) sample = sample_of(bytes, size);
    bool is_seen[G_MAXUINT8 + 1] = {false};
    guint different = 0;
    bool is_in_word = false;
    for (gsize i = 0; i < sample->len; i++) {
        guchar byte = (guchar)sample->str[i];
        if (g_ascii_iscntrl(byte) && !g_ascii_isspace(byte) && byte != '\033')
            return false;
        if (byte < 0x80)
            continue;
        different += !is_seen[byte];
        is_seen[byte] = true;
        is_in_word |= g_ascii_islower(sample->str[i + 1]) || (i > 0 && g_ascii_islower(sample->str[i - 1]));
    }
    return different > 2 || is_in_word || code_page_preferred() != NULL;
}

CodePage code_page_guess(const char *bytes, gsize size, const char *hint)
{
    keep_converters_loaded();
    g_autoptr(GString) sample = sample_of(bytes, size);
    const char *preferred = code_page_preferred();
    const Page *course = page_named(preferred);
    if (preferred != NULL && course == NULL && reads_whole(sample, preferred))
        return (CodePage){preferred, true};
    int high_bytes = 0;
    for (gsize i = 0; i < sample->len; i++)
        high_bytes += (guchar)sample->str[i] >= 0x80;
    int ascii_bits = SPELLING_ASCII_BITS * ((int)sample->len - high_bytes);

    const Page *hinted = page_named(hint);
    const Page *best = pages;
    int least = G_MAXINT;
    for (const Page *page = pages; page < pages + G_N_ELEMENTS(pages); page++) {
        g_autofree char *reading = reading_of(sample, page->name);
        int bits = (int)spelling_bits(reading, page->language) - ascii_bits - (page == hinted ? high_bytes / 4 : 0);
        /* One language has two pages: Windows writes sources in one, and the names in a zip in the other. */
        if (course != NULL && page->language == course->language)
            bits -= COURSE_MARGIN_BITS + 2 * high_bytes + (page == course);
        if (bits < least) {
            best = page;
            least = bits;
        }
    }
    return (CodePage){best->name, least <= BELIEVABLE_BITS_PER_BYTE * high_bytes};
}
