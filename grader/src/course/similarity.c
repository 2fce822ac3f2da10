/* Comparing every pair takes sim a time that grows with the square of the class. So one pass finds each
 * submission's nearest neighbours, and only those pairs are measured alone. */
#include "course/similarity.h"

#include "course/own_code.h"
#include "lms/tool.h"
#include "util/error.h"
#include "util/files.h"

#include <math.h>

enum {
    LEAST_SHARED_TOKENS = 3 * RUN_TOKENS,
    LEAST_PERCENT = 25,
    LEAST_CANDIDATES = 40,
    /* Code that most of a class this large shares was given to it, in a lecture or in another starter. */
    SMALLEST_CLASS_WITH_COMMON_CODE = 12,
    COMMON_CODE_SAMPLE = 100,
    SIM_CPU_SECONDS = 60
};

typedef struct {
    const Store *store;
    const json_t *summaries;
    const char *program;
    char *folder; /* holds each submission's own code, named by its index */
} Comparison;

typedef struct {
    guint left;
    guint right;
    guint closeness;
} Candidate;

bool assignment_is_cpp(const Assignment *assignment)
{
    const Strings *sources = &assignment->exercises[0].sources;
    return sources->count > 0 && g_regex_match_simple("\\.(cc|cpp)$", sources->items[0], 0, 0);
}

static char *sources_of(const Store *store, const json_t *summary)
{
    return store_sources_folder(store, json_get_text(summary, "submission"));
}

static Code *code_of(const Comparison *comparison, size_t index)
{
    g_autofree char *folder = sources_of(comparison->store, json_array_get(comparison->summaries, index));
    return code_read(folder);
}

static gboolean is_uncommon(G_GNUC_UNUSED void *run, void *count, void *sampled)
{
    return 2 * GPOINTER_TO_UINT(count) <= GPOINTER_TO_UINT(sampled);
}

static GHashTable *given_runs(const Comparison *comparison, const GPtrArray *starters)
{
    GHashTable *given = g_hash_table_new(NULL, NULL);
    size_t count = json_array_size(comparison->summaries);
    guint sampled = count >= SMALLEST_CLASS_WITH_COMMON_CODE ? (guint)MIN(count, COMMON_CODE_SAMPLE) : 0;
    for (guint i = 0; i < sampled; i++) {
        g_autoptr(Code) code = code_of(comparison, i * count / sampled);
        code_count_runs(code, given);
    }
    g_hash_table_foreach_remove(given, is_uncommon, GUINT_TO_POINTER(sampled));
    for (guint i = 0; i < starters->len; i++)
        code_count_runs(starters->pdata[i], given);
    return given;
}

static char *run_sim(const Comparison *comparison, const char *const *argv, GError **error)
{
    guint seconds = SIM_CPU_SECONDS + (guint)json_array_size(comparison->summaries) / 10;
    return tool_run(&(Tool){.argv = argv, .folder = comparison->folder, .cpu_seconds = seconds}, NULL, error);
}

static guint number_in(const GMatchInfo *match, int group)
{
    g_autofree char *digits = g_match_info_fetch(match, group);
    return (guint)g_ascii_strtoull(digits, NULL, 10);
}

static bool are_teammates(const Comparison *comparison, const Candidate *candidate)
{
    const json_t *ours = json_object_get(json_array_get(comparison->summaries, candidate->left), "members");
    const json_t *theirs = json_object_get(json_array_get(comparison->summaries, candidate->right), "members");
    guint shared = 0;
    for (size_t i = 0; i < json_array_size(ours); i++)
        shared += json_find(theirs, "key", json_get_text(json_array_get(ours, i), "key")) != NULL;
    /* Each must name the other: one name alone could be a copier's cover. */
    return shared > 1;
}

static int by_closeness(const void *left, const void *right)
{
    const Candidate *first = left;
    const Candidate *second = right;
    return (int)second->closeness - (int)first->closeness;
}

static GArray *find_candidates(const Comparison *comparison, GHashTable *given, GError **error)
{
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    g_strv_builder_add_many(words, comparison->program, "-p", "-a", "-T", "-t5", "-r" G_STRINGIFY(RUN_TOKENS), NULL);
    guint compared = 0;
    for (size_t i = 0; i < json_array_size(comparison->summaries); i++) {
        g_autoptr(Code) code = code_of(comparison, i);
        if (code_leave_out(code, given) < LEAST_SHARED_TOKENS)
            continue;
        g_autofree char *name = g_strdup_printf("%zu", i);
        g_autofree char *path = g_build_filename(comparison->folder, name, NULL);
        if (!file_write(path, code->text->str, -1, error))
            return NULL;
        g_strv_builder_add(words, name);
        compared++;
    }
    g_auto(GStrv) argv = g_strv_builder_end(words);
    g_autofree char *output = compared > 1 ? run_sim(comparison, (const char *const *)argv, error) : g_strdup("");
    if (output == NULL)
        return NULL;
    GArray *candidates = g_array_new(FALSE, FALSE, sizeof(Candidate));
    g_autoptr(GRegex) line =
        g_regex_new("^(\\d+) consists for (\\d+) % of (\\d+) material", G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(line, output, 0, &match); g_match_info_matches(match); g_match_info_next(match, NULL)) {
        guint one = number_in(match, 1);
        guint other = number_in(match, 3);
        Candidate candidate = {MIN(one, other), MAX(one, other), number_in(match, 2)};
        if (one != other && !are_teammates(comparison, &candidate))
            g_array_append_val(candidates, candidate);
    }
    g_array_sort(candidates, by_closeness);
    return candidates;
}

/* A run may cross from one file to the next; it is shown in the file that has most of it. */
static json_t *place_of(const Code *code, guint from, guint to)
{
    guint file = 0;
    while (file + 1 < code->files->len && g_array_index(code->first_lines, guint, file + 1) <= (from + to) / 2)
        file++;
    guint first = g_array_index(code->first_lines, guint, file);
    return json_pack("{sosisi}", "file", json_text(code->files->pdata[file]), "from", MAX(from, first) - first + 1,
                     "to", to - first + 1);
}

typedef struct {
    guint shared;
    guint total;
    char *output;
} Overlap;

#define RUN_LINE "^\\d+: line (\\d+)-(\\d+) *\\|\\d+: line (\\d+)-(\\d+) *\\[(\\d+)\\]"

/* How much of one submission the other holds. */
static bool measure(const Comparison *comparison, guint one, guint other, Overlap *overlap, GError **error)
{
    g_autofree char *first = g_strdup_printf("%u", one);
    g_autofree char *second = g_strdup_printf("%u", other);
    const char *run_option = "-r" G_STRINGIFY(RUN_TOKENS);
    overlap->output = run_sim(
        comparison, (const char *const[]){comparison->program, "-nS", run_option, first, "/", second, NULL}, error);
    if (overlap->output == NULL)
        return false;
    g_autoptr(GRegex) line =
        g_regex_new("\\AFile \\d+: (\\d+) token|^\\d+: line .*\\[(\\d+)\\]", G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(line, overlap->output, 0, &match); g_match_info_matches(match); g_match_info_next(match, NULL)) {
        if (g_match_info_get_match_count(match) == 2)
            overlap->total = number_in(match, 1);
        else
            overlap->shared += number_in(match, 2);
    }
    return overlap->total > 0 || fail_machine(error, "cannot read what %s printed", comparison->program);
}

static json_t *runs_in(const Comparison *comparison, const Candidate *candidate, const char *output)
{
    g_autoptr(Code) left = code_of(comparison, candidate->left);
    g_autoptr(Code) right = code_of(comparison, candidate->right);
    json_t *runs = json_array();
    g_autoptr(GRegex) line = g_regex_new(RUN_LINE, G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(line, output, 0, &match); g_match_info_matches(match); g_match_info_next(match, NULL))
        json_array_append_new(runs, json_pack("[oo]", place_of(left, number_in(match, 1), number_in(match, 2)),
                                              place_of(right, number_in(match, 3), number_in(match, 4))));
    return runs;
}

static int percent(guint part, guint whole)
{
    return (int)MIN(100, lround(100.0 * part / whole));
}

static bool add_pair(const Comparison *comparison, const Candidate *candidate, GPtrArray *pairs, GError **error)
{
    Overlap left = {0};
    Overlap right = {0};
    bool is_measured = measure(comparison, candidate->left, candidate->right, &left, error) &&
                       measure(comparison, candidate->right, candidate->left, &right, error);
    guint shared = MIN(left.shared, right.shared);
    if (is_measured && shared >= LEAST_SHARED_TOKENS &&
        MAX(percent(left.shared, left.total), percent(right.shared, right.total)) >= LEAST_PERCENT)
        g_ptr_array_add(pairs,
                        json_pack("{sisis[{sisi}{sisi}]so}", "percent",
                                  percent(left.shared + right.shared, left.total + right.total), "tokens", shared,
                                  "sides", "index", candidate->left, "percent", percent(left.shared, left.total),
                                  "index", candidate->right, "percent", percent(right.shared, right.total), "runs",
                                  runs_in(comparison, candidate, left.output)));
    g_free(left.output);
    g_free(right.output);
    return is_measured;
}

static int by_likeness(const void *left, const void *right)
{
    const json_t *first = *(json_t *const *)left;
    const json_t *second = *(json_t *const *)right;
    int order = (int)(json_get_number(second, "percent") - json_get_number(first, "percent"));
    return order != 0 ? order : (int)(json_get_number(second, "tokens") - json_get_number(first, "tokens"));
}

static json_t *compare(const Comparison *comparison, const GPtrArray *starters, GError **error)
{
    g_autoptr(GHashTable) given = given_runs(comparison, starters);
    g_autoptr(GArray) candidates = find_candidates(comparison, given, error);
    if (candidates == NULL)
        return NULL;
    g_autoptr(GPtrArray) pairs = g_ptr_array_new_with_free_func((GDestroyNotify)json_decref);
    g_autoptr(GHashTable) measured = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    size_t most = MAX(LEAST_CANDIDATES, json_array_size(comparison->summaries) / 3);
    for (guint i = 0; i < candidates->len && g_hash_table_size(measured) < most; i++) {
        const Candidate *candidate = &g_array_index(candidates, Candidate, i);
        if (g_hash_table_add(measured, g_strdup_printf("%u %u", candidate->left, candidate->right)) &&
            !add_pair(comparison, candidate, pairs, error))
            return NULL;
    }
    g_ptr_array_sort(pairs, by_likeness);
    json_t *ranked = json_array();
    for (guint i = 0; i < pairs->len; i++)
        json_array_append(ranked, pairs->pdata[i]);
    return ranked;
}

/* Of everything that the pairs depend on. */
static char *digest_of(const json_t *summaries, const GPtrArray *starters)
{
    g_autoptr(GString) inputs = g_string_new(HEAPGRADE_VERSION);
    for (guint i = 0; i < starters->len; i++)
        g_string_append(inputs, ((const Code *)starters->pdata[i])->text->str);
    for (size_t i = 0; i < json_array_size(summaries); i++) {
        const json_t *summary = json_array_get(summaries, i);
        const json_t *members = json_object_get(summary, "members");
        g_string_append_printf(inputs, "\n%s", json_get_text(summary, "digest"));
        for (size_t j = 0; json_array_size(members) > 1 && j < json_array_size(members); j++)
            g_string_append_printf(inputs, " %s", json_get_text(json_array_get(members, j), "key"));
    }
    return g_compute_checksum_for_string(G_CHECKSUM_SHA1, inputs->str, -1);
}

static void attach_summaries(const Store *store, json_t *pairs, const json_t *summaries)
{
    for (size_t i = 0; i < 2 * json_array_size(pairs); i++) {
        json_t *side = json_array_get(json_object_get(json_array_get(pairs, i / 2), "sides"), i % 2);
        json_t *summary = json_array_get(summaries, (size_t)json_get_number(side, "index"));
        g_autofree char *folder = sources_of(store, summary);
        json_object_set(side, "summary", summary);
        json_object_set_new(side, "folder", json_string_nocheck(folder));
    }
}

json_t *similarity_pairs(const Store *store, const Assignment *assignment, const char *starter, const json_t *summaries,
                         GError **error)
{
    g_autoptr(GPtrArray) starters = g_ptr_array_new_with_free_func((GDestroyNotify)code_free);
    g_ptr_array_add(starters, code_read(assignment->template_folder));
    if (starter != NULL)
        g_ptr_array_add(starters, code_read(starter));
    g_autofree char *digest = digest_of(summaries, starters);
    g_autofree char *path = store_private_path(store, "similarity.json");
    g_autoptr(json_t) kept = json_read_file(path, NULL);
    if (!json_text_is(kept, "digest", digest)) {
        g_autofree char *folder = store_private_path(store, "comparing");
        Comparison comparison = {store, summaries, assignment_is_cpp(assignment) ? "sim_c++" : "sim_c", folder};
        json_t *pairs = compare(&comparison, starters, error);
        tree_remove(folder);
        json_decref(kept);
        kept = pairs != NULL ? json_pack("{ssso}", "digest", digest, "pairs", pairs) : NULL;
        if (kept == NULL || !json_write_file(path, kept, error))
            return NULL;
    }
    attach_summaries(store, json_object_get(kept, "pairs"), summaries);
    return json_incref(json_object_get(kept, "pairs"));
}

bool similarity_export(const Store *store, const Assignment *assignment, const json_t *summaries, const char *folder,
                       GError **error)
{
    g_autoptr(GPtrArray) present = folder_names(folder);
    if (present->len > 0)
        return fail_usage(error, "%s is not empty; name a new folder", folder);
    g_autofree char *base = g_build_filename(folder, "base", NULL);
    if (!folder_copy(assignment->template_folder, base, error))
        return false;
    for (size_t i = 0; i < json_array_size(summaries); i++) {
        g_autofree char *sources = sources_of(store, json_array_get(summaries, i));
        g_autofree char *name = g_path_get_basename(sources);
        g_autofree char *target = g_build_filename(folder, "submissions", name, NULL);
        g_autoptr(GPtrArray) files = folder_files(sources);
        if (files->len > 0 && !folder_copy(sources, target, error))
            return false;
    }
    return true;
}
