/* Holds a submission to the form that the handout asks for, and says how to fix each departure. */
#ifndef HEAPGRADE_INTAKE_PACKAGING_H
#define HEAPGRADE_INTAKE_PACKAGING_H

#include "intake/intake.h"
#include "intake/match.h"

typedef struct {
    const PackageRules *rules;
    const Submission *submission;
    const Tree *tree;
    const Entry *archive; /* the one that holds everything, or NULL */
    bool is_folder;
    const GArray *matches;
    const GPtrArray *pasted; /* the student's own headers */
    const Intake *intake;
} Package;

/* A PackagingItem for each demand. */
GPtrArray *packaging_judge(const Package *package);

#endif
