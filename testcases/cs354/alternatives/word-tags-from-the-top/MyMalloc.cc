// Right, in 32-bit habits: addresses kept in ints, one-word tags, globals with common names, and a Solaris semaphore.
// It gives out the upper end of a split, rounds a multiple of 8 up by 8 more, asks only for the pages that a
// large request lacks, and resizes in place where it can. It has no Allocator class, report or checkHeap.
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <synch.h>

#define WORD(a) (*(long *)(a))
#define SIZE(a) ((int)(WORD(a) & ~7L))
#define USED(a) (WORD(a) & 1)
#define NEXT(a) WORD((a) + 8)
#define PREV(a) WORD((a) + 16)
#define MIN_BLOCK 32

int table[65];
int init = 0;
int top = NULL;
sema_t lock;

int list_of(int size) { return size >= 512 ? 64 : size >> 3; }

int tag(int block, int size, int used) { WORD(block) = WORD(block + size - 8) = size | used; return block; }

void push(int block)
{
    int list = list_of(SIZE(block)), before = NULL, after = table[list];
    while (after && SIZE(after) < SIZE(block)) { before = after; after = NEXT(after); }
    PREV(block) = before;
    NEXT(block) = after;
    if (after) PREV(after) = block;
    if (before) NEXT(before) = block; else table[list] = block;
}

void pull(int block)
{
    if (NEXT(block)) PREV(NEXT(block)) = PREV(block);
    if (PREV(block)) NEXT(PREV(block)) = NEXT(block); else table[list_of(SIZE(block))] = NEXT(block);
}

int release(int block, int size)
{
    if (!USED(block + size)) { pull(block + size); size += SIZE(block + size); }
    if (!USED(block - 8)) { size += SIZE(block - 8); block -= SIZE(block - 8); pull(block); }
    push(tag(block, size, 0));
    return block;
}

int more(int need)
{
    int bytes = 16384;
    if (need + 16 > bytes) {
        bytes = need + 16;
        if (top == (int)sbrk(0) && !USED(top - 16)) bytes -= SIZE(top - 16);
        bytes = (bytes + 4095) & ~4095;
    }
    int start = (int)sbrk(bytes), joined = start == top;
    top = start + bytes;
    WORD(top - 8) = 1;
    if (joined) return release(start - 8, bytes);
    WORD(start) = 1;
    return release(start + 8, bytes - 16);
}

int real_size(size_t size)
{
    int need = (size / 8 + 1) * 8 + 16;
    return need < MIN_BLOCK ? MIN_BLOCK : need;
}

void *take(size_t size)
{
    int need = real_size(size), block = NULL;
    for (int list = list_of(need); list <= 64 && !block; list++)
        for (block = table[list]; block && SIZE(block) < need; block = NEXT(block))
            ;
    if (!block) block = more(need);
    pull(block);
    int rest = SIZE(block) - need;
    if (rest < MIN_BLOCK) return (void *)(tag(block, need + rest, 1) + 8);
    push(tag(block, rest, 0));
    return (void *)(tag(block + rest, need, 1) + 8);
}

void enter()
{
    if (!init) { sema_init(&lock, 1, USYNC_THREAD, NULL); init = 1; }
    sema_wait(&lock);
}

extern "C" void *malloc(size_t size)
{
    enter();
    void *p = take(size);
    sema_post(&lock);
    return p;
}

extern "C" void free(void *p)
{
    enter();
    // A stack address does not fit in an int.
    if (p > (void *)8 && p < (void *)top && USED((int)p - 8)) release((int)p - 8, SIZE((int)p - 8));
    sema_post(&lock);
}

extern "C" void *realloc(void *p, size_t size)
{
    if (!p) return malloc(size);
    enter();
    int block = (int)p - 8, have = SIZE(block), need = real_size(size);
    if (have < need && !USED(block + have) && have + SIZE(block + have) >= need) {
        pull(block + have);
        have += SIZE(block + have);
        tag(block, have, 1);
    }
    if (have < need) {
        p = memcpy(take(size), p, have - 16);
        release(block, have);
    } else if (have - need >= MIN_BLOCK) {
        tag(block, need, 1);
        release(block + need, have - need);
    }
    sema_post(&lock);
    return p;
}

extern "C" void *calloc(size_t n, size_t size) { return memset(malloc(n * size), 0, n * size); }
