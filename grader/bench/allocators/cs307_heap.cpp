// The CS307 allocator, which gives out indices into a heap that it never touches: here they index a mapping.
// It prints its whole list in every operation. That is compiled away, so that allocation is what is timed.
#include "heap.h"

#include <iostream>
#include <iterator>
#include <list>
#include <sys/mman.h>
#include <tuple>

namespace std
{
struct Nowhere {
    template <typename Value> Nowhere operator<<(const Value &) const
    {
        return {};
    }
};
} // namespace std

#define cout Nowhere()
#define endl ignore
#include "../../../reference/cs307/allocator.cpp" // NOLINT(bugprone-suspicious-include): as the course's clients do

static const int owner = 0;
static HeapManager manager;
static char *memory;

bool heap_start(void)
{
    void *mapping =
        mmap(nullptr, FIXED_HEAP_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    memory = static_cast<char *>(mapping);
    return mapping != MAP_FAILED && manager.initHeap(FIXED_HEAP_BYTES) == 1;
}

void *heap_allocate(size_t size)
{
    int index = manager.myMalloc(owner, static_cast<int>(size));
    return index >= 0 ? memory + index : nullptr;
}

void heap_free(void *block, size_t)
{
    manager.myFree(owner, static_cast<int>(static_cast<char *>(block) - memory));
}
