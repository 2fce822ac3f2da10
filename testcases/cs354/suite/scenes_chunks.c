/* The scenarios of memory from the OS: the handout's cases 8 to 10, chunk sizes, and other users of sbrk. */
#include "scenes.h"

enum {
    EDGE_BYTES = 400,
    ZEROES = 0,
    PATTERN = 90
};

typedef enum {
    SIDE_START,
    SIDE_END
} Side;

/* Returns the block at one end of the current chunk, which it fills but for a remainder of `short_by` bytes. */
static int64_t take_edge(Scenes *scenes, Side side, int64_t short_by)
{
    int64_t first = scene_take(scenes, EDGE_BYTES);
    if ((side == SIDE_START) != scenes->layout->descending) {
        scene_seal(scenes);
        return first;
    }
    scene_take(scenes, scenes->room - EDGE_BYTES);
    return scene_take(scenes, EDGE_BYTES - short_by);
}

static void reuse_edge(Scenes *scenes, Side side, int64_t short_by)
{
    scene_free(scenes, take_edge(scenes, side, short_by));
    scene_take(scenes, short_by == 0 ? EDGE_BYTES : EDGE_BYTES / 2);
}

/* From a page's start to a chunk that ends where a page does. The page before the chunk can be read. */
static int64_t lead_of(const ChunkShape *chunk)
{
    return 2 * (int64_t)PAGE_BYTES - MAX(chunk->size, 0) / 8 * 8 % PAGE_BYTES;
}

/* The memory just beyond the given side of each chunk cannot be read. */
static void begin_beside_unreadable(Scenes *scenes, Tier tier, Side side)
{
    scene_begin(scenes, tier);
    scenes->script->break_offset = side == SIDE_END ? (uint32_t)lead_of(&scenes->layout->first) : 0;
    scenes->script->tight_break = side == SIDE_END;
}

static void next_beside_unreadable(Scenes *scenes, Side side)
{
    hg_add(scenes->script, OP_UNREADABLE_PAGE, side == SIDE_END ? lead_of(&scenes->layout->later) : 0);
    scenes->room = scenes->layout->later.capacity;
}

static void write_fence_scenes(Scenes *scenes, Side side)
{
    for (int64_t short_by = 0; short_by <= 8; short_by += 8) {
        begin_beside_unreadable(scenes, TIER_PLAIN, side);
        reuse_edge(scenes, side, short_by);
    }
    begin_beside_unreadable(scenes, TIER_COMBINED, side);
    scene_seal(scenes);
    for (int chunk = 0; chunk < 2; chunk++) {
        next_beside_unreadable(scenes, side);
        reuse_edge(scenes, side, 0);
    }
}

void scenes_fence_start(Scenes *scenes)
{
    write_fence_scenes(scenes, SIDE_START);
}

void scenes_fence_end(Scenes *scenes)
{
    write_fence_scenes(scenes, SIDE_END);
    for (Side side = SIDE_START; side <= SIDE_END; side++) {
        begin_beside_unreadable(scenes, TIER_COMBINED, side);
        for (int chunk = 0; chunk < 3; chunk++) {
            int64_t whole = scenes->room;
            scene_free(scenes, scene_take(scenes, whole));
            scene_take(scenes, whole);
            next_beside_unreadable(scenes, side);
        }
    }
}

/* Takes the chunk in two blocks, since some allocators treat one request for all of it as a large one. */
static void take_halves(Scenes *scenes, int64_t *halves)
{
    halves[0] = scene_take(scenes, 9000);
    halves[1] = scene_take(scenes, scenes->room);
}

void scenes_foreign_sbrk(Scenes *scenes)
{
    for (int64_t value = ZEROES; value <= PATTERN; value += PATTERN) {
        scene_begin(scenes, TIER_PLAIN);
        scene_take(scenes, 10000);
        scene_gap(scenes, value == ZEROES ? 64 : PAGE_BYTES, value);
        scene_take(scenes, 10000);
        scene_take(scenes, 6000);
        scene_take(scenes, 6000);

        /* Everything on both sides is free, and still no block may span the gap. */
        int64_t halves[4];
        scene_begin(scenes, TIER_COMBINED);
        take_halves(scenes, halves);
        scene_gap(scenes, 64, value);
        take_halves(scenes, halves + 2);
        for (size_t i = 0; i < 4; i++)
            scene_free(scenes, halves[value == ZEROES ? i : 3 - i]);
        scene_gap(scenes, 64, value);
        scene_take(scenes, 20000);
        scene_take(scenes, 16000);
        scene_take(scenes, 16000);
    }
    /* A gap as small as a fence post can pass for none. */
    scene_begin(scenes, TIER_COMBINED);
    for (int64_t gap = 16; gap <= 2 * scenes->layout->tags + 16; gap += 16) {
        scene_take(scenes, 10000);
        scene_gap(scenes, gap, PATTERN);
    }
    scene_take(scenes, 10000);
}

void scenes_join_chunks(Scenes *scenes)
{
    const Layout *layout = scenes->layout;
    /* The free end of the old chunk and the new memory are one object. */
    scene_begin(scenes, TIER_PLAIN);
    scene_take(scenes, 10000);
    scene_take(scenes, 10000);
    scene_take(scenes, 12000);

    scene_begin(scenes, TIER_PLAIN);
    for (int block = 0; block < 8; block++)
        scene_take(scenes, 10000);

    /* Full chunks, freed in either direction, are one object too. */
    for (size_t backwards = 0; backwards < 2; backwards++) {
        int64_t halves[6];
        scene_begin(scenes, TIER_COMBINED);
        for (size_t chunk = 0; chunk < 3; chunk++) {
            take_halves(scenes, halves + 2 * chunk);
            scenes->room = layout->later.size;
        }
        for (size_t i = 0; i < 6; i++)
            scene_free(scenes, halves[backwards ? 5 - i : i]);
        scene_take(scenes, layout->first.capacity + 2 * layout->later.size);
    }

    /* The joined chunk needs a fence post at its own end. */
    scene_begin(scenes, TIER_COMBINED);
    scene_take(scenes, 10000);
    scene_take(scenes, 10000);
    scenes->room += layout->later.size;
    int64_t last = scene_take(scenes, scenes->room);
    scene_gap(scenes, 64, ZEROES);
    scene_free(scenes, last);
    scene_take(scenes, 12000);

    /* Joining goes on after a gap, and after a large request. */
    scene_take(scenes, 10000);
    scene_take(scenes, 10000);
    scene_take(scenes, 40000);
    scene_take(scenes, 15000);
    scene_take(scenes, 15000);
}

void scenes_chunk_size(Scenes *scenes)
{
    scene_begin(scenes, TIER_PLAIN);
    scene_malloc(scenes, 100);
    scene_begin(scenes, TIER_PLAIN);
    for (int block = 0; block < 9; block++)
        scene_malloc(scenes, 6000);
    scene_begin(scenes, TIER_COMBINED);
    scene_seal(scenes);
    scene_malloc(scenes, 100);
    scene_malloc(scenes, 16000);
    scene_malloc(scenes, 16000);
}

void scenes_large_request(Scenes *scenes)
{
    int64_t tags = scenes->layout->tags;
    scene_begin(scenes, TIER_PLAIN);
    scene_malloc(scenes, 20000);
    scene_malloc(scenes, 100);
    scene_begin(scenes, TIER_PLAIN);
    scene_malloc(scenes, 100);
    scene_malloc(scenes, 100000);
    scene_malloc(scenes, 100);
    /* Plain, so that it is diagnosed before the scenarios that prove a join with a large request. */
    scene_begin(scenes, TIER_PLAIN);
    scene_free(scenes, scene_malloc(scenes, 20000));
    scene_malloc(scenes, 20000);

    scene_begin(scenes, TIER_COMBINED);
    scene_malloc(scenes, 100);
    scene_free(scenes, scene_malloc(scenes, 5000000));
    scene_malloc(scenes, 4000000);

    /* Around a whole number of chunks, the tags and the fence posts decide whether a request fits. */
    for (int64_t chunks = 1; chunks <= 2; chunks++) {
        for (int gaps = 0; gaps < 2; gaps++) {
            scene_begin(scenes, TIER_COMBINED);
            scene_take(scenes, 10000);
            for (int64_t over = -2 * tags; over <= tags; over += MAX(8, tags / 32 * 8)) {
                if (gaps)
                    scene_gap(scenes, 64, PATTERN);
                scene_take(scenes, chunks * CHUNK_BYTES + over);
            }
        }
    }
}
