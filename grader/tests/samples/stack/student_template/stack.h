#include <stddef.h>

void *stack_take(size_t size);
