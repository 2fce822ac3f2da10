#include "pipeline/keep.h"

#include "build/workspace.h"
#include "pipeline/word_sizes.h"
#include "store/submissions.h"

static bool has_same_files(const Exercise *exercise, GHashTable *files, GHashTable *earlier_files)
{
    g_autofree char *now = workspace_digest(exercise, files);
    g_autofree char *before = workspace_digest(exercise, earlier_files);
    return g_str_equal(now, before);
}

static bool is_same_work(const Assignment *assignment, GHashTable *files, GHashTable *earlier_files)
{
    FOR_EACH_EXERCISE (exercise, assignment) {
        if (files == NULL || !has_same_files(exercise, files, earlier_files))
            return false;
    }
    return true;
}

static void carry_over(const Assignment *assignment, Examination *examination, GHashTable *files,
                       const Examination *earlier, GHashTable *earlier_files)
{
    FOR_EACH_EXERCISE (exercise, assignment) {
        const GPtrArray *findings = examination_findings(earlier, exercise->name);
        if (findings != NULL && examination_findings(examination, exercise->name) == NULL &&
            findings_first(findings, STATUS_ERROR) == NULL && has_same_files(exercise, files, earlier_files))
            g_ptr_array_add(examination->exercises, record_share(records_find(earlier->exercises, exercise->name)));
    }
}

bool keep_examination(const Course *course, Examination *examination, GHashTable *files, GError **error)
{
    const char *name = examination->submission;
    bool is_whole = examination->error == NULL && examination->exercises->len == course->assignment->exercises_count;
    g_autoptr(Examination) earlier = is_whole ? NULL : store_load_examination(course->store, name, NULL);
    g_autoptr(GHashTable) earlier_files = earlier != NULL ? store_load_sources(course->store, name) : NULL;
    if (earlier != NULL && earlier->error == NULL && examination->error != NULL) {
        /* If the files have changed, the earlier result is not theirs, and the submission goes on waiting. */
        if (is_same_work(course->assignment, files, earlier_files))
            store_unqueue(course->store, name);
        return true;
    }
    if (earlier != NULL && files != NULL) {
        carry_over(course->assignment, examination, files, earlier, earlier_files);
        word_sizes_describe(examination, course->assignment, course->rules->settings->word_size);
    }
    if (!store_save_examination(course->store, examination, files, error))
        return false;
    g_autoptr(SubmissionContext) context = course_context(course, examination);
    g_autoptr(Result) result = context_score(context, course->rules, examination, NULL);
    if (!course_save(course, result, error))
        return false;
    store_unqueue(course->store, name);
    return true;
}
