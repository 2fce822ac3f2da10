/* Comparing every pair takes sim a time that grows with the square of the class. So one pass finds each
 * submission's nearest neighbours, and only those pairs are measured alone. */
#include "similarity/similarity.h"

#include "common/error.h"
#include "common/files.h"
#include "common/process.h"
#include "similarity/own_code.h"
#include "store/submissions.h"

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

static const Slot passage_slots[] = {SLOT(Passage, file, SLOT_TEXT, REQUIRED), SLOT(Passage, from, SLOT_INTEGER),
                                     SLOT(Passage, to, SLOT_INTEGER)};
static const RecordType passage_type = RECORD_TYPE(Passage, passage_slots, NULL);
static const Slot side_slots[] = {SLOT(PairSide, index, SLOT_INTEGER), SLOT(PairSide, percent, SLOT_INTEGER),
                                  SLOT(PairSide, passages, SLOT_RECORDS, REQUIRED, &passage_type),
                                  SLOT(PairSide, folder, SLOT_TEXT)};
static const RecordType side_type = RECORD_TYPE(PairSide, side_slots, NULL);
static const Slot pair_slots[] = {SLOT(SimilarPair, percent, SLOT_INTEGER), SLOT(SimilarPair, tokens, SLOT_INTEGER),
                                  SLOT(SimilarPair, sides, SLOT_RECORDS, REQUIRED, &side_type)};
static const RecordType pair_type = RECORD_TYPE(SimilarPair, pair_slots, NULL);

typedef struct {
    const Store *store;
    const GPtrArray *summaries;
    const char *program;
    char *folder; /* holds each submission's own code, named by its index */
} Comparison;

typedef struct {
    guint left;
    guint right;
    guint closeness;
} Candidate;

static char *sources_of(const Store *store, const Summary *summary)
{
    return store_sources_folder(store, summary->submission);
}

static Code *code_of(const Comparison *comparison, size_t index)
{
    g_autofree char *folder = sources_of(comparison->store, comparison->summaries->pdata[index]);
    return code_read(folder);
}

static gboolean is_uncommon(G_GNUC_UNUSED void *run, void *count, void *sampled)
{
    return 2 * GPOINTER_TO_UINT(count) <= GPOINTER_TO_UINT(sampled);
}

static GHashTable *given_runs(const Comparison *comparison, const GPtrArray *starters)
{
    GHashTable *given = g_hash_table_new(NULL, NULL);
    size_t count = comparison->summaries->len;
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
    guint seconds = SIM_CPU_SECONDS + (guint)comparison->summaries->len / 10;
    char *output = NULL;
    process_run(&(Process){argv, comparison->folder, .cpu_seconds = seconds, .output = &output}, error);
    return output;
}

static guint number_in(const GMatchInfo *match, int group)
{
    g_autofree char *digits = g_match_info_fetch(match, group);
    return (guint)g_ascii_strtoull(digits, NULL, 10);
}

static bool are_teammates(const Comparison *comparison, const Candidate *candidate)
{
    const Summary *ours = comparison->summaries->pdata[candidate->left];
    const Summary *theirs = comparison->summaries->pdata[candidate->right];
    guint shared = 0;
    FOR_EACH (const TeamMember, member, ours->members)
        shared += records_find(theirs->members, member->key) != NULL;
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
    for (size_t i = 0; i < comparison->summaries->len; i++) {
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
static void add_passage(PairSide *side, const Code *code, guint from, guint to)
{
    guint file = 0;
    while (file + 1 < code->files->len && g_array_index(code->first_lines, guint, file + 1) <= (from + to) / 2)
        file++;
    guint first = g_array_index(code->first_lines, guint, file);
    Passage *passage = records_add(side->passages, &passage_type);
    *passage = (Passage){g_strdup(code->files->pdata[file]), MAX(from, first) - first + 1, to - first + 1};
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

static void add_passages(SimilarPair *pair, const Comparison *comparison, const Candidate *candidate,
                         const char *output)
{
    g_autoptr(Code) left = code_of(comparison, candidate->left);
    g_autoptr(Code) right = code_of(comparison, candidate->right);
    g_autoptr(GRegex) line = g_regex_new(RUN_LINE, G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(line, output, 0, &match); g_match_info_matches(match); g_match_info_next(match, NULL)) {
        add_passage(pair->sides->pdata[0], left, number_in(match, 1), number_in(match, 2));
        add_passage(pair->sides->pdata[1], right, number_in(match, 3), number_in(match, 4));
    }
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
        MAX(percent(left.shared, left.total), percent(right.shared, right.total)) >= LEAST_PERCENT) {
        SimilarPair *pair = records_add(pairs, &pair_type);
        pair->percent = percent(left.shared + right.shared, left.total + right.total);
        pair->tokens = shared;
        for (int i = 0; i < 2; i++) {
            PairSide *side = records_add(pair->sides, &side_type);
            side->index = i == 0 ? candidate->left : candidate->right;
            side->percent = i == 0 ? percent(left.shared, left.total) : percent(right.shared, right.total);
        }
        add_passages(pair, comparison, candidate, left.output);
    }
    g_free(left.output);
    g_free(right.output);
    return is_measured;
}

static int by_likeness(const void *left, const void *right)
{
    const SimilarPair *first = *(SimilarPair *const *)left;
    const SimilarPair *second = *(SimilarPair *const *)right;
    int order = (int)(second->percent - first->percent);
    return order != 0 ? order : (int)(second->tokens - first->tokens);
}

static GPtrArray *compare(const Comparison *comparison, const GPtrArray *starters, GError **error)
{
    g_autoptr(GHashTable) given = given_runs(comparison, starters);
    g_autoptr(GArray) candidates = find_candidates(comparison, given, error);
    if (candidates == NULL)
        return NULL;
    g_autoptr(GPtrArray) pairs = records_new();
    g_autoptr(GHashTable) measured = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    size_t most = MAX(LEAST_CANDIDATES, comparison->summaries->len / 3);
    for (guint i = 0; i < candidates->len && g_hash_table_size(measured) < most; i++) {
        const Candidate *candidate = &g_array_index(candidates, Candidate, i);
        if (g_hash_table_add(measured, g_strdup_printf("%u %u", candidate->left, candidate->right)) &&
            !add_pair(comparison, candidate, pairs, error))
            return NULL;
    }
    g_ptr_array_sort(pairs, by_likeness);
    return g_steal_pointer(&pairs);
}

/* Of everything that the pairs depend on. */
static char *digest_of(const GPtrArray *summaries, const GPtrArray *starters)
{
    g_autoptr(GString) inputs = g_string_new(HEAPGRADE_VERSION);
    for (guint i = 0; i < starters->len; i++)
        g_string_append(inputs, ((const Code *)starters->pdata[i])->text->str);
    for (size_t i = 0; i < summaries->len; i++) {
        const Summary *summary = summaries->pdata[i];
        g_string_append_printf(inputs, "\n%s", summary->digest);
        for (size_t j = 0; summary->members->len > 1 && j < summary->members->len; j++)
            g_string_append_printf(inputs, " %s", ((TeamMember *)summary->members->pdata[j])->key);
    }
    return g_compute_checksum_for_string(G_CHECKSUM_SHA1, inputs->str, -1);
}

static void attach_summaries(const Store *store, const GPtrArray *pairs, const GPtrArray *summaries)
{
    FOR_EACH (const SimilarPair, pair, pairs) {
        FOR_EACH (PairSide, side, pair->sides) {
            side->summary = summaries->pdata[side->index];
            side->folder = sources_of(store, side->summary);
        }
    }
}

GPtrArray *similarity_pairs(const Store *store, const Assignment *assignment, const char *starter,
                            const GPtrArray *summaries, GError **error)
{
    g_autoptr(GPtrArray) starters = g_ptr_array_new_with_free_func((GDestroyNotify)code_free);
    g_ptr_array_add(starters, code_read(assignment->template_folder));
    if (starter != NULL)
        g_ptr_array_add(starters, code_read(starter));
    g_autofree char *digest = digest_of(summaries, starters);
    g_autofree char *path = store_private_path(store, "similarity.json");
    g_autoptr(json_t) kept = json_read_file(path, NULL);
    g_autoptr(GPtrArray) pairs = json_text_is(kept, "digest", digest)
                                     ? records_from_json(&pair_type, json_object_get(kept, "pairs"), NULL)
                                     : NULL;
    if (pairs == NULL) {
        g_autofree char *folder = store_private_path(store, "comparing");
        Comparison comparison = {store, summaries, assignment_is_cpp(assignment) ? "sim_c++" : "sim_c", folder};
        pairs = compare(&comparison, starters, error);
        tree_remove(folder);
        json_decref(kept);
        kept = pairs != NULL ? json_pack("{ssso}", "digest", digest, "pairs", records_to_json(pairs)) : NULL;
        if (kept == NULL || !json_write_file(path, kept, error))
            return NULL;
    }
    attach_summaries(store, pairs, summaries);
    return g_steal_pointer(&pairs);
}

bool similarity_export(const Store *store, const Assignment *assignment, const GPtrArray *summaries, const char *folder,
                       GError **error)
{
    g_autoptr(GPtrArray) present = folder_names(folder);
    if (present->len > 0)
        return fail_usage(error, "%s is not empty; name a new folder", folder);
    g_autofree char *base = g_build_filename(folder, "base", NULL);
    if (!folder_copy(assignment->template_folder, base, error))
        return false;
    for (size_t i = 0; i < summaries->len; i++) {
        g_autofree char *sources = sources_of(store, summaries->pdata[i]);
        g_autofree char *name = g_path_get_basename(sources);
        g_autofree char *target = g_build_filename(folder, "submissions", name, NULL);
        g_autoptr(GPtrArray) files = folder_files(sources);
        if (files->len > 0 && !folder_copy(sources, target, error))
            return false;
    }
    return true;
}
