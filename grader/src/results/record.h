/* The one JSON codec. A record is a struct with a table that says how each member is stored. From that table it is
 * made, copied, freed, written, and read with every member checked. docs/results.md describes the JSON. */
#ifndef HEAPGRADE_RESULTS_RECORD_H
#define HEAPGRADE_RESULTS_RECORD_H

#include "common/json.h"
#include "common/list.h"

typedef struct RecordType RecordType;

typedef enum {
    SLOT_TEXT,     /* char *, or NULL */
    SLOT_FLAG,     /* bool */
    SLOT_INTEGER,  /* gint64 */
    SLOT_POINTS,   /* double, written to four decimals */
    SLOT_CHOICE,   /* an enum, written as one of `words` */
    SLOT_TEXTS,    /* GPtrArray of strings; a list is never NULL */
    SLOT_RECORD,   /* a pointer to a record, or NULL */
    SLOT_RECORDS,  /* GPtrArray of records */
    SLOT_BY_KEY,   /* the same, written as an object in which each record's first member is its key */
    SLOT_EMBEDDED, /* a pointer to a record whose members are written among this one's */
} SlotKind;

typedef enum {
    WHEN_SET, /* written unless it is 0, NULL or empty */
    ALWAYS,   /* written even then, and may be absent when read */
    REQUIRED, /* always written, and must be there when read */
} Presence;

typedef struct {
    const char *key;
    size_t offset;
    SlotKind kind;
    Presence presence;
    const RecordType *type;                 /* of the records in it */
    const char *const *words;               /* by value, ending with NULL; "" for a value that is never stored */
    bool (*is_written)(const void *record); /* also write it whenever this holds */
} Slot;

struct RecordType {
    size_t size;
    const Slot *slots;
    size_t slot_count;
    /* What is wrong with a record that was read, beyond the kinds of its members; or NULL. */
    const char *(*problem)(const void *record);
};

/* The member's name is its key. */
#define SLOT(Type, member, ...)                                                                                        \
    {                                                                                                                  \
        .key = #member, .offset = offsetof(Type, member), .kind = __VA_ARGS__                                          \
    }
#define RECORD_TYPE(Type, slot_table, problem_function)                                                                \
    {                                                                                                                  \
        sizeof(Type), slot_table, G_N_ELEMENTS(slot_table), problem_function                                           \
    }
/* In the header of a record's struct: declares its table, and lets g_autoptr free it. */
#define DECLARE_RECORD(Type, name)                                                                                     \
    extern const RecordType name;                                                                                      \
    G_DEFINE_AUTOPTR_CLEANUP_FUNC(Type, record_free)

/* All zero, with empty lists. */
void *record_new(const RecordType *type);
/* Another owner for the same record. Thread-safe. These three take NULL too. */
void *record_share(const void *record);
void *record_copy(const void *record);
void record_free(void *record);

/* A list of records, which it owns. */
GPtrArray *records_new(void);
/* Appends a new record, and returns it. */
void *records_add(GPtrArray *records, const RecordType *type);
void records_add_shared(GPtrArray *records, const GPtrArray *more);
/* The first record whose first member, a text, is `key`; or NULL. */
void *records_find(const GPtrArray *records, const char *key);

json_t *record_to_json(const void *record);
json_t *records_to_json(const GPtrArray *records);
/* Keys that the table does not know are passed over. The error names the member that is wrong. */
void *record_from_json(const RecordType *type, const json_t *json, GError **error);
GPtrArray *records_from_json(const RecordType *type, const json_t *json, GError **error);

/* Points as they are stored. */
double points_rounded(double points);

#endif
