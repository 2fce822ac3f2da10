// No stdlib.h and no unistd.h, a floating limit, a pointer cast to int, and stubs that must never be called.
#include <iostream>

void *malloc(size_t size)
{
    if (size <= 0 || size > 1e8)
        return nullptr;
    void *before = sbrk(0);
    if (brk((char *)before + size + 7) != 0 || (int)before == -1)
        return nullptr;
    return before;
}

void free(void *) { abort(); }
void *calloc(size_t, size_t) {}
void *realloc(void *, size_t) {}
