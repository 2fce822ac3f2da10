/* Fills a tree from an archive that is one of its entries. */
#include "intake/tree.h"

#include "common/list.h"
#include "intake/archive.h"
#include "intake/content.h"
#include "intake/names.h"

enum {
    EMPTY_ZIP_BYTES = 22
};

typedef struct {
    Tree *tree;
    ArchiveReader *reader;
    char *limit; /* the one that was passed, or NULL */
} Opening;

static bool charge(Opening *opening, uint64_t count, uint64_t bytes)
{
    if (opening->limit == NULL)
        opening->limit = tree_charge(opening->tree, count, bytes);
    return opening->limit == NULL;
}

static void read_member(Opening *opening, Entry *entry, const Member *member)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    bool is_sound = archive_reader_read(opening->reader, member, bytes, CONTENT_HEAD);
    g_autoptr(GBytes) head = g_bytes_new(bytes->data, bytes->len);
    entry->is_cut = member->size > file_size_to_keep(opening->tree->limits, entry->path, head);
    if (is_sound && !entry->is_cut && charge(opening, 0, member->size - member->stored_size))
        is_sound = archive_reader_read(opening->reader, member, bytes, member->size + 1);
    if (!is_sound)
        entry_set_problem(entry, UNREAD_AS_PACKED, PROBLEM_DAMAGED);
    else
        entry_set_data(entry,
                       entry->is_cut ? g_steal_pointer(&head) : g_byte_array_free_to_bytes(g_steal_pointer(&bytes)));
}

/* NULL if it is passed over. */
static Entry *add_member(Opening *opening, const Member *member, const char *prefix, bool is_linked_to)
{
    Tree *tree = opening->tree;
    g_autofree char *path = g_build_filename(prefix, member->path, NULL);
    bool is_litter = name_is_litter(member->path) && !member->leaves && !is_linked_to;
    if (is_litter || path_is_too_deep(path)) {
        if (!is_litter)
            tree_note_gap(tree, GAP_TOO_DEEP);
        g_ptr_array_add(tree->litter, g_utf8_make_valid(path, (gssize)MIN(strlen(path), MOST_PATH_BYTES)));
        return NULL;
    }
    Entry *entry = tree_add_entry(tree, path);
    entry->leaves = member->leaves;
    entry->link = member->link != NULL ? g_build_filename(prefix, member->link, NULL) : NULL;
    if (member->is_link)
        entry_set_problem(entry, member->link_is_hard ? UNREAD_AS_PACKED : UNREAD_NO, PROBLEM_OUTSIDE_LINK);
    else if (member->is_special)
        entry_set_problem(entry, UNREAD_NO, PROBLEM_SPECIAL);
    else if (member->is_encrypted)
        entry_set_problem(entry, UNREAD_AS_PACKED, PROBLEM_ENCRYPTED);
    else
        read_member(opening, entry, member);
    return entry;
}

static void follow_link(Opening *opening, Entry *entry, const Member *link, const Entry *target)
{
    if (entry == NULL || target == NULL || !charge(opening, 0, g_bytes_get_size(target->data)))
        return;
    entry_set_data(entry, g_bytes_ref(target->data));
    entry->is_cut = target->is_cut;
    entry->unread = target->unread;
    g_free(entry->problem);
    entry->problem = g_strdup(target->problem);
    /* To the student, a hard link is the file itself. */
    if (link->link_is_hard)
        g_clear_pointer(&entry->link, g_free);
}

static void add_members(Opening *opening, const GPtrArray *members, const char *prefix, guint depth)
{
    g_autoptr(GHashTable) targets = g_hash_table_new(NULL, NULL);
    FOR_EACH (const Member, member, members)
        g_hash_table_add(targets, (void *)member->target);
    g_autofree Entry **entries = g_new0(Entry *, members->len);
    FOR_EACH (const Member, member, members) {
        Entry *entry = member->is_folder || opening->limit != NULL
                           ? NULL
                           : add_member(opening, member, prefix, g_hash_table_contains(targets, member));
        entries[member->index] = entry;
        if (entry != NULL)
            entry->depth = depth;
    }
    FOR_EACH (const Member, member, members) {
        if (member->target != NULL)
            follow_link(opening, entries[member->index], member, entries[member->target->index]);
    }
}

/* Sets the archive's problem, if it shows without opening it. */
static bool can_be_opened(const Tree *tree, Entry *archive)
{
    gsize size = g_bytes_get_size(archive->data);
    if (archive->problem != NULL)
        return false;
    if (archive->is_cut)
        entry_set_problem(archive, UNREAD_AS_PACKED, "is larger than %u MB (the limit archive_mb)",
                          tree->limits->archive_mb);
    else if (archive->depth >= tree->limits->archive_nesting)
        entry_set_problem(archive, UNREAD_AS_PACKED, "lies inside %u other archives (the limit archive_nesting)",
                          archive->depth);
    else if (content_packing(archive->data) == PACKING_OTHER)
        entry_set_problem(archive, UNREAD_AS_PACKED, "is an archive of a kind that cannot be read; use zip or tar");
    else if (content_is_zip(archive->data) && size == EMPTY_ZIP_BYTES)
        entry_set_problem(archive, UNREAD_NO, "is empty: it holds no files");
    else if (size == 0)
        entry_set_problem(archive, UNREAD_NO, "is empty (0 bytes)");
    return archive->problem == NULL;
}

void tree_open(Tree *tree, Entry *archive, const char *prefix)
{
    archive->is_opened = true;
    if (tree->fault != NULL || !can_be_opened(tree, archive))
        return;
    uint64_t most_bytes = (uint64_t)tree->limits->archive_mb << 20;
    ArchiveBounds bounds = {tree->limits->archive_entries, most_bytes - MIN(most_bytes, tree->bytes), most_bytes};
    g_autoptr(ArchiveReader) reader = archive_reader_new(archive->data, archive->path, bounds, &tree->fault);
    if (reader == NULL)
        return;
    Opening opening = {tree, reader, NULL};
    const GPtrArray *members = archive_reader_members(reader);
    FOR_EACH (const Member, member, members)
        charge(&opening, 1, member->stored_size);
    guint first = tree->entries->len;
    bool is_whole = archive_reader_listing(reader) == LISTING_WHOLE;
    if (is_whole)
        add_members(&opening, members, prefix, archive->depth + 1);
    if (opening.limit != NULL)
        entry_set_problem(archive, UNREAD_AS_PACKED, "%s", opening.limit);
    else if (!is_whole)
        entry_set_problem(archive, UNREAD_AS_PACKED,
                          "cannot be read as an archive: it is truncated, damaged or encrypted");
    if (archive->problem != NULL)
        g_ptr_array_set_size(tree->entries, (int)first);
    g_free(opening.limit);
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
