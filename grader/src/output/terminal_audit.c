/* An audit as text. */
#include "output/terminal_text.h"

static bool is(const json_t *row, const char *key)
{
    return json_is_true(json_object_get(row, key));
}

static void add_variant(GString *out, const TerminalStyle *style, const json_t *row, const char *verdict, int width)
{
    const json_t *problems = json_object_get(row, "problems");
    const json_t *failed = json_object_get(row, "failed");
    terminal_add(out, style, problems != NULL ? RED : GREEN, "%-8s", verdict);
    terminal_add(out, style, NULL, "%-*s", json_array_size(failed) > 0 ? width : 0, json_get_text(row, "name"));
    if (json_array_size(failed) > 0)
        terminal_add(out, style, NULL, "  %6g  %-6s ", json_get_number(row, "lost"),
                     is(row, "public") ? "catch" : "miss");
    for (size_t i = 0; i < json_array_size(failed); i++)
        terminal_add(out, style, NULL, " %s", json_string_value(json_array_get(failed, i)));
    terminal_add(out, style, YELLOW, "%s", is(row, "flagged") ? " (flagged)" : "");
    g_string_append_c(out, '\n');
    for (size_t i = 0; i < json_array_size(problems); i++)
        terminal_add(out, style, NULL, "        ! %s\n", json_string_value(json_array_get(problems, i)));
}

static void add_variants(GString *out, const TerminalStyle *style, const json_t *audit)
{
    const json_t *faults = json_object_get(audit, "faults");
    int width = 0;
    size_t index = 0;
    const json_t *row = NULL;
    json_array_foreach (faults, index, row)
        width = MAX(width, terminal_width(json_get_text(row, "name")));
    if (json_array_size(faults) > 0)
        terminal_add(out, style, BOLD, "%-8s%-*s  %6s  %-6s  %s\n", "", width, "Variant", "Loses", "Public",
                     "Checks that fail");
    json_array_foreach (faults, index, row)
        add_variant(out, style, row, is(row, "caught") ? "caught" : "MISSED", width);
    json_array_foreach (json_object_get(audit, "alternatives"), index, row)
        add_variant(out, style, row, is(row, "caught") ? "UNFAIR" : "right", width);
    json_array_foreach (json_object_get(audit, "mutants"), index, row) {
        bool harmless = json_object_get(row, "harmless") != NULL;
        if (is(row, "caught") || json_is_false(json_object_get(row, "compiles")))
            continue;
        terminal_add(out, style, harmless ? FAINT : YELLOW, "%-9s", harmless ? "harmless" : "SURVIVES");
        terminal_add(out, style, NULL, "%s\n", json_get_text(row, "name"));
    }
}

static void add_share(GString *out, const char *label, double part, double whole, const char *what)
{
    if (whole > 0)
        g_string_append_printf(out, "%-14s%g of %g (%.1f%%) %s\n", label, part, whole, 100 * part / whole, what);
}

char *terminal_audit(const json_t *audit, const TerminalStyle *style)
{
    GString *out = g_string_new(NULL);
    add_variants(out, style, audit);
    const json_t *figures = json_object_get(audit, "figures");
#define FIGURE(key) json_get_number(figures, key)
    g_string_append_printf(out, "\n%-14s%g\n", "Seeds", json_get_number(audit, "seeds"));
    add_share(out, "Faults", FIGURE("faults_caught"), FIGURE("faults"), "lose marks under every seed");
    add_share(out, "", FIGURE("faults_caught_by_public_tests"), FIGURE("faults"),
              "are caught by the public tests alone");
    add_share(out, "Alternatives", FIGURE("alternatives_with_full_marks"), FIGURE("alternatives"), "keep full marks");
    add_share(out, "Reproducers", FIGURE("reproducers_short"), FIGURE("reproducers"), "have 10 operations or fewer");
    add_share(out, "", FIGURE("reproducers_replayed"), FIGURE("reproducers"),
              "fail on the fault and pass on the reference");
    add_share(out, "Mutants", FIGURE("mutants"), FIGURE("mutants_made"), "compile");
    add_share(out, "", FIGURE("mutants_caught"), FIGURE("mutants"), "of those are caught");
    add_share(out, "", FIGURE("mutants_caught"), FIGURE("mutants") - FIGURE("mutants_harmless"),
              "are caught, leaving out those judged harmless");
    add_share(out, "", FIGURE("mutants_caught_by_public_tests"), FIGURE("mutants"),
              "are caught by the public tests alone");
#undef FIGURE
    const json_t *notes = json_object_get(audit, "notes");
    for (size_t i = 0; i < json_array_size(notes); i++)
        terminal_add(out, style, YELLOW, "%-14s%s\n", "Note", json_string_value(json_array_get(notes, i)));
    return g_string_free(out, FALSE);
}
