/* An assignment as its assignment.yaml describes it; docs/assignment-format.md explains each key. */
#ifndef HEAPGRADE_ASSIGNMENT_ASSIGNMENT_H
#define HEAPGRADE_ASSIGNMENT_ASSIGNMENT_H

#include "assignment/package_rules.h"
#include "assignment/yaml_file.h"
#include "common/allocator/catalogue.h"

typedef struct {
    char *match;
    char *run;
    char *input;
    char *vary_run;
    char *vary_input;
} DiffCase;

typedef struct {
    char *match;
    char *with;
} Rewrite;

/* A measure of `at` earns this share of a check's points. */
typedef struct {
    double at;
    double percent;
} ScalePoint;

typedef enum {
    FAILURE_LOSES_POINTS,
    FAILURE_IS_REMARK,
    FAILURE_IS_FLAG,
    FAILURE_ZEROES_EXERCISE,
    FAILURE_ZEROES_ALL
} FailureEffect;

typedef struct {
    char *id;
    char *title;
    char *rule;
    char *group;
    char *kind;
    double points;
    bool hidden;
    bool is_public;
    FailureEffect on_failure;
    Strings requires_all;
    Strings requires_any;
    Strings uses;
    char *only_with;
    uint32_t rank_top;
    char *module;
    char *file;
    Strings forbid;
    Strings expect;
    bool keep_comments;
    DiffCase *cases;
    uint32_t cases_count;
    char *rebase;
    Rewrite *rewrite;
    uint32_t rewrite_count;
    ScalePoint *scale;
    uint32_t scale_count;
    Strings judges;
    RuleSet heap_rules; /* not from the file: the rules that `judges`, or else the id, names */
} Check;

typedef struct {
    char *name;
    char *run;
    Strings after;
} BuildStep;

typedef enum {
    ABSENT_FAILS,
    ABSENT_IS_PENDING,
    ABSENT_IS_SKIPPED
} WhenAbsent;

typedef struct {
    char *name;
    char *title;
    WhenAbsent when_absent;
    Strings sources;
    Strings optional_sources;
    Strings given;
    Strings prepare;
    char *public_folder;
    char *public_as;
    char *module;
    Description allocator;
    BuildStep *build;
    uint32_t build_count;
    Check *checks;
    uint32_t checks_count;
} Exercise;

typedef struct {
    char *name;
    char *match;
} NamedPattern;

typedef struct {
    double late_percent_per_day;
    uint32_t late_days; /* later than this scores 0; 0 means no such limit */
    double packaging_deduction;
    bool flag_packaging;
    char *team_file;
    char *team_member; /* a regular expression that finds each member's id in team_file */
} Policy;

/* The machine that the handout was written for. */
typedef struct {
    uint32_t word_size;           /* 32 or 64 */
    char *standard;               /* as -std takes it, or NULL */
    NamedPattern *older_compiler; /* errors that the course's own compiler did not give */
    uint32_t older_compiler_count;
    Strings memcheck_errors; /* the kinds that count; if none is listed, the usual ones */
} Platform;

typedef struct {
    uint32_t format;
    char *id;
    char *title;
    char *marks_note;
    Policy policy;
    Platform platform;
    Strings prepare;
    NamedPattern *other_editions;
    uint32_t other_editions_count;
    Exercise *exercises;
    uint32_t exercises_count;

    /* Not from the file. */
    char *address; /* the id or absolute path that loads it again */
    char *folder;
    char *template_folder;
    char *reference_folder; /* NULL in a students' edition */
    PackageRules *package_rules;
    GPtrArray *kept; /* see assignment_keep */
    YamlFile *file;  /* owns what came from it, and tells the line of a mistake */
} Assignment;

/* Each declares its first argument, and points it at each exercise or check in turn. */
#define FOR_EACH_EXERCISE(exercise, assignment)                                                                        \
    for (const Exercise *exercise = (assignment)->exercises;                                                           \
         (exercise) < (assignment)->exercises + (assignment)->exercises_count; (exercise)++)
#define FOR_EACH_CHECK(check, exercise)                                                                                \
    for (const Check *check = (exercise)->checks; (check) < (exercise)->checks + (exercise)->checks_count; (check)++)

/* By id, or by the path of its folder. Commands use assignment_open, which validates each kind of check too. */
Assignment *assignment_load(const char *id_or_path, GError **error);
void assignment_free(Assignment *assignment);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Assignment, assignment_free)

/* Returns `memory`, which is freed with the assignment. */
void *assignment_keep(Assignment *assignment, void *memory);

/* Fails, naming the line of `key` in `owner`, unless the pattern is NULL or a regular expression. */
bool assignment_has_pattern(const Assignment *assignment, const void *owner, const char *key, const char *pattern,
                            GError **error);

/* The ids of the assignments that ship with heapgrade, sorted. */
GPtrArray *assignment_ids(void);
const Exercise *assignment_exercise(const Assignment *assignment, const char *name);
/* The same for a name that a user typed: the error lists the choices. */
const Exercise *assignment_named_exercise(const Assignment *assignment, const char *name, GError **error);
const Check *exercise_check(const Exercise *exercise, const char *id);
/* Does it stand for the course's public tests? */
bool check_is_public(const Check *check);
/* Can its failure cost marks by itself? */
bool check_is_decisive(const Check *check);
const BuildStep *exercise_step(const Exercise *exercise, const char *name);
double exercise_points(const Exercise *exercise);
bool assignment_is_cpp(const Assignment *assignment);
double assignment_points(const Assignment *assignment);

#endif
