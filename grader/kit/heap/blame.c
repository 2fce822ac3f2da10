#include "heap/blame.h"

static HeapRule first_of(RuleSet rules)
{
    return (HeapRule)__builtin_ctzll(rules);
}

static HeapRule last_of(RuleSet rules)
{
    return (HeapRule)(63 - __builtin_clzll(rules));
}

HeapRule blame_rule(const Known *known, HeapRule rule, RuleSet suspects, Effect effect)
{
    RuleSet faulty = effect == EFFECT_HARM ? known->harmful : known->broken;
    RuleSet further_calls = suspects & ~(RULE_BIT(RULE_INTACT + 1) - 1);
    if (faulty & RULE_BIT(rule))
        return rule;
    if (faulty & suspects)
        return first_of(faulty & suspects);
    return further_calls != 0 ? MAX(last_of(further_calls), rule) : rule;
}

HeapRule blame_payer(HeapRule rule, Effect effect)
{
    if (lab_judges(rule))
        return rule;
    if (rule == RULE_REUSE && lab_judges(RULE_FIT))
        return RULE_FIT;
    if (effect != EFFECT_HARM)
        return RULE_COUNT;
    /* Harm is never free of charge. */
    if (lab_judges(RULE_INTACT))
        return RULE_INTACT;
    HeapRule first = 0;
    while (first < RULE_COUNT && !lab_judges(first))
        first++;
    return first;
}
