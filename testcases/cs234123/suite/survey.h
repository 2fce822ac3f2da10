/* Runs every fixed scene once, to learn which checks the student's code fails. With that known, a finding in any
 * script is charged to the fault that explains it, so that one fault costs only its own check. */
#ifndef CS234123_SURVEY_H
#define CS234123_SURVEY_H

#include "review.h"

typedef struct {
    Check check;
    HgScript *script;
    HgTrace *trace;
    CheckSet charged; /* the checks that pay for its findings */
    bool is_clean;
} Scene;

typedef struct {
    Knowledge known;
    GArray *scenes; /* of Scene */
    char *prefix;   /* starts every script: it leaves out the statistics that crash */
} Survey;

#define SCENE(survey, index) (&g_array_index((survey)->scenes, Scene, index))

Survey *survey_take(HgRule *rule, int part);
/* The `prefix` alone, for a rule that needs no more of the survey. */
char *survey_prefix(HgRule *rule);
/* Has the scene gone wrong in the survey, or is it still to be seen there? */
bool needs_review(const Scene *scene);
/* A long run can hide a known mistake in the shape of the heap for a while, so with one only the data is judged. */
Knowledge survey_for_long_runs(const Survey *survey);
/* The plainest failing check that explains a finding, or CHECK_COUNT. */
Check survey_explain(const Knowledge *known, const Finding *finding);
/* The review's first unexplained finding that is more than a miscount, or NULL. */
const Finding *survey_new_fault(const Knowledge *known, const Review *review);

#endif
