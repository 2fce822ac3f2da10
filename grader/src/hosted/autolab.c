/* Autolab's output: a report that the student reads in full, then the scores on the last line. An exercise is one
 * problem. What a person marks is a problem of its own, which the scores leave out. */
#include "hosted/hosted.h"

#include "report/terminal.h"

static const char adjustments[] = "adjustments";

static void add_problem(json_t *problems, const char *name, const char *description, double points)
{
    json_array_append_new(problems, json_pack("{ss so so}", "name", name, "description", json_text(description),
                                              "max_score", json_points(points)));
}

json_t *autolab_problems(const Assignment *assignment)
{
    json_t *problems = json_array();
    for (const Exercise *exercise = assignment->exercises;
         exercise < assignment->exercises + assignment->exercises_count; exercise++) {
        g_autoptr(json_t) manual = json_array();
        double points = exercise_points(exercise);
        for (const Check *check = exercise->checks; check < exercise->checks + exercise->checks_count; check++) {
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

static json_t *scores_of(const json_t *result)
{
    json_t *scores = json_object();
    double rest = json_get_number(result, "score");
    size_t index = 0;
    json_t *exercise = NULL;
    json_array_foreach (json_object_get(result, "exercises"), index, exercise) {
        const json_t *checks = json_object_get(exercise, "checks");
        bool is_pending = true;
        for (size_t i = 0; i < json_array_size(checks); i++)
            is_pending &= json_text_is(json_array_get(checks, i), "status", "pending");
        if (!is_pending)
            json_object_set(scores, json_get_text(exercise, "name"), json_object_get(exercise, "score"));
        rest -= json_get_number(exercise, "score");
    }
    json_object_set_new(scores, adjustments, json_points(rest));
    return json_pack("{so}", "scores", scores);
}

/* Returns how many there were. */
static guint remove_hidden_checks(json_t *result)
{
    guint hidden = 0;
    size_t index = 0;
    json_t *exercise = NULL;
    json_array_foreach (json_object_get(result, "exercises"), index, exercise) {
        json_t *checks = json_object_get(exercise, "checks");
        for (size_t i = json_array_size(checks); i-- > 0;) {
            if (json_is_true(json_object_get(json_array_get(checks, i), "hidden")) && json_array_remove(checks, i) == 0)
                hidden++;
        }
    }
    return hidden;
}

char *autolab_render(json_t *result)
{
    g_autoptr(json_t) scores = scores_of(result);
    g_autofree char *last_line = json_to_text(scores, false);
    bool has_hidden = remove_hidden_checks(result) > 0;
    g_autofree char *report = terminal_report(result, &(TerminalStyle){0});
    return g_strconcat(report, has_hidden ? "The scores include hidden checks, which are not shown.\n" : "", "\n",
                       last_line, "\n", NULL);
}
