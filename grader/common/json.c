#include "common/json.h"

#include "common/error.h"
#include "common/files.h"

#include <math.h>

json_t *json_text(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    return json_string(valid);
}

void json_set_text(json_t *object, const char *key, const char *text)
{
    if (text != NULL)
        json_object_set_new(object, key, json_text(text));
}

const char *json_get_text(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}

bool json_text_is(const json_t *object, const char *key, const char *text)
{
    return g_strcmp0(json_get_text(object, key), text) == 0;
}

double json_get_number(const json_t *object, const char *key)
{
    return json_number_value(json_object_get(object, key));
}

json_t *json_points(double points)
{
    long long ten_thousandths = llround(points * 10000);
    return ten_thousandths % 10000 == 0 ? json_integer(ten_thousandths / 10000)
                                        : json_real((double)ten_thousandths / 10000);
}

void json_append_to(json_t *object, const char *key, json_t *value)
{
    if (json_object_get(object, key) == NULL)
        json_object_set_new(object, key, json_array());
    json_array_append_new(json_object_get(object, key), value);
}

json_t *json_find(const json_t *array, const char *key, const char *text)
{
    for (size_t i = 0; i < json_array_size(array); i++) {
        if (json_text_is(json_array_get(array, i), key, text))
            return json_array_get(array, i);
    }
    return NULL;
}

static int append_piece(const char *piece, size_t size, void *text)
{
    g_string_append_len(text, piece, (gssize)size);
    return 0;
}

char *json_to_text(const json_t *document, bool indented)
{
    GString *text = g_string_new(NULL);
    size_t flags = JSON_REAL_PRECISION(12) | JSON_ENCODE_ANY;
    json_dump_callback(document, append_piece, text, indented ? flags | JSON_INDENT(2) : flags);
    return g_string_free(text, FALSE);
}

json_t *json_read_file(const char *path, GError **error)
{
    g_autoptr(GBytes) data = file_read(path, error);
    if (data == NULL)
        return NULL;
    json_error_t problem;
    json_t *document = json_loadb(g_bytes_get_data(data, NULL), g_bytes_get_size(data), 0, &problem);
    if (document == NULL)
        fail_machine(error, "%s:%d: %s", path, problem.line, problem.text);
    return document;
}

char *json_to_file_text(const json_t *document)
{
    g_autofree char *body = json_to_text(document, true);
    return g_strconcat(body, "\n", NULL);
}

bool json_write_file(const char *path, const json_t *document, GError **error)
{
    g_autofree char *text = json_to_file_text(document);
    return file_write(path, text, -1, error);
}
