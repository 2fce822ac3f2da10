#include "assignment/described.h"

#include "assignment/described_build.h"

/* The rows of each section follow those of the top level, and each table ends with an empty row. */
YamlKey allocator_keys[2 * DESCRIPTION_SLOTS];

/* A key's text goes into its slot of Description.texts. A section's own slot stands for its mapping. */
__attribute__((constructor)) static void make_allocator_keys(void)
{
    YamlKey *top = allocator_keys;
    YamlKey *inner = allocator_keys + DESCRIPTION_SLOTS / 2;
    size_t section = 0;
    for (size_t slot = 1; description_keys[slot].name != NULL; slot++) {
        const char *name = description_keys[slot].name;
        const char *dot = strchr(name, '.');
        if (dot != NULL) {
            *inner++ = (YamlKey){dot + 1, KEY_TEXT, .offset = (slot - section) * sizeof(char *)};
        } else if (description_keys[slot].kind == VALUE_SECTION) {
            section = slot;
            *top++ = (YamlKey){name,
                               KEY_MAPPING,
                               slot * sizeof(char *),
                               .keys = ++inner,
                               .may_be_text = true,
                               .is_required = g_str_equal(name, "calls")};
        } else {
            *top++ = (YamlKey){name, KEY_TEXT, .offset = slot * sizeof(char *)};
        }
    }
}

bool exercise_is_described(const Exercise *exercise)
{
    return prototype_exists(&exercise->allocator.calls.malloc);
}

bool assignment_is_described(const Assignment *assignment)
{
    FOR_EACH_EXERCISE (exercise, assignment) {
        if (exercise_is_described(exercise))
            return true;
    }
    return false;
}

static bool read_description(const Assignment *assignment, Description *description, GError **error)
{
    const char *key = NULL;
    g_autofree char *problem = description_read(description, &key);
    if (problem == NULL)
        return true;
    const char *dot = strchr(key, '.');
    g_autofree char *section = g_strndup(key, strcspn(key, "."));
    const void *mapping = &description->texts[description_key(section) - description_keys];
    if (dot != NULL && yaml_file_holds(assignment->file, mapping))
        return yaml_file_fail(assignment->file, mapping, dot + 1, error, "%s", problem);
    return yaml_file_fail(assignment->file, description, section, error, "%s", problem);
}

static char *usable_rules(const Description *description)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (HeapRule rule = 0; rule < RULE_COUNT; rule++) {
        g_autofree char *lack = catalogue_lack(description, rule);
        if (lack == NULL)
            g_ptr_array_add(names, (char *)catalogue_name(rule));
    }
    g_ptr_array_add(names, NULL);
    return g_strjoinv(", ", (char **)names->pdata);
}

static bool find_rules(const Assignment *assignment, const Exercise *exercise, Check *check, RuleSet *taken,
                       GError **error)
{
    const char *key = check->judges.count > 0 ? "judges" : "id";
    Strings names = check->judges.count > 0 ? check->judges : (Strings){&check->id, 1};
    for (uint32_t i = 0; i < names.count; i++) {
        HeapRule rule = catalogue_find(&exercise->allocator, names.items[i]);
        g_autofree char *lack =
            rule < RULE_COUNT ? catalogue_lack(&exercise->allocator, rule) : usable_rules(&exercise->allocator);
        if (rule == RULE_COUNT)
            return yaml_file_fail(assignment->file, check, key, error, "'%s' is not one of this lab's rules: %s%s",
                                  names.items[i], lack,
                                  check->judges.count > 0 ? "" : ". To keep this id, name the rule in `judges`");
        if (lack != NULL)
            return yaml_file_fail(assignment->file, check, key, error, "to judge '%s', `allocator` must state %s",
                                  names.items[i], lack);
        if (*taken & RULE_BIT(rule))
            return yaml_file_fail(assignment->file, check, key, error, "'%s' is judged twice", names.items[i]);
        if (rule >= RULE_THREADS && names.count > 1)
            return yaml_file_fail(assignment->file, check, key, error, "'%s' needs a check of its own", names.items[i]);
        *taken |= RULE_BIT(rule);
        check->heap_rules |= RULE_BIT(rule);
    }
    return true;
}

static char *joined_texts(const Description *description, RuleSet rules, const char *separator,
                          char *(*text_of)(const Description *, HeapRule))
{
    GString *joined = g_string_new(NULL);
    for (HeapRule rule = 0; rule < RULE_COUNT; rule++) {
        g_autofree char *text = rules & RULE_BIT(rule) ? text_of(description, rule) : NULL;
        if (text != NULL)
            g_string_append_printf(joined, "%s%s", joined->len > 0 ? separator : "", text);
    }
    return g_string_free(joined, FALSE);
}

static bool complete_check(Assignment *assignment, const Exercise *exercise, Check *check, RuleSet *taken,
                           GError **error)
{
    if (!g_str_equal(check->kind, "heap"))
        return check->judges.count == 0 ||
               yaml_file_fail(assignment->file, check, "judges", error, "only a check of the kind `heap` has this key");
    if (!exercise_is_described(exercise))
        return yaml_file_fail(assignment->file, check, "kind", error, "`heap` needs an `allocator` in its exercise");
    if (!find_rules(assignment, exercise, check, taken, error))
        return false;
    if (check->heap_rules == RULE_BIT(RULE_UTILISATION) && check->points > 0 && check->scale_count == 0)
        return yaml_file_fail(assignment->file, check, "points", error,
                              "say how the measure earns them, such as `scale: [{at: 40, percent: 0}, {at: 75, "
                              "percent: 100}]`");
    const Description *description = &exercise->allocator;
    if (check->title == NULL)
        check->title = assignment_keep(assignment, joined_texts(description, check->heap_rules, "; ", catalogue_title));
    if (check->rule == NULL)
        check->rule = assignment_keep(assignment, joined_texts(description, check->heap_rules, " ", catalogue_text));
    return true;
}

bool described_complete(Assignment *assignment, GError **error)
{
    for (uint32_t i = 0; i < assignment->exercises_count; i++) {
        Exercise *exercise = &assignment->exercises[i];
        if (yaml_file_holds(assignment->file, &exercise->allocator) &&
            !read_description(assignment, &exercise->allocator, error))
            return false;
        RuleSet taken = 0;
        for (uint32_t j = 0; j < exercise->checks_count; j++) {
            if (!complete_check(assignment, exercise, &exercise->checks[j], &taken, error))
                return false;
        }
        if (exercise_is_described(exercise))
            described_add_build(assignment, exercise);
    }
    return true;
}

json_t *described_plan(const Exercise *exercise)
{
    json_t *plan = json_pack("{so}", "allocator", description_to_json(&exercise->allocator));
    FOR_EACH_CHECK (check, exercise) {
        if (check->heap_rules != 0)
            json_append_to(plan, "checks",
                           json_pack("{ss sI}", "id", check->id, "rules", (json_int_t)check->heap_rules));
    }
    return plan;
}
