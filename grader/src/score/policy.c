#include "score/policy.h"

#include "results/result.h"

static const Slot weight_slots[] = {
    SLOT(Weight, item, SLOT_TEXT, REQUIRED),
    SLOT(Weight, points, SLOT_POINTS, REQUIRED),
};
const RecordType weight_type = RECORD_TYPE(Weight, weight_slots, NULL);

static double own_weight(const Exercise *exercise, const Check *check, const GPtrArray *weights)
{
    g_autofree char *item = list_length(weights) > 0 ? item_name(exercise->name, check->id) : NULL;
    const Weight *weight = records_find(weights, item);
    return weight != NULL ? weight->points : check->points;
}

double check_maximum(const Exercise *exercise, const Check *check, const GPtrArray *weights)
{
    double points = own_weight(exercise, check, weights);
    const Weight *of_exercise = records_find(weights, exercise->name);
    if (of_exercise == NULL || points == 0)
        return points;
    double sum = 0;
    FOR_EACH_CHECK (each, exercise)
        sum += own_weight(exercise, each, weights);
    return points * of_exercise->points / sum;
}

double score_maximum(const Assignment *assignment, const GPtrArray *weights, const char *item)
{
    double sum = 0;
    bool found = false;
    FOR_EACH_EXERCISE (exercise, assignment) {
        FOR_EACH_CHECK (check, exercise) {
            g_autofree char *name = item_name(exercise->name, check->id);
            if (g_str_equal(item, ITEM_TOTAL) || g_str_equal(item, exercise->name) || g_str_equal(item, name)) {
                sum += check_maximum(exercise, check, weights);
                found = true;
            }
        }
    }
    return found ? points_rounded(sum) : -1;
}
