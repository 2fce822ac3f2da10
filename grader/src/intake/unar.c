/* unar never writes a file under a student's name: it prints the members one after another, and their sizes part them.
 * It compares no checksum when it prints, so that is done here. */
#include "intake/unar.h"

#include "common/json.h"
#include "common/list.h"
#include "common/process.h"

enum {
    CPU_SECONDS = 60,
    LISTING_MB = 64,
    MOST_IN_A_RUN = 20000,
    MOST_RUNS = 32 /* each damaged member costs one */
};

/* If it fails for the archive's sake, `printed` still holds what it had printed by then. */
static bool run(const char *const *argv, GBytes *archive, uint64_t megabytes, GBytes **printed, bool *succeeded,
                GError **error)
{
    bool input_is_at_fault = false;
    Process process = {argv,
                       .cpu_seconds = CPU_SECONDS,
                       .file_mb = (guint)megabytes,
                       .input = archive,
                       .bytes = printed,
                       .input_is_at_fault = &input_is_at_fault};
    g_autoptr(GError) trouble = NULL;
    *succeeded = process_run(&process, &trouble);
    if (*succeeded || (input_is_at_fault && *printed != NULL))
        return true;
    g_propagate_error(error, g_steal_pointer(&trouble));
    return false;
}

static bool has_mark(const json_t *entry, const char *key)
{
    const json_t *value = json_object_get(entry, key);
    return json_is_true(value) || json_integer_value(value) != 0;
}

/* lsar is told that names are Latin-1, so that their bytes can be had back. Those in Unicode come as they are. */
static char *raw_name(const json_t *entry, const char *key)
{
    const char *name = json_string_value(json_object_get(entry, key));
    char *raw = g_convert(name != NULL ? name : "", -1, "ISO-8859-1", "UTF-8", NULL, NULL, NULL);
    return raw != NULL ? raw : g_strdup(name);
}

static void add_member(GPtrArray *members, const json_t *entry)
{
    g_autofree char *name = raw_name(entry, "XADFileName");
    Member *member = members_add(members, name);
    member->is_folder = has_mark(entry, "XADIsDirectory");
    member->is_encrypted = has_mark(entry, "XADIsEncrypted");
    member->link = has_mark(entry, "XADIsLink") ? raw_name(entry, "XADLinkDestination") : NULL;
    member->size = member->stored_size = (uint64_t)MAX(json_integer_value(json_object_get(entry, "XADFileSize")), 0);
    for (const char *const *key = (const char *const[]){"ZipCRC32", "7zCRC32", "RARCRC32", NULL}; *key != NULL; key++) {
        if (json_object_get(entry, *key) != NULL)
            member->checksum = (uint32_t)json_integer_value(json_object_get(entry, *key));
    }
}

/* Unpacks members from `*next` on, and moves `*next` past the first that is damaged. */
static bool unpack_some(GBytes *archive, const GPtrArray *wanted, guint *next, GError **error)
{
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    g_strv_builder_add_many(words, "unar", "-q", "-nr", "-o", "-", "-i", "/dev/stdin", NULL);
    guint end = MIN(wanted->len, *next + MOST_IN_A_RUN);
    uint64_t bytes = 0;
    for (guint i = *next; i < end; i++) {
        const Member *member = wanted->pdata[i];
        g_autofree char *index = g_strdup_printf("%u", member->index);
        g_strv_builder_add(words, index);
        bytes += member->size;
    }
    g_auto(GStrv) argv = g_strv_builder_end(words);
    g_autoptr(GBytes) printed = NULL;
    bool succeeded = false;
    if (!run((const char *const *)argv, archive, (bytes >> 20) + 1, &printed, &succeeded, error))
        return false;
    for (gsize at = 0; *next < end;) {
        Member *member = wanted->pdata[(*next)++];
        g_autoptr(GBytes) data =
            member->size <= g_bytes_get_size(printed) - at ? g_bytes_new_from_bytes(printed, at, member->size) : NULL;
        if (data == NULL || !member_has_checksum_of(member, g_bytes_get_data(data, NULL), member->size))
            break;
        member->data = g_steal_pointer(&data);
        at += member->size;
    }
    return true;
}

bool unar_list(GBytes *archive, GPtrArray *members, bool *is_whole, GError **error)
{
    const char *const argv[] = {"lsar", "-j", "-nr", "-e", "iso-8859-1", "/dev/stdin", NULL};
    g_autoptr(GBytes) printed = NULL;
    if (!run(argv, archive, LISTING_MB, &printed, is_whole, error))
        return false;
    g_autoptr(json_t) listing =
        json_loadb(g_bytes_get_data(printed, NULL), g_bytes_get_size(printed), JSON_ALLOW_NUL, NULL);
    const json_t *entries = json_object_get(listing, "lsarContents");
    *is_whole &= json_array_size(entries) > 0 && !has_mark(listing, "lsarError");
    for (size_t i = 0; i < json_array_size(entries); i++)
        add_member(members, json_array_get(entries, i));
    return true;
}

bool unar_unpack(GBytes *archive, const GPtrArray *members, uint64_t member_bytes, uint64_t bytes, GError **error)
{
    g_autoptr(GPtrArray) wanted = g_ptr_array_new();
    FOR_EACH (Member, member, members) {
        if (member->size == 0) {
            member->data = g_bytes_new(NULL, 0);
        } else if (!member->is_folder && !member->is_encrypted && member->link == NULL &&
                   member->size <= MIN(member_bytes, bytes)) {
            g_ptr_array_add(wanted, member);
            bytes -= member->size;
        }
    }
    for (guint runs = 0, next = 0; runs < MOST_RUNS && next < wanted->len; runs++) {
        if (!unpack_some(archive, wanted, &next, error))
            return false;
    }
    return true;
}
