#include "heap/fit.h"

enum {
    /* What an allocator may keep at the end of its heap. */
    END_MARK = 256
};

/* A place that could serve. Its size is known only to lie between two bounds. */
typedef struct {
    int64_t address;
    int64_t least, most;
    int64_t from, to; /* it may be one with any free memory in here */
} Place;

/* How far next fit goes before it comes to the place. */
static uint64_t distance_from_rover(const Map *map, int64_t address)
{
    return (uint64_t)(address - map->rover);
}

const Block *fit_choice(const Map *map, int64_t bytes)
{
    const Block *choice = NULL;
    Fit fit = lab.says.fit.policy;
    FOR_EACH_BLOCK (block, map) {
        if (map_serves(map, block, bytes) &&
            (choice == NULL || (fit == FIT_BEST && block->size < choice->size) ||
             (fit == FIT_WORST && block->size > choice->size) ||
             (fit == FIT_NEXT && distance_from_rover(map, block->address) < distance_from_rover(map, choice->address))))
            choice = block;
    }
    return choice;
}

/* The free memory at an address. It is not on the map if it was never used. */
static Place place_at(const Map *map, const Memory *memory, int64_t address)
{
    const Range *range = memory_range(memory, address, 0);
    const Block *block = map_at(map, address);
    Place place = {block != NULL ? block->address : address, block != NULL && block->is_sure ? block->size : 0,
                   .from = range != NULL ? range->start : 0, .to = range != NULL ? range->end : HIGHEST_ADDRESS};
    if (lab.says.memory.from == FROM_STATIC_ARRAY) {
        place.from = memory->highest - lab.says.memory.size;
        place.to = memory->lowest + lab.says.memory.size;
    }
    if (block == NULL && address > memory->highest - 1 && !map->layout->descends && map->is_exact)
        place.least = place.to - address - END_MARK;
    FOR_EACH_BLOCK (other, map) {
        if (other == block || (block_is_free(other) && !map->is_exact))
            continue;
        if (other->address > address)
            place.to = MIN(place.to, other->address);
        else
            place.from = MAX(place.from, block_end(other));
    }
    /* An allocator that grows by chunks has what is left of the last one. */
    if (block == NULL && !map->is_exact && address >= memory->highest && !description_is_fixed(&lab.says))
        place.least = (place.to - address) / 2 - END_MARK;
    if (block == NULL && !map->is_exact && description_is_fixed(&lab.says) &&
        (address >= memory->highest || address < memory->lowest))
        place.least = memory_untouched(memory) - lab.says.memory.size / 4;
    bool is_known = map->is_exact && block != NULL && map_next(map, block) != NULL;
    place.most = is_known ? block->size : place.to - place.from + map->layout->overhead;
    return place;
}

static bool is_preferred(const Map *map, const Block *block, Place other, Place taken)
{
    bool wins_tie = lab.says.fit.ties == DEMANDED && other.address < taken.address;
    switch (lab.says.fit.policy) {
    case FIT_FIRST:
        return other.address < taken.address;
    case FIT_BEST:
        return other.most < taken.least + wins_tie;
    case FIT_WORST:
        return other.least + wins_tie > taken.most;
    case FIT_NEXT:
        /* Designs differ on where the search starts after new memory was used, and on blocks freed since. */
        return map->rover != 0 && block->born < map->rover_step &&
               (map->rover < taken.from || map->rover >= taken.to) &&
               (map->rover < other.from || map->rover >= other.to) &&
               distance_from_rover(map, other.address) < distance_from_rover(map, taken.address);
    default:
        return false;
    }
}

const Block *fit_better(const Map *map, const Memory *memory, int64_t address, int64_t bytes)
{
    if (lab.says.fit.policy <= FIT_ANY)
        return NULL;
    Place taken = place_at(map, memory, address);
    taken.least = MAX(taken.least, map_need(map, bytes));
    const Block *choice = fit_choice(map, bytes);
    const Block *better = NULL;
    FOR_EACH_BLOCK (block, map) {
        if (map_serves(map, block, bytes) && (block->address < taken.from || block->address >= taken.to) &&
            (better == NULL || block == choice) &&
            is_preferred(map, block, place_at(map, memory, block->address), taken))
            better = block;
    }
    return better;
}
