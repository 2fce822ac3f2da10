#include "intake/tree.h"

#include "common/error.h"
#include "common/files.h"
#include "intake/archive.h"
#include "intake/content.h"
#include "intake/names.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MOST_FOLDER_DEPTH = 40,
    MOST_PATH_BYTES = 1024,
    EMPTY_ZIP_BYTES = 22,
    MOST_LINK_HOPS = 8
};

static const char outside_link[] = "is a link to something that is not in the submission";

static void entry_free(void *data)
{
    Entry *entry = data;
    g_free(entry->path);
    g_bytes_unref(entry->data);
    g_free(entry->problem);
    g_free(entry->link);
    g_free(entry);
}

Tree *tree_new(const Limits *limits)
{
    Tree *tree = g_new0(Tree, 1);
    tree->limits = limits;
    tree->entries = g_ptr_array_new_with_free_func(entry_free);
    tree->litter = g_ptr_array_new_with_free_func(g_free);
    return tree;
}

void tree_free(Tree *tree)
{
    g_ptr_array_unref(tree->entries);
    g_ptr_array_unref(tree->litter);
    g_free(tree->refusal);
    g_free(tree);
}

static Entry *add_entry(Tree *tree, const char *path)
{
    Entry *entry = g_new0(Entry, 1);
    entry->path = g_strdup(path);
    entry->data = g_bytes_new(NULL, 0);
    g_ptr_array_add(tree->entries, entry);
    return entry;
}

static void set_data(Entry *entry, GBytes *data)
{
    g_bytes_unref(entry->data);
    entry->data = data;
}

static uint64_t byte_limit(const Tree *tree)
{
    return (uint64_t)tree->limits->archive_mb << 20;
}

/* Counts files and bytes; false once a limit is passed. */
static bool charge(Tree *tree, uint64_t count, uint64_t bytes)
{
    if (tree->refusal != NULL)
        return false;
    tree->count += count;
    tree->bytes += MIN(bytes, byte_limit(tree) + 1);
    if (tree->count > tree->limits->archive_entries)
        tree->refusal =
            g_strdup_printf("holds more than %u files (the limit archive_entries)", tree->limits->archive_entries);
    else if (tree->bytes > byte_limit(tree))
        tree->refusal = g_strdup_printf("unpacks to more than %u MB (the limit archive_mb)", tree->limits->archive_mb);
    return tree->refusal == NULL;
}

static bool is_archive(const char *path, GBytes *head)
{
    return name_is_archive(path) || (content_is_archive(head) && !name_is_office_file(path));
}

bool entry_is_archive(const Entry *entry)
{
    /* Source that was merely renamed to .zip is still source. */
    bool is_text = g_bytes_get_size(entry->data) > 2 && content_describe(entry->data) == NULL;
    return entry->is_opened || (!is_text && is_archive(entry->path, entry->data));
}

/* Archives and reports are kept whole; anything else only if it could be a source file. */
static uint64_t size_to_keep(const Tree *tree, const char *path, GBytes *head)
{
    return is_archive(path, head) || content_is_pdf(head) ? byte_limit(tree) : (uint64_t)tree->limits->source_kb << 10;
}

GBytes *file_map(const char *path, GError **error)
{
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0) {
        fail_errno(error, "cannot read %s", path);
        return NULL;
    }
    g_autoptr(GMappedFile) mapped = g_mapped_file_new_from_fd(descriptor, FALSE, error);
    close(descriptor);
    return mapped != NULL ? g_mapped_file_get_bytes(mapped) : NULL;
}

static bool load_file(Tree *tree, Entry *entry, const char *path, GError **error)
{
    g_autoptr(GBytes) whole = file_map(path, error);
    if (whole == NULL)
        return false;
    gsize size = 0;
    const void *bytes = g_bytes_get_data(whole, &size);
    entry->is_cut = size > size_to_keep(tree, entry->path, whole);
    if (entry->is_cut)
        size = MIN(size, (gsize)CONTENT_HEAD);
    /* What an archive holds is charged when it is opened. */
    if (!entry->is_cut && is_archive(entry->path, whole))
        set_data(entry, g_steal_pointer(&whole));
    else if (charge(tree, 0, size))
        set_data(entry, g_bytes_new(bytes, size));
    return true;
}

bool folder_holds_results(const char *path)
{
    g_autofree char *mark = g_build_filename(path, ".heapgrade", NULL);
    return g_file_test(mark, G_FILE_TEST_IS_DIR) || g_str_equal(path_base(path), "heapgrade-results");
}

/* A file that cannot be opened is the machine's fault, unless it has no part in the work. */
static bool add_found_file(Tree *tree, const char *root, const char *path, const char *name, GError **error)
{
    g_autofree char *real = realpath(path, NULL);
    bool is_inside = real != NULL && g_str_has_prefix(real, root) && real[strlen(root)] == '/';
    if (is_inside && g_file_test(real, G_FILE_TEST_IS_DIR))
        return true;
    Entry *entry = add_entry(tree, name);
    if (!is_inside)
        entry->problem = g_strdup(outside_link);
    else if (!g_file_test(real, G_FILE_TEST_IS_REGULAR))
        entry->problem = g_strdup("is not a regular file");
    else if (path_is_code(name) || name_is_archive(name))
        return load_file(tree, entry, real, error);
    else if (!load_file(tree, entry, real, NULL))
        entry->problem = g_strdup("cannot be opened");
    return true;
}

static bool add_folder(Tree *tree, const char *root, const char *folder, const char *prefix, guint depth,
                       GError **error)
{
    if (access(folder, R_OK | X_OK) != 0)
        return errno == ENAMETOOLONG || fail_errno(error, "cannot read the folder %s", folder);
    g_autoptr(GPtrArray) names = folder_names(folder);
    for (guint i = 0; i < names->len && charge(tree, 1, 0); i++) {
        g_autofree char *path = g_build_filename(folder, names->pdata[i], NULL);
        bool leaves = false;
        g_autofree char *clean = name_clean(names->pdata[i], &leaves);
        g_autofree char *name = g_build_filename(prefix, clean, NULL);
        struct stat status;
        if (name_is_litter(clean) || lstat(path, &status) != 0 || folder_holds_results(path))
            g_ptr_array_add(tree->litter, g_steal_pointer(&name));
        else if (S_ISDIR(status.st_mode)
                     ? depth < MOST_FOLDER_DEPTH && !add_folder(tree, root, path, name, depth + 1, error)
                     : !add_found_file(tree, root, path, name, error))
            return false;
    }
    return true;
}

bool tree_add(Tree *tree, const char *path, const char *name, GError **error)
{
    g_autofree char *real = realpath(path, NULL);
    if (real == NULL)
        return fail_errno(error, "cannot read %s", path);
    if (g_file_test(real, G_FILE_TEST_IS_DIR))
        return add_folder(tree, real, real, "", 0, error);
    bool leaves = false;
    g_autofree char *clean = name_clean(name, &leaves);
    Entry *entry = add_entry(tree, clean);
    if (g_file_test(real, G_FILE_TEST_IS_REGULAR))
        return load_file(tree, entry, real, error);
    entry->problem = g_strdup("is not a regular file");
    return true;
}

static void read_member(Tree *tree, Entry *entry, ArchiveReader *reader, uint64_t declared)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    bool is_sound = archive_reader_read(reader, bytes, CONTENT_HEAD);
    g_autoptr(GBytes) head = g_bytes_new(bytes->data, bytes->len);
    uint64_t most = size_to_keep(tree, entry->path, head);
    if (is_sound && declared <= most)
        is_sound = archive_reader_read(reader, bytes, most + 1);
    entry->is_cut = MAX(declared, bytes->len) > most;
    /* A size may be understated. */
    charge(tree, 0, bytes->len - MIN(declared, bytes->len));
    if (!is_sound)
        entry->problem = g_strdup("is damaged in the archive, or packed by a method that cannot be read");
    else
        set_data(entry, entry->is_cut ? g_steal_pointer(&head) : g_byte_array_free_to_bytes(g_steal_pointer(&bytes)));
}

static void set_link(Entry *entry, const Member *member, const char *prefix)
{
    /* Resolved below a made-up root, which a link that leads outside loses. */
    static const char root[] = "/\1/";
    g_autofree char *folder = member->link_is_hard ? g_strdup("") : name_folder(member->path);
    g_autofree char *start = g_strconcat(root, folder, NULL);
    g_autofree char *target = g_canonicalize_filename(member->link, start);
    if (g_str_has_prefix(target, root))
        entry->link = g_build_filename(prefix, target + strlen(root), NULL);
    entry->problem = g_strdup(outside_link);
}

static void add_member(Tree *tree, ArchiveReader *reader, const Member *member, const char *prefix, guint depth)
{
    g_autofree char *path = g_build_filename(prefix, member->path, NULL);
    if (strlen(path) > MOST_PATH_BYTES || (name_is_litter(member->path) && !member->leaves)) {
        g_ptr_array_add(tree->litter, g_utf8_make_valid(path, (gssize)MIN(strlen(path), MOST_PATH_BYTES)));
        return;
    }
    Entry *entry = add_entry(tree, path);
    entry->leaves = member->leaves;
    entry->depth = depth;
    if (member->link != NULL)
        set_link(entry, member, prefix);
    else if (member->is_special)
        entry->problem = g_strdup("is not a regular file");
    else if (member->is_encrypted)
        entry->problem = g_strdup("is encrypted with a password");
    else
        read_member(tree, entry, reader, member->size);
}

static void resolve_links(Tree *tree, guint first)
{
    g_autoptr(GHashTable) by_path = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = first; i < tree->entries->len; i++)
        g_hash_table_insert(by_path, ((Entry *)tree->entries->pdata[i])->path, tree->entries->pdata[i]);
    for (guint i = first; i < tree->entries->len; i++) {
        Entry *entry = tree->entries->pdata[i];
        const Entry *target = entry;
        for (int hop = 0; target != NULL && target->link != NULL && hop < MOST_LINK_HOPS; hop++)
            target = g_hash_table_lookup(by_path, target->link);
        if (target == NULL || target == entry || target->problem != NULL ||
            !charge(tree, 0, g_bytes_get_size(target->data)))
            continue;
        set_data(entry, g_bytes_ref(target->data));
        entry->is_cut = target->is_cut;
        g_clear_pointer(&entry->problem, g_free);
    }
}

static char *why_closed(const Tree *tree, const Entry *archive)
{
    if (archive->is_cut)
        return g_strdup_printf("is larger than %u MB (the limit archive_mb)", tree->limits->archive_mb);
    if (archive->depth >= tree->limits->archive_nesting)
        return g_strdup_printf("lies inside %u other archives (the limit archive_nesting)", archive->depth);
    if (content_is_zip(archive->data) && g_bytes_get_size(archive->data) == EMPTY_ZIP_BYTES)
        return g_strdup("is empty: it holds no files");
    return g_bytes_get_size(archive->data) == 0 ? g_strdup("is empty (0 bytes)") : NULL;
}

void tree_open(Tree *tree, Entry *archive, const char *prefix)
{
    archive->is_opened = true;
    if (archive->problem != NULL || (archive->problem = why_closed(tree, archive)) != NULL)
        return;
    guint first = tree->entries->len;
    g_autoptr(ArchiveReader) reader = archive_reader_new(archive->data, archive->path);
    for (const Member *member; (member = archive_reader_next(reader)) != NULL && charge(tree, 1, member->size);) {
        if (!member->is_folder)
            add_member(tree, reader, member, prefix, archive->depth + 1);
    }
    resolve_links(tree, first);
    if (tree->refusal != NULL)
        archive->problem = g_steal_pointer(&tree->refusal);
    else if (archive_reader_failed(reader))
        archive->problem = g_strdup("cannot be read as an archive: it is truncated, damaged or encrypted");
    if (archive->problem != NULL)
        g_ptr_array_set_size(tree->entries, (int)first);
}

bool tree_open_inner(Tree *tree)
{
    bool opened = false;
    for (guint i = 0, count = tree->entries->len; i < count; i++) {
        Entry *entry = tree->entries->pdata[i];
        if (!entry->is_opened && entry_is_archive(entry)) {
            tree_open(tree, entry, entry->path);
            opened = true;
        }
    }
    return opened;
}
