// A stack of blocks, searched from the newest, with 13 bytes of packed metadata. realloc frees first.
#include <cstdlib>
#include <cstring>
#include <unistd.h>

struct __attribute__((packed)) Tag {
    Tag *older;
    unsigned bytes;
    bool idle;
};

static Tag *newest;

static void *take(size_t bytes)
{
    Tag *tag = newest;
    while (tag && !(tag->idle && tag->bytes >= bytes))
        tag = tag->older;
    if (!tag) {
        if ((tag = (Tag *)sbrk(sizeof(Tag) + bytes)) == (Tag *)-1)
            return NULL;
        tag->older = newest;
        tag->bytes = bytes;
        newest = tag;
    }
    tag->idle = false;
    return tag + 1;
}

void *malloc(size_t size) { return size - 1 < 100000000 ? take(size) : NULL; }

// Only `size` is limited, as the handout words it, and no elements still give a pointer.
void *calloc(size_t num, size_t size)
{
    if (size - 1 >= 100000000 || num > 0x7fffffff / size)
        return NULL;
    void *p = take(num * size);
    return p ? std::memset(p, 0, num * size) : NULL;
}

void free(void *p)
{
    if (p)
        ((Tag *)p - 1)->idle = true;
}

void *realloc(void *oldp, size_t size)
{
    if (!oldp)
        return malloc(size);
    Tag *old = (Tag *)oldp - 1;
    old->idle = true;
    void *p = malloc(size);
    if (!p)
        old->idle = false;
    else
        std::memcpy(p, oldp, size < old->bytes ? size : old->bytes);
    return p;
}

#define SUM(term) size_t sum = 0; for (Tag *t = newest; t; t = t->older) sum += (term); return sum
size_t _num_free_blocks() { SUM(t->idle); }
size_t _num_free_bytes() { SUM(t->idle ? t->bytes : 0); }
size_t _num_allocated_blocks() { SUM(1); }
size_t _num_allocated_bytes() { SUM(t->bytes); }
size_t _num_meta_data_bytes() { SUM(sizeof(Tag)); }
size_t _size_meta_data() { return sizeof(Tag); }
