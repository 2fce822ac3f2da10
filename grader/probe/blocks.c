/* Owns the live blocks: fills each with a pattern, and notices when one changes. */
#include "probe/blocks.h"

#include "heapgrade/adapter.h"
#include "probe/host.h"

#include <string.h>

enum {
    PERIOD = 4093,
    WHOLE_BYTES = 64 << 10,
    WHOLE_ZERO_BYTES = 1 << 20,
    END_BYTES = 4096,
    SAMPLES = 8,
    SAMPLE_BYTES = 64,
    /* What one step may spend on checking, so that long scripts stay linear. */
    STEP_BUDGET = 128 << 10,
    BLOCK_COST = 64
};

typedef struct {
    unsigned char *address;
    size_t size;
    uint32_t phase; /* where in the pattern it starts; changes with each filling, so that stale bytes do not match */
    bool live;
    bool damaged; /* already reported; refilling it would harm whatever lies there now */
} Block;

typedef struct {
    size_t start;
    size_t end;
} Span;

static Block blocks[HG_MAX_BLOCKS];
static int64_t block_limit;
static unsigned char pattern[2 * PERIOD];

/* Runs once in the server, not in each child. No byte is zero. */
__attribute__((constructor)) static void make_pattern(void)
{
    uint32_t state = 1;
    for (size_t i = 0; i < PERIOD; i++) {
        state = state * 1664525U + 1013904223U;
        pattern[i] = pattern[i + PERIOD] = (unsigned char)(1 + (state >> 16) % 255);
    }
}

static Block *block_at(int64_t block)
{
    if (block < 0 || block >= HG_MAX_BLOCKS)
        host_give_up("named a block that the probe cannot hold");
    return &blocks[block];
}

/* The parts of a block that are looked at: all of it up to `whole` bytes, else both ends and a sample. */
static size_t spans_of(size_t size, size_t whole, Span *spans)
{
    if (size <= whole) {
        spans[0] = (Span){0, size};
        return 1;
    }
    spans[0] = (Span){0, END_BYTES};
    for (size_t i = 1; i <= SAMPLES; i++)
        spans[i] = (Span){size / (SAMPLES + 1) * i, size / (SAMPLES + 1) * i + SAMPLE_BYTES};
    spans[SAMPLES + 1] = (Span){size - END_BYTES, size};
    return SAMPLES + 2;
}

static size_t smaller(size_t left, size_t right)
{
    return left < right ? left : right;
}

static void note_damage(uint32_t kind, int64_t block, int64_t offset)
{
    RecordStep *step = host_current_step();
    if (step->damage != DAMAGE_NONE)
        return;
    step->damage = kind;
    step->damaged_block = block;
    step->damaged_offset = offset;
}

/* Between these two, a crash is the block's doing. */
static void begin_touching(int64_t block)
{
    note_damage(DAMAGE_UNUSABLE, block, 0);
    __atomic_signal_fence(__ATOMIC_SEQ_CST);
}

static void end_touching(void)
{
    __atomic_signal_fence(__ATOMIC_SEQ_CST);
    if (host_current_step()->damage == DAMAGE_UNUSABLE)
        host_current_step()->damage = DAMAGE_NONE;
}

/* The offset of the first byte below `limit` at `address` that differs from the block's pattern, or -1. */
static int64_t first_changed(const Block *entry, const unsigned char *address, size_t limit)
{
    Span spans[SAMPLES + 2];
    size_t count = spans_of(entry->size, WHOLE_BYTES, spans);
    for (const Span *span = spans; span < spans + count; span++) {
        size_t end = smaller(span->end, limit);
        for (size_t at = span->start; at < end; at += PERIOD) {
            const unsigned char *wanted = pattern + (entry->phase + at) % PERIOD;
            size_t length = smaller(PERIOD, end - at);
            if (memcmp(address + at, wanted, length) == 0)
                continue;
            size_t same = 0;
            while (same < length && address[at + same] == wanted[same])
                same++;
            return (int64_t)(at + same);
        }
    }
    return -1;
}

static void verify(int64_t block, const unsigned char *address, size_t limit, uint32_t kind)
{
    Block *entry = block_at(block);
    if (entry->damaged || entry->address == NULL)
        return;
    begin_touching(block);
    int64_t offset = first_changed(entry, address, limit);
    end_touching();
    if (offset >= 0) {
        entry->damaged = true;
        note_damage(kind, block, offset);
    }
}

void hg_block_keep(int64_t block, void *address, size_t size)
{
    Block *entry = block_at(block);
    uint32_t phase = (entry->phase + 1 + (uint32_t)block * 769U) % PERIOD;
    *entry = (Block){.address = address, .size = size, .phase = phase, .live = address != NULL};
    if (block >= block_limit)
        block_limit = block + 1;
    if (address == NULL)
        return;
    Span spans[SAMPLES + 2];
    size_t count = spans_of(size, WHOLE_BYTES, spans);
    begin_touching(block);
    for (const Span *span = spans; span < spans + count; span++) {
        for (size_t at = span->start; at < span->end; at += PERIOD)
            memcpy(entry->address + at, pattern + (phase + at) % PERIOD, smaller(PERIOD, span->end - at));
    }
    end_touching();
}

static int64_t first_not_zero(const unsigned char *address, size_t size)
{
    Span spans[SAMPLES + 2];
    size_t count = spans_of(size, WHOLE_ZERO_BYTES, spans);
    for (const Span *span = spans; span < spans + count; span++) {
        for (size_t at = span->start; at < span->end; at++) {
            if (address[at] != 0)
                return (int64_t)at;
        }
    }
    return -1;
}

void hg_block_zeroed(int64_t block, void *address, size_t size)
{
    if (address != NULL) {
        begin_touching(block);
        int64_t offset = first_not_zero(address, size);
        end_touching();
        if (offset >= 0)
            note_damage(DAMAGE_NOT_ZERO, block, offset);
    }
    hg_block_keep(block, address, size);
}

void hg_block_moved(int64_t block, void *address, size_t size)
{
    if (address == NULL)
        return;
    verify(block, address, size, DAMAGE_NOT_MOVED);
    hg_block_keep(block, address, size);
}

static void check(int64_t block)
{
    const Block *entry = block_at(block);
    if (entry->live)
        verify(block, entry->address, entry->size, DAMAGE_CHANGED);
}

void hg_block_release(int64_t block)
{
    check(block);
    block_at(block)->live = false;
}

void blocks_check(bool all)
{
    static int64_t next;
    size_t spent = 0;
    for (int64_t seen = 0; seen < block_limit && (all || spent < STEP_BUDGET); seen++) {
        next %= block_limit;
        const Block *entry = &blocks[next];
        spent += BLOCK_COST + (!entry->live ? 0 : entry->size <= WHOLE_BYTES ? entry->size : (size_t)2 * END_BYTES);
        check(next++);
    }
}

void *hg_block_address(int64_t block)
{
    return block_at(block)->address;
}

size_t hg_block_size(int64_t block)
{
    return block_at(block)->size;
}

int hg_block_is_live(int64_t block)
{
    return block_at(block)->live;
}
