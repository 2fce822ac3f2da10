#include "results/finding.h"

const char *const status_words[] = {"", "pass", "fail", "skip", "pending", "error", NULL};

static const Slot block_slots[] = {
    SLOT(DrawnBlock, offset, SLOT_INTEGER, REQUIRED),
    SLOT(DrawnBlock, size, SLOT_INTEGER, REQUIRED),
    SLOT(DrawnBlock, used, SLOT_FLAG, REQUIRED),
    SLOT(DrawnBlock, label, SLOT_TEXT),
};
static const RecordType block_type = RECORD_TYPE(DrawnBlock, block_slots, NULL);

static const Slot picture_slots[] = {
    SLOT(HeapPicture, expected, SLOT_RECORDS, ALWAYS, &block_type),
    SLOT(HeapPicture, actual, SLOT_RECORDS, ALWAYS, &block_type),
};
static const RecordType picture_type = RECORD_TYPE(HeapPicture, picture_slots, NULL);

static bool has_file(const void *event)
{
    return ((const StoryEvent *)event)->file != NULL;
}

static const Slot event_slots[] = {
    SLOT(StoryEvent, thread, SLOT_INTEGER, ALWAYS),
    SLOT(StoryEvent, text, SLOT_TEXT, REQUIRED),
    SLOT(StoryEvent, file, SLOT_TEXT),
    SLOT(StoryEvent, line, SLOT_INTEGER, .is_written = has_file),
};
static const RecordType event_type = RECORD_TYPE(StoryEvent, event_slots, NULL);

static const Slot metric_slots[] = {
    SLOT(Metric, value, SLOT_POINTS, REQUIRED),
    SLOT(Metric, unit, SLOT_TEXT, REQUIRED),
};
const RecordType metric_type = RECORD_TYPE(Metric, metric_slots, NULL);

static bool has_steps(const void *finding)
{
    return ((const Finding *)finding)->steps->len > 0;
}

static const char *finding_problem(const void *record)
{
    const Finding *finding = record;
    bool is_a_step = finding->failing_step >= 0 && finding->failing_step < MAX(finding->steps->len, 1);
    return is_a_step ? NULL : "failing_step: not one of the steps";
}

static const Slot finding_slots[] = {
    SLOT(Finding, id, SLOT_TEXT, REQUIRED),
    SLOT(Finding, status, SLOT_CHOICE, REQUIRED, .words = status_words),
    SLOT(Finding, message, SLOT_TEXT),
    SLOT(Finding, remarks, SLOT_TEXTS),
    SLOT(Finding, flags, SLOT_TEXTS),
    SLOT(Finding, steps, SLOT_TEXTS),
    SLOT(Finding, failing_step, SLOT_INTEGER, .is_written = has_steps),
    SLOT(Finding, expected, SLOT_TEXT),
    SLOT(Finding, actual, SLOT_TEXT),
    SLOT(Finding, hint, SLOT_TEXT),
    SLOT(Finding, log, SLOT_TEXT),
    SLOT(Finding, first_error, SLOT_TEXT),
    SLOT(Finding, reproducer, SLOT_TEXT),
    SLOT(Finding, command, SLOT_TEXT),
    SLOT(Finding, heap, SLOT_RECORD, WHEN_SET, &picture_type),
    SLOT(Finding, story, SLOT_RECORDS, WHEN_SET, &event_type),
    SLOT(Finding, metric, SLOT_RECORD, WHEN_SET, &metric_type),
    SLOT(Finding, seeded, SLOT_FLAG),
    SLOT(Finding, withheld, SLOT_FLAG),
};
const RecordType finding_type = RECORD_TYPE(Finding, finding_slots, finding_problem);

Finding *finding_new(const char *id)
{
    Finding *finding = record_new(&finding_type);
    finding->id = g_strdup(id);
    return finding;
}

void finding_set(Finding *finding, CheckStatus status, const char *format, ...)
{
    g_assert(status != STATUS_UNTRIED && status != STATUS_PASS);
    g_autofree char *earlier = finding->message;
    va_list arguments;
    va_start(arguments, format);
    finding->message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    finding->status = status;
}

void finding_pass(Finding *finding)
{
    g_assert(finding->status == STATUS_UNTRIED);
    finding->status = STATUS_PASS;
}

const Finding *findings_first(const GPtrArray *findings, CheckStatus status)
{
    FOR_EACH (const Finding, finding, findings) {
        if (finding->status == status)
            return finding;
    }
    return NULL;
}
