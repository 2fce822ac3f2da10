/* Reads a submission as two sequences: the statements of its code, and the words of its comments and strings.
 * Layout, braces and the spelling of names leave no trace in a statement's shape. */
#ifndef HEAPGRADE_SIMILARITY_SOURCE_H
#define HEAPGRADE_SIMILARITY_SOURCE_H

#include <glib.h>
#include <stdbool.h>

typedef enum {
    KIND_CODE,
    KIND_WORDS,
    KINDS
} UnitKind;

/* A statement, or a word. */
typedef struct {
    guint32 shape;    /* a hash that renaming does not change */
    guint32 spelling; /* a hash that it does */
    guint32 names;    /* where its distinct names begin in the source's `names` */
    guint32 start;    /* in bytes */
    guint32 line;
    guint16 more_lines;
    guint16 file;
    guint16 size; /* tokens of a statement; bytes of a word */
    guint8 name_count;
    bool is_first; /* in its file, comment or message: no match runs on into it */
    bool is_quoted;

    /* Set by the index. */
    bool is_given;
    guint32 holders;        /* how many have the most widespread fingerprint that it is part of */
    guint32 phrase_holders; /* of a word: how many have the fingerprint that begins with it, or 0 */
    float weight;           /* from 0 if most have it, to 1 if at most two do */
} Unit;

typedef struct {
    GPtrArray *files;     /* relative paths */
    GArray *units[KINDS]; /* Unit */
    GArray *names;        /* guint32 hashes */
    bool is_cut;          /* it is too long, and only its beginning was read */
} Source;

Source *source_new(void);
void source_free(Source *source);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Source, source_free)

/* The C and C++ files below a folder. */
Source *source_read(const char *folder);
/* Adds the words of a text that is not code. */
void source_add_prose(Source *source, const char *text);
/* The text of a file, as far as it is compared; empty if it cannot be read. */
char *source_text(const char *folder, const char *file);
/* How many units follow the one at `first` without a break, up to `most`. */
guint units_after(const Source *source, UnitKind kind, guint first, guint most);

static inline Unit *unit_at(const Source *source, UnitKind kind, guint index)
{
    return &g_array_index(source->units[kind], Unit, index);
}

static inline guint32 unit_name(const Source *source, const Unit *unit, guint index)
{
    return g_array_index(source->names, guint32, unit->names + index);
}

static inline guint64 hash_more(guint64 hash, guint64 value)
{
    hash = (hash + value + 1) * 0x9E3779B97F4A7C15U;
    return hash ^ (hash >> 32);
}

#endif
