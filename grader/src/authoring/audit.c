#include "authoring/audit.h"

#include "authoring/variant.h"
#include "common/error.h"
#include "common/files.h"
#include "common/parallel.h"
#include "common/pattern.h"
#include "common/text.h"
#include "pipeline/replay.h"
#include "pipeline/word_sizes.h"
#include "score/score.h"

typedef struct {
    Grading *grading;
    const Assignment *assignment;
    const AuditOptions *options;
    GHashTable *reference;
    GPtrArray *variants;
    json_t *rows;      /* one for each variant */
    double *baselines; /* the reference's score in each exercise */
    json_t *notes;     /* for each exercise: what its checks flag in the reference */
    gint done;
} Audit;

static void add_problem(json_t *row, const char *format, ...) G_GNUC_PRINTF(2, 3);

static void add_problem(json_t *row, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    json_append_to(row, "problems", json_text(text));
}

/* The result of one exercise. The first seed's findings go to `*first`, and speed the later seeds up. */
static Result *grade(const Audit *audit, guint worker, const Exercise *exercise, GHashTable *files, RunOptions options,
                     ExerciseFindings **first, GError **error)
{
    if (*first != NULL) {
        options.earlier = (*first)->checks;
        options.earlier_word_size = (uint32_t)(*first)->word_size;
        options.first_failure = true;
    }
    g_autoptr(ExerciseFindings) graded = word_sizes_grade(audit->grading, worker, exercise, files, options, error);
    if (graded == NULL)
        return NULL;
    if (*first == NULL)
        *first = record_share(graded);
    g_autoptr(Examination) examination = examination_new(audit->assignment->id, "variant", NULL);
    examination_add(examination, exercise->name, graded->checks);
    return score_result(audit->assignment, examination, &(ScorePolicy){.only = exercise});
}

static double marks_lost(const Audit *audit, const Exercise *exercise, const Result *result)
{
    return audit->baselines[exercise - audit->assignment->exercises] - result->score;
}

static bool is_involved(const Audit *audit, const Exercise *exercise)
{
    for (guint i = 0; i < audit->variants->len; i++) {
        if (g_ptr_array_find(((Variant *)audit->variants->pdata[i])->exercises, exercise, NULL))
            return true;
    }
    return audit->options->only == exercise || (audit->options->only == NULL && audit->options->match == NULL);
}

/* A check that right code is not credited with would hide every fault that it should catch. */
static const Finding *first_shortfall(const Result *result)
{
    const Finding *skipped = NULL;
    FOR_EACH_SCORED (check, result) {
        /* A measure need not reach the top of its scale. */
        if (check->finding->status == STATUS_FAIL && check->score <= 0)
            return check->finding;
        if (check->finding->status == STATUS_SKIP && check->max_score > 0 && skipped == NULL)
            skipped = check->finding;
    }
    return skipped;
}

static bool grade_reference_in(Audit *audit, uint32_t word_size, guint index, guint worker, GError **error)
{
    const Exercise *exercise = &audit->assignment->exercises[index];
    g_autoptr(ExerciseFindings) first = NULL;
    for (guint round = 0; round < audit->options->seeds && is_involved(audit, exercise); round++) {
        RunOptions options = {audit->options->first_seed + round, .strict = true, .word_size = word_size};
        g_autoptr(Result) result = grade(audit, worker, exercise, audit->reference, options, &first, error);
        if (result == NULL)
            return false;
        const Finding *failure = first_shortfall(result);
        if (failure != NULL)
            return fail_usage(error, "the reference does not pass %s/%s under seed %" G_GUINT64_FORMAT "%s: %s",
                              exercise->name, failure->id, options.seed, word_size == 32 ? " in 32 bits" : "",
                              failure->message);
        if (round > 0)
            continue;
        audit->baselines[index] = result->score;
        FOR_EACH (const Finding, finding, first->checks) {
            FOR_EACH (const char, flag, finding->flags)
                json_object_set_new(json_array_get(audit->notes, index), flag, json_true());
        }
    }
    return true;
}

/* In each word size, since the better of the two would hide a suite that is wrong in one. */
static bool grade_reference(void *data, guint index, guint worker, GError **error)
{
    Audit *audit = data;
    for (const uint32_t *size = grading_word_sizes(audit->grading); *size != 0; size++) {
        if (!grade_reference_in(audit, *size, index, worker, error))
            return false;
    }
    return true;
}

/* Does the reproducer fail its check on these files? Any failure counts against right code. */
static bool replay_fails(const Audit *audit, guint worker, GHashTable *files, const json_t *reproducer, bool *fails,
                         GError **error)
{
    const Exercise *exercise = assignment_exercise(audit->assignment, json_get_text(reproducer, "exercise"));
    g_autoptr(GError) refusal = NULL;
    g_autoptr(GPtrArray) checks =
        replay_run(audit->grading, worker, exercise, files, json_get_text(reproducer, "text"), NULL, &refusal);
    if (checks == NULL && !g_error_matches(refusal, HEAPGRADE_ERROR, ERROR_USAGE)) {
        g_propagate_error(error, g_steal_pointer(&refusal));
        return false;
    }
    *fails = files == audit->reference ? list_length(checks) > 0
                                       : records_find(checks, json_get_text(reproducer, "check")) != NULL;
    return true;
}

static bool note_reproducer(const Audit *audit, guint worker, const Variant *variant, const Exercise *exercise,
                            const Finding *finding, json_t *row, GError **error)
{
    json_t *reproducer = json_pack("{ss ss ss sI}", "exercise", exercise->name, "check", finding->id, "text",
                                   finding->reproducer, "steps", (json_int_t)finding->steps->len);
    json_append_to(row, "reproducers", reproducer);
    bool fails = false;
    if (!replay_fails(audit, worker, variant->files, reproducer, &fails, error))
        return false;
    json_object_set_new(reproducer, "replays", json_boolean(fails));
    if (!fails)
        add_problem(row, "the reproducer of %s does not fail when replayed", finding->id);
    return true;
}

/* What the first seed shows beyond the score. */
static bool note_checks(const Audit *audit, guint worker, const Variant *variant, const Exercise *exercise,
                        const Result *result, json_t *row, GError **error)
{
    FOR_EACH_SCORED (check, result) {
        const Finding *finding = check->finding;
        const char *id = finding->id;
        const char *status = status_words[finding->status];
        /* Code that only an older compiler took is caught too, though a person then marks it. */
        bool fails = finding->status == STATUS_FAIL || finding->first_error != NULL;
        if (variant->keeps && g_strv_contains((const char *const *)variant->keeps, id) &&
            finding->status != STATUS_PASS)
            add_problem(row, "it should keep %s, which is '%s': %s", id, status, finding->message);
        if (!fails)
            continue;
        const Check *described = exercise_check(exercise, id);
        json_append_to(row, "failed", json_text(id));
        if (check_is_public(described))
            json_object_set_new(row, "public", json_true());
        if (g_str_equal(described->kind, "build"))
            json_object_set_new(row, "compiles", json_false());
        if (variant->kind == VARIANT_ALTERNATIVE)
            add_problem(row, "it fails %s: %s", id, finding->message);
        if (variant->kind == VARIANT_FAULT && finding->reproducer != NULL &&
            !note_reproducer(audit, worker, variant, exercise, finding, row, error))
            return false;
    }
    if (result->flags->len > 0)
        json_object_set_new(row, "flagged", json_true());
    return true;
}

static bool has_text(const json_t *array, const char *text)
{
    for (size_t i = 0; i < json_array_size(array); i++) {
        if (g_str_equal(json_string_value(json_array_get(array, i)), text))
            return true;
    }
    return false;
}

static void conclude(const Variant *variant, const double *lost, const AuditOptions *options, guint seeds, json_t *row)
{
    guint losing = 0;
    for (guint round = 0; round < seeds; round++) {
        bool loses = lost[round] > 1e-6;
        losing += loses;
        if (variant->kind != VARIANT_MUTANT && loses != (variant->kind == VARIANT_FAULT))
            add_problem(row, "it %s under seed %" G_GUINT64_FORMAT, loses ? "loses marks" : "keeps full marks",
                        options->first_seed + round);
    }
    for (char **id = variant->caught_by; id != NULL && *id != NULL; id++) {
        if (options->only == NULL || exercise_check(options->only, *id) != NULL) {
            if (!has_text(json_object_get(row, "failed"), *id))
                add_problem(row, "%s should catch it", *id);
        }
    }
    json_object_set_new(row, "caught",
                        json_boolean(variant->kind == VARIANT_ALTERNATIVE ? losing > 0 : losing == seeds));
    if (variant->kind != VARIANT_MUTANT)
        json_object_set_new(row, "lost", json_points(lost[0]));
}

static bool grade_variant(void *data, guint index, guint worker, GError **error)
{
    Audit *audit = data;
    const Variant *variant = audit->variants->pdata[index];
    json_t *row = json_array_get(audit->rows, index);
    guint seeds = variant->kind == VARIANT_MUTANT ? 1 : audit->options->seeds;
    g_autofree double *lost = g_new0(double, seeds);
    for (guint i = 0; i < variant->exercises->len; i++) {
        const Exercise *exercise = variant->exercises->pdata[i];
        g_autoptr(ExerciseFindings) first = NULL;
        for (guint round = 0; round < seeds; round++) {
            RunOptions options = {.seed = audit->options->first_seed + round};
            options.first_failure = variant->kind == VARIANT_MUTANT;
            g_autoptr(Result) result = grade(audit, worker, exercise, variant->files, options, &first, error);
            if (result == NULL || (round == 0 && !note_checks(audit, worker, variant, exercise, result, row, error))) {
                g_prefix_error(error, "%s: ", variant->name);
                return false;
            }
            lost[round] += marks_lost(audit, exercise, result);
        }
    }
    conclude(variant, lost, audit->options, seeds, row);
    audit->options->progress("Graded", (guint)g_atomic_int_add(&audit->done, 1) + 1, audit->variants->len);
    return true;
}

/* By exercise, so that the reference is built once for all its reproducers. */
static bool replay_on_reference(void *data, guint index, guint worker, GError **error)
{
    const Audit *audit = data;
    for (size_t i = 0; i < json_array_size(audit->rows); i++) {
        size_t position = 0;
        json_t *reproducer = NULL;
        json_array_foreach (json_object_get(json_array_get(audit->rows, i), "reproducers"), position, reproducer) {
            bool fails = false;
            if (!json_text_is(reproducer, "exercise", audit->assignment->exercises[index].name))
                continue;
            if (!replay_fails(audit, worker, audit->reference, reproducer, &fails, error))
                return false;
            if (fails) {
                json_object_set_new(reproducer, "replays", json_false());
                add_problem(json_array_get(audit->rows, i), "the reproducer of %s fails on the reference too",
                            json_get_text(reproducer, "check"));
            }
        }
    }
    return true;
}

static void select_variants(const Audit *audit)
{
    const AuditOptions *options = audit->options;
    for (guint i = audit->variants->len; i-- > 0;) {
        Variant *variant = audit->variants->pdata[i];
        for (guint j = variant->exercises->len; j-- > 0;) {
            if (options->only != NULL && variant->exercises->pdata[j] != options->only)
                g_ptr_array_remove_index(variant->exercises, j);
        }
        if (variant->exercises->len == 0 || (options->match != NULL && !pattern_occurs(options->match, variant->name)))
            g_ptr_array_remove_index(audit->variants, i);
    }
}

/* The survivors that the assignment's author judged harmless: name -> why. */
static json_t *read_harmless(const Assignment *assignment)
{
    g_autofree char *path = g_build_filename(assignment->folder, "harmless-mutants.txt", NULL);
    g_autoptr(GBytes) contents = file_read(path, NULL);
    g_autofree char *text = contents != NULL ? text_from_saved_file(contents) : g_strdup("");
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    json_t *harmless = json_object();
    for (char **line = lines; *line != NULL; line++) {
        g_auto(GStrv) parts = g_strsplit(*line, "\t", 2);
        if (g_strv_length(parts) == 2)
            json_set_text(harmless, g_strstrip(parts[0]), g_strstrip(parts[1]));
    }
    return harmless;
}

static json_t *document_of(const Audit *audit)
{
    static const char *const lists[] = {"faults", "alternatives", "mutants"};
    g_autoptr(json_t) harmless = read_harmless(audit->assignment);
    json_t *document = json_pack("{si ss si s[] s[] s[]}", "schema", 1, "assignment", audit->assignment->id, "seeds",
                                 (int)audit->options->seeds, lists[0], lists[1], lists[2]);
    for (guint i = 0; i < audit->variants->len; i++) {
        const Variant *variant = audit->variants->pdata[i];
        json_t *row = json_array_get(audit->rows, i);
        if (!json_is_true(json_object_get(row, "caught")))
            json_set_text(row, "harmless", json_get_text(harmless, variant->name));
        json_append_to(document, lists[variant->kind], json_incref(row));
    }
    FOR_EACH_EXERCISE (exercise, audit->assignment) {
        json_t *notes = json_array_get(audit->notes, (size_t)(exercise - audit->assignment->exercises));
        for (void *note = json_object_iter(notes); note != NULL; note = json_object_iter_next(notes, note))
            json_append_to(document, "notes", json_sprintf("%s: %s", exercise->name, json_object_iter_key(note)));
    }
    if (audit->variants->len == 0)
        json_append_to(
            document, "notes",
            json_text("The reference passes, but there is nothing else to grade. Put wrong solutions in faults/ "
                      "and other right ones in alternatives/, or use --mutants."));
    audit_summarise(document);
    return document;
}

json_t *audit_run(Grading *grading, const AuditOptions *options, GError **error)
{
    const Assignment *assignment = grading_assignment(grading);
    if (assignment->reference_folder == NULL) {
        fail_usage(error, "%s has no reference solution here, so it cannot be audited; it belongs in %s/reference",
                   assignment->id, assignment->folder);
        return NULL;
    }
    g_autoptr(GHashTable) reference = solution_read(assignment, assignment->reference_folder, error);
    g_autoptr(GPtrArray) variants = g_ptr_array_new_with_free_func(variant_free);
    g_autoptr(json_t) rows = json_array();
    g_autofree double *baselines = g_new0(double, assignment->exercises_count);
    g_autoptr(json_t) notes = json_array();
    while (json_array_size(notes) < assignment->exercises_count)
        json_array_append_new(notes, json_object());
    Audit audit = {grading, assignment, options, reference, variants, rows, baselines, notes, 0};
    if (reference == NULL)
        g_prefix_error(error, "%s: ", assignment->reference_folder);
    if (reference == NULL || (options->variants && !variants_load(assignment, reference, options->match,
                                                                  grading_scratch(grading), variants, error)))
        return NULL;
    if (options->mutants)
        mutants_make(assignment, reference, variants);
    select_variants(&audit);
    if (variants->len == 0 && options->match != NULL) {
        fail_usage(error, "no variant's name matches '%s'", options->match);
        return NULL;
    }
    for (guint i = 0; i < variants->len; i++)
        json_array_append_new(
            rows, json_pack("{so s[]}", "name", json_text(((Variant *)variants->pdata[i])->name), "failed"));

    guint workers = grading_workers(grading);
    /* One worker at the end: a variant's reproducers may be for several exercises, and they share its row. */
    bool done = parallel_for(assignment->exercises_count, workers, grade_reference, &audit, error) &&
                parallel_for(variants->len, workers, grade_variant, &audit, error) &&
                parallel_for(assignment->exercises_count, 1, replay_on_reference, &audit, error);
    return done ? document_of(&audit) : NULL;
}
