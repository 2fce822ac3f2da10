#include "intake/tree.h"

#include "common/list.h"
#include "intake/content.h"
#include "intake/names.h"
#include "intake/placeholder.h"

static void entry_free(void *data)
{
    Entry *entry = data;
    g_free(entry->path);
    g_bytes_unref(entry->data);
    g_free(entry->problem);
    g_free(entry->link);
    g_free(entry);
}

Tree *tree_new(const PackageRules *rules, const Limits *limits)
{
    Tree *tree = g_new(Tree, 1);
    *tree = (Tree){rules, limits, .entries = g_ptr_array_new_with_free_func(entry_free), .litter = texts_new()};
    return tree;
}

void tree_free(Tree *tree)
{
    g_ptr_array_unref(tree->entries);
    g_ptr_array_unref(tree->litter);
    g_free(tree->gap);
    g_clear_error(&tree->fault);
    g_free(tree);
}

Entry *tree_add_entry(Tree *tree, const char *path)
{
    Entry *entry = g_new0(Entry, 1);
    entry->path = g_strdup(path);
    entry->data = g_bytes_new(NULL, 0);
    g_ptr_array_add(tree->entries, entry);
    return entry;
}

char *tree_charge(Tree *tree, uint64_t count, uint64_t bytes)
{
    const Limits *limits = tree->limits;
    uint64_t most_bytes = (uint64_t)limits->archive_mb << 20;
    tree->count += count;
    tree->bytes += MIN(bytes, most_bytes + 1);
    if (tree->count > limits->archive_entries)
        return g_strdup_printf("holds more than %u files (the limit archive_entries)", limits->archive_entries);
    return tree->bytes > most_bytes
               ? g_strdup_printf("unpacks to more than %u MB (the limit archive_mb)", limits->archive_mb)
               : NULL;
}

void tree_note_gap(Tree *tree, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (tree->gap == NULL)
        tree->gap = g_strdup_vprintf(format, arguments);
    va_end(arguments);
}

void entry_set_problem(Entry *entry, Unread unread, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_free(entry->problem);
    entry->problem = g_strdup_vprintf(format, arguments);
    entry->unread = unread;
    va_end(arguments);
}

void entry_set_data(Entry *entry, GBytes *data)
{
    g_autoptr(GBytes) owned = data;
    g_autofree char *cause = placeholder_cause(data);
    if (cause != NULL) {
        entry_set_problem(entry, UNREAD_ON_THE_WAY, "%s", cause);
    } else if (content_is_lfs_pointer(data)) {
        entry_set_problem(entry, UNREAD_ON_THE_WAY, "is kept by Git LFS, and only the pointer to it is here");
    } else {
        g_bytes_unref(entry->data);
        entry->data = g_steal_pointer(&owned);
    }
}

bool file_is_archive(const char *path, GBytes *head)
{
    return name_is_archive(path) || (content_is_archive(head) && !name_is_office_file(path));
}

bool entry_is_archive(const Entry *entry)
{
    /* Source that was merely renamed to .zip is still source. */
    bool is_text = g_bytes_get_size(entry->data) > 2 && content_describe(entry->data) == NULL;
    return entry->is_opened || (!is_text && file_is_archive(entry->path, entry->data));
}

uint64_t file_size_to_keep(const Limits *limits, const char *path, GBytes *head)
{
    bool is_kept_whole = file_is_archive(path, head) || name_is_pdf(path) || content_is_pdf(head);
    return is_kept_whole ? (uint64_t)limits->archive_mb << 20 : (uint64_t)limits->source_kb << 10;
}
