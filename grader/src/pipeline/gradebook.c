#include "pipeline/gradebook.h"

#include "common/error.h"
#include "common/files.h"
#include "common/text.h"
#include "lms/gradebook.h"
#include "output/name_list.h"
#include "pipeline/rescore.h"
#include "results/waiting.h"

#include <math.h>
#include <stdio.h>
#include <sys/stat.h>

/* Gradebooks keep two decimals. */
#define HALF_A_HUNDREDTH 0.005

typedef enum {
    LIST_REPLACED,
    LIST_ZEROS,
    LIST_LOWERED,
    LIST_PENDING,
    LIST_LEFT_ALONE,
    LIST_SKIPPED,
    LIST_NOT_EXPORTED,
    LIST_COUNT
} ListKind;

static const char *const list_headings[LIST_COUNT] = {
    [LIST_REPLACED] = "Grades that the import replaces; --keep-grades leaves them",
    [LIST_ZEROS] = "Given 0 for handing in nothing",
    [LIST_LOWERED] = "Lowered to the maximum, since a higher grade would be skipped",
    [LIST_PENDING] = "Filled, but not final: points are pending until a person marks them",
    [LIST_LEFT_ALONE] = "Left alone",
    [LIST_SKIPPED] = "The import will skip",
    [LIST_NOT_EXPORTED] = "Graded, but in no row of this export",
};

typedef struct {
    const GradedClass *graded;
    const GradebookChoices *choices;
    Gradebook *gradebook;
    double factor;
    GHashTable *rows;  /* key -> StudentRow */
    GHashTable *found; /* the set of those that the export has */
    GPtrArray *lists[LIST_COUNT];
    guint filled;
    guint already_right;
    guint late;
} Filling;

static void filling_clear(Filling *filling)
{
    g_hash_table_unref(filling->rows);
    g_hash_table_unref(filling->found);
    for (ListKind kind = 0; kind < LIST_COUNT; kind++)
        g_ptr_array_unref(filling->lists[kind]);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Filling, filling_clear)

static char *comment_on(const Summary *summary)
{
    GString *comment = g_string_new(NULL);
    g_string_printf(comment, "%g of %g", summary->score, summary->max_score);
    FOR_EACH (const ExerciseScore, exercise, summary->exercises) {
        if (summary->exercises->len > 1)
            g_string_append_printf(comment, ". %s: %g of %g", exercise->name, exercise->score, exercise->max_score);
    }
    FOR_EACH (const Adjustment, adjustment, summary->adjustments)
        g_string_append_printf(comment, ". %s: %+g", adjustment->reason, adjustment->points);
    if (summary_points_waiting(summary) > 0)
        g_string_append_printf(comment, ". Not final: %g still to be marked", summary_points_waiting(summary));
    return g_string_free(comment, FALSE);
}

/* Why a student who handed in nothing gets no 0, or NULL. */
static const char *reason_against_zero(const Filling *filling, const GradebookEntry *entry)
{
    if (entry->has_submission)
        return "the export says that something was handed in, but it is not among the results";
    if (entry->grade != NULL)
        return "nothing was handed in";
    return filling->choices->missing_get_zero ? NULL : "nothing was handed in; --missing-zero gives 0";
}

/* Why the row gets no grade, or NULL. */
static const char *reason_to_leave(const Filling *filling, const GradebookEntry *entry, const StudentRow *row)
{
    if (entry->state == ENTRY_EXCUSED)
        return "excused";
    if (row->doubt != NULL)
        return row->doubt;
    if (row->status == ROW_MISSING && row->summary == NULL)
        return reason_against_zero(filling, entry);
    if (!summary_has_score(row->summary))
        return "the work has not been graded";
    return summary_awaits_person(row->summary) ? "all marks are pending, until a person gives them" : NULL;
}

static void fill(Filling *filling, GradebookEntry *entry, const Summary *summary, const char *who)
{
    const Gradebook *gradebook = filling->gradebook;
    double earned = summary != NULL ? round(summary->score * filling->factor * 100) / 100 : 0;
    bool is_bounded = gradebook->layout.system->skips_above_maximum && gradebook->maximum > 0;
    double points = is_bounded ? MIN(earned, gradebook->maximum) : earned;
    double old = 0;
    bool is_right = entry->grade != NULL && typed_number(entry->grade, &old) && fabs(old - points) < HALF_A_HUNDREDTH;
    if (entry->grade != NULL && !is_right && filling->choices->keeps_grades) {
        texts_add(filling->lists[LIST_LEFT_ALONE], "%s: %s stays; the score is %g", who, entry->grade, points);
        return;
    }
    entry->is_filled = true;
    entry->points = points;
    filling->filled++;
    filling->already_right += is_right;
    if (entry->grade != NULL && !is_right)
        texts_add(filling->lists[LIST_REPLACED], "%s: %s -> %g", who, entry->grade, points);
    if (summary == NULL) {
        texts_add(filling->lists[LIST_ZEROS], "%s", who);
        return;
    }
    entry->comment = comment_on(summary);
    filling->late += summary->days_late > 0;
    if (points < earned)
        texts_add(filling->lists[LIST_LOWERED], "%s: %g -> %g", who, earned, points);
    if (summary_points_waiting(summary) > 0)
        texts_add(filling->lists[LIST_PENDING], "%s: %g so far, and up to %g more", who, points,
                  summary_points_waiting(summary) * filling->factor);
}

static const char *first_known(const Person *person)
{
    Field field = 0;
    while (person->of[field] == NULL)
        field++;
    return person->of[field];
}

static void decide(Filling *filling, GradebookEntry *entry)
{
    const Student *student = roster_find_person(filling->graded->course->rules->roster, &entry->person);
    g_autofree char *key = student != NULL ? id_key(student->id) : NULL;
    StudentRow *row = key != NULL ? g_hash_table_lookup(filling->rows, key) : NULL;
    if (row == NULL) {
        g_autofree char *stranger = person_text(entry->person.of[FIELD_NAME], first_known(&entry->person));
        texts_add(filling->lists[LIST_LEFT_ALONE], "%s: this row is not one student of the class", stranger);
        return;
    }
    g_autofree char *who = person_text(row->name, row->id);
    g_hash_table_add(filling->found, row);
    const char *reason = reason_to_leave(filling, entry, row);
    if (entry->state == ENTRY_LOCKED || entry->state == ENTRY_UNASSIGNED) {
        g_autofree char *score = reason == NULL && row->summary != NULL
                                     ? g_strdup_printf("; the score is %g", row->summary->score * filling->factor)
                                     : g_strdup("");
        texts_add(filling->lists[LIST_SKIPPED], "%s: %s%s", who,
                  entry->state == ENTRY_LOCKED ? "the grade is locked" : "N/A, so not assigned or not yet posted",
                  score);
    } else if (reason != NULL && entry->grade != NULL) {
        texts_add(filling->lists[LIST_LEFT_ALONE], "%s: %s stays; %s", who, entry->grade, reason);
    } else if (reason != NULL) {
        texts_add(filling->lists[LIST_LEFT_ALONE], "%s: %s", who, reason);
    } else {
        fill(filling, entry, row->summary, who);
    }
}

static void decide_all(Filling *filling)
{
    const GPtrArray *students = filling->graded->results->students;
    FOR_EACH (StudentRow, row, students) {
        if (row->status != ROW_UNKNOWN)
            g_hash_table_insert(filling->rows, row->key, row);
    }
    FOR_EACH (GradebookEntry, entry, filling->gradebook->entries)
        decide(filling, entry);
    FOR_EACH (StudentRow, row, students) {
        if (!summary_has_score(row->summary) || g_hash_table_contains(filling->found, row))
            continue;
        g_autofree char *who = person_text(row->name, row->id);
        texts_add(filling->lists[LIST_NOT_EXPORTED], "%s", who);
    }
}

static bool choose_factor(Filling *filling, GError **error)
{
    const Gradebook *gradebook = filling->gradebook;
    const Table *table = gradebook->table;
    double ours = filling->graded->results->max_score;
    PointsMode mode = filling->choices->mode;
    if (mode == POINTS_SCALED && gradebook->maximum <= 0)
        return table_fail(table, table->header, error,
                          "the export gives no maximum above 0 for '%s', so the scores cannot be scaled; export it "
                          "again with its points possible, or say --points keep",
                          gradebook->column);
    bool differs = gradebook->has_maximum && fabs(gradebook->maximum - ours) > HALF_A_HUNDREDTH;
    filling->factor = differs && mode == POINTS_SCALED && ours > 0 ? gradebook->maximum / ours : 1;
    return !differs || mode != POINTS_MUST_AGREE ||
           table_fail(table, table->header, error,
                      "'%s' is out of %g and the scores are out of %g; say --points scale or --points keep",
                      gradebook->column, gradebook->maximum, ours);
}

/* No export holds the ids of an anonymous Canvas download. */
static bool check_not_anonymous(const ClassResults *results, GError **error)
{
    FOR_EACH (const StudentRow, row, results->students) {
        const Summary *summary = row->status == ROW_UNKNOWN ? row->summary : NULL;
        if (summary != NULL && origin_is(summary->origin, "canvas") &&
            (g_str_has_prefix(summary->submission, "anon_") || g_str_has_prefix(summary->submission, "LATE_anon_")))
            return fail_usage(error,
                              "%s is from an anonymous Canvas download, and no export says whose it is; turn anonymous "
                              "grading off, and download the submissions again",
                              summary->submission);
    }
    return true;
}

static bool check_spares_course_files(const Course *course, const char *out, GError **error)
{
    struct stat target;
    for (FileKind kind = 0; kind < FILES_KIND_COUNT && stat(out, &target) == 0; kind++) {
        FOR_EACH (const SavedFile, file, course->files.of[kind]) {
            struct stat source;
            if (stat(file->path, &source) == 0 && source.st_ino == target.st_ino && source.st_dev == target.st_dev)
                return fail_usage(error, "%s would be overwritten; name another --out", file->path);
        }
    }
    return true;
}

/* Moodle numbers its participants anew in each assignment, so a worksheet of another one has none of the download's. */
static bool is_another_assignments(const Filling *filling)
{
    g_autoptr(GHashTable) participants = g_hash_table_new(g_str_hash, g_str_equal);
    FOR_EACH (const GradebookEntry, entry, filling->gradebook->entries) {
        if (entry->person.of[FIELD_PARTICIPANT] != NULL)
            g_hash_table_add(participants, entry->person.of[FIELD_PARTICIPANT]);
    }
    bool has_stranger = false;
    FOR_EACH (const Summary, summary, filling->graded->results->summaries) {
        if (!origin_is(summary->origin, "moodle") || summary->is_group_upload)
            continue;
        FOR_EACH (const char, user, summary->origin->users) {
            if (g_hash_table_contains(participants, user))
                return false;
            has_stranger = true;
        }
    }
    return has_stranger && g_hash_table_size(participants) > 0;
}

static void tell(const Filling *filling)
{
    const Gradebook *gradebook = filling->gradebook;
    const GradebookSystem *system = gradebook->layout.system;
    double ours = filling->graded->results->max_score;
    g_autofree char *column = text_printable(gradebook->column);
    guint replaced = filling->lists[LIST_REPLACED]->len;
    printf("Column '%s': %u filled, %u left as exported.\n", column, filling->filled,
           gradebook->entries->len - filling->filled);
    if (replaced + filling->already_right > 0)
        printf("Of those filled: %u new, %u replaced, %u the same as before.\n",
               filling->filled - replaced - filling->already_right, replaced, filling->already_right);
    for (ListKind kind = 0; kind < LIST_COUNT; kind++)
        name_list_print(list_headings[kind], filling->lists[kind]);
    if (filling->factor != 1)
        printf("The scores are scaled from a maximum of %g to %g.\n", ours, gradebook->maximum);
    if (!gradebook->has_maximum)
        printf("The export does not give the column's maximum. Check that it is %g.\n", ours);
    if (is_another_assignments(filling))
        puts("No participant number of the download is in this worksheet. Check that it is this assignment's.");
    if (system->has_late_policy && filling->late > 0)
        printf("Late work has its deduction already. Turn off %s's own late policy, or it is charged twice.\n",
               system->name);
    if (system->advice != NULL)
        puts(system->advice);
    fflush(stdout);
}

static bool write_gradebook(const GradedClass *graded, void *data, GError **error)
{
    const GradebookChoices *choices = data;
    if (!graded_class_is_finished(graded, error) || !check_not_anonymous(graded->results, error))
        return false;
    g_autoptr(Gradebook) gradebook = gradebook_open(graded->course->files.further_roster, choices->column, error);
    if (gradebook == NULL)
        return false;
    g_auto(Filling) filling = {graded, choices, gradebook, .rows = g_hash_table_new(g_str_hash, g_str_equal),
                               .found = g_hash_table_new(NULL, NULL)};
    for (ListKind kind = 0; kind < LIST_COUNT; kind++)
        filling.lists[kind] = texts_new();
    g_autofree char *usual = course_path(graded->course, gradebook->file_name);
    const char *out = choices->out != NULL ? choices->out : usual;
    if (!choose_factor(&filling, error) || !check_spares_course_files(graded->course, out, error))
        return false;
    decide_all(&filling);
    g_autoptr(GBytes) contents = gradebook_contents(gradebook, error);
    if (contents == NULL)
        return false;
    tell(&filling);
    if (!file_write(out, g_bytes_get_data(contents, NULL), (gssize)g_bytes_get_size(contents), error))
        return false;
    printf("Import into %s: %s\n", gradebook->layout.system->name, out);
    return true;
}

bool export_gradebook(const char *folder, const CourseOptions *options, const GradebookChoices *choices, GError **error)
{
    CourseOptions with_export = *options;
    with_export.further_roster = choices->export;
    return rescore_folder(folder, &with_export, write_gradebook, (void *)choices, error);
}
