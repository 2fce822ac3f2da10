/* Autolab's output: a report that the student reads in full, then the scores on the last line. An exercise is one
 * problem. What a person marks is a problem of its own, which the scores leave out. */
#include "output/services.h"

#include "output/terminal.h"
#include "results/waiting.h"

static const char adjustments[] = "adjustments";

static void add_problem(json_t *problems, const char *name, const char *description, double points)
{
    json_array_append_new(problems, json_pack("{ss so so}", "name", name, "description", json_text(description),
                                              "max_score", json_points(points)));
}

json_t *autolab_problems(const Assignment *assignment)
{
    json_t *problems = json_array();
    FOR_EACH_EXERCISE (exercise, assignment) {
        g_autoptr(json_t) manual = json_array();
        double points = exercise_points(exercise);
        FOR_EACH_CHECK (check, exercise) {
            if (g_strcmp0(check->kind, "manual") != 0)
                continue;
            g_autofree char *name = g_strconcat(exercise->name, "-", check->id, NULL);
            add_problem(manual, name, check->title, check->points);
            points -= check->points;
        }
        add_problem(problems, exercise->name, exercise->title, points);
        json_array_extend(problems, manual);
    }
    add_problem(problems, adjustments, "Deductions", 0);
    return problems;
}

static json_t *scores_of(const Result *result)
{
    json_t *scores = json_object();
    double rest = result->score;
    FOR_EACH (const ExerciseResult, exercise, result->exercises) {
        if (!exercise_awaits_person(exercise))
            json_object_set_new(scores, exercise->name, json_points(exercise->score));
        rest -= exercise->score;
    }
    json_object_set_new(scores, adjustments, json_points(rest));
    return json_pack("{so}", "scores", scores);
}

/* Returns how many there were. */
static guint remove_hidden_checks(Result *result)
{
    guint hidden = 0;
    FOR_EACH (const ExerciseResult, exercise, result->exercises) {
        for (guint i = exercise->checks->len; i-- > 0;) {
            if (((CheckResult *)exercise->checks->pdata[i])->hidden) {
                g_ptr_array_remove_index(exercise->checks, i);
                hidden++;
            }
        }
    }
    return hidden;
}

char *autolab_render(Result *result)
{
    g_autoptr(json_t) scores = scores_of(result);
    g_autofree char *last_line = json_to_text(scores, false);
    g_autofree char *waiting = service_waiting_text(result);
    bool has_hidden = remove_hidden_checks(result) > 0;
    g_autofree char *report = terminal_report(result, &(TerminalStyle){0});
    return g_strconcat(report, waiting, has_hidden ? "The scores include hidden checks, which are not shown.\n" : "",
                       "\n", last_line, "\n", NULL);
}
