/* Owns the order of work. Exercises are handed out one by one, in the order of the submissions, so
 * that no core idles and only a few submissions are in memory at a time. */
#include "pipeline/run.h"

#include "common/parallel.h"
#include "common/timing.h"
#include "pipeline/obstacles.h"
#include "pipeline/word_sizes.h"
#include "store/submissions.h"

typedef struct {
    GMutex lock;
    bool opened;
    Intake *intake;
    char *trouble;                /* a fault of the grader or the machine */
    ExerciseFindings **exercises; /* each may be NULL */
    guint finished;
} Entry;

typedef struct {
    Grading *grading;
    const Assignment *assignment;
    const GPtrArray *submissions;
    const GradingRun *run;
    Entry *entries;
} Work;

static void open_entry(const Work *work, Entry *entry, const Submission *submission)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&entry->lock);
    if (entry->opened)
        return;
    gint64 start = timing_start();
    g_autoptr(GError) error = NULL;
    entry->opened = true;
    entry->exercises = g_new0(ExerciseFindings *, work->assignment->exercises_count);
    entry->intake = obstacles_read(work->assignment, grading_limits(work->grading), submission, &error);
    if (entry->intake == NULL)
        entry->trouble = g_strdup(error->message);
    timing_add("intake", start);
}

/* Findings are kept under the word size that counted, which is how the cache remembers it. */
static char *cache_key(const Work *work, const Exercise *exercise, const Intake *intake, gint64 word_size)
{
    RunOptions options = work->run->options;
    options.word_size = (uint32_t)word_size;
    return grading_key(work->grading, exercise, intake->files, &options);
}

static ExerciseFindings *load_cached(const Work *work, const Exercise *exercise, const Intake *intake)
{
    for (const uint32_t *size = grading_word_sizes(work->grading); work->run->cache != NULL && *size != 0; size++) {
        g_autofree char *key = cache_key(work, exercise, intake, *size);
        g_autoptr(GPtrArray) findings = store_load_cached(work->run->cache, exercise, key);
        if (findings != NULL)
            return exercise_findings_new(exercise->name, findings, *size);
    }
    return NULL;
}

static ExerciseFindings *examine(const Work *work, guint worker, const Exercise *exercise, const Intake *intake,
                                 GError **error)
{
    const GradingRun *run = work->run;
    g_autoptr(GPtrArray) obstacles = obstacles_findings(exercise, intake, &run->options);
    if (obstacles != NULL)
        return exercise_findings_new(exercise->name, obstacles, 0);
    g_autoptr(ExerciseFindings) graded = load_cached(work, exercise, intake);
    if (graded != NULL || (run->only != NULL && run->only != exercise))
        return g_steal_pointer(&graded);

    gint64 start = timing_start();
    graded = word_sizes_grade(work->grading, worker, exercise, intake->files, run->options, error);
    g_autofree char *part = g_strconcat("exercise:", exercise->name, NULL);
    timing_add(part, start);
    if (graded == NULL || run->cache == NULL)
        return g_steal_pointer(&graded);
    g_autofree char *key = cache_key(work, exercise, intake, graded->word_size);
    return store_save_cached(run->cache, key, graded->checks, error) ? g_steal_pointer(&graded) : NULL;
}

static Examination *examination_of(const Work *work, const Entry *entry, const Submission *submission)
{
    Examination *examination = examination_new(work->assignment->id, submission->name, submission->origin);
    examination->sandbox = g_strdup(grading_sandbox_level(work->grading));
    examination->toolchain = record_copy(grading_toolchain(work->grading));
    examination->error = g_strdup(entry->trouble);
    if (entry->intake != NULL) {
        examination->cause = g_strdup(entry->intake->cause);
        FOR_EACH (const WantedFile, file, work->assignment->package_rules->files) {
            if (g_hash_table_contains(entry->intake->files, file->path))
                texts_add(examination->files, "%s", file->path);
        }
        records_add_shared(examination->packaging, entry->intake->packaging);
    }
    for (uint32_t i = 0; i < work->assignment->exercises_count; i++) {
        if (entry->exercises[i] != NULL)
            g_ptr_array_add(examination->exercises, record_share(entry->exercises[i]));
    }
    word_sizes_describe(examination, work->assignment, grading_fixed_word_size(work->grading));
    return examination;
}

static void close_entry(const Work *work, Entry *entry)
{
    for (uint32_t i = 0; entry->exercises != NULL && i < work->assignment->exercises_count; i++)
        g_clear_pointer(&entry->exercises[i], record_free);
    g_clear_pointer(&entry->exercises, g_free);
    g_clear_pointer(&entry->intake, intake_free);
    g_clear_pointer(&entry->trouble, g_free);
}

static bool do_exercise(void *data, guint item, guint worker, GError **error)
{
    const Work *work = data;
    guint count = work->assignment->exercises_count;
    guint index = item / count;
    Entry *entry = &work->entries[index];
    const Exercise *exercise = &work->assignment->exercises[item % count];
    open_entry(work, entry, work->submissions->pdata[index]);
    g_autoptr(GError) trouble = NULL;
    ExerciseFindings *findings =
        entry->intake != NULL ? examine(work, worker, exercise, entry->intake, &trouble) : NULL;
    if (trouble != NULL) {
        grading_discard(work->grading, worker);
        g_autoptr(GPtrArray) errors = checks_in_error(exercise, trouble->message);
        findings = exercise_findings_new(exercise->name, errors, 0);
    }

    g_mutex_lock(&entry->lock);
    entry->exercises[item % count] = findings;
    if (trouble != NULL && entry->trouble == NULL)
        entry->trouble = g_strdup(trouble->message);
    bool is_last = ++entry->finished == count;
    g_mutex_unlock(&entry->lock);
    if (!is_last)
        return true;
    g_autoptr(Examination) examination = examination_of(work, entry, work->submissions->pdata[index]);
    bool go_on =
        work->run->graded(work->run->data, index, examination, entry->intake ? entry->intake->files : NULL, error);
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
    bool done = parallel_for(items, grading_workers(grading), do_exercise, &work, error);
    for (guint i = 0; i < submissions->len; i++) {
        close_entry(&work, &entries[i]);
        g_mutex_clear(&entries[i].lock);
    }
    return done;
}
