/* The blocks of the heap, in the order of their addresses. The map follows what the student's code did, right or wrong.
 *
 * An exact map knows every block's size, header included. An open map knows only what surely is so: a used block has
 * the bytes that were asked for, and a free one has at least those that were freed. An exact map becomes an open one at
 * the first step that right designs may take in different ways. */
#ifndef HEAPGRADE_HEAP_MAP_H
#define HEAPGRADE_HEAP_MAP_H

#include "heap/layout.h"

enum {
    NO_BLOCK = -1
};

typedef struct {
    int64_t address; /* of the payload */
    int64_t size;
    int64_t name;     /* the block's number in the script, or NO_BLOCK if it is free */
    int64_t asked;    /* for a used block */
    int64_t range;    /* the start of the memory that it lies in; blocks of two ranges never merge */
    bool is_sure;     /* for a free block: the lab demands that it can be used */
    bool is_pristine; /* it was cut from new memory, so no unknown scrap lies beside it */
    HeapRule origin;  /* for a free block: the rule that made it */
    size_t born;      /* the step that made it */
} Block;

typedef struct {
    GArray *blocks;
    const Layout *layout;
    bool is_exact;
    size_t step;
    RuleSet exercised; /* the rules that have shaped it */
    int64_t rover;     /* the free block that last served a request, or 0 if new memory did */
    size_t rover_step;
} Map;

#define FOR_EACH_BLOCK(block, map)                                                                                     \
    for (const Block *block = map_next(map, NULL); (block) != NULL; (block) = map_next(map, block))

Map map_new(const Layout *layout);
Map map_copy(const Map *map);
void map_clear(Map *map);

/* Each returns NULL if there is no such block. Given NULL, map_next gives the first block and map_before the last. */
const Block *map_next(const Map *map, const Block *block);
const Block *map_before(const Map *map, const Block *block);
const Block *map_at(const Map *map, int64_t address);
const Block *map_named(const Map *map, int64_t name);
bool block_is_free(const Block *block);
int64_t block_end(const Block *block);
/* Are both there, with nothing known between them? */
bool map_adjoin(const Map *map, const Block *lower, const Block *upper);

/* A request in the map's terms. */
int64_t map_need(const Map *map, int64_t bytes);
bool map_serves(const Map *map, const Block *block, int64_t bytes);

/* `used` needs its address, name, asked and range. */
void map_take(Map *map, Block used);
void map_release(Map *map, int64_t name, HeapRule origin);
void map_resize(Map *map, Block used);
void map_remove(Map *map, const Block *block);
void map_loosen(Map *map);

#endif
