#include "pipeline/graded_class.h"

#include "common/digest.h"
#include "common/error.h"
#include "common/files.h"
#include "output/pages.h"
#include "pipeline/sightings.h"
#include "roster/counting.h"
#include "store/submissions.h"

#include <unistd.h>

/* Stands in for an examination that cannot be read. The result that was made from it still knows its origin. */
static Examination *examination_in_place(const Course *course, const char *name, const char *damage)
{
    g_autofree char *path = store_result_path(course->store, name);
    g_autoptr(Result) saved = store_read_record(path, &result_type, "", NULL);
    Examination *examination = examination_new(course->assignment->id, name, saved != NULL ? saved->origin : NULL);
    examination->error = g_strdup(damage);
    return examination;
}

/* Without its team file, a submission would stop counting for the teammates. */
static Examination *load_whole(const Course *course, const char *name, GError **error)
{
    g_autoptr(Examination) examination = store_load_examination(course->store, name, error);
    const char *team_file = course->rules->settings->policy.team_file;
    if (examination == NULL || team_file == NULL || !texts_have(examination->files, team_file))
        return g_steal_pointer(&examination);
    g_autofree char *sources = store_sources_folder(course->store, name);
    g_autofree char *path = g_build_filename(sources, team_file, NULL);
    if (access(path, R_OK) == 0)
        return g_steal_pointer(&examination);
    fail_machine(error, "%s cannot be read. Grade that submission again with `heapgrade grade`.", path);
    return NULL;
}

static void add_files(Summary *summary, const Store *store)
{
    g_autofree char *feedback = store_feedback_folder(store, summary->submission);
    summary->page = g_build_filename("feedback", path_base(feedback), STUDENT_PAGE, NULL);
    g_autofree char *sources = store_sources_folder(store, summary->submission);
    g_autoptr(GChecksum) digest = digest_new();
    digest_add_folder(digest, sources, NULL);
    summary->digest = digest_finish(digest);
}

static void note_unfinished(GradedClass *graded, const Result *result, bool is_queued)
{
    if (is_queued) {
        texts_add(graded->unfinished,
                  "the grading of %s has not finished; run the same `heapgrade grade` again, or give it up with "
                  "--forget unfinished",
                  result->submission);
        return;
    }
    FOR_EACH_SCORED (check, result) {
        if (check->unfinished && result->unfinished) {
            texts_add(graded->unfinished,
                      "%s has not been graded on %s/%s, which --only left out or which is new; run `heapgrade grade` "
                      "again, in full",
                      result->submission, check_exercise->name, check->finding->id);
            return;
        }
    }
}

/* Could the submission be the work of a student whom its summary does not name? */
static bool may_be_anybodys(const Course *course, const Summary *summary)
{
    const TeamMember *first = summary->members->pdata[0];
    return first->is_unknown || course->rules->settings->policy.team_file != NULL;
}

static void add_keys(GradedClass *graded, const SubmissionContext *context, const Examination *examination)
{
    const ClassRules *rules = graded->course->rules;
    g_hash_table_add(graded->keys, id_key(examination->submission));
    g_autofree char **keys = (char **)g_hash_table_get_keys_as_array(context->keys, NULL);
    for (char **key = keys; *key != NULL; key++)
        g_hash_table_add(graded->keys, g_strdup(*key));
    FOR_EACH (const Identity, identity, context->identity != NULL ? rules->identities : NULL) {
        if (identity_is_about(identity, rules->names, examination->submission, examination->origin))
            g_hash_table_add(graded->keys, g_strdup(identity->place));
    }
}

static bool counts_for_nobody(GradedClass *graded, const char *name, const SubmissionContext *context,
                              const Sighting *sighting)
{
    if (class_rules_ignore(graded->course->rules, name))
        return true;
    if (context->identity != NULL)
        return context->identity->students->len == 0;
    bool is_renamed = sighting != NULL && sighting->renamed_to != NULL;
    if (is_renamed)
        notices_add(graded->results->notices, "Gone", "%s was renamed to %s, so it no longer counts", name,
                    sighting->renamed_to);
    return is_renamed;
}

static void note_gone(Summary *summary, const SubmissionContext *context, const Sighting *sighting)
{
    summary->is_gone = sighting != NULL && sighting->is_gone && context->identity == NULL;
    if (summary->is_gone)
        notices_add(summary->notices, "Gone",
                    "%s is no longer where it was graded from, and still counts for %s; in " IDENTITIES_FORM
                    ", give it to 'nobody' or confirm its student",
                    summary->submission, summary->who);
}

static void add_submission(GradedClass *graded, const char *name, const Sighting *sighting, GPtrArray *summaries)
{
    const Course *course = graded->course;
    g_autoptr(Queued) queued = course->files.forgets_unfinished ? NULL : store_load_queued(course->store, name);
    bool is_stored = store_has_examination(course->store, name);
    if (!is_stored && queued == NULL)
        return;
    g_autoptr(GError) damage = NULL;
    g_autoptr(Examination) examination =
        is_stored ? load_whole(course, name, &damage) : examination_new(course->assignment->id, name, queued->origin);
    if (damage != NULL)
        examination = examination_in_place(course, name, damage->message);
    g_autoptr(SubmissionContext) context = course_context(course, examination);
    g_autoptr(Result) result = context_score(context, course->rules, examination, NULL);
    bool is_read = is_stored && damage == NULL;
    if (is_read && !course_has_saved(course, result))
        texts_add(graded->stale, "%s", name);
    add_keys(graded, context, examination);
    if (counts_for_nobody(graded, name, context, sighting))
        return;

    Summary *summary = context_summary(context, result);
    g_ptr_array_add(summaries, summary);
    if (is_stored)
        add_files(summary, course->store);
    note_gone(summary, context, sighting);
    summary->unfinished |= queued != NULL;
    graded->results->has_unread_work |= !is_read && may_be_anybodys(course, summary);
    if (damage != NULL)
        texts_add(graded->damaged, "%s", damage->message);
    note_unfinished(graded, result, queued != NULL);
}

/* A mark for the check, its exercise or the total shows that a person has looked. */
static bool is_reviewed(const Summary *summary, const Shortfall *shortfall)
{
    g_autofree char *exercise = g_strndup(shortfall->item, strcspn(shortfall->item, "/"));
    return shortfall->status == SHORTFALL_MARKED || records_find(summary->marks, exercise) != NULL ||
           records_find(summary->marks, ITEM_TOTAL) != NULL;
}

/* Only what counts for somebody is worth a person's time. */
static void add_notices_of(GPtrArray *notices, const Summary *summary)
{
    guint before = notices->len;
    records_add_shared(notices, summary->notices);
    if (summary->status == RESULT_ERROR)
        notices_add(notices, "Not graded", "%s: %s", summary->submission, summary->cause);
    FOR_EACH (const Shortfall, shortfall, summary->unpassed) {
        if (shortfall->first_error != NULL && !is_reviewed(summary, shortfall))
            notices_add(notices, "Does not compile", "%s, %s: %s", summary->submission, shortfall->item,
                        shortfall->first_error);
    }
    for (guint i = before; i < notices->len; i++)
        ((Notice *)notices->pdata[i])->page = g_strdup(summary->page);
}

static void note_toolchains(ClassResults *results)
{
    g_autoptr(GPtrArray) distinct = texts_new();
    g_autoptr(GPtrArray) examples = texts_new();
    FOR_EACH (const Summary, summary, results->summaries) {
        const Toolchain *toolchain = summary->toolchain;
        g_autofree char *tools = toolchain != NULL
                                     ? g_strdup_printf("%s with %s", toolchain->compiler, toolchain->c_library)
                                     : g_strdup("an earlier heapgrade, which kept no record of its tools");
        if (summary->cause != NULL || summary->page == NULL || texts_have(distinct, tools))
            continue;
        texts_add(examples, "%s by %s", summary->submission, tools);
        g_ptr_array_add(distinct, g_steal_pointer(&tools));
    }
    g_autofree char *list = texts_join(examples, "; ");
    if (distinct->len > 1)
        notices_add(results->notices, "Toolchain",
                    "not everyone was graded with the same tools (%s); to be sure, grade all on one machine", list);
}

/* One notice is enough where no submission has a time. */
static void note_untimed(ClassResults *results, const Roster *roster)
{
    g_autoptr(GPtrArray) untimed = g_ptr_array_new();
    FOR_EACH (Summary, summary, results->summaries) {
        if (summary->is_untimed && !((const TeamMember *)summary->members->pdata[0])->is_unknown)
            g_ptr_array_add(untimed, summary);
    }
    if (untimed->len > 0 && roster->unread_times != NULL)
        notices_add(results->notices, "No time", "%s is not read; if it says when work came, head it 'submitted'",
                    roster->unread_times);
    if (untimed->len > 1 && untimed->len == results->summaries->len) {
        notices_add(results->notices, "No time",
                    "there is a deadline, but nothing says when any work came, so all counts as on time; give a roster "
                    "with a column 'submitted', or Moodle's grading worksheet");
        return;
    }
    FOR_EACH (const Summary, summary, untimed)
        notices_add(results->notices, "No time",
                    "nothing says when %s came, so it counts as on time; give a time in the roster, or a %s mark",
                    summary->submission, ITEM_DAYS_LATE);
}

static void note_changed_settings(ClassResults *results, const Settings *settings, GHashTable *sightings)
{
    g_autoptr(GPtrArray) keys = texts_new();
    FOR_EACH (const Summary, summary, results->summaries) {
        const Sighting *sighting = g_hash_table_lookup(sightings, summary->submission);
        if (sighting != NULL && !sighting->is_gone)
            sighting_add_changed_settings(sighting, settings, keys);
    }
    g_autofree char *list = texts_join(keys, ", ");
    if (keys->len > 0)
        notices_add(results->notices, "Grade again",
                    "some work was graded under other settings (%s); run `heapgrade grade` again on all of it", list);
}

GradedClass *graded_class_new(const Course *course)
{
    const ClassRules *rules = course->rules;
    ClassResults *results =
        class_results_new(course->assignment, score_maximum(course->assignment, rules->settings->weights, ITEM_TOTAL));
    GradedClass *graded = g_new(GradedClass, 1);
    *graded = (GradedClass){course,      results,     g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                            texts_new(), texts_new(), texts_new()};
    g_autoptr(GPtrArray) names = store_names(course->store);
    g_autoptr(GPtrArray) summaries = records_new();
    g_autoptr(GHashTable) sightings = sightings_load(course);
    records_add_shared(results->notices, rules->roster->notices);
    FOR_EACH (const char, name, names)
        add_submission(graded, name, g_hash_table_lookup(sightings, name), summaries);

    FOR_EACH (const char, advice, graded->unfinished)
        notices_add(results->notices, "Unfinished", "%s", advice);
    g_autoptr(GPtrArray) loose_ends = class_rules_loose_ends(rules, graded->keys, false);
    records_add_shared(results->notices, loose_ends);
    class_add_students(results, rules, summaries);
    FOR_EACH (const Summary, summary, results->summaries)
        add_notices_of(results->notices, summary);
    note_untimed(results, rules->roster);
    note_changed_settings(results, rules->settings, sightings);
    note_toolchains(results);
    return graded;
}

void graded_class_free(GradedClass *graded)
{
    class_results_free(graded->results);
    g_hash_table_unref(graded->keys);
    g_ptr_array_unref(graded->stale);
    g_ptr_array_unref(graded->unfinished);
    g_ptr_array_unref(graded->damaged);
    g_free(graded);
}

static bool has_none(const GPtrArray *problems, GError **error)
{
    if (problems->len <= 1)
        return problems->len == 0 || fail_machine(error, "%s", (char *)problems->pdata[0]);
    return fail_machine(error, "%s (and %u more like it)", (char *)problems->pdata[0], problems->len - 1);
}

bool graded_class_is_readable(const GradedClass *graded, GError **error)
{
    return has_none(graded->damaged, error);
}

bool graded_class_is_finished(const GradedClass *graded, GError **error)
{
    return has_none(graded->unfinished, error);
}
