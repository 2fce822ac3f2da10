// Part 3 with 128 bins of one kilobyte each, sorted by size, and with mappings from 256000 bytes that the
// statistics leave out. Freed blocks wait unsorted until the next search. The break rises by no more than it must.
#include <cstdlib>
#include <cstring>
#include <sys/mman.h>
#include <unistd.h>

struct Meta {
    size_t size;
    bool is_free, is_mapped;
    int bin;
    Meta *next, *prev, *bin_next, *bin_prev;
};

const int UNSORTED = 128;
Meta *first, *last, *bins[UNSORTED + 1];

int bin_index(size_t size) { return size / 1024 < 127 ? size / 1024 : 127; }

void bin_add(Meta *m, int bin)
{
    Meta *prev = NULL, *next = bins[m->bin = bin];
    while (bin != UNSORTED && next && next->size < m->size)
        prev = next, next = next->bin_next;
    m->bin_prev = prev;
    m->bin_next = next;
    (prev ? prev->bin_next : bins[bin]) = m;
    if (next)
        next->bin_prev = m;
    m->is_free = true;
}

void bin_remove(Meta *m)
{
    (m->bin_prev ? m->bin_prev->bin_next : bins[m->bin]) = m->bin_next;
    if (m->bin_next)
        m->bin_next->bin_prev = m->bin_prev;
    m->is_free = false;
}

Meta *link_after(Meta *prev, void *at, size_t size)
{
    Meta *m = (Meta *)at;
    *m = Meta{size, false, false, 0, prev ? prev->next : NULL, prev, NULL, NULL};
    (prev ? prev->next : first) = m;
    (m->next ? m->next->prev : last) = m;
    return m;
}

void swallow_next(Meta *m)
{
    m->size += sizeof(Meta) + m->next->size;
    m->next = m->next->next;
    (m->next ? m->next->prev : last) = m;
}

void *malloc(size_t size)
{
    if (size == 0 || size > 1e8)
        return NULL;
    size = (size + 3) / 4 * 4;
    if (size >= 256000) {
        Meta *m = (Meta *)mmap(NULL, size + sizeof(Meta), PROT_READ | PROT_WRITE, MAP_ANONYMOUS | MAP_PRIVATE, -1, 0);
        if (m == MAP_FAILED)
            return NULL;
        m->size = size;
        m->is_mapped = true;
        return m + 1;
    }
    while (Meta *m = bins[UNSORTED]) {
        bin_remove(m);
        bin_add(m, bin_index(m->size));
    }
    for (int bin = bin_index(size); bin < UNSORTED; bin++) {
        for (Meta *m = bins[bin]; m; m = m->bin_next) {
            if (m->size < size)
                continue;
            bin_remove(m);
            if (m->size >= size + sizeof(Meta) + 128) {
                bin_add(link_after(m, (char *)(m + 1) + size, m->size - size - sizeof(Meta)), UNSORTED);
                m->size = size;
            }
            return m + 1;
        }
    }
    if (last && last->is_free) {
        if (sbrk(size - last->size) == (void *)-1)
            return NULL;
        bin_remove(last);
        last->size = size;
        return last + 1;
    }
    void *at = sbrk(sizeof(Meta) + size);
    return at == (void *)-1 ? NULL : link_after(last, at, size) + 1;
}

void *calloc(size_t num, size_t size)
{
    void *p = malloc(num * size);
    return p ? memset(p, 0, num * size) : NULL;
}

void free(void *p)
{
    Meta *m = (Meta *)p - 1;
    if (!p || m->is_free)
        return;
    if (m->is_mapped) {
        munmap(m, m->size + sizeof(Meta));
        return;
    }
    if (m->next && m->next->is_free) {
        bin_remove(m->next);
        swallow_next(m);
    }
    if (m->prev && m->prev->is_free) {
        bin_remove(m = m->prev);
        swallow_next(m);
    }
    bin_add(m, UNSORTED);
}

void *realloc(void *oldp, size_t size)
{
    Meta *m = (Meta *)oldp - 1;
    if (oldp && size != 0 && size <= m->size)
        return oldp;
    void *p = malloc(size);
    if (p && oldp) {
        memcpy(p, oldp, m->size);
        free(oldp);
    }
    return p;
}

#define SUM(term) size_t sum = 0; for (Meta *m = first; m; m = m->next) sum += (term); return sum
size_t _num_free_blocks() { SUM(m->is_free); }
size_t _num_free_bytes() { SUM(m->is_free ? m->size : 0); }
size_t _num_allocated_blocks() { SUM(1); }
size_t _num_allocated_bytes() { SUM(m->size); }
size_t _num_meta_data_bytes() { SUM(sizeof(Meta)); }
size_t _size_meta_data() { return sizeof(Meta); }
