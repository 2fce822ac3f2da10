/* Settles the checks in three rounds: the statistics on a plain heap, so that wrong ones are set aside; behaviour,
 * from the plainest check up; and last the miscounts that no fault of behaviour explains. */
#include "survey.h"
#include "operations.h"
#include "scenes.h"
#include "screen.h"

Check survey_explain(const Knowledge *known, const Finding *finding)
{
    CheckSet causes = finding->suspects & known->failing;
    CheckSet ruled_out = finding->list_was_intact && !known->list_breaks_at_once ? ONLY(CHECK_LIST) : 0;
    if (causes == 0)
        causes = finding->history & known->breaking & ~ruled_out;
    return causes != 0 ? (Check)__builtin_ctzll(causes) : CHECK_COUNT;
}

const Finding *survey_new_fault(const Knowledge *known, const Review *review)
{
    for (guint i = 0; i < review->findings->len; i++) {
        const Finding *finding = review->findings->pdata[i];
        if (finding->kind != FOUND_MISCOUNT && survey_explain(known, finding) == CHECK_COUNT)
            return finding;
    }
    return NULL;
}

Knowledge survey_for_long_runs(const Survey *survey)
{
    Knowledge known = survey->known;
    CheckSet shaping =
        CHECKS_FROM(CHECK_FREE, CHECK_WHOLE_BLOCKS) | ONLY(CHECK_REALLOC_FITS) | ONLY(CHECK_REALLOC_SPACE);
    known.data_only = (known.failing & shaping) != 0;
    return known;
}

static void add_scene(Survey *survey, HgRule *rule, Check check, const char *text)
{
    Scene scene = {.check = check, .script = hg_script_of(rule, "%s%s", survey->prefix, text)};
    g_array_append_val(survey->scenes, scene);
}

/* No other check depends on a heavy scene, so it is left to its own rule. */
bool needs_review(const Scene *scene)
{
    return !scene->is_clean && !scene->script->heavy;
}

static void observe(HgRule *rule, Scene *scene)
{
    if (scene->trace == NULL)
        scene->trace = hg_observe(rule, scene->script);
}

/* A statistics function that crashes or hangs on a plain heap would hide everything else. */
static void set_aside_crashing_statistics(Survey *survey, HgRule *rule)
{
    const char *text = "malloc a 64; malloc g 16; free a";
    unsigned skipped = 0;
    for (int round = 0; round < FIGURE_COUNT; round++) {
        g_autoptr(HgScript) script = hg_script_of(rule, "%s%s", survey->prefix, text);
        g_autoptr(HgTrace) trace = hg_observe(rule, script);
        int64_t figure = trace->done < trace->count ? trace->steps[trace->done].value[VALUE_STAGE] - STAGE_FIGURE : -1;
        if (figure < 0 || figure >= FIGURE_COUNT)
            return;
        add_scene(survey, rule, (Check)(FIRST_ACCOUNTING_CHECK + figure), text);
        survey->known.failing |= ONLY(FIRST_ACCOUNTING_CHECK + figure);
        skipped |= 1U << figure;
        g_free(survey->prefix);
        survey->prefix = g_strdup_printf("skip-statistics %u; ", skipped);
    }
}

char *survey_prefix(HgRule *rule)
{
    g_autoptr(GArray) scenes = g_array_new(FALSE, FALSE, sizeof(Scene));
    Survey survey = {.scenes = scenes, .prefix = g_strdup("")};
    set_aside_crashing_statistics(&survey, rule);
    for (guint i = 0; i < scenes->len; i++)
        hg_script_free(SCENE(&survey, i)->script);
    return survey.prefix;
}

/* Does the fault break the rule of a later check, and not of this one? */
static bool belongs_later(const Knowledge *known, const Finding *fault, Check check)
{
    CheckSet suspects = fault->suspects | (fault->history & ONLY(CHECK_REALLOC_SPACE));
    bool later = false;
    for (Check other = check + 1; fault->kind == FOUND_LAPSE && other < CHECK_COUNT; other++)
        later |= (suspects & ONLY(other)) && check_id(known->layout.part, other) != NULL;
    return later && !(fault->suspects & ONLY(check));
}

/* Fails the check if a scene of its own has a fault that nothing explains. */
static void settle_behaviour(Survey *survey, HgRule *rule, Check check, bool may_wait)
{
    Knowledge *known = &survey->known;
    for (guint i = 0; i < survey->scenes->len; i++) {
        Scene *scene = SCENE(survey, i);
        if (scene->check != check || !needs_review(scene))
            continue;
        observe(rule, scene);
        g_auto(Review) review = review_trace(known, scene->script, scene->trace);
        scene->is_clean = review.findings->len == 0 && !review.derailed;
        const Finding *fault = survey_new_fault(known, &review);
        if (fault == NULL || (may_wait && belongs_later(known, fault, check)))
            continue;
        /* Knowing the fault may let the review follow it. If not, it breaks the heap. */
        known->failing |= ONLY(check);
        known->list_breaks_at_once |= check == CHECK_LIST && fault->list_was_intact;
        g_auto(Review) second = review_trace(known, scene->script, scene->trace);
        fault = survey_new_fault(known, &second);
        known->breaking |= fault != NULL && !belongs_later(known, fault, check) ? ONLY(check) : 0;
    }
}

static void settle_miscount(Survey *survey, HgRule *rule, Check check, bool plain_scenes_only)
{
    Knowledge *known = &survey->known;
    for (guint i = 0; i < survey->scenes->len && !(known->failing & ONLY(check)); i++) {
        Scene *scene = SCENE(survey, i);
        if (!needs_review(scene) || (plain_scenes_only && scene->check != CHECK_FREE_BLOCKS))
            continue;
        observe(rule, scene);
        g_auto(Review) review = review_trace(known, scene->script, scene->trace);
        if (plain_scenes_only && review.derailed && known->layout.known)
            continue;
        for (guint j = 0; j < review.findings->len; j++) {
            const Finding *finding = review.findings->pdata[j];
            if (finding->kind == FOUND_MISCOUNT && finding->ledger == check &&
                survey_explain(known, finding) == CHECK_COUNT)
                known->failing |= ONLY(check);
        }
    }
}

static void screen_scenes(Survey *survey, HgRule *rule)
{
    g_autoptr(GPtrArray) scripts = g_ptr_array_new();
    for (guint i = 0; i < survey->scenes->len; i++)
        g_ptr_array_add(scripts, SCENE(survey, i)->script);
    g_autofree bool *clean = screen_scripts(rule, &survey->known, scripts);
    for (guint i = 0; i < survey->scenes->len; i++)
        SCENE(survey, i)->is_clean |= clean[i] && SCENE(survey, i)->trace == NULL;
}

static void settle_checks(Survey *survey, HgRule *rule)
{
    for (Check check = FIRST_ACCOUNTING_CHECK; check <= CHECK_HEAP_GROWTH; check++)
        settle_miscount(survey, rule, check, true);
    settle_behaviour(survey, rule, CHECK_MALLOC, true);
    if (survey->known.failing & ONLY(CHECK_MALLOC))
        return;
    screen_scenes(survey, rule);
    for (Check check = CHECK_MALLOC + 1; check < CHECK_COUNT; check++)
        settle_behaviour(survey, rule, check, true);
    for (Check check = 0; check < CHECK_COUNT; check++)
        settle_behaviour(survey, rule, check, false);
    for (int i = 0; i < CHECK_COUNT; i++) {
        Check check = (Check)((FIRST_ACCOUNTING_CHECK + i) % CHECK_COUNT);
        if (check_id(survey->known.layout.part, check) != NULL)
            settle_miscount(survey, rule, check, false);
    }
}

static void note_charges(const Knowledge *known, Scene *scene)
{
    g_auto(Review) review = review_trace(known, scene->script, scene->trace);
    for (guint i = 0; i < review.findings->len; i++)
        scene->charged |= ONLY(survey_explain(known, review.findings->pdata[i]));
}

Survey *survey_take(HgRule *rule, int part)
{
    Survey *survey = g_new(Survey, 1);
    *survey =
        (Survey){.known.layout.part = part, .scenes = g_array_new(FALSE, FALSE, sizeof(Scene)), .prefix = g_strdup("")};
    if (part > 1)
        set_aside_crashing_statistics(survey, rule);
    if (part == 2 || part == 3)
        survey->known.layout = layout_learn(rule, part, survey->prefix);

    g_autoptr(GArray) texts = scenes_for(&survey->known.layout);
    for (guint i = 0; i < texts->len; i++) {
        SceneText *scene = &g_array_index(texts, SceneText, i);
        add_scene(survey, rule, scene->check, scene->text);
        g_free(scene->text);
    }
    settle_checks(survey, rule);
    for (guint i = 0; i < survey->scenes->len; i++) {
        if (SCENE(survey, i)->trace != NULL && !SCENE(survey, i)->is_clean)
            note_charges(&survey->known, SCENE(survey, i));
    }
    return survey;
}
