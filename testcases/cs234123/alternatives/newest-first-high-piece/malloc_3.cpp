// A ring with its dummy head on the heap, searched from the top down. Sizes are multiples of 16, the metadata has
// 40 bytes, the caller gets the high piece of a split, and realloc moves a block whenever that takes no new memory.
#include <cstdlib>
#include <cstring>
#include <unistd.h>

struct Chunk {
    Chunk *down, *up;
    size_t bytes, asked;
    bool idle;
};

static Chunk *ring;

static void link_above(Chunk *lower, Chunk *chunk)
{
    chunk->down = lower;
    chunk->up = lower->up;
    lower->up = lower->up->down = chunk;
}

static Chunk *search(size_t bytes)
{
    for (Chunk *chunk = ring->down; chunk != ring; chunk = chunk->down)
        if (chunk->idle && chunk->bytes >= bytes)
            return chunk;
    return NULL;
}

static bool start()
{
    char *end = (char *)sbrk(0);
    size_t skip = 16 - (size_t)end % 16;
    if (sbrk(skip + sizeof(Chunk)) == (void *)-1)
        return false;
    ring = (Chunk *)(end + skip);
    ring->down = ring->up = ring;
    ring->idle = false;
    return true;
}

void *malloc(size_t size)
{
    if (size == 0 || size > 100000000 || (!ring && !start()))
        return NULL;
    size_t bytes = (size + 15) & ~(size_t)15;
    Chunk *chunk = search(bytes);
    if (chunk && chunk->bytes >= bytes + sizeof(Chunk) + 128) {
        chunk->bytes -= bytes + sizeof(Chunk);
        Chunk *high = (Chunk *)((char *)(chunk + 1) + chunk->bytes);
        link_above(chunk, high);
        (chunk = high)->bytes = bytes;
    } else if (!chunk && ring->down->idle) {
        if (sbrk(bytes - ring->down->bytes) == (void *)-1)
            return NULL;
        (chunk = ring->down)->bytes = bytes;
    } else if (!chunk) {
        if (sbrk(sizeof(Chunk)) == (void *)-1)
            return NULL;
        char *data = (char *)sbrk(bytes);
        if (data == (char *)-1) {
            sbrk(-(long)sizeof(Chunk));
            return NULL;
        }
        link_above(ring->down, chunk = (Chunk *)data - 1);
        chunk->bytes = bytes;
    }
    chunk->idle = false;
    chunk->asked = size;
    return chunk + 1;
}

void *calloc(size_t num, size_t size)
{
    size_t total;
    void *p = __builtin_mul_overflow(num, size, &total) ? NULL : malloc(total);
    return p ? memset(p, 0, total) : NULL;
}

static void fuse(Chunk *lower)
{
    Chunk *upper = lower->up;
    if (!lower->idle || !upper->idle)
        return;
    lower->bytes += sizeof(Chunk) + upper->bytes;
    lower->up = upper->up;
    lower->up->down = lower;
}

void free(void *p)
{
    if (!p)
        return;
    Chunk *chunk = (Chunk *)p - 1;
    chunk->idle = true;
    fuse(chunk);
    fuse(chunk->down);
}

void *realloc(void *oldp, size_t size)
{
    if (!oldp)
        return malloc(size);
    Chunk *old = (Chunk *)oldp - 1;
    if (size != 0 && size <= old->bytes && !search((size + 15) & ~(size_t)15)) {
        old->asked = size;
        return oldp;
    }
    void *p = malloc(size);
    if (p) {
        memcpy(p, oldp, size < old->asked ? size : old->asked);
        free(oldp);
    }
    return p;
}

#define SUM(term) size_t sum = 0; if (ring) for (Chunk *c = ring->up; c != ring; c = c->up) sum += (term); return sum
size_t _num_free_blocks() { SUM(c->idle); }
size_t _num_free_bytes() { SUM(c->idle ? c->bytes : 0); }
size_t _num_allocated_blocks() { SUM(1); }
size_t _num_allocated_bytes() { SUM(c->bytes); }
size_t _num_meta_data_bytes() { SUM(sizeof(Chunk)); }
size_t _size_meta_data() { return sizeof(Chunk); }
