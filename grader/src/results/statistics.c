#include "results/statistics.h"

static void statistics_free(void *pointer)
{
    CheckStatistics *statistics = pointer;
    g_free(statistics->item);
    g_ptr_array_unref(statistics->failures);
    g_array_unref(statistics->places);
    g_free(statistics);
}

static int best_first(const void *left, const void *right)
{
    double first = ((const Place *)left)->metric->value;
    double second = ((const Place *)right)->metric->value;
    return (first < second) - (first > second);
}

/* Equal values share a rank, so a tie at the last place names more than rank_top. A value of 0 wins nothing. */
static void rank_places(GArray *places, guint top)
{
    g_array_sort(places, best_first);
    for (guint i = 0; i < places->len; i++) {
        Place *place = &g_array_index(places, Place, i);
        place->rank = i > 0 && best_first(place - 1, place) == 0 ? place[-1].rank : i + 1;
        place->is_top = place->rank <= top && place->metric->value > 0;
    }
}

static CheckStatistics *statistics_of(const GPtrArray *summaries, const Exercise *exercise, const Check *check)
{
    CheckStatistics *statistics = g_new(CheckStatistics, 1);
    *statistics = (CheckStatistics){exercise,
                                    check,
                                    item_name(exercise->name, check->id),
                                    0,
                                    g_ptr_array_new(),
                                    g_array_new(FALSE, FALSE, sizeof(Place))};
    FOR_EACH (Summary, summary, summaries) {
        const Shortfall *shortfall = records_find(summary->unpassed, statistics->item);
        const Measurement *measured = records_find(summary->metrics, statistics->item);
        if (summary->cause != NULL)
            continue;
        statistics->passes += shortfall == NULL;
        if (shortfall != NULL && shortfall->status == SHORTFALL_FAIL)
            g_ptr_array_add(statistics->failures, summary);
        if (measured != NULL && check->rank_top > 0)
            g_array_append_vals(statistics->places, &(Place){.summary = summary, .metric = measured->metric}, 1);
    }
    rank_places(statistics->places, check->rank_top);
    return statistics;
}

GPtrArray *class_statistics(const ClassResults *results)
{
    GPtrArray *all = g_ptr_array_new_with_free_func(statistics_free);
    FOR_EACH_EXERCISE (exercise, results->assignment) {
        FOR_EACH_CHECK (check, exercise)
            g_ptr_array_add(all, statistics_of(results->summaries, exercise, check));
    }
    return all;
}
