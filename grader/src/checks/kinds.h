/* The kinds of check. A new kind is one file here, and one row in kinds.c. */
#ifndef HEAPGRADE_CHECKS_KINDS_H
#define HEAPGRADE_CHECKS_KINDS_H

#include "build/workspace.h"
#include "checks/exercise_run.h"

/* The check's build steps have run. It gives the untried `finding` its status, or returns false for a fault of the
 * machine. */
typedef bool CheckFunction(const ExerciseRun *run, const Check *check, Finding *finding, GError **error);
/* Finds the mistakes in the keys of assignment.yaml that belong to this kind. */
typedef bool KeyValidator(const Assignment *assignment, const Check *check, GError **error);

typedef struct {
    const char *name;
    CheckFunction *judge; /* NULL: the suite runs all of these together */
    KeyValidator *validate;
    bool builds; /* without `uses`, it needs every build step */
} CheckKind;

/* The assignment must have passed check_kinds_validate. */
const CheckKind *check_kind(const Check *check);
bool check_kinds_validate(const Assignment *assignment, GError **error);

CheckFunction check_build, check_diff, check_manual, check_source, check_symbols;
KeyValidator validate_diff, validate_file_patterns;

/* Fails the finding with the compiler's words. */
void finding_set_build_failure(Finding *finding, const StepOutcome *outcome);

#endif
