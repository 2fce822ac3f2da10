#include "build/suite_program.h"

#include "assignment/described.h"
#include "build/build_cache.h"
#include "common/digest.h"
#include "common/error.h"
#include "common/files.h"
#include "common/parallel.h"
#include "common/process.h"
#include "common/text.h"

#include <unistd.h>

/* A suite is built as the kit that it links was. Its arithmetic wraps, since any number can come from a student. */
#ifdef __SANITIZE_ADDRESS__
#define SUITE_FLAGS "-fwrapv -O0 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all"
#else
#define SUITE_FLAGS "-fwrapv -O1"
#endif

static const char compile_command[] = "gcc -std=c11 -D_GNU_SOURCE " SUITE_FLAGS " -I\"$1\" -I\"$2\" "
                                      "$(pkg-config --cflags glib-2.0 criterion) -c \"$3\" -o suite.o";
static const char link_command[] =
    "gcc " SUITE_FLAGS " -o suite \"$@\" $(pkg-config --libs glib-2.0 jansson criterion) -lm -pthread";

static const char with_heap_model[] = "-Wl,--undefined=heap_rules_register";

static const Slot rule_slots[] = {
    SLOT(SuiteRule, exercise, SLOT_TEXT, REQUIRED),
    SLOT(SuiteRule, id, SLOT_TEXT, REQUIRED),
    SLOT(SuiteRule, memcheck, SLOT_FLAG, REQUIRED),
};
static const RecordType rule_type = RECORD_TYPE(SuiteRule, rule_slots, NULL);

typedef struct {
    const Assignment *assignment;
    char *kit;
    GPtrArray *sources;
    GPtrArray *keys;
    GPtrArray *objects;
} SuiteBuild;

typedef struct {
    const Assignment *assignment;
    const char *source;
} Compilation;

static bool compile(const char *folder, void *data, GError **error)
{
    const Compilation *compilation = data;
    g_autofree char *headers = home_path("grader/kit/include");
    const char *argv[] = {"/bin/sh",           "-c", compile_command, "sh", headers, compilation->assignment->folder,
                          compilation->source, NULL};
    return process_run(&(Process){argv, .folder = folder}, error);
}

static bool get_object(void *data, guint index, guint worker, GError **error)
{
    (void)worker;
    SuiteBuild *build = data;
    Compilation compilation = {build->assignment, build->sources->pdata[index]};
    g_autofree char *folder = build_cache_get("object", build->keys->pdata[index], compile, &compilation, error);
    if (folder != NULL)
        build->objects->pdata[index] = g_build_filename(folder, "suite.o", NULL);
    return folder != NULL;
}

static bool make_suite(const char *folder, void *data, GError **error)
{
    SuiteBuild *build = data;
    g_ptr_array_set_size(build->objects, (int)build->sources->len);
    if (!parallel_for(build->sources->len, parallel_cores(), get_object, build, error))
        return false;
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    g_strv_builder_add_many(words, "/bin/sh", "-c", link_command, "sh", NULL);
    for (guint i = 0; i < build->objects->len; i++)
        g_strv_builder_add(words, build->objects->pdata[i]);
    if (assignment_is_described(build->assignment))
        g_strv_builder_add(words, with_heap_model);
    g_strv_builder_add(words, build->kit);
    g_auto(GStrv) argv = g_strv_builder_end(words);
    if (!process_run(&(Process){(const char *const *)argv, .folder = folder}, error))
        return false;

    g_autofree char *program = g_build_filename(folder, "suite", NULL);
    g_autofree char *listing = g_build_filename(folder, "rules.json", NULL);
    g_autoptr(json_t) plan = json_pack("{ss}", "task", "list");
    g_autoptr(json_t) rules = suite_program_run(program, plan, folder, error);
    return rules != NULL && json_write_file(listing, rules, error);
}

static bool is_source(const char *relative)
{
    return g_str_has_suffix(relative, ".c");
}

static bool is_included(const char *relative)
{
    return !is_source(relative);
}

/* Gives each source its key, and returns the whole suite's. */
static char *find_sources(SuiteBuild *build, const char *common)
{
    g_autofree char *folder = g_build_filename(build->assignment->folder, "suite", NULL);
    g_autoptr(GChecksum) shared = digest_new();
    digest_add_text(shared, common);
    digest_add_text(shared, compile_command);
    digest_add_folder(shared, folder, is_included);
    g_autoptr(GChecksum) whole = digest_new();
    g_autoptr(GPtrArray) files = folder_files(folder);
    for (guint i = 0; i < files->len; i++) {
        if (!is_source(files->pdata[i]))
            continue;
        char *path = g_build_filename(folder, files->pdata[i], NULL);
        g_autoptr(GChecksum) digest = g_checksum_copy(shared);
        digest_add_text(digest, files->pdata[i]);
        digest_add_file(digest, path);
        g_ptr_array_add(build->sources, path);
        g_ptr_array_add(build->keys, digest_finish(digest));
        digest_add_text(whole, build->keys->pdata[build->keys->len - 1]);
    }
    digest_add_text(whole, link_command);
    digest_add_text(whole, assignment_is_described(build->assignment) ? with_heap_model : "");
    digest_add_file(whole, build->kit);
    return digest_finish(whole);
}

bool suite_program_get(const Assignment *assignment, const char *common, char **program, GPtrArray **rules,
                       GError **error)
{
    g_autofree char *kit = program_path("libheapgrade-kit.a");
    g_autoptr(GPtrArray) sources = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) keys = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) objects = g_ptr_array_new_with_free_func(g_free);
    SuiteBuild build = {assignment, kit, sources, keys, objects};
    g_autofree char *key = find_sources(&build, common);
    if (sources->len == 0 && !assignment_is_described(assignment))
        return true;
    g_autofree char *folder = build_cache_get("suite", key, make_suite, &build, error);
    if (folder == NULL) {
        g_prefix_error(error, "cannot build the suite of %s:\n", assignment->id);
        return false;
    }
    g_autofree char *listing = g_build_filename(folder, "rules.json", NULL);
    *program = g_build_filename(folder, "suite", NULL);
    g_autoptr(json_t) listed = json_read_file(listing, NULL);
    *rules = records_from_json(&rule_type, listed, NULL);
    return *rules != NULL ||
           fail_machine(error, "%s is damaged; remove its folder, which is then built again", listing);
}

static json_t *read_replies(const char *path, GError **error)
{
    g_autoptr(GBytes) data = file_read(path, error);
    if (data == NULL)
        return NULL;
    g_autofree char *text = text_from_bytes(data);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    g_autoptr(json_t) replies = json_array();
    for (char **line = lines; *line != NULL && **line != '\0'; line++) {
        json_t *reply = json_loads(*line, 0, NULL);
        if (json_object_get(reply, "finished") != NULL) {
            json_decref(reply);
            return g_steal_pointer(&replies);
        }
        if (json_array_append_new(replies, reply) != 0)
            break;
    }
    fail_machine(error, "the suite stopped before its end");
    return NULL;
}

json_t *suite_program_run(const char *program, json_t *plan, const char *folder, GError **error)
{
    static gint runs;
    g_autofree char *plan_path = g_strdup_printf("%s/plan-%d", folder, g_atomic_int_add(&runs, 1));
    g_autofree char *replies_path = g_strconcat(plan_path, "-replies", NULL);
    g_autofree char *setting = g_strconcat("HEAPGRADE_PLAN=", plan_path, NULL);
    g_autofree char *filter = g_strconcat("--filter=", json_get_text(plan, "exercise"), "/*", NULL);
    json_set_text(plan, "replies", replies_path);
    /* Only Criterion's runner reads the arguments. */
    const char *argv[] = {program, "--jobs=1", filter, NULL};
    json_t *replies = NULL;
    if (json_write_file(plan_path, plan, error) &&
        process_run(&(Process){argv, .environment = (const char *[]){setting, NULL}}, error))
        replies = read_replies(replies_path, error);
    unlink(plan_path);
    unlink(replies_path);
    return replies;
}
