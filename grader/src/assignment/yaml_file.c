#include "assignment/yaml_file.h"

#include "util/error.h"
#include "util/files.h"

#include <math.h>
#include <yaml.h>

struct YamlFile {
    char *path;
    GBytes *text;
    yaml_document_t document;
};

static void *reallocate(void *context, void *memory, size_t size)
{
    (void)context;
    return g_realloc(memory, size);
}

static const cyaml_config_t config = {.mem_fn = reallocate, .log_level = CYAML_LOG_ERROR};

YamlFile *yaml_file_open(const char *path, GError **error)
{
    g_autoptr(GBytes) text = file_read(path, error);
    if (text == NULL)
        return NULL;
    yaml_parser_t parser;
    yaml_document_t document;
    yaml_parser_initialize(&parser);
    yaml_parser_set_input_string(&parser, g_bytes_get_data(text, NULL), g_bytes_get_size(text));
    bool loaded = yaml_parser_load(&parser, &document);
    if (!loaded && parser.error == YAML_READER_ERROR)
        fail_usage(error, "%s: %s at byte %zu; save the file as UTF-8", path, parser.problem, parser.problem_offset);
    else if (!loaded)
        fail_usage(error, "%s:%zu: %s", path, parser.problem_mark.line + 1, parser.problem);
    yaml_parser_delete(&parser);
    if (!loaded)
        return NULL;
    YamlFile *file = g_new(YamlFile, 1);
    *file = (YamlFile){g_strdup(path), g_steal_pointer(&text), document};
    return file;
}

void yaml_file_close(YamlFile *file)
{
    yaml_document_delete(&file->document);
    g_bytes_unref(file->text);
    g_free(file->path);
    g_free(file);
}

static yaml_node_t *node_at(YamlFile *file, int index)
{
    return yaml_document_get_node(&file->document, index);
}

static const char *text_of(const yaml_node_t *node)
{
    return node->type == YAML_SCALAR_NODE ? (const char *)node->data.scalar.value : "";
}

static yaml_node_pair_t *pair_of(YamlFile *file, const yaml_node_t *node, const char *key)
{
    if (node->type != YAML_MAPPING_NODE)
        return NULL;
    for (yaml_node_pair_t *pair = node->data.mapping.pairs.start; pair < node->data.mapping.pairs.top; pair++) {
        if (g_str_equal(text_of(node_at(file, pair->key)), key))
            return pair;
    }
    return NULL;
}

static bool fail_at(const YamlFile *file, const yaml_node_t *node, const char *key, const char *problem, GError **error)
{
    return fail_usage(error, "%s:%zu: %s: %s", file->path, node->start_mark.line + 1, key, problem);
}

bool yaml_file_fail(YamlFile *file, const char *place, const char *key, GError **error, const char *format, ...)
{
    const yaml_node_t *node = yaml_document_get_root_node(&file->document);
    g_auto(GStrv) parts = g_strsplit(place, "/", -1);
    for (char **part = parts; *part != NULL; part++) {
        const yaml_node_pair_t *pair = pair_of(file, node, *part);
        if (pair != NULL)
            node = node_at(file, pair->value);
        else if (node->type == YAML_SEQUENCE_NODE)
            node = node_at(file, node->data.sequence.items.start[g_ascii_strtoull(*part, NULL, 10)]);
    }
    const yaml_node_pair_t *pair = pair_of(file, node, key);
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *problem = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return fail_at(file, pair != NULL ? node_at(file, pair->key) : node, key, problem, error);
}

/* What the scalar should have been, or NULL if it fits. */
static char *scalar_problem(const char *text, const cyaml_schema_value_t *schema)
{
    static const char *const truths[] = {"true", "false", "yes", "no", "True", "False", "TRUE", "FALSE", NULL};
    if (schema->type == CYAML_UINT && !g_ascii_string_to_unsigned(text, 10, 0, G_MAXINT32, NULL, NULL))
        return g_strdup_printf("'%s' is not a whole number", text);
    if (schema->type == CYAML_BOOL && !g_strv_contains(truths, text))
        return g_strdup_printf("'%s' is neither true nor false", text);
    if (schema->type == CYAML_FLOAT) {
        char *end = NULL;
        double number = g_ascii_strtod(text, &end);
        bool fits = end != text && *end == '\0' && isfinite(number) && number >= 0;
        return fits ? NULL : g_strdup_printf("'%s' is not a number of 0 or more, such as 2.5", text);
    }
    if (schema->type != CYAML_ENUM)
        return NULL;
    g_autoptr(GString) problem = g_string_new(NULL);
    g_string_printf(problem, "'%s' is not one of", text);
    for (uint32_t i = 0; i < schema->enumeration.count; i++) {
        if (g_str_equal(schema->enumeration.strings[i].str, text))
            return NULL;
        g_string_append_printf(problem, "%s %s", i > 0 ? "," : ":", schema->enumeration.strings[i].str);
    }
    return g_strdup(problem->str);
}

static bool check_node(YamlFile *file, const yaml_node_t *node, const char *key, const cyaml_schema_value_t *schema,
                       GError **error);

static bool check_pair(YamlFile *file, const yaml_node_t *node, const yaml_node_pair_t *pair,
                       const cyaml_schema_field_t *fields, GError **error)
{
    const yaml_node_t *key = node_at(file, pair->key);
    if (pair_of(file, node, text_of(key)) != pair)
        return fail_at(file, key, text_of(key), "this key is given twice", error);
    g_autoptr(GString) problem = g_string_new("unknown key; use one of");
    for (const cyaml_schema_field_t *field = fields; field->key != NULL; field++) {
        if (g_str_equal(field->key, text_of(key)))
            return check_node(file, node_at(file, pair->value), field->key, &field->value, error);
        g_string_append_printf(problem, "%s %s", field > fields ? "," : ":", field->key);
    }
    return fail_at(file, key, text_of(key), problem->str, error);
}

static bool check_mapping(YamlFile *file, const yaml_node_t *node, const cyaml_schema_field_t *fields, GError **error)
{
    for (yaml_node_pair_t *pair = node->data.mapping.pairs.start; pair < node->data.mapping.pairs.top; pair++) {
        if (!check_pair(file, node, pair, fields, error))
            return false;
    }
    for (const cyaml_schema_field_t *field = fields; field->key != NULL; field++) {
        if (!(field->value.flags & CYAML_FLAG_OPTIONAL) && pair_of(file, node, field->key) == NULL)
            return fail_at(file, node, field->key, "this key is missing", error);
    }
    return true;
}

static bool check_node(YamlFile *file, const yaml_node_t *node, const char *key, const cyaml_schema_value_t *schema,
                       GError **error)
{
    if (schema->type == CYAML_MAPPING) {
        return node->type == YAML_MAPPING_NODE ? check_mapping(file, node, schema->mapping.fields, error)
                                               : fail_at(file, node, key, "expected keys with values", error);
    }
    if (schema->type == CYAML_SEQUENCE) {
        if (node->type != YAML_SEQUENCE_NODE)
            return fail_at(file, node, key, "expected a list, such as [a, b]", error);
        for (const int *item = node->data.sequence.items.start; item < node->data.sequence.items.top; item++) {
            if (!check_node(file, node_at(file, *item), key, schema->sequence.entry, error))
                return false;
        }
        return true;
    }
    if (node->type != YAML_SCALAR_NODE)
        return fail_at(file, node, key, "expected one value; put quotes around a text that holds ': '", error);
    g_autofree char *problem = scalar_problem(text_of(node), schema);
    return problem == NULL || fail_at(file, node, key, problem, error);
}

void *yaml_file_load(YamlFile *file, const cyaml_schema_value_t *schema, GError **error)
{
    const yaml_node_t *root = yaml_document_get_root_node(&file->document);
    if (root == NULL) {
        fail_usage(error, "%s:1: the file is empty", file->path);
        return NULL;
    }
    if (!check_node(file, root, "the file", schema, error))
        return NULL;
    void *data = NULL;
    cyaml_err_t problem =
        cyaml_load_data(g_bytes_get_data(file->text, NULL), g_bytes_get_size(file->text), &config, schema, &data, NULL);
    if (problem != CYAML_OK)
        fail_usage(error, "%s: %s", file->path, cyaml_strerror(problem));
    return data;
}

void yaml_data_free(const cyaml_schema_value_t *schema, void *data)
{
    cyaml_free(&config, schema, data, 0);
}
