#include "results/class_results.h"

#include "results/waiting.h"

const char *const row_words[] = {"graded", "unfinished", "waiting", "error", "missing", "unknown", NULL};

static const char *row_problem(const void *record)
{
    const StudentRow *row = record;
    return row->summary != NULL || row->status == ROW_MISSING || row->status == ROW_UNFINISHED ? NULL
                                                                                               : "summary: missing";
}

static const Slot row_slots[] = {
    SLOT(StudentRow, key, SLOT_TEXT, REQUIRED),
    SLOT(StudentRow, id, SLOT_TEXT, REQUIRED),
    SLOT(StudentRow, name, SLOT_TEXT),
    SLOT(StudentRow, status, SLOT_CHOICE, REQUIRED, .words = row_words),
    SLOT(StudentRow, summary, SLOT_RECORD, WHEN_SET, &summary_type),
    SLOT(StudentRow, doubt, SLOT_TEXT),
};
const RecordType student_row_type = RECORD_TYPE(StudentRow, row_slots, row_problem);

ClassResults *class_results_new(const Assignment *assignment, double max_score)
{
    ClassResults *results = g_new(ClassResults, 1);
    *results = (ClassResults){assignment, max_score, records_new(), records_new(), records_new(), false};
    return results;
}

void class_results_free(ClassResults *results)
{
    g_ptr_array_unref(results->students);
    g_ptr_array_unref(results->summaries);
    g_ptr_array_unref(results->notices);
    g_free(results);
}

static StudentRow *add_row(ClassResults *results, const TeamMember *member, RowStatus status, Summary *summary)
{
    StudentRow *row = records_add(results->students, &student_row_type);
    *row = (StudentRow){
        g_strdup(member->key), g_strdup(member->id), g_strdup(member->name), status, record_share(summary), NULL};
    return row;
}

void class_results_add(ClassResults *results, const TeamMember *member, Summary *summary)
{
    RowStatus status = member->is_unknown                                     ? ROW_UNKNOWN
                       : summary->status == RESULT_ERROR                      ? ROW_ERROR
                       : summary->unfinished                                  ? ROW_UNFINISHED
                       : summary->is_unread && summary_awaits_person(summary) ? ROW_WAITING
                                                                              : ROW_GRADED;
    add_row(results, member, status, summary);
    if (summary->members->len == 1 || !g_ptr_array_find(results->summaries, summary, NULL))
        g_ptr_array_add(results->summaries, record_share(summary));
}

void class_results_add_missing(ClassResults *results, const TeamMember *member, Summary *marks_alone, const char *doubt)
{
    if (results->has_unread_work) {
        add_row(results, member, ROW_UNFINISHED, NULL);
        return;
    }
    add_row(results, member, ROW_MISSING, marks_alone)->doubt = g_strdup(doubt);
    g_autofree char *who = person_text(member->name, member->id);
    notices_add(results->notices, "Missing", "%s%s%s", who, doubt != NULL ? ": " : "", doubt != NULL ? doubt : "");
}
