#include "roster/settings.h"

#include "common/files.h"
#include "common/text.h"

static void fill_number(GString *text, const char *blank, double number)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    g_string_replace(text, blank, g_ascii_formatd(digits, sizeof digits, "%g", number), 0);
}

static char *weight_lines(const Assignment *assignment)
{
    GString *lines = g_string_new(NULL);
    for (uint32_t i = 0; i < assignment->exercises_count; i++) {
        const Exercise *exercise = &assignment->exercises[i];
        g_string_append_printf(lines, "  # %s: %g\n", exercise->name, exercise_points(exercise));
        for (uint32_t j = 0; j < exercise->checks_count; j++) {
            const Check *check = &exercise->checks[j];
            if (check->points > 0)
                g_string_append_printf(lines, "  # %s/%s: %g\n", exercise->name, check->id, check->points);
        }
    }
    return g_string_free(lines, FALSE);
}

static char *limit_lines(void)
{
    GString *lines = g_string_new(NULL);
    for (size_t i = 0; i < limit_field_count; i++)
        g_string_append_printf(lines, "  # %s: %u\n", limit_fields[i].name,
                               G_STRUCT_MEMBER(const uint32_t, &default_limits, limit_fields[i].offset));
    return g_string_free(lines, FALSE);
}

char *settings_template(const Assignment *assignment, GError **error)
{
    g_autofree char *path = home_path("grader/assets/settings.yaml");
    g_autoptr(GBytes) bytes = file_read(path, error);
    if (bytes == NULL)
        return NULL;
    g_autofree char *blank_form = text_from_bytes(bytes);
    g_autofree char *weights = weight_lines(assignment);
    g_autofree char *limits = limit_lines();
    GString *text = g_string_new(blank_form);
    g_string_replace(text, "@TITLE@", assignment->title, 0);
    fill_number(text, "@LATE_PERCENT@", assignment->policy.late_percent_per_day);
    fill_number(text, "@LATE_DAYS@", assignment->policy.late_days);
    fill_number(text, "@PACKAGING@", assignment->policy.packaging_deduction);
    g_string_replace(text, "@WEIGHTS@\n", weights, 0);
    g_string_replace(text, "@LIMITS@\n", limits, 0);
    return g_string_free(text, FALSE);
}
