#include "store/store.h"

#include "common/error.h"
#include "common/files.h"
#include "results/examination.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    LONGEST_NAME = 200
};

struct Store {
    char *folder;
    const Assignment *assignment;
    int lock;
    bool shared;
    char *made; /* the outermost folder that opening made, until the store is claimed; or NULL */
};

typedef struct {
    gint64 format;
    char *assignment;
    char *address;
} Label;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Label, record_free)

static const Slot label_slots[] = {
    SLOT(Label, format, SLOT_INTEGER, REQUIRED),
    SLOT(Label, assignment, SLOT_TEXT, REQUIRED),
    SLOT(Label, address, SLOT_TEXT, REQUIRED),
};
static const RecordType label_type = RECORD_TYPE(Label, label_slots, NULL);

char *store_private_path(const Store *store, const char *name)
{
    return g_build_filename(store->folder, ".heapgrade", name, NULL);
}

/* The submission's name, shortened where a suffix would pass the file system's limit. */
static char *file_name(const char *name, const char *suffix)
{
    if (strlen(name) <= LONGEST_NAME && name[strspn(name, ".")] != '\0')
        return g_strconcat(name, suffix, NULL);
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, name, -1);
    g_autofree char *start = g_utf8_substring(name, 0, MIN(g_utf8_strlen(name, -1), LONGEST_NAME / 5));
    return g_strdup_printf("%s-%.16s%s", start, digest, suffix);
}

char *store_path(const Store *store, const char *folder, const char *name, const char *suffix)
{
    g_autofree char *file = file_name(name, suffix);
    return g_build_filename(store->folder, folder, file, NULL);
}

char *store_result_path(const Store *store, const char *name)
{
    return store_path(store, "", name, ".json");
}

char *store_feedback_folder(const Store *store, const char *name)
{
    return store_path(store, "feedback", name, "");
}

void *store_read_record(const char *path, const RecordType *type, const char *recovery, GError **error)
{
    g_autoptr(GError) problem = NULL;
    g_autoptr(json_t) stored = json_read_file(path, &problem);
    void *record = stored != NULL ? record_from_json(type, stored, &problem) : NULL;
    if (record == NULL && problem->domain == G_FILE_ERROR)
        fail_machine(error, "%s. %s", problem->message, recovery);
    else if (record == NULL)
        fail_machine(error, "%s is damaged (%s). %s", path, stored ? problem->message : "it is not whole", recovery);
    return record;
}

bool store_write_record(const char *path, const void *record, GError **error)
{
    g_autoptr(json_t) stored = record_to_json(record);
    return json_write_file(path, stored, error);
}

/* The outermost folder on the way to `path` that is not there, or NULL. */
static char *first_absent(const char *path)
{
    if (g_file_test(path, G_FILE_TEST_EXISTS))
        return NULL;
    g_autofree char *parent = g_path_get_dirname(path);
    char *outer = g_str_equal(parent, path) ? NULL : first_absent(parent);
    return outer != NULL ? outer : g_strdup(path);
}

static bool take_lock(Store *store, GError **error)
{
    g_autofree char *private = store_private_path(store, NULL);
    g_autofree char *path = store_private_path(store, "lock");
    store->made = first_absent(private);
    if (!folder_make(store->folder, error))
        return false;
    if ((mkdir(private, 0700) != 0 && errno != EEXIST) ||
        (store->lock = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600)) < 0)
        return fail_errno(error, "cannot write to the results folder %s", store->folder);
    int kind = store->shared ? LOCK_SH : LOCK_EX;
    if (flock(store->lock, kind | LOCK_NB) == 0)
        return true;
    g_clear_pointer(&store->made, g_free);
    if (errno == EWOULDBLOCK)
        fprintf(stderr, "Waiting for another run on %s\n", store->folder);
    struct stat status;
    if (flock(store->lock, kind) != 0 || fstat(store->lock, &status) != 0)
        return fail_errno(error, "cannot lock the results folder %s", store->folder);
    /* The other run may have been refused, and taken its new folder away. */
    return status.st_nlink > 0 || (close(store->lock) == 0 && take_lock(store, error));
}

static Label *read_label(const char *folder, GError **error)
{
    g_autofree char *path = g_build_filename(folder, ".heapgrade", "folder.json", NULL);
    g_autoptr(json_t) any_format = json_read_file(path, NULL);
    if (!g_file_test(path, G_FILE_TEST_EXISTS))
        fail_usage(error, "%s is not a results folder; `heapgrade grade --out` makes one", folder);
    else if (json_get_number(any_format, "format") > RESULTS_FORMAT)
        fail_usage(error, "%s was written by a newer heapgrade (format %g); upgrade to open it", folder,
                   json_get_number(any_format, "format"));
    else
        return store_read_record(path, &label_type, "Remove it and run `heapgrade grade` again; nothing else is lost.",
                                 error);
    return NULL;
}

static bool is_ours(const Store *store, GError **error)
{
    g_autofree char *path = store_private_path(store, "folder.json");
    if (!g_file_test(path, G_FILE_TEST_EXISTS))
        return true;
    g_autoptr(Label) label = read_label(store->folder, error);
    return label != NULL && (g_str_equal(label->assignment, store->assignment->id) ||
                             fail_usage(error, "%s holds results for %s; choose another folder with --out",
                                        store->folder, label->assignment));
}

Store *store_open(const char *folder, const Assignment *assignment, bool shared, GError **error)
{
    g_autoptr(Store) store = g_new(Store, 1);
    *store = (Store){g_strdup(folder), assignment, -1, shared, NULL};
    return take_lock(store, error) && is_ours(store, error) ? g_steal_pointer(&store) : NULL;
}

bool store_claim(Store *store, GError **error)
{
    g_clear_pointer(&store->made, g_free);
    if (!store->shared)
        file_drafts_remove(store->folder);
    g_autofree char *path = store_private_path(store, "folder.json");
    g_autoptr(Label) label = record_new(&label_type);
    *label = (Label){RESULTS_FORMAT, g_strdup(store->assignment->id), g_strdup(store->assignment->address)};
    return store_write_record(path, label, error);
}

/* Takes away the empty folders that opening made, unless another shard is using them. */
static void unmake(const Store *store)
{
    g_autofree char *path = store_private_path(store, "lock");
    g_autofree char *private = store_private_path(store, NULL);
    g_autoptr(GPtrArray) names = folder_names(private);
    if (names->len > 1 || (store->lock >= 0 && flock(store->lock, LOCK_EX | LOCK_NB) != 0))
        return;
    unlink(path);
    while (strlen(path) > strlen(store->made)) {
        g_autofree char *inner = path;
        path = g_path_get_dirname(inner);
        rmdir(path);
    }
}

void store_close(Store *store)
{
    if (store->made != NULL)
        unmake(store);
    if (store->lock >= 0)
        close(store->lock);
    g_free(store->made);
    g_free(store->folder);
    g_free(store);
}

char *store_assignment_of(const char *folder, GError **error)
{
    g_autoptr(Label) label = read_label(folder, error);
    return label != NULL ? g_strdup(label->address) : NULL;
}

const char *store_folder(const Store *store)
{
    return store->folder;
}

/* By a link, so that of several shards that pick a seed at once, one wins. */
static bool pick_seed(const char *path, GError **error)
{
    uint64_t seed = 0;
    if (getrandom(&seed, sizeof seed, 0) != sizeof seed)
        return fail_errno(error, "cannot pick a seed");
    g_autofree char *text = g_strdup_printf("%" PRIu64 "\n", seed >> 1);
    g_autofree char *draft = g_strdup_printf("%s.%08x", path, g_random_int());
    bool picked =
        file_write(draft, text, -1, error) && (link(draft, path) == 0 || errno == EEXIST || rename(draft, path) == 0 ||
                                               fail_errno(error, "cannot write %s", path));
    unlink(draft);
    return picked;
}

bool store_settle_seed(Store *store, const uint64_t *wanted, uint64_t *seed, GError **error)
{
    g_autofree char *path = store_private_path(store, "seed");
    g_autofree char *text = NULL;
    if (wanted != NULL) {
        *seed = *wanted;
        text = g_strdup_printf("%" PRIu64 "\n", *wanted);
        return file_write(path, text, -1, error);
    }
    if ((!g_file_test(path, G_FILE_TEST_EXISTS) && !pick_seed(path, error)) ||
        !g_file_get_contents(path, &text, NULL, error))
        return false;
    guint64 kept = 0;
    bool readable = g_ascii_string_to_unsigned(g_strstrip(text), 10, 0, G_MAXUINT64, &kept, NULL);
    *seed = kept;
    return readable || fail_usage(error, "%s does not hold a seed; give one with --seed", path);
}
