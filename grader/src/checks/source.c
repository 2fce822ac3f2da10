/* The source check: patterns that a file must and must not hold. */
#include "checks/checks.h"

#include "util/pattern.h"
#include "util/text.h"

static void fail_at(json_t *finding, const char *file, const char *source, const char *code, size_t offset)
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
    g_autofree char *shown = text_excerpt(g_strstrip(line), 1, 200);
    finding_set(finding, "fail", "Line %u of %s breaks this rule.", number, file);
    json_set_text(finding, "actual", shown);
}

bool check_source(const Exam *exam, const Check *check, json_t *finding, GError **error)
{
    (void)error;
    g_autoptr(GBytes) contents = workspace_read(exam->workspace, workspace_name(check->file));
    if (contents == NULL) {
        finding_set(finding, check->expect.count > 0 ? "fail" : "skip", "There is no %s.", check->file);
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
            finding_set(finding, "fail", "In %s, this does not hold: %s.", check->file, check->title);
    }
    return true;
}
