/* The source check: patterns that a file must and must not hold. */
#include "checks/kinds.h"

#include "common/files.h"
#include "common/pattern.h"
#include "common/text.h"

static void fail_at(Finding *finding, const char *file, const char *source, const char *code, size_t offset)
{
    guint number = 1;
    size_t start = 0;
    for (size_t at = 0; at < offset; at++) {
        if (code[at] == '\n') {
            number++;
            start = at + 1;
        }
    }
    g_autofree char *line = g_strndup(source + start, strcspn(source + start, "\n"));
    finding_set(finding, STATUS_FAIL, "Line %u of %s breaks this rule.", number, file);
    finding->actual = text_excerpt(g_strstrip(line), 1, 200);
}

bool check_source(const ExerciseRun *run, const Check *check, Finding *finding, GError **error)
{
    (void)error;
    g_autoptr(GBytes) contents = workspace_read(run->workspace, path_base(check->file));
    if (contents == NULL) {
        finding_set(finding, check->expect.count > 0 ? STATUS_FAIL : STATUS_SKIP, "There is no %s.", check->file);
        return true;
    }
    g_autofree char *source = text_from_bytes(contents);
    g_autofree char *code = check->keep_comments ? g_strdup(source) : text_without_comments(source);
    for (uint32_t i = 0; i < check->forbid.count; i++) {
        gssize offset = pattern_find(check->forbid.items[i], code);
        if (offset >= 0) {
            fail_at(finding, check->file, source, code, (size_t)offset + strspn(code + offset, " \t\n"));
            return true;
        }
    }
    for (uint32_t i = 0; i < check->expect.count; i++) {
        if (!pattern_occurs(check->expect.items[i], code))
            finding_set(finding, STATUS_FAIL, "In %s, this does not hold: %s.", check->file, check->title);
    }
    if (finding->status != STATUS_FAIL)
        finding_pass(finding);
    return true;
}

static bool are_patterns(const Assignment *assignment, const Check *check, const char *key, Strings patterns,
                         GError **error)
{
    for (uint32_t i = 0; i < patterns.count; i++) {
        if (!assignment_has_pattern(assignment, check, key, patterns.items[i], error))
            return false;
    }
    return true;
}

bool validate_file_patterns(const Assignment *assignment, const Check *check, GError **error)
{
    if (check->file == NULL)
        return yaml_file_fail(assignment->file, check, "file", error, "a %s check needs this key", check->kind);
    if (check->forbid.count + check->expect.count == 0)
        return yaml_file_fail(assignment->file, check, "forbid", error, "a %s check needs forbid or expect",
                              check->kind);
    return are_patterns(assignment, check, "forbid", check->forbid, error) &&
           are_patterns(assignment, check, "expect", check->expect, error);
}
