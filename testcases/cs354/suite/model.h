/* The model that the kit runs: which scripts are valid (model.c), and who pays for a finding (verdict.c). */
#ifndef CS354_MODEL_H
#define CS354_MODEL_H

#include "review.h"

extern const HgModel model;

const Layout *layout_of(HgRule *rule);
/* The check whose rule is running, or CHECK_COUNT for one that is not in the table. */
Check check_of(const HgRule *rule);

void verdict_judge(HgRule *rule, const HgScript *script, const HgTrace *trace);
/* Reports a finding as a fault of the check with this id. */
HgFault *verdict_report(HgRule *rule, const char *id, const Finding *finding, const HgScript *script,
                        const HgTrace *trace);

#endif
