/* Owns the order of work. Exercises are handed out one by one, in the order of the submissions, so
 * that no core idles and only a few submissions are in memory at a time. */
#include "grading/grading.h"

#include "util/parallel.h"
#include "util/pattern.h"
#include "util/text.h"
#include "util/timing.h"

typedef struct {
    GMutex lock;
    bool opened;
    Intake *intake;
    char *trouble;      /* a fault of the grader or the machine */
    json_t **exercises; /* each one's findings, or NULL */
    guint finished;
} Entry;

typedef struct {
    Grading *grading;
    const Assignment *assignment;
    const GPtrArray *submissions;
    const GradingRun *run;
    Entry *entries;
} Work;

static char *other_edition(const Assignment *assignment, GHashTable *files)
{
    for (uint32_t i = 0; i < assignment->other_editions_count; i++) {
        GHashTableIter each;
        void *contents = NULL;
        g_hash_table_iter_init(&each, files);
        while (g_hash_table_iter_next(&each, NULL, &contents)) {
            g_autofree char *source = text_from_bytes(contents);
            g_autofree char *code = text_without_comments(source);
            if (pattern_occurs(assignment->other_editions[i].match, code))
                return g_strdup_printf("This was written for another edition of the assignment: %s.",
                                       assignment->other_editions[i].name);
        }
    }
    return NULL;
}

static void open_entry(const Work *work, Entry *entry, const Submission *submission)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&entry->lock);
    if (entry->opened)
        return;
    gint64 start = timing_start();
    g_autoptr(GError) error = NULL;
    entry->opened = true;
    entry->exercises = g_new0(json_t *, work->assignment->exercises_count);
    entry->intake = intake_read(work->assignment->package_rules, grading_limits(work->grading), submission, &error);
    if (entry->intake == NULL)
        entry->trouble = g_strdup(error->message);
    else if (entry->intake->cause == NULL)
        entry->intake->cause = other_edition(work->assignment, entry->intake->files);
    timing_add("intake", start);
}

/* Why the exercise cannot run, or NULL. `*absent`: none of its files is there at all. */
static char *obstacle(const Exercise *exercise, const Intake *intake, bool *absent)
{
    g_autoptr(GString) causes = g_string_new(NULL);
    *absent = true;
    for (uint32_t i = 0; i < exercise->sources.count; i++) {
        const char *path = exercise->sources.items[i];
        const char *problem = g_hash_table_lookup(intake->problems, path);
        bool present = g_hash_table_contains(intake->files, path);
        *absent &= !present && problem == NULL;
        if (problem != NULL)
            g_string_append_printf(causes, " %s", problem);
        else if (!present)
            g_string_append_printf(causes, " The submission has no %s.", path);
    }
    if (intake->cause != NULL)
        return g_strdup(intake->cause);
    return causes->len > 0 ? g_strdup(causes->str + 1) : NULL;
}

static json_t *examine(const Work *work, guint lane, const Exercise *exercise, const Intake *intake, GError **error)
{
    const GradingRun *run = work->run;
    bool wanted = run->only == NULL || run->only == exercise;
    bool absent = false;
    g_autofree char *cause = obstacle(exercise, intake, &absent);
    if (cause != NULL)
        return wanted ? checks_without_running(exercise, &run->options, cause, absent) : NULL;

    g_autofree char *key = grading_key(work->grading, exercise, intake->files, &run->options);
    g_autoptr(json_t) checks = run->cache != NULL ? store_load_cached(run->cache, key) : NULL;
    if (checks != NULL || !wanted)
        return g_steal_pointer(&checks);
    gint64 start = timing_start();
    Exam exam;
    if (grading_exam(work->grading, lane, exercise, intake->files, run->options, &exam, error))
        checks = checks_run(&exam, error);
    g_autofree char *part = g_strconcat("exercise:", exercise->name, NULL);
    timing_add(part, start);
    if (checks == NULL || (run->cache != NULL && !store_save_cached(run->cache, key, checks, error)))
        return NULL;
    return g_steal_pointer(&checks);
}

static json_t *findings_of(const Work *work, const Entry *entry, const Submission *submission)
{
    json_t *findings = json_pack("{si ss so ss s[] s[]}", "format", STORE_FORMAT, "assignment", work->assignment->id,
                                 "submission", json_text(submission->name), "sandbox",
                                 grading_sandbox_level(work->grading), "packaging", "exercises");
    if (submission->origin != NULL)
        json_object_set_new(findings, "origin", json_deep_copy(submission->origin));
    json_set_text(findings, "error", entry->trouble);
    if (entry->intake != NULL) {
        json_set_text(findings, "cause", entry->intake->cause);
        json_object_set(findings, "packaging", entry->intake->packaging);
    }
    for (uint32_t i = 0; i < work->assignment->exercises_count; i++) {
        if (entry->exercises[i] != NULL)
            json_append_to(
                findings, "exercises",
                json_pack("{sssO}", "name", work->assignment->exercises[i].name, "checks", entry->exercises[i]));
    }
    return findings;
}

static void close_entry(const Work *work, Entry *entry)
{
    for (uint32_t i = 0; entry->exercises != NULL && i < work->assignment->exercises_count; i++)
        json_decref(entry->exercises[i]);
    g_clear_pointer(&entry->exercises, g_free);
    g_clear_pointer(&entry->intake, intake_free);
    g_clear_pointer(&entry->trouble, g_free);
}

static bool do_exercise(void *data, guint item, guint lane, GError **error)
{
    const Work *work = data;
    guint count = work->assignment->exercises_count;
    guint index = item / count;
    Entry *entry = &work->entries[index];
    const Exercise *exercise = &work->assignment->exercises[item % count];
    open_entry(work, entry, work->submissions->pdata[index]);
    g_autoptr(GError) trouble = NULL;
    json_t *checks = entry->intake != NULL ? examine(work, lane, exercise, entry->intake, &trouble) : NULL;
    if (trouble != NULL) {
        grading_discard(work->grading, lane);
        checks = checks_in_error(exercise, &work->run->options, trouble->message);
    }

    g_mutex_lock(&entry->lock);
    entry->exercises[item % count] = checks;
    if (trouble != NULL && entry->trouble == NULL)
        entry->trouble = g_strdup(trouble->message);
    bool is_last = ++entry->finished == count;
    g_mutex_unlock(&entry->lock);
    if (!is_last)
        return true;
    g_autoptr(json_t) findings = findings_of(work, entry, work->submissions->pdata[index]);
    bool go_on =
        work->run->graded(work->run->data, index, findings, entry->intake ? entry->intake->files : NULL, error);
    close_entry(work, entry);
    return go_on;
}

bool grading_run(Grading *grading, const GPtrArray *submissions, const GradingRun *run, GError **error)
{
    g_autofree Entry *entries = g_new0(Entry, submissions->len);
    Work work = {grading, grading_assignment(grading), submissions, run, entries};
    for (guint i = 0; i < submissions->len; i++)
        g_mutex_init(&entries[i].lock);
    guint items = submissions->len * work.assignment->exercises_count;
    bool done = parallel_for(items, grading_lanes(grading), do_exercise, &work, error);
    for (guint i = 0; i < submissions->len; i++) {
        close_entry(&work, &entries[i]);
        g_mutex_clear(&entries[i].lock);
    }
    return done;
}
