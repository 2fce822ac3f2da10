#include "heap/situations.h"

enum {
    NOTHING_FITS,
    EXACT_FIT,
    LOOSE_FIT,
    SEVERAL_FIT,
    LEAST_SPLIT,
    ALMOST_SPLIT,
    ONLY_REST_FITS,
    ONLY_MERGED_FITS,
    FREE_ALONE,
    FREE_AFTER_FREE,
    FREE_BEFORE_FREE,
    FREE_BETWEEN_FREE,
    FREE_LAST,
    FREE_FIRST,
    CALLOC_FRESH,
    CALLOC_REUSED,
    SHRINK,
    SAME_SIZE,
    GROW_HEMMED_IN,
    GROW_INTO_NEXT,
    GROW_PAST_NEXT,
    GROW_LAST,
    GROW_ELSEWHERE,
    GROW_LAST_ELSEWHERE
};

static const char *const words[SITUATION_COUNT] = {
    "no free block fits a request",
    "a free block fits exactly",
    "a free block fits with room to spare",
    "several free blocks fit",
    "the rest of a block is just large enough to split off",
    "the rest of a block is just too small to split off",
    "only the rest of a split block fits",
    "only a merged block fits",
    "a block between two used ones is freed",
    "a block just above a free one is freed",
    "a block just below a free one is freed",
    "a block between two free ones is freed",
    "the last block is freed",
    "the first block is freed",
    "calloc needs new memory",
    "calloc can use a free block",
    "realloc shrinks a block",
    "realloc keeps a block's size",
    "realloc grows a block that a used one follows",
    "realloc grows a block, and the free one after it has room",
    "realloc grows a block, and the free one after it is too small",
    "realloc grows the last block",
    "realloc grows a block, and a free one elsewhere has room",
    "realloc grows the last block, and a lower free one has room",
};

#define MET(situation, condition) ((condition) ? (SituationSet)1 << (situation) : 0)
#define FROM_TO(first, last) (((SituationSet)2 << (last)) - ((SituationSet)1 << (first)))

const char *situation_words(int situation)
{
    return words[situation];
}

SituationSet situations_possible(const Layout *layout)
{
    const Description *says = &lab.says;
    if (!prototype_exists(&says->calls.free))
        return MET(NOTHING_FITS, true);
    bool has_edge = layout_is_exact(layout) && says->split.when == SPLIT_REQUIRED;
    return FROM_TO(NOTHING_FITS, SEVERAL_FIT) | FROM_TO(FREE_ALONE, FREE_FIRST) | MET(LEAST_SPLIT, has_edge) |
           MET(ALMOST_SPLIT, has_edge) | MET(ONLY_REST_FITS, says->split.when == SPLIT_REQUIRED) |
           MET(ONLY_MERGED_FITS, says->merge >= MERGE_RIGHT) |
           (lab_judges(RULE_CALLOC) ? FROM_TO(CALLOC_FRESH, CALLOC_REUSED) : 0) |
           (lab_judges(RULE_REALLOC) ? FROM_TO(SHRINK, GROW_LAST_ELSEWHERE) : 0);
}

static SituationSet met_by_request(const Map *map, int64_t bytes)
{
    SituationSet met = 0;
    const Block *fitting = NULL;
    guint count = 0;
    FOR_EACH_BLOCK (block, map) {
        if (!map_serves(map, block, bytes))
            continue;
        fitting = block;
        count++;
        met |= MET(block->size == map_need(map, bytes) ? EXACT_FIT : LOOSE_FIT, true);
    }
    if (count != 1)
        return met | MET(count == 0 ? NOTHING_FITS : SEVERAL_FIT, true);
    int64_t beyond_edge = fitting->size - map_need(map, bytes) - layout_least_rest(map->layout);
    return met | MET(ONLY_REST_FITS, fitting->origin == RULE_SPLIT) |
           MET(ONLY_MERGED_FITS, fitting->origin == RULE_MERGE) |
           MET(LEAST_SPLIT, map->is_exact && beyond_edge >= 0 && beyond_edge < map->layout->grain) |
           MET(ALMOST_SPLIT, map->is_exact && beyond_edge < 0 && beyond_edge >= -map->layout->grain);
}

static SituationSet met_by_free(const Map *map, const Block *block)
{
    const Block *before = map_before(map, block);
    const Block *next = map_next(map, block);
    return MET(FREE_FIRST, before == NULL) | MET(FREE_LAST, next == NULL) |
           MET(FREE_ALONE + block_is_free(before) + 2 * block_is_free(next), before != NULL && next != NULL);
}

static SituationSet met_by_realloc(const Map *map, const Block *block, int64_t bytes)
{
    if (bytes <= block->asked)
        return MET(bytes < block->asked ? SHRINK : SAME_SIZE, true);
    const Block *next = map_next(map, block);
    bool fits_elsewhere = false;
    FOR_EACH_BLOCK (other, map)
        fits_elsewhere |= other != next && map_serves(map, other, bytes);
    if (next == NULL)
        return MET(fits_elsewhere ? GROW_LAST_ELSEWHERE : GROW_LAST, true);
    bool has_room = block_end(next) - block->address >= map_need(map, bytes);
    return MET(!block_is_free(next) ? GROW_HEMMED_IN
               : has_room           ? GROW_INTO_NEXT
                                    : GROW_PAST_NEXT,
               true) |
           MET(GROW_ELSEWHERE, fits_elsewhere);
}

SituationSet situations_met(const Map *map, const HgOp *op)
{
    if (op->code == HEAP_MALLOC && op_bytes(op) > 0)
        return met_by_request(map, op_bytes(op));
    if (op_rule(op) == RULE_CALLOC)
        return MET(met_by_request(map, op_bytes(op)) & MET(NOTHING_FITS, true) ? CALLOC_FRESH : CALLOC_REUSED, true);
    const Block *block = op_frees(op) || op_rule(op) == RULE_REALLOC ? map_named(map, op->arg[0]) : NULL;
    if (block == NULL)
        return 0;
    return op_frees(op) ? met_by_free(map, block) : met_by_realloc(map, block, op_bytes(op));
}
