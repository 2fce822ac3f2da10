#include "results/examination.h"

const char *const packaging_words[] = {"pass", "note", "fail", NULL};

static const Slot packaging_slots[] = {
    SLOT(PackagingItem, id, SLOT_TEXT, REQUIRED),
    SLOT(PackagingItem, status, SLOT_CHOICE, REQUIRED, .words = packaging_words),
    SLOT(PackagingItem, message, SLOT_TEXT, REQUIRED),
};
const RecordType packaging_item_type = RECORD_TYPE(PackagingItem, packaging_slots, NULL);

bool packaging_fails(const GPtrArray *items)
{
    FOR_EACH (const PackagingItem, item, items) {
        if (item->status == PACKAGING_FAIL)
            return true;
    }
    return false;
}

static const Slot exercise_slots[] = {
    SLOT(ExerciseFindings, name, SLOT_TEXT, REQUIRED),
    SLOT(ExerciseFindings, checks, SLOT_RECORDS, REQUIRED, &finding_type),
    SLOT(ExerciseFindings, word_size, SLOT_INTEGER),
};
const RecordType exercise_findings_type = RECORD_TYPE(ExerciseFindings, exercise_slots, NULL);

ExerciseFindings *exercise_findings_new(const char *exercise, const GPtrArray *findings, gint64 word_size)
{
    g_assert(findings_first(findings, STATUS_UNTRIED) == NULL);
    ExerciseFindings *made = record_new(&exercise_findings_type);
    made->name = g_strdup(exercise);
    made->word_size = word_size;
    records_add_shared(made->checks, findings);
    return made;
}

static const char *examination_problem(const void *examination)
{
    return ((const Examination *)examination)->format == RESULTS_FORMAT ? NULL : "format: not one that is known";
}

static const Slot examination_slots[] = {
    SLOT(Examination, format, SLOT_INTEGER, REQUIRED),
    SLOT(Examination, assignment, SLOT_TEXT, REQUIRED),
    SLOT(Examination, submission, SLOT_TEXT, REQUIRED),
    SLOT(Examination, sandbox, SLOT_TEXT),
    SLOT(Examination, origin, SLOT_RECORD, WHEN_SET, &origin_type),
    SLOT(Examination, toolchain, SLOT_RECORD, WHEN_SET, &toolchain_type),
    SLOT(Examination, cause, SLOT_TEXT),
    SLOT(Examination, error, SLOT_TEXT),
    SLOT(Examination, files, SLOT_TEXTS),
    SLOT(Examination, packaging, SLOT_RECORDS, REQUIRED, &packaging_item_type),
    SLOT(Examination, exercises, SLOT_RECORDS, REQUIRED, &exercise_findings_type),
};
const RecordType examination_type = RECORD_TYPE(Examination, examination_slots, examination_problem);

Examination *examination_new(const char *assignment, const char *submission, const Origin *origin)
{
    Examination *examination = record_new(&examination_type);
    examination->format = RESULTS_FORMAT;
    examination->assignment = g_strdup(assignment);
    examination->submission = g_strdup(submission);
    examination->origin = record_copy(origin);
    return examination;
}

void examination_add(Examination *examination, const char *exercise, const GPtrArray *findings)
{
    g_ptr_array_add(examination->exercises, exercise_findings_new(exercise, findings, 0));
}

const GPtrArray *examination_findings(const Examination *examination, const char *exercise)
{
    const ExerciseFindings *found = records_find(examination->exercises, exercise);
    return found != NULL ? found->checks : NULL;
}
