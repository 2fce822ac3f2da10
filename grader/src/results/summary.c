#include "results/summary.h"

static const Slot member_slots[] = {
    SLOT(TeamMember, key, SLOT_TEXT, REQUIRED), SLOT(TeamMember, id, SLOT_TEXT, REQUIRED),
    SLOT(TeamMember, name, SLOT_TEXT),          SLOT(TeamMember, is_claimed, SLOT_FLAG),
    SLOT(TeamMember, is_unknown, SLOT_FLAG),
};
const RecordType team_member_type = RECORD_TYPE(TeamMember, member_slots, NULL);

char *person_text(const char *name, const char *id)
{
    return name != NULL && !g_str_equal(name, id) ? g_strdup_printf("%s (%s)", name, id) : g_strdup(id);
}

char *members_text(const GPtrArray *members)
{
    g_autoptr(GPtrArray) texts = texts_new();
    FOR_EACH (const TeamMember, member, members)
        g_ptr_array_add(texts, person_text(member->name, member->id));
    return texts_join(texts, "; ");
}

static const Slot notice_slots[] = {
    SLOT(Notice, kind, SLOT_TEXT, REQUIRED),
    SLOT(Notice, message, SLOT_TEXT, REQUIRED),
    SLOT(Notice, page, SLOT_TEXT),
};
static const RecordType notice_type = RECORD_TYPE(Notice, notice_slots, NULL);

void notices_add(GPtrArray *notices, const char *kind, const char *format, ...)
{
    Notice *notice = records_add(notices, &notice_type);
    va_list arguments;
    va_start(arguments, format);
    *notice = (Notice){g_strdup(kind), g_strdup_vprintf(format, arguments), NULL};
    va_end(arguments);
}

static const char *const shortfall_words[] = {"fail", "skip", "pending", "error", "marked", NULL};
static const Slot shortfall_slots[] = {
    SLOT(Shortfall, item, SLOT_TEXT, REQUIRED),
    SLOT(Shortfall, status, SLOT_CHOICE, REQUIRED, .words = shortfall_words),
    SLOT(Shortfall, lost, SLOT_POINTS, REQUIRED),
    SLOT(Shortfall, first_error, SLOT_TEXT),
};
static const RecordType shortfall_type = RECORD_TYPE(Shortfall, shortfall_slots, NULL);

static const Slot measurement_slots[] = {
    SLOT(Measurement, item, SLOT_TEXT, REQUIRED),
    SLOT(Measurement, metric, SLOT_EMBEDDED, REQUIRED, &metric_type),
};
static const RecordType measurement_type = RECORD_TYPE(Measurement, measurement_slots, NULL);

static const Slot exercise_slots[] = {
    SLOT(ExerciseScore, name, SLOT_TEXT, REQUIRED),
    SLOT(ExerciseScore, score, SLOT_POINTS, REQUIRED),
    SLOT(ExerciseScore, max_score, SLOT_POINTS, REQUIRED),
    SLOT(ExerciseScore, unfinished, SLOT_FLAG),
};
static const RecordType exercise_type = RECORD_TYPE(ExerciseScore, exercise_slots, NULL);

static const Slot summary_slots[] = {
    SLOT(Summary, submission, SLOT_TEXT),
    SLOT(Summary, status, SLOT_CHOICE, REQUIRED, .words = result_words),
    SLOT(Summary, cause, SLOT_TEXT),
    SLOT(Summary, score, SLOT_POINTS, REQUIRED),
    SLOT(Summary, max_score, SLOT_POINTS, REQUIRED),
    SLOT(Summary, pending_score, SLOT_POINTS),
    SLOT(Summary, unfinished, SLOT_FLAG),
    SLOT(Summary, is_unread, SLOT_FLAG),
    SLOT(Summary, badly_packed, SLOT_FLAG),
    SLOT(Summary, days_late, SLOT_INTEGER),
    SLOT(Summary, origin, SLOT_RECORD, WHEN_SET, &origin_type),
    SLOT(Summary, toolchain, SLOT_RECORD, WHEN_SET, &toolchain_type),
    SLOT(Summary, exercises, SLOT_RECORDS, WHEN_SET, &exercise_type),
    SLOT(Summary, adjustments, SLOT_RECORDS, WHEN_SET, &adjustment_type),
    SLOT(Summary, flags, SLOT_RECORDS, WHEN_SET, &flag_type),
    SLOT(Summary, unpassed, SLOT_BY_KEY, WHEN_SET, &shortfall_type),
    SLOT(Summary, metrics, SLOT_BY_KEY, WHEN_SET, &measurement_type),
    SLOT(Summary, members, SLOT_RECORDS, WHEN_SET, &team_member_type),
    SLOT(Summary, who, SLOT_TEXT),
    SLOT(Summary, candidates, SLOT_RECORDS, WHEN_SET, &team_member_type),
    SLOT(Summary, is_by_name, SLOT_FLAG),
    SLOT(Summary, is_group_upload, SLOT_FLAG),
    SLOT(Summary, hides_teammates, SLOT_FLAG),
    SLOT(Summary, copy_of_team, SLOT_TEXT),
    SLOT(Summary, is_gone, SLOT_FLAG),
    SLOT(Summary, is_untimed, SLOT_FLAG),
    SLOT(Summary, marks, SLOT_RECORDS, WHEN_SET, &mark_type),
    SLOT(Summary, notices, SLOT_RECORDS, WHEN_SET, &notice_type),
    SLOT(Summary, time, SLOT_INTEGER),
    SLOT(Summary, page, SLOT_TEXT),
    SLOT(Summary, digest, SLOT_TEXT),
};
const RecordType summary_type = RECORD_TYPE(Summary, summary_slots, NULL);

static void add_check(Summary *summary, const char *exercise, const CheckResult *check)
{
    static const ShortfallKind kinds[] = {[STATUS_FAIL] = SHORTFALL_FAIL,
                                          [STATUS_SKIP] = SHORTFALL_SKIP,
                                          [STATUS_PENDING] = SHORTFALL_PENDING,
                                          [STATUS_ERROR] = SHORTFALL_ERROR};
    const Finding *finding = check->finding;
    if (check->marked != NULL || finding->status != STATUS_PASS) {
        Shortfall *shortfall = records_add(summary->unpassed, &shortfall_type);
        *shortfall = (Shortfall){item_name(exercise, finding->id),
                                 check->marked != NULL ? SHORTFALL_MARKED : kinds[finding->status],
                                 points_rounded(check->max_score - check->score), g_strdup(finding->first_error)};
    } else if (finding->metric != NULL) {
        Measurement *measurement = records_add(summary->metrics, &measurement_type);
        *measurement = (Measurement){item_name(exercise, finding->id), record_share(finding->metric)};
    }
}

Summary *summary_new(const Result *result)
{
    Summary *summary = record_new(&summary_type);
    summary->submission = *result->submission != '\0' ? g_strdup(result->submission) : NULL;
    summary->status = result->status;
    summary->cause = g_strdup(result->cause);
    summary->score = result->score;
    summary->max_score = result->max_score;
    summary->pending_score = result->pending_score;
    summary->unfinished = result->unfinished;
    summary->badly_packed = packaging_fails(result->packaging);
    summary->days_late = result->days_late;
    summary->origin = record_share(result->origin);
    summary->toolchain = record_share(result->toolchain);
    const PackagingItem *unread = records_find(result->packaging, "readable");
    summary->is_unread = unread != NULL && unread->status != PACKAGING_PASS && result->pending_score > 0;
    if (summary->is_unread)
        notices_add(summary->notices, "Not read", "%s: %s", result->submission, unread->message);
    records_add_shared(summary->adjustments, result->adjustments);
    records_add_shared(summary->flags, result->flags);
    FOR_EACH (const ExerciseResult, exercise, result->exercises) {
        ExerciseScore *score = records_add(summary->exercises, &exercise_type);
        *score = (ExerciseScore){g_strdup(exercise->name), exercise->score, exercise->max_score, false};
        FOR_EACH (const CheckResult, check, exercise->checks) {
            add_check(summary, exercise->name, check);
            score->unfinished |= check->unfinished;
        }
    }
    return summary;
}

bool summary_has_score(const Summary *summary)
{
    return summary != NULL && summary->status == RESULT_GRADED && !summary->unfinished;
}

const ExerciseScore *summary_exercise(const Summary *summary, const char *name)
{
    bool is_graded = summary != NULL && summary->status == RESULT_GRADED;
    const ExerciseScore *exercise = is_graded ? records_find(summary->exercises, name) : NULL;
    return exercise != NULL && !exercise->unfinished ? exercise : NULL;
}
