// No list: a header and a footer, whose sizes add up to the metadata. Sizes are multiples of 8. realloc grows into
// its neighbours and at the top, and takes the block above before it knows that it can succeed.
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct Header {
    unsigned size;
    unsigned used;
};
struct Footer {
    unsigned size;
};

static const size_t META = sizeof(Header) + sizeof(Footer);
static char *heap_start, *heap_end;

static Header *after(Header *h) { return (char *)h + META + h->size < heap_end ? (Header *)((char *)h + META + h->size) : NULL; }
static Header *before(void *h) { return (char *)h > heap_start ? (Header *)((char *)h - META - ((Footer *)h - 1)->size) : NULL; }
static Header *first() { return heap_start != heap_end ? (Header *)heap_start : NULL; }
static bool is_free(Header *h) { return h && !h->used; }

static Header *write_block(void *at, size_t size, bool used)
{
    Header *h = (Header *)at;
    h->size = size;
    h->used = used;
    ((Footer *)((char *)(h + 1) + size))->size = size;
    return h;
}

static bool extend(size_t bytes)
{
    char *end = heap_end ? heap_end : (char *)(((size_t)sbrk(0) + 7) / 8 * 8);
    if (brk(end + bytes) != 0)
        return false;
    heap_start = heap_start ? heap_start : end;
    heap_end = end + bytes;
    return true;
}

static void *trim(Header *h, size_t size, size_t least_rest)
{
    size_t whole = h->size;
    if (whole >= size + META + least_rest) {
        write_block(h, size, true);
        free(write_block((char *)h + META + size, whole - size - META, true) + 1);
    }
    return h + 1;
}

void *malloc(size_t size)
{
    if (size < 1 || size > 100 * 1000 * 1000)
        return NULL;
    size = (size + 7) / 8 * 8;
    for (Header *h = first(); h; h = after(h))
        if (!h->used && h->size >= size)
            return trim(write_block(h, h->size, true), size, 128);
    Header *top = heap_end ? before(heap_end) : NULL;
    if (is_free(top))
        return extend(size - top->size) ? write_block(top, size, true) + 1 : NULL;
    return extend(META + size) ? write_block(heap_end - META - size, size, true) + 1 : NULL;
}

void *calloc(size_t num, size_t size)
{
    void *p = num > 100000000 || size > 100000000 ? NULL : malloc(num * size);
    return p ? memset(p, 0, num * size) : p;
}

void free(void *p)
{
    Header *h = (Header *)p - 1;
    if (!p || !h->used)
        return;
    size_t size = h->size + (is_free(after(h)) ? META + after(h)->size : 0);
    if (is_free(before(h)))
        write_block(before(h), before(h)->size + META + size, false);
    else
        write_block(h, size, false);
}

void *realloc(void *oldp, size_t size)
{
    if (!oldp || size < 1 || size > 100000000)
        return malloc(size);
    Header *h = (Header *)oldp - 1;
    size_t kept = h->size;
    size = (size + 7) / 8 * 8;
    if (size <= kept)
        return trim(h, size, 128);
    if (is_free(after(h)) && (kept + META + after(h)->size >= size || !is_free(before(h))))
        write_block(h, kept + META + after(h)->size, true);
    if (h->size >= size)
        return trim(h, size, 0);

    size_t span = h->size + (is_free(after(h)) ? META + after(h)->size : 0);
    Header *low = is_free(before(h)) ? before(h) : h;
    span += (char *)h - (char *)low;
    if (span < size && (char *)low + META + span == heap_end) {
        if (!extend(size - span))
            return NULL;
        span = size;
    }
    if (span >= size) {
        memcpy(low + 1, oldp, kept);
        return trim(write_block(low, span, true), size, 128);
    }
    void *p = malloc(size);
    if (p) {
        memcpy(p, oldp, kept);
        free(oldp);
    }
    return p;
}

extern "C" {
#define SUM(term) size_t sum = 0; for (Header *h = first(); h; h = after(h)) sum += (term); return sum
size_t _num_free_blocks() { SUM(!h->used); }
size_t _num_free_bytes() { SUM(h->used ? 0 : h->size); }
size_t _num_allocated_blocks() { SUM(1); }
size_t _num_allocated_bytes() { SUM(h->size); }
size_t _num_meta_data_bytes() { SUM(META); }
size_t _size_meta_data() { return META; }
}
