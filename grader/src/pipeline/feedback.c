#include "pipeline/feedback.h"

#include "common/error.h"
#include "common/files.h"
#include "intake/intake.h"
#include "lms/feedback_names.h"
#include "output/feedback_folder.h"
#include "output/name_list.h"
#include "output/pages.h"
#include "output/terminal.h"
#include "pipeline/rescore.h"
#include "results/waiting.h"

#include <stdio.h>

typedef struct {
    const GradedClass *graded;
    const char *scratch;
    /* Moodle reads all numbers in a zip as groups' or all as participants', so only one kind may be in it. */
    bool is_for_moodle_groups;
    bool is_for_moodle;
    guint students;
    GPtrArray *unattached; /* texts, as are the next two */
    GPtrArray *not_final;
    GPtrArray *left_out;
} Packing;

static bool has_feedback(const StudentRow *row)
{
    return summary_has_score(row->summary) && row->summary->submission != NULL;
}

static const TeamMember *uploader_of(const Summary *summary)
{
    return summary->members->pdata[0];
}

static bool handed_it_in(const StudentRow *row)
{
    return g_str_equal(uploader_of(row->summary)->key, row->key);
}

/* Older releases of Moodle give each member a copy of the group's work, under the member's own number. A submission
 * that matches nobody is taken to be like the others. */
static bool has_group_number(const Packing *packing, const Summary *summary)
{
    return uploader_of(summary)->is_unknown ? packing->is_for_moodle_groups
                                            : summary->is_group_upload && summary->copy_of_team == NULL;
}

static void choose_moodle_numbers(Packing *packing)
{
    int lead_of_groups = 0;
    FOR_EACH (const Summary, summary, packing->graded->results->summaries) {
        if (!origin_is(summary->origin, "moodle"))
            continue;
        packing->is_for_moodle = true;
        if (!uploader_of(summary)->is_unknown)
            lead_of_groups += has_group_number(packing, summary) ? 1 : -1;
    }
    packing->is_for_moodle_groups = lead_of_groups > 0;
}

static bool write_feedback(const Result *result, FeedbackForm form, const char *scratch, const char *path,
                           GError **error)
{
    if (form == FEEDBACK_TEXT || form == FEEDBACK_PAGE) {
        g_autofree char *text =
            form == FEEDBACK_TEXT ? terminal_report(result, &(TerminalStyle){0}) : student_page(result, error);
        return text != NULL && file_write(path, text, -1, error);
    }
    g_autofree char *loose = g_build_filename(scratch, "loose", NULL);
    const char *folder = form == FEEDBACK_FOLDER ? path : loose;
    tree_remove(loose);
    return feedback_write(result, folder, error) && feedback_write_page(result, folder, error) &&
           (form == FEEDBACK_FOLDER || intake_pack(loose, path, error));
}

static char *packed_path(const Packing *packing, const char *name)
{
    return g_build_filename(packing->scratch, "named", name, NULL);
}

static bool add_named(const Packing *packing, const Result *result, const char *name, FeedbackForm form, GError **error)
{
    g_autofree char *path = packed_path(packing, name);
    /* All of a team have one report, and a group's folder serves them all. */
    return g_file_test(path, G_FILE_TEST_EXISTS) || write_feedback(result, form, packing->scratch, path, error);
}

/* `why` is NULL where the course system takes no feedback zip, so that nobody expects one to be attached. */
static bool add_unattached(Packing *packing, const Result *result, const StudentRow *row, const char *why,
                           GError **error)
{
    const Student *student = roster_find_typed(packing->graded->course->rules->roster, row->id);
    const char *login = student != NULL ? student->person.of[FIELD_LOGIN] : NULL;
    g_autofree char *usual = plain_feedback_folder(login != NULL ? login : row->id);
    g_autofree char *usual_path = packed_path(packing, usual);
    /* Shortened names may clash, and nobody may get another's report. */
    g_autofree char *name = g_file_test(usual_path, G_FILE_TEST_EXISTS)
                                ? g_strdup_printf("%s~%u", usual, packing->students)
                                : g_strdup(usual);
    g_autofree char *who = person_text(row->name, row->id);
    if (why != NULL)
        texts_add(packing->unattached, "%s, in the folder %s: %s", who, name, why);
    return add_named(packing, result, name, FEEDBACK_FOLDER, error);
}

static bool add_for_canvas(Packing *packing, const Result *result, const StudentRow *row, GError **error)
{
    FeedbackForm form = FEEDBACK_NONE;
    g_autofree char *name = canvas_feedback_name(row->summary->origin, &form);
    if (name == NULL)
        return add_unattached(packing, result, row, "no upload is an archive or a text file", error);
    return add_named(packing, result, name, form, error) &&
           (handed_it_in(row) || row->summary->is_group_upload ||
            add_unattached(packing, result, row, "a teammate handed it in, and only a Canvas group shares feedback",
                           error));
}

static const GPtrArray *participant_numbers(const Packing *packing, const char *id)
{
    const Student *student = roster_find_typed(packing->graded->course->rules->roster, id);
    return student != NULL ? student->participants : NULL;
}

/* The download's own numbers are right for certain. A teammate's comes from the worksheet, and is safe only if that
 * shows the download's number to be a participant's too. Otherwise Moodle might read it as some other group's. */
static const GPtrArray *moodle_numbers(const Packing *packing, const StudentRow *row)
{
    const Summary *summary = row->summary;
    if (packing->is_for_moodle_groups || handed_it_in(row))
        return summary->origin->users;
    const GPtrArray *uploaders = participant_numbers(packing, uploader_of(summary)->id);
    FOR_EACH (const char, number, uploaders) {
        if (texts_have(summary->origin->users, number))
            return participant_numbers(packing, row->id);
    }
    return NULL;
}

static bool add_for_moodle(Packing *packing, const Result *result, const StudentRow *row, GError **error)
{
    bool is_group = has_group_number(packing, row->summary);
    if (row->summary->origin->users->len == 0)
        return add_unattached(packing, result, row, "Moodle's default group cannot be reached", error);
    if (is_group != packing->is_for_moodle_groups)
        return add_unattached(packing, result, row, "one zip cannot reach both groups and single students", error);
    const GPtrArray *numbers = moodle_numbers(packing, row);
    if (list_length(numbers) == 0)
        return add_unattached(packing, result, row, "no participant number is known; give the worksheet with --roster",
                              error);
    const char *name = is_group ? row->summary->origin->name : row->name;
    FOR_EACH (const char, number, numbers) {
        g_autofree char *folder = moodle_feedback_folder(name != NULL ? name : row->id, number);
        if (!add_named(packing, result, folder, FEEDBACK_FOLDER, error))
            return false;
    }
    return true;
}

static bool add_student(Packing *packing, const StudentRow *row, GError **error)
{
    const Summary *summary = row->summary;
    g_autofree char *who = person_text(row->name, row->id);
    if (summary_awaits_person(summary)) {
        texts_add(packing->left_out, "%s", who);
        return true;
    }
    if (summary_points_waiting(summary) > 0)
        texts_add(packing->not_final, "%s", who);
    packing->students++;
    /* The saved feedback may be older than today's marks. */
    g_autoptr(Result) result = course_stored_result(packing->graded->course, summary->submission, error);
    if (result == NULL)
        return false;
    if (origin_is(summary->origin, "canvas"))
        return add_for_canvas(packing, result, row, error);
    if (origin_is(summary->origin, "moodle"))
        return add_for_moodle(packing, result, row, error);
    return add_unattached(packing, result, row, NULL, error);
}

static bool add_class(Packing *packing, GError **error)
{
    FOR_EACH (const StudentRow, row, packing->graded->results->students) {
        if (has_feedback(row) && !add_student(packing, row, error))
            return false;
    }
    return packing->students > 0 ||
           fail_usage(error, "%s holds no graded submission%s", store_folder(packing->graded->course->store),
                      packing->left_out->len > 0 ? ": all marks are pending, until a person gives them" : "");
}

static void tell(const Packing *packing, const char *archive)
{
    name_list_print("Left out, since all their marks are pending", packing->left_out);
    name_list_print("Packed, but not final: points are pending until a person marks them", packing->not_final);
    name_list_print("The course system will not attach these; hand them out yourself", packing->unattached);
    if (packing->is_for_moodle)
        puts("Import the grades before this zip. After it, Moodle takes grades only from a fresh worksheet.");
    printf("Feedback for %u student%s: %s\n", packing->students, packing->students == 1 ? "" : "s", archive);
}

static bool pack_feedback(const GradedClass *graded, void *archive, GError **error)
{
    g_autofree char *scratch = store_private_path(graded->course->store, "packing");
    g_autoptr(GPtrArray) unattached = texts_new();
    g_autoptr(GPtrArray) not_final = texts_new();
    g_autoptr(GPtrArray) left_out = texts_new();
    Packing packing = {graded, scratch, .unattached = unattached, .not_final = not_final, .left_out = left_out};
    choose_moodle_numbers(&packing);
    g_autofree char *named = packed_path(&packing, NULL);
    tree_remove(scratch);
    bool is_packed =
        graded_class_is_finished(graded, error) && add_class(&packing, error) && intake_pack(named, archive, error);
    tree_remove(scratch);
    if (is_packed)
        tell(&packing, archive);
    return is_packed;
}

bool export_feedback(const char *folder, const CourseOptions *options, const char *archive, GError **error)
{
    return rescore_folder(folder, options, pack_feedback, (void *)archive, error);
}
