/* Counts an audit's rows. */
#include "authoring/audit.h"

enum {
    SHORT_STEPS = 10
};

static bool is(const json_t *row, const char *key)
{
    return json_is_true(json_object_get(row, key));
}

static void count(json_t *figures, const char *key, bool counts)
{
    json_object_set_new(figures, key, json_integer(json_integer_value(json_object_get(figures, key)) + counts));
}

static void count_fault(json_t *figures, const json_t *row)
{
    count(figures, "faults", true);
    count(figures, "faults_caught", is(row, "caught"));
    count(figures, "faults_caught_by_public_tests", is(row, "public"));
    size_t index = 0;
    const json_t *reproducer = NULL;
    json_array_foreach (json_object_get(row, "reproducers"), index, reproducer) {
        count(figures, "reproducers", true);
        count(figures, "reproducers_short", json_get_number(reproducer, "steps") <= SHORT_STEPS);
        count(figures, "reproducers_replayed", is(reproducer, "replays"));
    }
}

static void count_alternative(json_t *figures, const json_t *row)
{
    count(figures, "alternatives", true);
    count(figures, "alternatives_with_full_marks", !is(row, "caught"));
}

static void count_mutant(json_t *figures, const json_t *row)
{
    bool compiles = !json_is_false(json_object_get(row, "compiles"));
    count(figures, "mutants_made", true);
    count(figures, "mutants", compiles);
    count(figures, "mutants_caught", compiles && is(row, "caught"));
    count(figures, "mutants_caught_by_public_tests", compiles && is(row, "public"));
    count(figures, "mutants_harmless", json_object_get(row, "harmless") != NULL);
}

void audit_summarise(json_t *audit)
{
    static const struct {
        const char *list;
        void (*count)(json_t *figures, const json_t *row);
    } lists[] = {{"faults", count_fault}, {"alternatives", count_alternative}, {"mutants", count_mutant}};
    json_t *figures = json_object();
    bool passed = true;
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++) {
        size_t index = 0;
        const json_t *row = NULL;
        json_array_foreach (json_object_get(audit, lists[i].list), index, row) {
            lists[i].count(figures, row);
            passed &= json_object_get(row, "problems") == NULL;
        }
    }
    json_object_set_new(audit, "figures", figures);
    json_object_set_new(audit, "passed", json_boolean(passed));
}
