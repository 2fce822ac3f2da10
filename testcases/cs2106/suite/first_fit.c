/* The rule of first fit on one thread, for ex1 and ex5. */
#include "first_fit.h"

const char *const first_fit_scripts[] = {
    "setup 1024; malloc a 40; malloc b 80; free a; free b; malloc c 44; malloc d 40",
    "setup 1024; malloc a 80; malloc b 4; malloc c 40; malloc d 4; free c; free a; malloc e 40; malloc f 36",
    "setup 1024; malloc a 1020; malloc b 8; malloc c 4; malloc d 4; free c; malloc e 4",
    "setup 1024; malloc a 1028; malloc b 1024; free b; malloc c 4",
    NULL,
};

void try_first_fit(HgRule *rule)
{
    try_fixed_scripts(rule);
    for (int round = 0; round < 3; round++)
        try_workload(rule, (Workload){.requests = 40, .free_percent = 45, .share = 16, .overfill = true}, "setup 2048");
}

static const Charge ex5_charges[] = {FIRST_FIT_CHARGE, {0}};
static const Exercise ex5 = {"ex5", POLICY_FIRST_FIT, false, ex5_charges};
static const HgModel ex5_model = MODEL_OF(ex5);

HG_RULE(ex5, first_fit, .model = &ex5_model)
{
    try_first_fit(rule);
}
