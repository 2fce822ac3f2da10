#include "common/allocator/prototype.h"

#include "common/pattern.h"

#define NAME "[A-Za-z_]\\w{0,62}"
#define TYPE_WORD "(?:const|unsigned|signed|void|char|short|int|long|bool|s?size_t|u?intptr_t|u?int(?:32|64)_t)\\b"
/* Its groups are the type, and the constant in "int style = 1". */
#define PARAMETER                                                                                                      \
    "\\A\\s*(" TYPE_WORD "(?: " TYPE_WORD "){0,3}(?: ?\\*)?)\\s*(?:" NAME ")?\\s*(?:=\\s*(-?\\d{1,9}))?\\s*\\z"
#define FUNCTION "\\A(.*?[ *])(" NAME ") ?\\((.*)\\);?\\z"

static char *parse_parameter(const char *text, Parameter *parameter)
{
    g_autofree char *type = pattern_capture(PARAMETER, text, 1);
    g_autofree char *constant = pattern_capture(PARAMETER, text, 2);
    if (type == NULL)
        return g_strdup_printf("cannot read the type in '%s'; use C's own types, such as size_t, int, unsigned long, "
                               "bool or void *, in place of a typedef",
                               text);
    g_strlcpy(parameter->type, type, sizeof parameter->type);
    g_strlcpy(parameter->constant, constant != NULL ? constant : "", sizeof parameter->constant);
    parameter->is_pointer = g_str_has_suffix(type, "*");
    return NULL;
}

static char *parse_function(const char *written, Prototype *prototype)
{
    g_autofree char *text = pattern_replace("\\s+", written, " ");
    g_autofree char *result = pattern_capture(FUNCTION, text, 1);
    g_autofree char *name = pattern_capture(FUNCTION, text, 2);
    g_autofree char *list = pattern_capture(FUNCTION, text, 3);
    if (name == NULL)
        return g_strdup_printf("'%s' is neither a function's name nor its prototype", text);
    g_strlcpy(prototype->name, name, sizeof prototype->name);
    g_auto(GStrv) parts = g_strsplit(g_str_equal(g_strstrip(list), "void") ? "" : list, ",", -1);
    prototype->count = g_strv_length(parts);
    if (prototype->count > MOST_PARAMETERS)
        return g_strdup_printf("a function may have at most %d parameters", MOST_PARAMETERS);
    char *problem = parse_parameter(result, &prototype->result);
    for (guint i = 0; problem == NULL && i < prototype->count; i++)
        problem = parse_parameter(g_strstrip(parts[i]), &prototype->parameters[i]);
    return problem;
}

static bool is_like(const Prototype *prototype, const Prototype *usual)
{
    for (guint i = 0; i < prototype->count; i++) {
        const Parameter *parameter = &prototype->parameters[i];
        if (g_str_equal(parameter->type, "void") ||
            (i < usual->count && parameter->is_pointer != usual->parameters[i].is_pointer))
            return false;
    }
    return prototype->count >= usual->count && prototype->result.is_pointer == usual->result.is_pointer;
}

char *prototype_parse(const char *text, const char *usual, Prototype *prototype)
{
    Prototype model = {0};
    g_free(parse_function(usual, &model));
    if (pattern_occurs("\\A" NAME "\\z", text)) {
        *prototype = model;
        g_strlcpy(prototype->name, text, sizeof prototype->name);
        return NULL;
    }
    char *problem = parse_function(text, prototype);
    if (problem == NULL && !is_like(prototype, &model))
        return g_strdup_printf("'%s' must have the form %s, though its types may differ", text, usual);
    /* Macros pass the caller's file and line in such parameters. */
    for (Parameter *extra = prototype->parameters + model.count;
         problem == NULL && extra < prototype->parameters + prototype->count; extra++) {
        if (extra->constant[0] == '\0')
            g_strlcpy(extra->constant, extra->is_pointer ? "\"test.c\"" : "1", sizeof extra->constant);
    }
    return problem;
}

bool prototype_exists(const Prototype *prototype)
{
    return prototype->name[0] != '\0';
}

bool prototype_has_result(const Prototype *prototype)
{
    return prototype_exists(prototype) && !g_str_equal(prototype->result.type, "void");
}
