#include "stack.h"

#include <unistd.h>

void *stack_take(size_t size)
{
    // SOLUTION
    size_t rounded = (size + 7) / 8 * 8;
    return sbrk(rounded);
    // END SOLUTION
}
