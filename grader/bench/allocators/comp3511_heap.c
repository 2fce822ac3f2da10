/* The COMP3511 allocator, whose list is otherwise set up by its own main. */
#include "heap.h"

struct meta_data;
extern struct meta_data *head;
void init_list(struct meta_data *list);
void *mm_malloc(size_t size);
void mm_free(void *p);

bool heap_start(void)
{
    init_list(head);
    return true;
}

void *heap_allocate(size_t size)
{
    return mm_malloc(size);
}

void heap_free(void *block, size_t size)
{
    (void)size;
    mm_free(block);
}
