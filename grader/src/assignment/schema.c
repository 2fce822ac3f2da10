#include "assignment/schema.h"

#define NEEDED CYAML_FLAG_DEFAULT
#define MAYBE CYAML_FLAG_OPTIONAL
#define TEXT(key, need, type, member) CYAML_FIELD_STRING_PTR(key, need, type, member, 0, CYAML_UNLIMITED)
// NOLINTBEGIN(bugprone-macro-parentheses): a member's name cannot be put in parentheses.
#define TEXTS(key, need, type, member)                                                                                 \
    CYAML_FIELD_SEQUENCE_COUNT(key, (need) | CYAML_FLAG_POINTER, type, member.items, member.count, &text_schema, 0,    \
                               CYAML_UNLIMITED)
// NOLINTEND(bugprone-macro-parentheses)
#define LIST(key, need, type, member, entry)                                                                           \
    CYAML_FIELD_SEQUENCE(key, (need) | CYAML_FLAG_POINTER, type, member, &(entry), 0, CYAML_UNLIMITED)
#define CHOICE(key, type, member, names) CYAML_FIELD_ENUM(key, MAYBE, type, member, names, CYAML_ARRAY_LEN(names))

static const cyaml_schema_value_t text_schema = {CYAML_VALUE_STRING(CYAML_FLAG_POINTER, char, 0, CYAML_UNLIMITED)};

static const cyaml_schema_field_t case_fields[] = {
    TEXT("match", NEEDED, DiffCase, match),          TEXT("run", NEEDED, DiffCase, run),
    TEXT("input", MAYBE, DiffCase, input),           TEXT("vary_run", MAYBE, DiffCase, vary_run),
    TEXT("vary_input", MAYBE, DiffCase, vary_input), CYAML_FIELD_END,
};
static const cyaml_schema_value_t case_schema = {CYAML_VALUE_MAPPING(NEEDED, DiffCase, case_fields)};

static const cyaml_schema_field_t rewrite_fields[] = {
    TEXT("match", NEEDED, Rewrite, match),
    TEXT("with", NEEDED, Rewrite, with),
    CYAML_FIELD_END,
};
static const cyaml_schema_value_t rewrite_schema = {CYAML_VALUE_MAPPING(NEEDED, Rewrite, rewrite_fields)};

static const cyaml_strval_t failure_effects[] = {
    {"lose", FAILURE_LOSES_POINTS},   {"remark", FAILURE_IS_REMARK},
    {"flag", FAILURE_IS_FLAG},        {"zero_exercise", FAILURE_ZEROES_EXERCISE},
    {"zero_all", FAILURE_ZEROES_ALL},
};

static const cyaml_schema_field_t check_fields[] = {
    TEXT("id", NEEDED, Check, id),
    TEXT("title", NEEDED, Check, title),
    TEXT("rule", NEEDED, Check, rule),
    TEXT("kind", MAYBE, Check, kind),
    CYAML_FIELD_FLOAT("points", MAYBE, Check, points),
    TEXT("group", MAYBE, Check, group),
    CYAML_FIELD_BOOL("hidden", MAYBE, Check, hidden),
    CYAML_FIELD_BOOL("public", MAYBE, Check, is_public),
    TEXTS("uses", MAYBE, Check, uses),
    TEXTS("requires", MAYBE, Check, requires_all),
    TEXTS("requires_any", MAYBE, Check, requires_any),
    TEXT("only_with", MAYBE, Check, only_with),
    CHOICE("on_failure", Check, on_failure, failure_effects),
    CYAML_FIELD_UINT("rank_top", MAYBE, Check, rank_top),
    TEXT("module", MAYBE, Check, module),
    TEXT("file", MAYBE, Check, file),
    TEXTS("forbid", MAYBE, Check, forbid),
    TEXTS("expect", MAYBE, Check, expect),
    CYAML_FIELD_BOOL("keep_comments", MAYBE, Check, keep_comments),
    LIST("cases", MAYBE, Check, cases, case_schema),
    TEXT("rebase", MAYBE, Check, rebase),
    LIST("rewrite", MAYBE, Check, rewrite, rewrite_schema),
    CYAML_FIELD_END,
};
static const cyaml_schema_value_t check_schema = {CYAML_VALUE_MAPPING(NEEDED, Check, check_fields)};

static const cyaml_schema_field_t step_fields[] = {
    TEXT("name", NEEDED, BuildStep, name),
    TEXT("run", NEEDED, BuildStep, run),
    TEXTS("after", MAYBE, BuildStep, after),
    CYAML_FIELD_END,
};
static const cyaml_schema_value_t step_schema = {CYAML_VALUE_MAPPING(NEEDED, BuildStep, step_fields)};

static const cyaml_strval_t absences[] = {
    {"fail", ABSENT_FAILS},
    {"pending", ABSENT_IS_PENDING},
    {"skip", ABSENT_IS_SKIPPED},
};

static const cyaml_schema_field_t exercise_fields[] = {
    TEXT("name", NEEDED, Exercise, name),
    TEXT("title", NEEDED, Exercise, title),
    TEXTS("sources", NEEDED, Exercise, sources),
    TEXTS("optional_sources", MAYBE, Exercise, optional_sources),
    TEXTS("given", MAYBE, Exercise, given),
    CHOICE("when_absent", Exercise, when_absent, absences),
    TEXTS("prepare", MAYBE, Exercise, prepare),
    TEXT("public", MAYBE, Exercise, public_folder),
    TEXT("public_as", MAYBE, Exercise, public_as),
    LIST("build", MAYBE, Exercise, build, step_schema),
    TEXT("module", MAYBE, Exercise, module),
    LIST("checks", NEEDED, Exercise, checks, check_schema),
    CYAML_FIELD_END,
};
static const cyaml_schema_value_t exercise_schema = {CYAML_VALUE_MAPPING(NEEDED, Exercise, exercise_fields)};

static const cyaml_schema_field_t edition_fields[] = {
    TEXT("name", NEEDED, OtherEdition, name),
    TEXT("match", NEEDED, OtherEdition, match),
    CYAML_FIELD_END,
};
static const cyaml_schema_value_t edition_schema = {CYAML_VALUE_MAPPING(NEEDED, OtherEdition, edition_fields)};

static const cyaml_schema_field_t policy_fields[] = {
    CYAML_FIELD_FLOAT("late_percent_per_day", MAYBE, Policy, late_percent_per_day),
    CYAML_FIELD_UINT("late_days", MAYBE, Policy, late_days),
    CYAML_FIELD_FLOAT("packaging_deduction", MAYBE, Policy, packaging_deduction),
    CYAML_FIELD_BOOL("flag_packaging", MAYBE, Policy, flag_packaging),
    TEXT("team_file", MAYBE, Policy, team_file),
    TEXT("team_member", MAYBE, Policy, team_member),
    CYAML_FIELD_END,
};

static const cyaml_schema_field_t assignment_fields[] = {
    CYAML_FIELD_UINT("format", NEEDED, Assignment, format),
    TEXT("id", NEEDED, Assignment, id),
    TEXT("title", NEEDED, Assignment, title),
    TEXT("marks_note", MAYBE, Assignment, marks_note),
    CYAML_FIELD_MAPPING("policy", MAYBE, Assignment, policy, policy_fields),
    TEXTS("prepare", MAYBE, Assignment, prepare),
    LIST("other_editions", MAYBE, Assignment, other_editions, edition_schema),
    LIST("exercises", NEEDED, Assignment, exercises, exercise_schema),
    CYAML_FIELD_END,
};

const cyaml_schema_value_t assignment_schema = {CYAML_VALUE_MAPPING(CYAML_FLAG_POINTER, Assignment, assignment_fields)};
