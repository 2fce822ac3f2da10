#include "intake/member.h"

#include "common/code_page.h"
#include "common/list.h"
#include "intake/content.h"
#include "intake/names.h"

#include <zlib.h>

enum {
    MOST_NAME_BYTES = 240,
    KEPT_CHARACTERS = 28, /* at each end of a longer name */
    MOST_LINK_HOPS = 8
};

typedef struct {
    const char *page;
    GHashTable *given; /* a folder's path and the spelling of a name in it -> the path that it was given */
    GHashTable *taken; /* those paths */
} Naming;

static void member_free(void *data)
{
    Member *member = data;
    g_free(member->path);
    g_free(member->link);
    g_clear_pointer(&member->data, g_bytes_unref);
    g_free(member);
}

GPtrArray *members_new(void)
{
    return g_ptr_array_new_with_free_func(member_free);
}

Member *members_add(GPtrArray *members, const char *raw_name)
{
    Member *member = g_new(Member, 1);
    *member = (Member){.index = members->len, .path = g_strdup(raw_name), .checksum = -1};
    g_ptr_array_add(members, member);
    return member;
}

bool member_has_checksum_of(const Member *member, const void *bytes, size_t size)
{
    return member->checksum == (int64_t)crc32_z(0, bytes, size);
}

static char *shortened(const char *name)
{
    if (strlen(name) <= MOST_NAME_BYTES)
        return g_strdup(name);
    g_autofree char *start = g_utf8_substring(name, 0, KEPT_CHARACTERS);
    return g_strconcat(start, "~", g_utf8_offset_to_pointer(name + strlen(name), -KEPT_CHARACTERS), NULL);
}

/* Two spellings can read the same, as José does in UTF-8 and in a code page. The second is then called 2~José. */
static const char *path_of_part(Naming *naming, const char *folder, const char *name, bool is_converted, bool is_folder)
{
    g_autofree char *spelling =
        g_strdup_printf("%d%d%s/%s", is_converted && !g_str_is_ascii(name), is_folder, folder, name);
    char *path = g_hash_table_lookup(naming->given, spelling);
    if (path != NULL)
        return path;
    g_autofree char *fitting = shortened(name);
    const char *slash = *folder != '\0' ? "/" : "";
    path = g_strconcat(folder, slash, fitting, NULL);
    for (guint copy = 2; g_hash_table_contains(naming->taken, path);
         copy = MAX(copy + 1, g_hash_table_size(naming->taken))) {
        g_free(path);
        path = g_strdup_printf("%s%s%u~%s", folder, slash, copy, fitting);
    }
    g_hash_table_add(naming->taken, path);
    g_hash_table_insert(naming->given, g_steal_pointer(&spelling), path);
    return path;
}

/* A backslash separates only once the name is read: before that it can be half of a character. */
static char *path_of(Naming *naming, const char *raw, bool *is_folder, bool *leaves)
{
    g_autofree char *text = code_page_read_name(raw, naming->page);
    *is_folder |= g_str_has_suffix(text, "\\");
    g_autofree char *clean = name_clean(text, leaves);
    if (path_is_too_deep(clean))
        return g_steal_pointer(&clean);
    g_auto(GStrv) parts = g_strsplit(clean, "/", -1);
    const char *path = "";
    for (char **part = parts; *part != NULL; part++)
        path = path_of_part(naming, path, *part, strstr(raw, *part) == NULL, *is_folder || part[1] != NULL);
    return g_strdup(path);
}

static char *link_target(Naming *naming, const Member *member)
{
    bool is_folder = false;
    bool leaves = false;
    if (member->link_is_hard)
        return path_of(naming, member->link, &is_folder, &leaves);
    /* Resolved below a made-up root, which a link that leads outside loses. */
    static const char root[] = "/\1/";
    g_autofree char *folder = name_folder(member->path);
    g_autofree char *start = g_strconcat(root, folder, NULL);
    g_autofree char *link = code_page_read_name(member->link, naming->page);
    g_autofree char *target = g_canonicalize_filename(link, start);
    return g_str_has_prefix(target, root) ? g_strdup(target + strlen(root)) : NULL;
}

static const char *code_page_of(const GPtrArray *members)
{
    g_autoptr(GString) names = g_string_new(NULL);
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    FOR_EACH (const Member, member, members) {
        g_auto(GStrv) parts = g_utf8_validate(member->path, -1, NULL) ? NULL : g_strsplit(member->path, "/", -1);
        for (char **part = parts; part != NULL && *part != NULL; part++) {
            if (g_hash_table_add(seen, g_strdup(*part)))
                g_string_append_printf(names, "%s \n", *part);
        }
    }
    return names->len > 0 ? content_code_page(names->str, names->len) : "ASCII";
}

static void find_targets(GPtrArray *members)
{
    g_autoptr(GHashTable) by_path = g_hash_table_new(g_str_hash, g_str_equal);
    FOR_EACH (Member, member, members) {
        /* tar stores a file that was named twice as a link to itself. */
        if (g_strcmp0(member->link, member->path) != 0)
            g_hash_table_insert(by_path, member->path, member);
    }
    FOR_EACH (Member, member, members) {
        const Member *target = member->is_link ? member : NULL;
        for (int hop = 0; target != NULL && target->is_link && hop < MOST_LINK_HOPS; hop++)
            target = target->link != NULL ? g_hash_table_lookup(by_path, target->link) : NULL;
        member->target = target != NULL && !target->is_link && !target->is_folder ? target : NULL;
    }
}

void members_name(GPtrArray *members)
{
    g_autoptr(GHashTable) given = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autoptr(GHashTable) taken = g_hash_table_new(g_str_hash, g_str_equal);
    Naming naming = {code_page_of(members), given, taken};
    FOR_EACH (Member, member, members) {
        g_autofree char *raw = member->path;
        member->path = path_of(&naming, raw, &member->is_folder, &member->leaves);
        member->is_folder |= *member->path == '\0';
        member->is_link = member->link != NULL;
        g_autofree char *raw_link = member->link;
        if (member->is_link)
            member->link = link_target(&naming, member);
    }
    find_targets(members);
}
