// A bin for each power of two, of which a search reads only those whose every block fits. The table of bins lies
// on the heap, which grows a megabyte at a time; the caller gets the high piece of a split. Freed mappings are
// kept for reuse, realloc uses mremap, and each of mmap and sbrk stands in for the other when it fails.
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum Kind { TAKEN, SPARE, MAPPING };
struct Piece {
    size_t size;
    Kind kind;
    Piece *lower, *higher, *next, *prev;
};

static Piece **classes, *lowest, *highest, *kept[2];

static int class_of(size_t size) { return 63 - __builtin_clzl(size); }

static void enlist(Piece *p)
{
    Piece *&head = classes[class_of(p->size)];
    p->kind = SPARE;
    p->prev = NULL;
    if ((p->next = head))
        head->prev = p;
    head = p;
}

static void delist(Piece *p)
{
    (p->prev ? p->prev->next : classes[class_of(p->size)]) = p->next;
    if (p->next)
        p->next->prev = p->prev;
    p->kind = TAKEN;
}

static Piece *place(void *at, size_t size, Piece *lower)
{
    Piece *p = (Piece *)at;
    *p = Piece{size, TAKEN, lower, lower ? lower->higher : NULL, NULL, NULL};
    (lower ? lower->higher : lowest) = p;
    (p->higher ? p->higher->lower : highest) = p;
    return p;
}

static void fuse(Piece *p)
{
    p->size += sizeof(Piece) + p->higher->size;
    p->higher = p->higher->higher;
    (p->higher ? p->higher->lower : highest) = p;
}

static Piece *retire(Piece *p)
{
    if (p->higher && p->higher->kind == SPARE)
        delist(p->higher), fuse(p);
    if (p->lower && p->lower->kind == SPARE)
        delist(p = p->lower), fuse(p);
    enlist(p);
    return p;
}

static Piece *from_heap(size_t size)
{
    if (!classes) {
        void *table = sbrk(64 * sizeof(Piece *));
        if (table == (void *)-1)
            return NULL;
        classes = (Piece **)table;
    }
    Piece *p = NULL;
    for (int c = class_of(size - 1) + 1; c < 64 && !p; c++)
        p = classes[c];
    for (Piece *q = classes[class_of(size)]; q && !p; q = q->next)
        p = q->size >= size ? q : NULL;
    if (!p) {
        size_t bytes = (size + sizeof(Piece) + 0xfffff) & ~(size_t)0xfffff;
        void *at = sbrk(bytes);
        if (at == (void *)-1)
            return NULL;
        p = retire(place(at, bytes - sizeof(Piece), highest));
    }
    delist(p);
    if (p->size < size + sizeof(Piece) + 128)
        return p;
    p->size -= size + sizeof(Piece);
    enlist(p);
    return place((char *)(p + 1) + p->size, size, p);
}

static Piece *from_mmap(size_t size)
{
    for (Piece *&slot : kept) {
        if (Piece *p = slot; p && p->size >= size)
            return slot = NULL, p;
    }
    Piece *p = (Piece *)mmap(NULL, sizeof(Piece) + size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
    if (p == MAP_FAILED)
        return NULL;
    p->size = size;
    p->kind = MAPPING;
    return p;
}

void *malloc(size_t size)
{
    if (size == 0 || size > 100000000)
        return NULL;
    size = (size + 7) & ~(size_t)7;
    bool large = size >= 1 << 18;
    Piece *p = large ? from_mmap(size) : from_heap(size);
    if (!p)
        p = large ? from_heap(size) : from_mmap(size);
    return p ? p + 1 : NULL;
}

void *calloc(size_t num, size_t size)
{
    void *p = num >> 31 || size >> 31 ? NULL : malloc(num * size);
    return p ? memset(p, 0, num * size) : NULL;
}

void free(void *data)
{
    Piece *p = (Piece *)data - 1;
    if (data && p->kind == TAKEN) {
        retire(p);
    } else if (data && p->kind == MAPPING) {
        if (kept[1])
            munmap(kept[1], sizeof(Piece) + kept[1]->size);
        kept[1] = kept[0];
        kept[0] = p;
    }
}

void *realloc(void *oldp, size_t size)
{
    if (!oldp || size == 0 || size > 100000000)
        return malloc(size);
    Piece *p = (Piece *)oldp - 1;
    if (size <= p->size)
        return oldp;
    if (p->kind == MAPPING) {
        void *moved = mremap(p, sizeof(Piece) + p->size, sizeof(Piece) + size, MREMAP_MAYMOVE);
        if (moved == MAP_FAILED)
            return NULL;
        ((Piece *)moved)->size = size;
        return (Piece *)moved + 1;
    }
    void *data = malloc(size);
    if (data) {
        memcpy(data, oldp, p->size);
        free(oldp);
    }
    return data;
}

#define SUM(term) size_t sum = 0; for (Piece *p = lowest; p; p = p->higher) sum += (term); return sum
size_t _num_free_blocks() { SUM(p->kind == SPARE); }
size_t _num_free_bytes() { SUM(p->kind == SPARE ? p->size : 0); }
size_t _num_allocated_blocks() { SUM(1); }
size_t _num_allocated_bytes() { SUM(p->size); }
size_t _num_meta_data_bytes() { SUM(sizeof(Piece)); }
size_t _size_meta_data() { return sizeof(Piece); }
