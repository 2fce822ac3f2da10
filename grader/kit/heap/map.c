#include "heap/map.h"

enum {
    /* In an open map, a request may take this much more than it asked for: header, padding and a rest too small to
     * split. */
    MARGIN = 384,
    LONGEST_GAP = 256
};

Map map_new(const Layout *layout)
{
    return (Map){g_array_new(FALSE, FALSE, sizeof(Block)), layout, .is_exact = layout_is_exact(layout)};
}

Map map_copy(const Map *map)
{
    Map copy = *map;
    copy.blocks = g_array_copy(map->blocks);
    return copy;
}

void map_clear(Map *map)
{
    g_clear_pointer(&map->blocks, g_array_unref);
}

static Block *block_at(const Map *map, guint index)
{
    return index < map->blocks->len ? &g_array_index(map->blocks, Block, index) : NULL;
}

static guint index_of(const Map *map, const Block *block)
{
    return (guint)(block - block_at(map, 0));
}

const Block *map_next(const Map *map, const Block *block)
{
    return block_at(map, block != NULL ? index_of(map, block) + 1 : 0);
}

const Block *map_before(const Map *map, const Block *block)
{
    return block_at(map, (block != NULL ? index_of(map, block) : map->blocks->len) - 1);
}

const Block *map_at(const Map *map, int64_t address)
{
    FOR_EACH_BLOCK (block, map) {
        if (address >= block->address && address < block_end(block))
            return block;
    }
    return NULL;
}

const Block *map_named(const Map *map, int64_t name)
{
    FOR_EACH_BLOCK (block, map) {
        if (block->name == name)
            return block;
    }
    return NULL;
}

bool block_is_free(const Block *block)
{
    return block != NULL && block->name == NO_BLOCK;
}

int64_t block_end(const Block *block)
{
    return block->address + block->size;
}

bool map_adjoin(const Map *map, const Block *lower, const Block *upper)
{
    if (lower == NULL || upper == NULL || lower->range != upper->range)
        return false;
    /* Where the fit is open, sizes may be rounded a long way up. The margins of that judgement allow for it. */
    return !lab_is_strict() || upper->address - block_end(lower) <= (map->is_exact ? 0 : LONGEST_GAP);
}

int64_t map_need(const Map *map, int64_t bytes)
{
    return map->is_exact ? layout_span(map->layout, bytes) : bytes;
}

bool map_serves(const Map *map, const Block *block, int64_t bytes)
{
    return block_is_free(block) && block->is_sure && block->size >= map_need(map, bytes);
}

void map_remove(Map *map, const Block *block)
{
    g_array_remove_index(map->blocks, index_of(map, block));
}

static guint insert(Map *map, Block block)
{
    guint index = map->blocks->len;
    while (index > 0 && block_at(map, index - 1)->address > block.address)
        index--;
    block.born = map->step;
    g_array_insert_val(map->blocks, index, block);
    return index;
}

static void add_free(Map *map, int64_t start, int64_t end, int64_t range, bool is_sure, HeapRule origin)
{
    if (start >= end)
        return;
    insert(map, (Block){start, end - start, NO_BLOCK, .range = range, .is_sure = is_sure, .origin = origin});
    map->exercised |= is_sure ? RULE_BIT(origin) : 0;
}

void map_loosen(Map *map)
{
    for (guint i = 0; map->is_exact && i < map->blocks->len; i++) {
        Block *block = block_at(map, i);
        block->size = block_is_free(block) ? MAX(block->size - map->layout->overhead, 0) : block->asked;
    }
    map->is_exact = false;
}

/* Returns false, having changed nothing, if an exact map cannot tell what became of the block's surroundings. */
static bool take_exactly(Map *map, Block used, HeapRule origin)
{
    const Block *top = map_before(map, NULL);
    const Block *found = map_at(map, used.address);
    used.size = layout_span(map->layout, used.asked);
    if (found == NULL) {
        if (top != NULL && used.address != block_end(top))
            return false;
        used.is_pristine = true;
        insert(map, used);
        return true;
    }
    Block hole = *found;
    int64_t rest = hole.size - used.size;
    bool splits = rest >= layout_least_allowed_rest(map->layout);
    bool is_low = used.address == hole.address;
    /* The last block may reach further than is known, into memory that was never used. */
    bool is_top = found == top;
    if (!block_is_free(found) || (rest < 0 && !is_top) ||
        (splits && rest < MAX(map->layout->least, layout_least_rest(map->layout))) ||
        (!is_low && (is_top || !splits || used.address != hole.address + rest)))
        return false;
    map_remove(map, found);
    if (splits)
        add_free(map, is_low ? block_end(&used) : hole.address, is_low ? block_end(&hole) : used.address, hole.range,
                 true, origin);
    else if (!is_top)
        used.size = hole.size;
    map->exercised |= rest > 0 ? RULE_BIT(RULE_SPLIT) : 0;
    insert(map, used);
    return true;
}

/* The student's code may have merged more than it had to, and then used the whole. */
static void doubt_run(Map *map, guint index)
{
    for (guint i = index; block_is_free(block_at(map, i)); i++)
        block_at(map, i)->is_sure = false;
    for (guint i = index; block_is_free(block_at(map, i)); i--)
        block_at(map, i)->is_sure = false;
}

static void take_openly(Map *map, Block used, bool splits, HeapRule origin)
{
    used.size = used.asked;
    int64_t margin = MARGIN + MAX(lab.says.split.least_remainder, 0) + (lab_is_strict() ? 0 : used.size);
    const Block *found = map_at(map, used.address);
    used.is_pristine = !block_is_free(found);
    /* A block that starts in unknown space may still reach the free blocks above it. */
    int64_t from = used.address - (used.is_pristine ? 0 : margin);
    int64_t to = block_end(&used) + margin;
    for (guint i = map->blocks->len; i-- > 0;) {
        Block hole = *block_at(map, i);
        if (!block_is_free(&hole) || block_end(&hole) <= from || hole.address >= to)
            continue;
        /* A used block in between shields it. */
        bool is_above = hole.address > used.address;
        const Block *beside = block_at(map, is_above ? i - 1 : i + 1);
        if (beside != NULL && !block_is_free(beside) && (beside->address > used.address) == is_above)
            continue;
        if (!splits)
            doubt_run(map, i);
        bool stays_sure = splits && hole.is_sure;
        g_array_remove_index(map->blocks, i);
        /* Within the margin the space stays on the map, as doubtful. */
        int64_t lower_end = MIN(block_end(&hole), used.address);
        int64_t upper_start = MAX(hole.address, block_end(&used));
        add_free(map, MAX(upper_start, to), block_end(&hole), hole.range, stays_sure, origin);
        add_free(map, upper_start, MIN(to, block_end(&hole)), hole.range, false, origin);
        add_free(map, MAX(from, hole.address), lower_end, hole.range, false, origin);
        add_free(map, hole.address, MIN(from, lower_end), hole.range, stays_sure, origin);
    }
    insert(map, used);
}

static void take(Map *map, Block used, bool splits, HeapRule origin)
{
    const Block *hole = map_at(map, used.address);
    map->rover = block_is_free(hole) ? hole->address : 0;
    map->rover_step = map->step;
    map->exercised |= block_is_free(hole) ? RULE_BIT(RULE_REUSE) : 0;
    if (map->is_exact && take_exactly(map, used, origin))
        return;
    map_loosen(map);
    take_openly(map, used, splits && lab.says.split.when == SPLIT_REQUIRED, origin);
}

void map_take(Map *map, Block used)
{
    take(map, used, true, RULE_SPLIT);
}

static bool has_free_neighbour(const Map *map, const Block *block)
{
    return block_is_free(map_before(map, block)) || block_is_free(map_next(map, block));
}

static void join(Map *map, guint lower_index, HeapRule origin)
{
    Block *lower = block_at(map, lower_index);
    const Block *upper = block_at(map, lower_index + 1);
    lower->size = block_end(upper) - lower->address;
    lower->origin = origin;
    lower->born = map->step;
    lower->is_pristine &= upper->is_pristine;
    g_array_remove_index(map->blocks, lower_index + 1);
}

static bool must_merge(const Map *map, guint lower_index)
{
    const Block *lower = block_at(map, lower_index);
    const Block *upper = block_at(map, lower_index + 1);
    if (!block_is_free(lower) || !block_is_free(upper) || !map_adjoin(map, lower, upper) || !lower->is_sure ||
        !upper->is_sure)
        return false;
    /* With only one merge for each free, an unknown scrap between the two would keep them apart. */
    return lab.says.merge == MERGE_BOTH || map->is_exact || (lower->is_pristine && upper->is_pristine);
}

/* Returns the block's index. */
static guint mark_free(Map *map, const Block *used, HeapRule origin)
{
    guint index = index_of(map, used);
    Block *block = block_at(map, index);
    block->name = NO_BLOCK;
    block->is_sure = true;
    block->origin = origin;
    block->born = map->step;
    return index;
}

void map_release(Map *map, int64_t name, HeapRule origin)
{
    const Block *used = map_named(map, name);
    if (used == NULL)
        return;
    if (has_free_neighbour(map, used)) {
        map->exercised |= RULE_BIT(RULE_MERGE);
        if (lab.says.merge == MERGE_OPEN)
            map_loosen(map);
    }
    guint index = mark_free(map, used, origin);
    if (lab.says.merge >= MERGE_RIGHT && must_merge(map, index))
        join(map, index, MAX(origin, RULE_MERGE));
    if (lab.says.merge == MERGE_BOTH && index > 0 && must_merge(map, index - 1))
        join(map, index - 1, MAX(origin, RULE_MERGE));
}

/* Does the lab leave only one way to resize this block so? */
static bool is_plain_resize(const Map *map, const Block *old, const Block *used)
{
    const Block *next = map_next(map, old);
    if (lab.says.realloc.split != DEMANDED)
        return false;
    if (used->address != old->address)
        return !has_free_neighbour(map, old);
    if (!block_is_free(next))
        return next != NULL;
    const Block *beyond = map_next(map, next);
    return layout_span(map->layout, used->asked) > old->size && beyond != NULL && !block_is_free(beyond);
}

void map_resize(Map *map, Block used)
{
    const Block *old = map_named(map, used.name);
    if (old != NULL && !is_plain_resize(map, old, &used))
        map_loosen(map);
    if (old != NULL && old->address == used.address) {
        guint index = mark_free(map, old, RULE_REALLOC);
        if (map->is_exact && block_is_free(block_at(map, index + 1)))
            join(map, index, RULE_REALLOC);
    } else {
        map_release(map, used.name, RULE_REALLOC);
    }
    take(map, used, lab.says.realloc.split == DEMANDED, RULE_REALLOC);
    map->rover = 0;
}
