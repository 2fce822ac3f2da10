// Always adds 1 to 4 bytes, even to a multiple of 4. The metadata has 48 bytes and the statistics are counters.
// realloc frees first, and writes no metadata until the data has moved. Its global `size` clashes with C++17.
#include <cstdlib>
#include <cstring>
#include <iostream>
#include <unistd.h>
using namespace std;

typedef struct meta_t {
    size_t bytes;
    size_t requested;
    void *address;
    bool is_free;
    struct meta_t *next;
    struct meta_t *prev;
} *Meta;

const size_t size = sizeof(meta_t);
Meta head, tail;
size_t free_blocks, free_bytes, all_blocks, all_bytes;

size_t padded(size_t n) { return n + (4 - n % 4); }

void mark(Meta m, bool is_free)
{
    m->is_free = is_free;
    free_blocks += is_free ? 1 : -1;
    free_bytes += is_free ? m->bytes : -m->bytes;
}

Meta insert(Meta prev, void *at, size_t bytes)
{
    Meta m = (Meta)at;
    m->bytes = bytes;
    m->address = m + 1;
    m->is_free = false;
    m->prev = prev;
    m->next = prev ? prev->next : NULL;
    (prev ? prev->next : head) = m;
    (m->next ? m->next->prev : tail) = m;
    all_blocks++;
    return m;
}

void merge(Meta m)
{
    if (!m || !m->next || !m->is_free || !m->next->is_free)
        return;
    m->bytes += size + m->next->bytes;
    m->next = m->next->next;
    (m->next ? m->next->prev : tail) = m;
    all_blocks--, free_blocks--, all_bytes += size, free_bytes += size;
}

void *finish(Meta m, size_t n)
{
    m->requested = n;
    if (m->bytes >= padded(n) + size + 128) {
        mark(insert(m, (char *)m->address + padded(n), m->bytes - padded(n) - size), true);
        m->bytes = padded(n);
        all_bytes -= size;
    }
    return m->address;
}

Meta claim(size_t bytes)
{
    Meta m = head;
    while (m && (!m->is_free || m->bytes < bytes))
        m = m->next;
    if (m) {
        mark(m, false);
    } else if (tail && tail->is_free) {
        if (sbrk(bytes - tail->bytes) == (void *)-1)
            return NULL;
        mark(m = tail, false);
        all_bytes += bytes - m->bytes;
        m->bytes = bytes;
    } else {
        size_t skip = head ? 0 : padded((size_t)sbrk(0)) - (size_t)sbrk(0);
        char *at = (char *)sbrk(skip + size + bytes);
        if (at == (char *)-1)
            return NULL;
        m = insert(tail, at + skip, bytes);
        all_bytes += bytes;
    }
    return m;
}

void *malloc(size_t n)
{
    Meta m = n == 0 || n > 100000000 ? NULL : claim(padded(n));
    return m ? finish(m, n) : NULL;
}

void *calloc(size_t num, size_t n)
{
    void *p = n != 0 && num <= 100000000 / n ? malloc(num * n) : NULL;
    return p ? memset(p, 0, num * n) : NULL;
}

void free(void *p)
{
    if (!p || ((Meta)p - 1)->is_free)
        return;
    Meta m = (Meta)p - 1;
    mark(m, true);
    merge(m);
    merge(m->prev);
}

void *realloc(void *oldp, size_t n)
{
    if (!oldp || n == 0 || n > 100000000)
        return malloc(n);
    Meta old = (Meta)oldp - 1;
    size_t kept = old->requested < n ? old->requested : n;
    if (n <= old->bytes && old->bytes < padded(n)) {
        old->requested = n;
        return oldp;
    }
    // Once the block is merged there is no way back, so find out first whether the break can rise.
    if (n > old->bytes) {
        if (sbrk(size + padded(n)) == (void *)-1)
            return NULL;
        sbrk(-(long)(size + padded(n)));
    }
    free(oldp);
    Meta m = claim(padded(n));
    memmove(m->address, oldp, kept);
    return finish(m, n);
}

size_t _num_free_blocks() { return free_blocks; }
size_t _num_free_bytes() { return free_bytes; }
size_t _num_allocated_blocks() { return all_blocks; }
size_t _num_allocated_bytes() { return all_bytes; }
size_t _num_meta_data_bytes() { return all_blocks * size; }
size_t _size_meta_data() { return size; }
