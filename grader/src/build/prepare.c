#include "build/prepare.h"

#include "build/build_cache.h"
#include "build/compilers.h"
#include "build/probe_32.h"
#include "build/suite_program.h"
#include "build/toolchain.h"
#include "common/digest.h"
#include "common/error.h"
#include "common/files.h"
#include "common/process.h"

typedef struct {
    const Assignment *assignment;
    uint32_t word_size;
} ToolsOrder;

static bool run_commands(const Assignment *assignment, const char *exercise, Strings commands, const char *folder,
                         GError **error)
{
    g_autoptr(GPtrArray) settings = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(settings, g_strconcat("ASSIGNMENT=", assignment->folder, NULL));
    g_ptr_array_add(settings, g_strconcat("TEMPLATE=", assignment->template_folder, NULL));
    g_ptr_array_add(settings, g_strconcat("EXERCISE=", exercise, NULL));
    /* Relative, because commands leave it unquoted and the folder's path may hold a space. */
    g_ptr_array_add(settings, g_strdup("KIT_CFLAGS=-Ikit"));
    g_ptr_array_add(settings, g_strconcat("TOOLS=", folder, NULL));
    g_ptr_array_add(settings, compilers_path_setting(folder, g_getenv("PATH")));
    g_ptr_array_add(settings, NULL);
    for (uint32_t i = 0; i < commands.count; i++) {
        const char *argv[] = {"/bin/sh", "-ec", commands.items[i], NULL};
        if (!process_run(&(Process){argv, folder, .environment = (const char *const *)settings->pdata}, error)) {
            g_prefix_error(error, "cannot prepare %s: `%s` failed:\n", assignment->id, commands.items[i]);
            return false;
        }
    }
    return true;
}

static bool make_tools(const char *folder, void *data, GError **error)
{
    const ToolsOrder *order = data;
    const Assignment *assignment = order->assignment;
    g_autofree char *headers = home_path("grader/kit/include");
    g_autofree char *copy = g_build_filename(folder, "kit", NULL);
    bool made = folder_copy(headers, copy, error) &&
                compilers_write(&assignment->platform, order->word_size, folder, error) &&
                run_commands(assignment, "", assignment->prepare, folder, error);
    for (uint32_t i = 0; made && i < assignment->exercises_count; i++)
        made = run_commands(assignment, assignment->exercises[i].name, assignment->exercises[i].prepare, folder, error);
    return made;
}

static bool is_for_tools(const char *relative)
{
    static const char *const others[] = {"faults/",         "alternatives/", "reference/",
                                         "public/",         "suite/",        "bench/",
                                         "assignment.yaml", "package.rules", "harmless-mutants.txt"};
    for (size_t i = 0; i < G_N_ELEMENTS(others); i++) {
        if (g_str_has_prefix(relative, others[i]))
            return false;
    }
    return relative[0] != '.';
}

static void add_commands(GChecksum *digest, const char *exercise, Strings commands)
{
    digest_add_text(digest, exercise);
    for (uint32_t i = 0; i < commands.count; i++)
        digest_add_text(digest, commands.items[i]);
}

/* What both the tools and the suite are built from. */
static char *common_digest(const Assignment *assignment)
{
    g_autoptr(GChecksum) digest = digest_new();
    g_autofree char *toolchain = toolchain_digest();
    g_autofree char *headers = home_path("grader/kit/include");
    digest_add_text(digest, toolchain);
    digest_add_folder(digest, headers, NULL);
    digest_add_folder(digest, assignment->folder, is_for_tools);
    return digest_finish(digest);
}

static char *tools_digest(const Assignment *assignment, uint32_t word_size, const char *common)
{
    g_autoptr(GChecksum) digest = digest_new();
    digest_add_text(digest, common);
    digest_add(digest, &word_size, sizeof word_size);
    digest_add_folder(digest, assignment->template_folder, NULL);
    compilers_add_to_digest(digest, &assignment->platform);
    add_commands(digest, NULL, assignment->prepare);
    for (uint32_t i = 0; i < assignment->exercises_count; i++)
        add_commands(digest, assignment->exercises[i].name, assignment->exercises[i].prepare);
    return digest_finish(digest);
}

static char *findings_digest(const Assignment *assignment, const Prepared *prepared)
{
    g_autoptr(GChecksum) digest = digest_new();
    g_autofree char *description = g_build_filename(assignment->folder, "assignment.yaml", NULL);
    g_autofree char *public = g_build_filename(assignment->folder, "public", NULL);
    g_autofree char *probe = program_path("heapgrade-probe");
    digest_add_text(digest, prepared->tools);
    digest_add_text(digest, prepared->suite);
    digest_add_text(digest, prepared->probe_32);
    digest_add_file(digest, description);
    digest_add_folder(digest, public, NULL);
    digest_add_folder(digest, assignment->reference_folder, NULL);
    digest_add_program(digest, "/proc/self/exe");
    digest_add_program(digest, probe);
    return digest_finish(digest);
}

const SuiteRule *prepared_rule(const Prepared *prepared, const Exercise *exercise, const Check *check)
{
    static const SuiteRule of_model = {.memcheck = false}, under_valgrind = {.memcheck = true};
    if (check->heap_rules != 0)
        return check->heap_rules == RULE_BIT(RULE_MEMCHECK) ? &under_valgrind : &of_model;
    FOR_EACH (const SuiteRule, rule, prepared->rules) {
        if (g_str_equal(rule->exercise, exercise->name) && g_str_equal(rule->id, check->id))
            return g_str_equal(check->kind, "rule") ? rule : NULL;
    }
    return NULL;
}

static bool check_rules(const Assignment *assignment, const Prepared *prepared, GError **error)
{
    FOR_EACH_EXERCISE (exercise, assignment) {
        FOR_EACH_CHECK (check, exercise) {
            const SuiteRule *rule = prepared_rule(prepared, exercise, check);
            g_autofree char *name = g_strdelimit(g_strdup(check->id), "-", '_');
            if (rule == NULL && g_str_equal(check->kind, "rule"))
                return yaml_file_fail(assignment->file, check, "id", error,
                                      "the check '%s' needs HG_RULE(%s, %s, ...) in suite/", check->id, exercise->name,
                                      name);
            if (rule != NULL && rule->memcheck && !toolchain_require("valgrind", "valgrind", error))
                return false;
        }
    }
    return true;
}

Prepared *prepare_assignment(const Assignment *assignment, uint32_t word_size, GError **error)
{
    if (!toolchain_require_compilers(assignment, error))
        return NULL;
    g_autoptr(Prepared) prepared = g_new0(Prepared, 1);
    prepared->word_size = word_size;
    if (word_size == 32 && (!probe_32_require_compilers(assignment_is_cpp(assignment), error) ||
                            (prepared->probe_32 = probe_32_get(error)) == NULL))
        return NULL;
    g_autofree char *common = common_digest(assignment);
    g_autofree char *key = tools_digest(assignment, word_size, common);
    prepared->tools = build_cache_get("tools", key, make_tools, &(ToolsOrder){assignment, word_size}, error);
    if (prepared->tools == NULL || !suite_program_get(assignment, common, &prepared->suite, &prepared->rules, error) ||
        !check_rules(assignment, prepared, error))
        return NULL;
    prepared->digest = findings_digest(assignment, prepared);
    return g_steal_pointer(&prepared);
}

void prepared_free(Prepared *prepared)
{
    g_free(prepared->probe_32);
    g_free(prepared->tools);
    g_free(prepared->suite);
    g_clear_pointer(&prepared->rules, g_ptr_array_unref);
    g_free(prepared->digest);
    g_free(prepared);
}
