/* Owns the text of a script: one operation a line, or separated by semicolons. */
#include "core/internal.h"

#include "common/error.h"
#include "probe/record.h"

#include <inttypes.h>

enum {
    LARGEST_BREAK_OFFSET = 1 << 24
};

static bool names_block(HgArgKind kind)
{
    return kind == HG_ARG_BLOCK || kind == HG_ARG_NEW_BLOCK;
}

char *op_text(const HgModel *model, const HgOp *op)
{
    const HgOpType *type = &model->op_types[op->code];
    GString *text = g_string_new(NULL);
    if (op->thread != 0)
        g_string_append_printf(text, "%" PRIu32 ": ", op->thread);
    g_string_append(text, type->name);
    for (size_t i = 0; i < HG_OP_ARGS && type->args[i] != HG_ARG_NONE; i++) {
        if (names_block(type->args[i]))
            g_string_append_printf(text, " %s", hg_block_name(op->arg[i]));
        else
            g_string_append_printf(text, " %" PRId64, op->arg[i]);
    }
    return g_string_free(text, FALSE);
}

char *script_text(const HgModel *model, const HgScript *script)
{
    GString *text = g_string_new(NULL);
    if (script->break_offset != 0)
        g_string_append_printf(text, "break-offset %" PRIu32 "\n", script->break_offset);
    if (script->tight_break)
        g_string_append(text, "tight-break\n");
    if (script->high_break)
        g_string_append(text, "high-break\n");
    if (script->heavy)
        g_string_append(text, "heavy\n");
    for (guint i = 0; i < script->schedule->len; i++) {
        g_string_append_printf(text, "%s %" PRIu32 "%s", i == 0 ? "schedule" : "",
                               g_array_index(script->schedule, uint32_t, i),
                               i + 1 == script->schedule->len ? "\n" : "");
    }
    for (size_t step = 0; step < script->count; step++) {
        g_autofree char *line = op_text(model, &script->ops[step]);
        g_string_append_printf(text, "%s\n", line);
    }
    return g_string_free(text, FALSE);
}

static bool parse_block(const char *word, int64_t *block)
{
    int64_t number = 0;
    for (const char *letter = word; *letter != '\0'; letter++) {
        if (!g_ascii_isalpha(*letter) || number > HG_MAX_BLOCKS)
            return false;
        number = number * 26 + (g_ascii_tolower(*letter) - 'a' + 1);
    }
    *block = number - 1;
    return number <= HG_MAX_BLOCKS;
}

static bool parse_number(const char *word, int64_t low, int64_t high, int64_t *number)
{
    gint64 value = 0;
    bool parsed = word != NULL && g_ascii_string_to_signed(word, 10, low, high, &value, NULL);
    *number = value;
    return parsed;
}

static bool parse_arguments(const HgOpType *type, char **words, HgOp *op, GError **error)
{
    size_t i = 0;
    for (; i < HG_OP_ARGS && type->args[i] != HG_ARG_NONE; i++) {
        if (words[i] == NULL)
            return fail_usage(error, "'%s' needs more arguments", type->name);
        if (names_block(type->args[i]) && !parse_block(words[i], &op->arg[i]))
            return fail_usage(error, "'%s' is not the name of a block, such as a", words[i]);
        if (!names_block(type->args[i]) && !parse_number(words[i], INT64_MIN, INT64_MAX, &op->arg[i]))
            return fail_usage(error, "'%s' is not a whole number", words[i]);
    }
    return words[i] == NULL || fail_usage(error, "'%s' has too many arguments", type->name);
}

static bool parse_op(const HgModel *model, char **words, HgScript *script, GError **error)
{
    HgOp op = {0};
    if (g_ascii_isdigit(words[0][0]) && g_str_equal(words[0] + 1, ":") && words[1] != NULL)
        op.thread = (uint32_t)(*words++[0] - '0');
    g_autoptr(GString) known = g_string_new(NULL);
    for (; op.code < model->op_type_count; op.code++) {
        const HgOpType *type = &model->op_types[op.code];
        if (type->name == NULL)
            continue;
        if (g_ascii_strcasecmp(type->name, words[0]) == 0) {
            bool parsed = parse_arguments(type, words + 1, &op, error);
            hg_script_append(script, op);
            return parsed;
        }
        g_string_append_printf(known, "%s%s", known->len > 0 ? ", " : "", type->name);
    }
    return fail_usage(error, "unknown operation '%s'; use one of: %s", words[0], known->str);
}

static bool parse_statement(const HgModel *model, char **words, HgScript *script, GError **error)
{
    int64_t number = 0;
    if (g_ascii_strcasecmp(words[0], "tight-break") == 0) {
        script->tight_break = true;
    } else if (g_ascii_strcasecmp(words[0], "high-break") == 0) {
        script->high_break = true;
    } else if (g_ascii_strcasecmp(words[0], "heavy") == 0) {
        script->heavy = true;
    } else if (g_ascii_strcasecmp(words[0], "break-offset") == 0) {
        if (!parse_number(words[1], 0, LARGEST_BREAK_OFFSET, &number))
            return fail_usage(error, "break-offset needs a number from 0 to %d", LARGEST_BREAK_OFFSET);
        script->break_offset = (uint32_t)number;
    } else if (g_ascii_strcasecmp(words[0], "schedule") == 0) {
        while (*++words != NULL) {
            if (!parse_number(*words, 0, UINT32_MAX, &number) || script->schedule->len == RECORD_MAX_SCHEDULE)
                return fail_usage(error, "a schedule is at most %d whole numbers", RECORD_MAX_SCHEDULE);
            g_array_append_vals(script->schedule, &(uint32_t){(uint32_t)number}, 1);
        }
    } else {
        return parse_op(model, words, script, error);
    }
    return true;
}

static GStrv words_of(const char *statement)
{
    GStrv words = g_strsplit_set(statement, " \t\r", -1);
    char **kept = words;
    for (char **word = words; *word != NULL; word++) {
        if (**word == '\0')
            g_free(*word);
        else
            *kept++ = *word;
    }
    *kept = NULL;
    return words;
}

HgScript *script_parse(const HgModel *model, const char *text, GError **error)
{
    g_autoptr(HgScript) script = hg_script_new();
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (guint line = 0; lines[line] != NULL; line++) {
        lines[line][strcspn(lines[line], "#")] = '\0';
        g_auto(GStrv) statements = g_strsplit(lines[line], ";", -1);
        for (char **statement = statements; *statement != NULL; statement++) {
            g_auto(GStrv) words = words_of(*statement);
            if (words[0] != NULL && !parse_statement(model, words, script, error)) {
                g_prefix_error(error, "line %u: ", line + 1);
                return NULL;
            }
        }
    }
    return g_steal_pointer(&script);
}
