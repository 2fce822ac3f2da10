#include "readers.h"

#include "assignment/saved_file.h"
#include "common/code_page.h"
#include "common/text.h"
#include "intake/content.h"
#include "intake/member.h"
#include "intake/names.h"
#include "intake/rar.h"
#include "lms/moment.h"
#include "lms/table.h"
#include "lms/upload.h"

#include <sys/mman.h>
#include <unistd.h>

#define EXAMPLE(name, text)                                                                                            \
    static GBytes *name(void)                                                                                          \
    {                                                                                                                  \
        return g_bytes_new_static(text, sizeof(text) - 1);                                                             \
    }

static GStrv lines_of(GBytes *input)
{
    gsize size = 0;
    const char *bytes = g_bytes_get_data(input, &size);
    g_autofree char *text = g_strndup(size > 0 ? bytes : "", size);
    return g_strsplit(text, "\n", 64);
}

static void assert_utf8(const char *text)
{
    g_assert_true(text != NULL && g_utf8_validate(text, -1, NULL));
}

/* ---- Tables: a saved file gives rows of UTF-8, or is refused with its name. ---- */

EXAMPLE(example_table,
        "\xEF\xBB\xBFMarks\r\nsep=;\nid;points;reason\r\n1;2,5;\"said \"\"so\"\"\nand more\"\n\n2,\t-3;=x\n")

static guint count_headings(const Row *row)
{
    guint count = 0;
    for (int i = 0; i < 8; i++)
        count += g_str_equal(row_cell(row, i), "id") || g_str_equal(row_cell(row, i), "points");
    return count;
}

static bool check_table(GBytes *input)
{
    int descriptor = memfd_create("table", 0);
    gsize size = g_bytes_get_size(input);
    g_assert_true(size == 0 || write(descriptor, g_bytes_get_data(input, NULL), size) == (ssize_t)size);
    g_autofree char *path = g_strdup_printf("/proc/self/fd/%d", descriptor);
    g_autoptr(GError) error = NULL;
    g_autoptr(SavedFile) file = saved_file_read(path, NULL, &error);
    close(descriptor);
    g_autoptr(Table) table = file != NULL ? table_parse(file, count_headings, "id", &error) : NULL;
    g_assert_true((table == NULL) == (error != NULL));
    if (table == NULL) {
        g_assert_nonnull(strstr(error->message, path));
        return false;
    }
    g_assert_cmpuint(count_headings(table->header), >, 0);
    FOR_EACH (const Row, row, table->rows) {
        g_assert_cmpuint(row->line, >, table->header->line);
        for (int i = 0; i < 8; i++) {
            double number = 0;
            assert_utf8(row_cell(row, i));
            g_assert_true(!typed_number(row_cell(row, i), &number) || number == number);
        }
    }
    return true;
}

/* ---- Dates: one that is read, written in ISO form, reads as the same moment. ---- */

EXAMPLE(example_moments, "2024-03-04 23:59 +08:00\nMonday, 4 March 2024, 11:59 PM\nMar 4, 2024 at 9:05:01 am EST\n"
                         "13/03/2024 23.59\n2024-03-04T23:59:59.5Z\nUTC+8\n")

static bool check_moment(const char *text, GTimeZone *zone)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GDateTime) start = moment_parse(text, zone, MOMENT_START, &error);
    g_assert_true((start == NULL) == (error != NULL));
    g_autoptr(GDateTime) end = moment_parse(text, zone, MOMENT_END, NULL);
    if (start == NULL)
        return false;
    g_assert_true(end == NULL || g_date_time_compare(start, end) <= 0);
    g_autoptr(GDateTime) in_utc = g_date_time_to_utc(start);
    g_autofree char *written = in_utc != NULL ? g_date_time_format(in_utc, "%Y-%m-%dT%H:%M:%SZ") : NULL;
    g_autoptr(GDateTime) again = written != NULL ? moment_parse(written, NULL, MOMENT_START, NULL) : NULL;
    g_assert_true(again == NULL || g_date_time_to_unix(again) == g_date_time_to_unix(start));
    return true;
}

static bool check_moments(GBytes *input)
{
    static GTimeZone *zone;
    if (zone == NULL)
        zone = moment_zone("America/New_York");
    g_auto(GStrv) lines = lines_of(input);
    bool is_read = false;
    for (char **line = lines; *line != NULL; line++) {
        g_autofree char *text = g_utf8_make_valid(*line, -1);
        is_read |= check_moment(text, line == lines ? NULL : zone);
    }
    return is_read;
}

/* ---- Download names: an upload keeps its entry, and has every part that its readers use. ---- */

EXAMPLE(example_uploads,
        "team_1_LATE_4711_90210_smm-1.c\nexampleann_4712_90211_smm.c\nAnn Example_11_assignsubmission_file\n"
        "PA 3_ann_attempt_2024-03-04-23-00-00_smm.c\nPA 3_ann_attempt_2024-03-04-23-00-00.txt\n")

static bool knows_user(const void *data, const char *user, const char *name)
{
    (void)data, (void)name;
    return g_str_equal(user, "4711");
}

static bool check_uploads(GBytes *input)
{
    static PackageRules *rules;
    if (rules == NULL)
        rules = package_rules_parse("container files\npart smm\nrequire smm.c\n", "rules", NULL);
    g_auto(GStrv) entries = lines_of(input);
    g_autoptr(GPtrArray) uploads = g_ptr_array_new_with_free_func(upload_free);
    for (char **entry = entries; *entry != NULL; entry++) {
        Upload *upload = upload_parse(*entry);
        if (upload == NULL)
            continue;
        g_ptr_array_add(uploads, upload);
        upload_choose_split(upload, &(UploadHints){rules, knows_user, NULL});
        upload_restore_name(rules, upload);
        g_autofree char *readable = name_to_utf8(*entry);
        g_assert_cmpstr(upload->entry, ==, readable);
        g_assert_true(upload->prefix != NULL && upload->user != NULL && upload->name != NULL &&
                      upload->original != NULL);
        g_assert_null(strchr(*entry, '/') == NULL ? strchr(upload->original, '/') : NULL);
        upload_is_of_account(entries[0], *entry, NULL);
    }
    return uploads->len > 0 && uploads_are_plausible(rules, uploads);
}

/* ---- Code pages: any bytes give UTF-8 with the same lines. ---- */

EXAMPLE(example_code_pages, "// \xe4\xf7\xf6\xe0\xfa\ncaf\xe9 \xc4\xda\xb4\xe6 \x95\x5c\n\xc3\xa9\n")

static guint count_lines(const char *bytes, gsize size)
{
    guint lines = 0;
    for (gsize i = 0; i < size; i++)
        lines += bytes[i] == '\n';
    return lines;
}

static bool check_code_pages(GBytes *input)
{
    g_autofree char *source = content_to_text(input);
    g_autofree char *output = text_from_bytes(input);
    assert_utf8(source);
    assert_utf8(output);
    gsize size = 0;
    const char *bytes = g_bytes_get_data(input, &size);
    g_assert_cmpuint(count_lines(output, strlen(output)), ==, count_lines(bytes, size));
    return strstr(output, "\uFFFD") == NULL;
}

/* ---- Names in an archive: they stay inside it, and two different ones stay different. ---- */

EXAMPLE(example_names,
        "\x83\x90\x89/smm.c\n\x98\x85\x8f/smm.c\nJos\xc3\xa9\nJos\x82\n..\\a\\\x95\x5c\n\x87\x90\n\x81\xe0\n")

static bool is_one_part(const char *name)
{
    return strpbrk(name, "/\\%") == NULL && strspn(name, ".") < strlen(name) && strlen(name) < MOST_PATH_BYTES / 4;
}

static bool check_names(GBytes *input)
{
    g_auto(GStrv) names = lines_of(input);
    g_autoptr(GPtrArray) members = members_new();
    for (char **name = names; *name != NULL; name++)
        members_add(members, *name)->link = name > names && **name == 'l' ? g_strdup(name[-1]) : NULL;
    members_name(members);
    FOR_EACH (const Member, member, members) {
        assert_utf8(member->path);
        g_autofree char *enclosed = g_strconcat("/", member->path, "/", NULL);
        g_assert_true(*member->path != '/' && strstr(enclosed, "/../") == NULL);
        const char *name = names[member->index];
        for (guint i = 0; i < member->index && is_one_part(name); i++) {
            if (is_one_part(names[i]) && g_strcmp0(name, names[i]) != 0)
                g_assert_cmpstr(member->path, !=, ((const Member *)members->pdata[i])->path);
        }
    }
    return members->len > 0;
}

/* ---- The headers of a RAR: nothing is read outside the file, and the copy of a solid one has the same members. ----
 */

EXAMPLE(example_rar, "Rar!\x1a\7\0\0\0\x74\x10\x80\x20\0\0\0\0\0"
                     "123456789012345678901\xc4\x3d\x7b\0\x40\7\0")

static bool check_rar(GBytes *input)
{
    g_auto(RarHeaders) headers = rar_read_headers(input);
    if (headers.unmarked != NULL) {
        g_auto(RarHeaders) again = rar_read_headers(headers.unmarked);
        g_assert_true(again.checksums->len == headers.checksums->len && again.has_end == headers.has_end);
    }
    return headers.has_end;
}

const Parser *reader_named(const char *name)
{
    static const Parser readers[] = {
        {"table", check_table, example_table},      {"moment", check_moments, example_moments},
        {"upload", check_uploads, example_uploads}, {"code-page", check_code_pages, example_code_pages},
        {"names", check_names, example_names},      {"rar", check_rar, example_rar},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(readers); i++) {
        if (g_strcmp0(readers[i].name, name) == 0)
            return &readers[i];
    }
    return NULL;
}
