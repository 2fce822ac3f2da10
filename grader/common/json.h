/* Conveniences over jansson. */
#ifndef HEAPGRADE_COMMON_JSON_H
#define HEAPGRADE_COMMON_JSON_H

#include <glib.h>
#include <jansson.h>
#include <stdbool.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(json_t, json_decref)

/* A JSON string from any bytes: what is not UTF-8 is replaced. */
json_t *json_text(const char *text);
/* Sets a string field; does nothing if `text` is NULL. */
void json_set_text(json_t *object, const char *key, const char *text);
/* A string field, or NULL. */
const char *json_get_text(const json_t *object, const char *key);
bool json_text_is(const json_t *object, const char *key, const char *text);
/* A number field, or 0. */
double json_get_number(const json_t *object, const char *key);
/* Points, rounded to four decimals, and written without a fraction where they are whole. */
json_t *json_points(double points);
/* Appends to an array field, making it if need be, and takes over `value`. */
void json_append_to(json_t *object, const char *key, json_t *value);
/* The first object in `array` whose field `key` is `text`, or NULL. */
json_t *json_find(const json_t *array, const char *key, const char *text);

/* The document as text, on one line or indented. */
char *json_to_text(const json_t *document, bool indented);
/* Indented, with a final newline. */
char *json_to_file_text(const json_t *document);
json_t *json_read_file(const char *path, GError **error);
/* Writes indented, whole or not at all. */
bool json_write_file(const char *path, const json_t *document, GError **error);

#endif
