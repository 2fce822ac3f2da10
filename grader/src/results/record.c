#include "results/record.h"

#include "common/error.h"

#include <math.h>
#include <stddef.h>

/* What lies in front of every record. */
typedef struct {
    const RecordType *type;
    gatomicrefcount owners;
    max_align_t record[];
} Box;

static Box *box_of(const void *record)
{
    return (Box *)((char *)record - offsetof(Box, record));
}

// NOLINTNEXTLINE(bugprone-macro-parentheses): a type cannot be put in parentheses.
#define VALUE(Type, record, slot) (*(Type *)((char *)(record) + (slot)->offset))
// NOLINTBEGIN(bugprone-macro-parentheses): nor can a name that is being declared.
#define FOR_EACH_SLOT(slot, type)                                                                                      \
    for (const Slot *slot = (type)->slots; (slot) < (type)->slots + (type)->slot_count; (slot)++)
// NOLINTEND(bugprone-macro-parentheses)

static bool is_list(const Slot *slot)
{
    return slot->kind == SLOT_TEXTS || slot->kind == SLOT_RECORDS || slot->kind == SLOT_BY_KEY;
}

static bool is_record(const Slot *slot)
{
    return slot->kind == SLOT_RECORD || slot->kind == SLOT_EMBEDDED;
}

void *record_new(const RecordType *type)
{
    Box *box = g_malloc0(sizeof(Box) + type->size);
    box->type = type;
    g_atomic_ref_count_init(&box->owners);
    FOR_EACH_SLOT (slot, type) {
        if (is_list(slot))
            VALUE(GPtrArray *, box->record, slot) = slot->kind == SLOT_TEXTS ? texts_new() : records_new();
    }
    return box->record;
}

void *record_share(const void *record)
{
    if (record != NULL)
        g_atomic_ref_count_inc(&box_of(record)->owners);
    return (void *)record;
}

void record_free(void *record)
{
    if (record == NULL || !g_atomic_ref_count_dec(&box_of(record)->owners))
        return;
    FOR_EACH_SLOT (slot, box_of(record)->type) {
        if (slot->kind == SLOT_TEXT)
            g_free(VALUE(char *, record, slot));
        else if (is_list(slot))
            g_ptr_array_unref(VALUE(GPtrArray *, record, slot));
        else if (is_record(slot))
            record_free(VALUE(void *, record, slot));
    }
    g_free(box_of(record));
}

static GPtrArray *list_copy(const GPtrArray *list, const Slot *slot)
{
    GPtrArray *copy = slot->kind == SLOT_TEXTS ? texts_new() : records_new();
    FOR_EACH (const void, item, list)
        g_ptr_array_add(copy, slot->kind == SLOT_TEXTS ? g_strdup(item) : record_copy(item));
    return copy;
}

void *record_copy(const void *record)
{
    if (record == NULL)
        return NULL;
    const RecordType *type = box_of(record)->type;
    Box *box = g_memdup2(box_of(record), sizeof(Box) + type->size);
    g_atomic_ref_count_init(&box->owners);
    FOR_EACH_SLOT (slot, type) {
        if (slot->kind == SLOT_TEXT)
            VALUE(char *, box->record, slot) = g_strdup(VALUE(char *, record, slot));
        else if (is_list(slot))
            VALUE(GPtrArray *, box->record, slot) = list_copy(VALUE(GPtrArray *, record, slot), slot);
        else if (is_record(slot))
            VALUE(void *, box->record, slot) = record_copy(VALUE(void *, record, slot));
    }
    return box->record;
}

GPtrArray *records_new(void)
{
    return g_ptr_array_new_with_free_func(record_free);
}

void *records_add(GPtrArray *records, const RecordType *type)
{
    void *record = record_new(type);
    g_ptr_array_add(records, record);
    return record;
}

void records_add_shared(GPtrArray *records, const GPtrArray *more)
{
    FOR_EACH (const void, record, more)
        g_ptr_array_add(records, record_share(record));
}

static char **key_of(const void *record)
{
    const Slot *first = box_of(record)->type->slots;
    return first->kind == SLOT_EMBEDDED ? key_of(VALUE(void *, record, first)) : &VALUE(char *, record, first);
}

void *records_find(const GPtrArray *records, const char *key)
{
    FOR_EACH (void, record, records) {
        if (g_strcmp0(*key_of(record), key) == 0)
            return record;
    }
    return NULL;
}

double points_rounded(double points)
{
    /* Adding 0 turns -0 into 0. */
    return round(points * 10000) / 10000 + 0.0;
}

static bool is_set(const void *record, const Slot *slot)
{
    switch (slot->kind) {
    case SLOT_FLAG:
        return VALUE(bool, record, slot);
    case SLOT_INTEGER:
        return VALUE(gint64, record, slot) != 0;
    case SLOT_POINTS:
        return VALUE(double, record, slot) != 0;
    case SLOT_CHOICE:
        return VALUE(int, record, slot) != 0;
    default:
        return is_list(slot) ? VALUE(GPtrArray *, record, slot)->len > 0 : VALUE(void *, record, slot) != NULL;
    }
}

static json_t *texts_to_json(const GPtrArray *texts)
{
    json_t *array = json_array();
    FOR_EACH (const char, text, texts)
        json_array_append_new(array, json_text(text));
    return array;
}

json_t *records_to_json(const GPtrArray *records)
{
    json_t *array = json_array();
    FOR_EACH (const void, record, records)
        json_array_append_new(array, record_to_json(record));
    return array;
}

static json_t *keyed_records_to_json(const GPtrArray *records, const RecordType *type)
{
    json_t *object = json_object();
    FOR_EACH (const void, record, records) {
        json_t *members = record_to_json(record);
        json_object_del(members, type->slots[0].key);
        json_object_set_new(object, *key_of(record), members);
    }
    return object;
}

/* NULL if the member is NULL. */
static json_t *slot_to_json(const void *record, const Slot *slot)
{
    switch (slot->kind) {
    case SLOT_TEXT:
        return is_set(record, slot) ? json_text(VALUE(char *, record, slot)) : NULL;
    case SLOT_FLAG:
        return json_boolean(VALUE(bool, record, slot));
    case SLOT_INTEGER:
        return json_integer(VALUE(gint64, record, slot));
    case SLOT_POINTS:
        return json_points(VALUE(double, record, slot));
    case SLOT_CHOICE:
        g_assert(*slot->words[VALUE(int, record, slot)] != '\0');
        return json_string(slot->words[VALUE(int, record, slot)]);
    case SLOT_TEXTS:
        return texts_to_json(VALUE(GPtrArray *, record, slot));
    case SLOT_RECORDS:
        return records_to_json(VALUE(GPtrArray *, record, slot));
    case SLOT_BY_KEY:
        return keyed_records_to_json(VALUE(GPtrArray *, record, slot), slot->type);
    default:
        return is_set(record, slot) ? record_to_json(VALUE(void *, record, slot)) : NULL;
    }
}

json_t *record_to_json(const void *record)
{
    json_t *object = json_object();
    FOR_EACH_SLOT (slot, box_of(record)->type) {
        bool is_written =
            slot->presence != WHEN_SET || is_set(record, slot) || (slot->is_written && slot->is_written(record));
        json_t *value = is_written ? slot_to_json(record, slot) : NULL;
        if (value != NULL && slot->kind == SLOT_EMBEDDED)
            json_object_update_new(object, value);
        else if (value != NULL)
            json_object_set_new(object, slot->key, value);
    }
    return object;
}

static bool choice_from_json(int *choice, const Slot *slot, const json_t *json, GError **error)
{
    for (*choice = 0; slot->words[*choice] != NULL; ++*choice) {
        if (*slot->words[*choice] != '\0' && g_strcmp0(slot->words[*choice], json_string_value(json)) == 0)
            return true;
    }
    return fail_machine(error, "not one of the known words");
}

static bool add_item(GPtrArray *list, const RecordType *type, const json_t *json, GError **error)
{
    void *item = type != NULL ? record_from_json(type, json, error) : g_strdup(json_string_value(json));
    if (item != NULL)
        g_ptr_array_add(list, item);
    return item != NULL || (type == NULL && fail_machine(error, "not a list of texts"));
}

/* With no `type`, it is a list of texts. */
static bool list_from_json(GPtrArray *list, const RecordType *type, const json_t *json, GError **error)
{
    for (size_t i = 0; i < json_array_size(json); i++) {
        if (!add_item(list, type, json_array_get(json, i), error))
            return false;
    }
    return json_is_array(json) || fail_machine(error, "not a list");
}

static bool keyed_records_from_json(GPtrArray *records, const RecordType *type, const json_t *json, GError **error)
{
    const char *key = NULL;
    json_t *members = NULL;
    json_object_foreach ((json_t *)json, key, members) {
        g_autoptr(json_t) whole = json_copy(members);
        json_set_text(whole, type->slots[0].key, key);
        if (!add_item(records, type, whole, error))
            return false;
    }
    return json_is_object(json) || fail_machine(error, "not an object");
}

static bool slot_from_json(void *record, const Slot *slot, const json_t *json, GError **error)
{
    switch (slot->kind) {
    case SLOT_TEXT:
        VALUE(char *, record, slot) = g_strdup(json_string_value(json));
        return json_is_string(json) || fail_machine(error, "not a text");
    case SLOT_FLAG:
        VALUE(bool, record, slot) = json_is_true(json);
        return json_is_boolean(json) || fail_machine(error, "neither true nor false");
    case SLOT_INTEGER:
        VALUE(gint64, record, slot) = json_integer_value(json);
        return json_is_integer(json) || fail_machine(error, "not a whole number");
    case SLOT_POINTS:
        VALUE(double, record, slot) = json_number_value(json);
        return json_is_number(json) || fail_machine(error, "not a number");
    case SLOT_CHOICE:
        return choice_from_json(&VALUE(int, record, slot), slot, json, error);
    case SLOT_TEXTS:
    case SLOT_RECORDS:
        return list_from_json(VALUE(GPtrArray *, record, slot), slot->type, json, error);
    case SLOT_BY_KEY:
        return keyed_records_from_json(VALUE(GPtrArray *, record, slot), slot->type, json, error);
    default:
        VALUE(void *, record, slot) = record_from_json(slot->type, json, error);
        return VALUE(void *, record, slot) != NULL;
    }
}

static bool fill_from_json(void *record, const RecordType *type, const json_t *json, GError **error)
{
    if (!json_is_object(json))
        return fail_machine(error, "not an object");
    FOR_EACH_SLOT (slot, type) {
        const json_t *value = slot->kind == SLOT_EMBEDDED ? json : json_object_get(json, slot->key);
        if (value == NULL && slot->presence == REQUIRED)
            return fail_machine(error, "%s: missing", slot->key);
        if (value != NULL && !slot_from_json(record, slot, value, error)) {
            g_prefix_error(error, "%s: ", slot->key);
            return false;
        }
    }
    const char *problem = type->problem != NULL ? type->problem(record) : NULL;
    return problem == NULL || fail_machine(error, "%s", problem);
}

void *record_from_json(const RecordType *type, const json_t *json, GError **error)
{
    void *record = record_new(type);
    if (!fill_from_json(record, type, json, error))
        g_clear_pointer(&record, record_free);
    return record;
}

GPtrArray *records_from_json(const RecordType *type, const json_t *json, GError **error)
{
    g_autoptr(GPtrArray) records = records_new();
    return list_from_json(records, type, json, error) ? g_steal_pointer(&records) : NULL;
}
