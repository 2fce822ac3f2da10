#include "results/waiting.h"

double summary_points_waiting(const Summary *summary)
{
    return records_find(summary->marks, ITEM_TOTAL) == NULL ? summary->pending_score : 0;
}

bool summary_awaits_person(const Summary *summary)
{
    FOR_EACH (const ExerciseScore, exercise, summary->exercises) {
        if (exercise->score > 0)
            return false;
    }
    FOR_EACH (const Shortfall, shortfall, summary->unpassed) {
        if (shortfall->status == SHORTFALL_FAIL)
            return false;
    }
    return summary_points_waiting(summary) > 0;
}

bool exercise_awaits_person(const ExerciseResult *exercise)
{
    bool waits = false;
    FOR_EACH (const CheckResult, check, exercise->checks) {
        if (check->finding->status == STATUS_FAIL)
            return false;
        waits |= check->finding->status == STATUS_PENDING;
    }
    return waits && exercise->score == 0;
}
