#include "assignment/schema.h"

#include "assignment/described.h"

#define NEEDED true
#define MAYBE false
#define KEY(name, kind, need, Type, member, ...)                                                                       \
    {                                                                                                                  \
        name, KEY_##kind, offsetof(Type, member), .is_required = need, __VA_ARGS__                                     \
    }
/* The struct has the members MEMBER and MEMBER_count. */
#define LIST(need, Type, member, Item, item_keys)                                                                      \
    KEY(#member, LIST, need, Type, member, .keys = (item_keys), .item_size = sizeof(Item),                             \
        .count_offset = offsetof(Type, member##_count))

static const YamlKey case_keys[] = {
    KEY("match", TEXT, NEEDED, DiffCase, match),          KEY("run", TEXT, NEEDED, DiffCase, run),
    KEY("input", TEXT, MAYBE, DiffCase, input),           KEY("vary_run", TEXT, MAYBE, DiffCase, vary_run),
    KEY("vary_input", TEXT, MAYBE, DiffCase, vary_input), {0},
};

static const YamlKey rewrite_keys[] = {
    KEY("match", TEXT, NEEDED, Rewrite, match),
    KEY("with", TEXT, NEEDED, Rewrite, with),
    {0},
};

static const YamlKey scale_keys[] = {
    KEY("at", AMOUNT, NEEDED, ScalePoint, at),
    KEY("percent", AMOUNT, NEEDED, ScalePoint, percent),
    {0},
};

static const char *const failure_effects[] = {"lose", "remark", "flag", "zero_exercise", "zero_all", NULL};

static const YamlKey check_keys[] = {
    KEY("id", TEXT, NEEDED, Check, id),
    KEY("title", TEXT, MAYBE, Check, title),
    KEY("rule", TEXT, MAYBE, Check, rule),
    KEY("kind", TEXT, MAYBE, Check, kind),
    KEY("points", AMOUNT, MAYBE, Check, points),
    KEY("group", TEXT, MAYBE, Check, group),
    KEY("hidden", FLAG, MAYBE, Check, hidden),
    KEY("public", FLAG, MAYBE, Check, is_public),
    KEY("uses", TEXTS, MAYBE, Check, uses),
    KEY("requires", TEXTS, MAYBE, Check, requires_all),
    KEY("requires_any", TEXTS, MAYBE, Check, requires_any),
    KEY("only_with", TEXT, MAYBE, Check, only_with),
    KEY("on_failure", CHOICE, MAYBE, Check, on_failure, .words = failure_effects),
    KEY("rank_top", COUNT, MAYBE, Check, rank_top),
    KEY("module", TEXT, MAYBE, Check, module),
    KEY("file", TEXT, MAYBE, Check, file),
    KEY("forbid", TEXTS, MAYBE, Check, forbid),
    KEY("expect", TEXTS, MAYBE, Check, expect),
    KEY("keep_comments", FLAG, MAYBE, Check, keep_comments),
    LIST(MAYBE, Check, cases, DiffCase, case_keys),
    KEY("rebase", TEXT, MAYBE, Check, rebase),
    LIST(MAYBE, Check, rewrite, Rewrite, rewrite_keys),
    KEY("judges", TEXTS, MAYBE, Check, judges),
    LIST(MAYBE, Check, scale, ScalePoint, scale_keys),
    {0},
};

static const YamlKey step_keys[] = {
    KEY("name", TEXT, NEEDED, BuildStep, name),
    KEY("run", TEXT, NEEDED, BuildStep, run),
    KEY("after", TEXTS, MAYBE, BuildStep, after),
    {0},
};

static const char *const absences[] = {"fail", "pending", "skip", NULL};

static const YamlKey exercise_keys[] = {
    KEY("name", TEXT, NEEDED, Exercise, name),
    KEY("title", TEXT, NEEDED, Exercise, title),
    KEY("sources", TEXTS, NEEDED, Exercise, sources),
    KEY("optional_sources", TEXTS, MAYBE, Exercise, optional_sources),
    KEY("given", TEXTS, MAYBE, Exercise, given),
    KEY("when_absent", CHOICE, MAYBE, Exercise, when_absent, .words = absences),
    KEY("prepare", TEXTS, MAYBE, Exercise, prepare),
    KEY("public", TEXT, MAYBE, Exercise, public_folder),
    KEY("public_as", TEXT, MAYBE, Exercise, public_as),
    LIST(MAYBE, Exercise, build, BuildStep, step_keys),
    KEY("module", TEXT, MAYBE, Exercise, module),
    KEY("allocator", MAPPING, MAYBE, Exercise, allocator, .keys = allocator_keys),
    LIST(NEEDED, Exercise, checks, Check, check_keys),
    {0},
};

static const YamlKey pattern_keys[] = {
    KEY("name", TEXT, NEEDED, NamedPattern, name),
    KEY("match", TEXT, NEEDED, NamedPattern, match),
    {0},
};

static const YamlKey policy_keys[] = {
    KEY("late_percent_per_day", AMOUNT, MAYBE, Policy, late_percent_per_day),
    KEY("late_days", COUNT, MAYBE, Policy, late_days),
    KEY("packaging_deduction", AMOUNT, MAYBE, Policy, packaging_deduction),
    KEY("flag_packaging", FLAG, MAYBE, Policy, flag_packaging),
    KEY("team_file", TEXT, MAYBE, Policy, team_file),
    KEY("team_member", TEXT, MAYBE, Policy, team_member),
    {0},
};

static const YamlKey platform_keys[] = {
    KEY("word_size", COUNT, MAYBE, Platform, word_size),
    KEY("standard", TEXT, MAYBE, Platform, standard),
    LIST(MAYBE, Platform, older_compiler, NamedPattern, pattern_keys),
    KEY("memcheck_errors", TEXTS, MAYBE, Platform, memcheck_errors),
    {0},
};

const YamlKey assignment_keys[] = {
    KEY("format", COUNT, NEEDED, Assignment, format),
    KEY("id", TEXT, NEEDED, Assignment, id),
    KEY("title", TEXT, NEEDED, Assignment, title),
    KEY("marks_note", TEXT, MAYBE, Assignment, marks_note),
    KEY("policy", MAPPING, MAYBE, Assignment, policy, .keys = policy_keys),
    KEY("platform", MAPPING, MAYBE, Assignment, platform, .keys = platform_keys),
    KEY("prepare", TEXTS, MAYBE, Assignment, prepare),
    LIST(MAYBE, Assignment, other_editions, NamedPattern, pattern_keys),
    LIST(NEEDED, Assignment, exercises, Exercise, exercise_keys),
    {0},
};
