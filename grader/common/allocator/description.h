/* The description of an allocator: the `allocator` key of an exercise. docs/described-labs.md explains each key.
 *
 * One table of keys drives the reading of the YAML, the trip to the suite as JSON, and the texts of the rules. */
#ifndef HEAPGRADE_COMMON_ALLOCATOR_DESCRIPTION_H
#define HEAPGRADE_COMMON_ALLOCATOR_DESCRIPTION_H

#include "common/allocator/outcome.h"
#include "common/allocator/prototype.h"
#include "common/json.h"

enum {
    NUMBER_OPEN = -1,
    HEADER_MEASURED = -2,
    DESCRIPTION_SLOTS = 64
};

typedef enum {
    FROM_SBRK,
    FROM_MMAP,
    FROM_GIVEN_BREAK,
    FROM_REGION,
    FROM_STATIC_ARRAY
} MemorySource;
typedef enum {
    FIT_OPEN,
    FIT_ANY,
    FIT_FIRST,
    FIT_NEXT,
    FIT_BEST,
    FIT_WORST
} Fit;
typedef enum {
    SPLIT_OPEN,
    SPLIT_REQUIRED,
    SPLIT_NEVER
} Split;
typedef enum {
    MERGE_OPEN,
    MERGE_NONE,
    MERGE_RIGHT,
    MERGE_BOTH
} Merge;
typedef enum {
    AGAIN_OPEN,
    AGAIN_RESETS,
    AGAIN_REFUSED
} InitAgain;
/* For a key that has only one value besides `open`. */
typedef enum {
    LEFT_OPEN,
    DEMANDED
} Demand;

/* A number that the lab leaves open is NUMBER_OPEN. */
typedef struct {
    /* What was written for each row of description_keys, or NULL. Whoever fills these in owns them. */
    const char *texts[DESCRIPTION_SLOTS];

    struct {
        Prototype malloc, free, realloc, calloc, init;
    } calls;
    struct {
        int64_t success;
        InitAgain again;
    } init;
    struct {
        MemorySource from;
        int64_t size, mmap_from, calloc_mmap_from, step;
        Demand extend_top;
        Prototype grow, first_byte, last_byte, end, heap_size, page_size;
    } memory;
    int64_t align, header, footer, least_block, round_to, largest_request;
    struct {
        Fit policy;
        Demand ties;
    } fit;
    struct {
        Split when;
        int64_t least_remainder;
        Demand side;
    } split;
    Merge merge;
    struct {
        Demand shrink, grow, split;
    } realloc;
    struct {
        Outcome zero_size, too_large, out_of_memory, calloc_overflow, realloc_zero;
        Outcome good_free, free_null, double_free, bad_free;
        const char *error_variable;
    } edges;
    struct {
        Prototype heap_bytes, free_bytes, used_blocks;
    } statistics;
    Demand threads;
    const char *flags;
} Description;

typedef enum {
    VALUE_SECTION,
    VALUE_FUNCTION,
    VALUE_CHOICE,
    VALUE_NUMBER,
    VALUE_OUTCOME,
    VALUE_TEXT
} ValueKind;

/* The keys of a section follow its own row, and are named SECTION.KEY. A section that is written as one word, as in
 * `fit: best`, gives that word to its first key. */
typedef struct {
    const char *name;
    ValueKind kind;
    size_t offset;
    const char *const *words; /* choices; a function's usual prototype; a text's pattern and what that means */
    int64_t least, most;
} DescriptionKey;

/* The first row is the whole description's, and the last has no name. */
extern const DescriptionKey description_keys[];

/* Reads `texts` into the other members. Returns what is wrong, and sets *key to the key to mend; or returns NULL. */
char *description_read(Description *description, const char **key);
/* The same, for keys that are each right but do not go together. description_read calls it. */
char *description_conflict(const Description *description, const char **key);
const DescriptionKey *description_key(const char *name);
/* What was written for a key, or NULL if it is left open. */
const char *description_text(const Description *description, const char *key);
json_t *description_to_json(const Description *description);
/* The description points into the JSON. */
bool description_from_json(Description *description, const json_t *json);

/* Is the heap all there from the start, so that it never grows? */
bool description_is_fixed(const Description *description);
/* The bytes that a block in use takes beyond its payload and padding, or a negative number if they are not stated. */
int64_t description_overhead(const Description *description);

#endif
