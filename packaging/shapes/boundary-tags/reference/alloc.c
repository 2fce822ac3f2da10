/* A block starts and ends with a tag: its size, plus 1 if it is in use. So a block finds both neighbours at once.
 *
 * The heap starts and ends with the tag of an empty block in use, so that no block is a special case. */
#include "alloc.h"

#include <stdint.h>
#include <string.h>

typedef uint64_t Tag;

enum {
    USED = 1,
    ALIGNMENT = 16,
    TAGS = 2 * sizeof(Tag),
    LEAST_BLOCK = 32,
    LARGEST_REQUEST = 1 << 30
};

static Tag *first;

static size_t size_of(const Tag *tag)
{
    return (size_t)(*tag & ~(Tag)USED);
}

static Tag *after(Tag *block)
{
    return block + size_of(block) / sizeof(Tag);
}

static void set_tags(Tag *block, size_t size, Tag used)
{
    *block = size | used;
    after(block)[-1] = *block;
}

static size_t block_size_for(size_t size)
{
    return (size + TAGS + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
}

/* Frees a block, and returns the one that it has become part of. */
static Tag *release(Tag *block)
{
    size_t size = size_of(block);
    if (!(*after(block) & USED))
        size += size_of(after(block));
    if (!(block[-1] & USED)) {
        size += size_of(block - 1);
        block -= size_of(block - 1) / sizeof(Tag);
    }
    set_tags(block, size, 0);
    return block;
}

/* Uses `needed` of the `size` bytes at a block, and frees the rest if that can be a block. */
static void *place(Tag *block, size_t size, size_t needed)
{
    bool splits = size - needed >= LEAST_BLOCK;
    set_tags(block, splits ? needed : size, USED);
    if (splits) {
        set_tags(after(block), size - needed, USED);
        release(after(block));
    }
    return block + 1;
}

static Tag *find_block(size_t needed)
{
    Tag *block = first;
    for (; size_of(block) != 0; block = after(block)) {
        if (!(*block & USED) && size_of(block) >= needed)
            return block;
    }
    /* The tag that ended the heap becomes the new block's header. */
    if (heap_grow((int)needed) == (void *)-1)
        return NULL;
    set_tags(block, needed, USED);
    *after(block) = USED;
    return release(block);
}

int tag_init(void)
{
    Tag *start = heap_grow(TAGS);
    if (start == (void *)-1)
        return -1;
    start[0] = start[1] = USED;
    first = start + 1;
    return 0;
}

void *tag_malloc(size_t size)
{
    if (size == 0 || size > LARGEST_REQUEST)
        return NULL;
    Tag *block = find_block(block_size_for(size));
    return block != NULL ? place(block, size_of(block), block_size_for(size)) : NULL;
}

void tag_free(void *address)
{
    release((Tag *)address - 1);
}

void *tag_realloc(void *address, size_t size)
{
    if (size == 0 || size > LARGEST_REQUEST)
        return NULL;
    Tag *block = (Tag *)address - 1;
    size_t room = size_of(block) + (*after(block) & USED ? 0 : size_of(after(block)));
    if (room >= block_size_for(size))
        return place(block, room, block_size_for(size));
    void *moved = tag_malloc(size);
    if (moved != NULL) {
        memcpy(moved, address, size_of(block) - TAGS);
        tag_free(address);
    }
    return moved;
}
