/* `git archive` would obey the student's attributes, leave out submodules, and stop at the first missing object. So the
 * commit is listed, and its objects are asked for one by one. */
#include "intake/checkout.h"

#include "common/error.h"
#include "intake/content.h"
#include "intake/names.h"
#include "intake/spool.h"
#include "intake/tree.h"

#include <errno.h>
#include <unistd.h>

enum {
    LISTING_MB = 64,
    MOST_SUBMODULES = 32
};

typedef struct {
    char *mode;
    char *id;
    char *path; /* in the outermost repository */
} Item;

typedef struct {
    Spool spool;
    const char *work_tree;
    Submission *submission;
    GHashTable *links;     /* path -> what it leads to */
    GPtrArray *submodules; /* their paths */
} Checkout;

static void write_commit(Checkout *checkout, Git *git, const char *commit, const char *prefix);

static void item_free(void *data)
{
    Item *item = data;
    g_free(item->mode);
    g_free(item->id);
    g_free(item->path);
    g_free(item);
}

/* Each record is "MODE TYPE ID<tab>PATH". Litter, and with it every "..", is left out. NULL if git cannot list them. */
static GPtrArray *list_commit(Git *git, const char *commit, const char *prefix)
{
    g_autoptr(GBytes) listing = git_bytes(git, GIT_WORDS("ls-tree", "-r", "-z", commit), NULL, NULL, LISTING_MB);
    if (listing == NULL)
        return NULL;
    GPtrArray *items = g_ptr_array_new_with_free_func(item_free);
    gsize size = 0;
    const char *records = g_bytes_get_data(listing, &size);
    for (gsize at = 0; at < size; at += strnlen(records + at, size - at) + 1) {
        g_autofree char *record = g_strndup(records + at, strnlen(records + at, size - at));
        g_auto(GStrv) fields = g_strsplit_set(record, " \t", 4);
        if (g_strv_length(fields) < 4 || name_is_litter(fields[3]))
            continue;
        Item *item = g_new(Item, 1);
        *item = (Item){g_strdup(fields[0]), g_strdup(fields[2]), g_strconcat(prefix, fields[3], NULL)};
        g_ptr_array_add(items, item);
    }
    return items;
}

static GBytes *ask_about(Git *git, const char *option, const GPtrArray *items, guint most_mb)
{
    GString *ids = g_string_new(NULL);
    FOR_EACH (const Item, item, items)
        g_string_append_printf(ids, "%s\n", item->id);
    g_autoptr(GBytes) input = g_string_free_to_bytes(ids);
    return git_bytes(git, GIT_WORDS("cat-file", option), NULL, input, most_mb);
}

/* Reads "ID blob SIZE" at `*at` in git's answers, and moves past it. -1 if the object is missing. */
static gint64 next_size(GBytes *answers, gsize *at)
{
    gsize size = 0;
    const char *bytes = answers != NULL ? g_bytes_get_data(answers, &size) : NULL;
    const char *end = *at < size ? memchr(bytes + *at, '\n', size - *at) : NULL;
    if (end == NULL)
        return -1;
    g_autofree char *line = g_strndup(bytes + *at, (gsize)(end - bytes) - *at);
    *at = (gsize)(end + 1 - bytes);
    const char *blob = strstr(line, " blob ");
    return blob != NULL ? g_ascii_strtoll(blob + strlen(" blob "), NULL, 10) : -1;
}

/* The file that a pointer stands for, if the clone has fetched it; else NULL. */
static GBytes *large_file(const Git *git, GBytes *pointer)
{
    g_autofree char *text = g_strndup(g_bytes_get_data(pointer, NULL), MIN(g_bytes_get_size(pointer), CONTENT_HEAD));
    const char *line = strstr(text, "\noid sha256:");
    const char *start = line != NULL ? line + strlen("\noid sha256:") : "";
    g_autofree char *id = g_strndup(start, strspn(start, "0123456789abcdef"));
    if (strlen(id) != 2 * (size_t)g_checksum_type_get_length(G_CHECKSUM_SHA256))
        return NULL;
    g_autofree char *path = g_strdup_printf("%s/lfs/objects/%.2s/%.2s/%s", git->store, id, id + 2, id);
    g_autoptr(GBytes) data = g_file_test(path, G_FILE_TEST_IS_REGULAR) ? file_map(path, NULL) : NULL;
    g_autofree char *sum = data != NULL ? g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, data) : NULL;
    return g_strcmp0(sum, id) == 0 ? g_steal_pointer(&data) : NULL;
}

static bool write_blob(Checkout *checkout, Git *git, const Item *item, GBytes *data)
{
    Spool *spool = &checkout->spool;
    if (g_str_equal(item->mode, "120000")) {
        g_hash_table_insert(checkout->links, g_strdup(item->path),
                            g_strndup(g_bytes_get_data(data, NULL), g_bytes_get_size(data)));
        return spool_make_room(spool, item->path, &git->fault);
    }
    g_autoptr(GBytes) large = content_is_lfs_pointer(data) ? large_file(git, data) : NULL;
    bool is_admitted = true;
    if (large != NULL && !spool_admit(spool, item->path, g_bytes_get_size(large), large, &is_admitted, &git->fault))
        return false;
    return !is_admitted || spool_write(spool, item->path, large != NULL ? large : data, &git->fault);
}

static bool write_missing(Checkout *checkout, Git *git, const Item *item)
{
    return git->fault == NULL &&
           spool_write_placeholder(&checkout->spool, item->path,
                                   "is in the commit, but this clone lacks it, as a partial or damaged clone may",
                                   &git->fault);
}

/* Those that are there and within the limits. */
static GPtrArray *admitted_blobs(Checkout *checkout, Git *git, const GPtrArray *blobs, uint64_t *bytes)
{
    GPtrArray *admitted = g_ptr_array_new();
    g_autoptr(GBytes) sizes = ask_about(git, "--batch-check", blobs, LISTING_MB);
    g_autoptr(GBytes) no_head = g_bytes_new(NULL, 0);
    gsize at = 0;
    FOR_EACH (Item, item, blobs) {
        gint64 size = next_size(sizes, &at);
        bool is_admitted = false;
        if (git->fault != NULL ||
            !spool_admit(&checkout->spool, item->path, (uint64_t)MAX(size, 0), no_head, &is_admitted, &git->fault))
            break;
        if (is_admitted && size < 0) {
            write_missing(checkout, git, item);
        } else if (is_admitted) {
            g_ptr_array_add(admitted, item);
            *bytes += (uint64_t)size;
        }
    }
    return admitted;
}

static void write_blobs(Checkout *checkout, Git *git, const GPtrArray *blobs)
{
    uint64_t bytes = 0;
    g_autoptr(GPtrArray) admitted = admitted_blobs(checkout, git, blobs, &bytes);
    g_autoptr(GBytes) contents = ask_about(git, "--batch", admitted, (guint)(bytes >> 20) + LISTING_MB);
    gsize at = 0;
    FOR_EACH (const Item, item, admitted) {
        gint64 size = next_size(contents, &at);
        g_autoptr(GBytes) data = size >= 0 && (gsize)size < g_bytes_get_size(contents) - at
                                     ? g_bytes_new_from_bytes(contents, at, (gsize)size)
                                     : NULL;
        if (!(data != NULL ? write_blob(checkout, git, item, data) : write_missing(checkout, git, item)))
            return;
        at += data != NULL ? (gsize)size + 1 : 0;
    }
}

static void write_submodule(Checkout *checkout, Git *git, const Item *item, const char *prefix)
{
    g_autofree char *in_work_tree = g_build_filename(checkout->work_tree, item->path, NULL);
    g_autofree char *folder = git_folder(in_work_tree);
    if (folder == NULL)
        folder = g_build_filename(git->store, "modules", item->path + strlen(prefix), NULL);
    g_autofree char *scratch = g_path_get_dirname(git->view);
    texts_add(checkout->submodules, "%s", item->path);
    g_autoptr(Git) inner = checkout->submodules->len <= MOST_SUBMODULES ? git_open(folder, scratch) : NULL;
    g_autofree char *kind = inner != NULL ? git_text(inner, GIT_WORDS("cat-file", "-t", item->id), NULL) : NULL;
    if (kind != NULL) {
        g_autofree char *inner_prefix = g_strconcat(item->path, "/", NULL);
        write_commit(checkout, inner, item->id, inner_prefix);
    } else if (checkout->submodules->len <= MOST_SUBMODULES + 1) {
        g_autofree char *shown = name_shown(item->path);
        g_autofree char *note = g_strdup_printf(
            "the submodule %s is not in the clone; run `git submodule update --init --recursive` in it and grade again",
            shown);
        submission_note_gap(checkout->submission, note);
    }
    if (inner != NULL && git->fault == NULL)
        git->fault = g_steal_pointer(&inner->fault);
}

static void write_commit(Checkout *checkout, Git *git, const char *commit, const char *prefix)
{
    g_autoptr(GPtrArray) items = list_commit(git, commit, prefix);
    if (items == NULL) {
        g_autofree char *note = g_strdup_printf("git cannot list commit %.10s, as in a partial or damaged clone (%s)",
                                                commit, git->complaint != NULL ? git->complaint : "");
        submission_note_gap(checkout->submission, note);
        return;
    }
    g_autoptr(GPtrArray) blobs = g_ptr_array_new();
    FOR_EACH (Item, item, items) {
        if (!g_str_equal(item->mode, "160000"))
            g_ptr_array_add(blobs, item);
        else if (git->fault == NULL)
            write_submodule(checkout, git, item, prefix);
    }
    write_blobs(checkout, git, blobs);
}

GPtrArray *checkout_write(Git *git, const Limits *limits, const char *work_tree, const char *folder,
                          Submission *submission)
{
    g_autoptr(GHashTable) links = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    Checkout checkout = {{limits, folder, .home = ""}, work_tree, submission, links, texts_new()};
    write_commit(&checkout, git, submission->origin->commit, "");
    /* Last, when every folder is there, so that nothing is written through one. */
    GHashTableIter each;
    g_hash_table_iter_init(&each, links);
    for (void *path, *target; g_hash_table_iter_next(&each, &path, &target);) {
        g_autofree char *whole = g_build_filename(folder, path, NULL);
        if (target != NULL && symlink(target, whole) != 0 && errno == ENOSPC && git->fault == NULL)
            fail_errno(&git->fault, "cannot write %s", whole);
    }
    return checkout.submodules;
}
