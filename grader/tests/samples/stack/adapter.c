#include "heapgrade/adapter.h"

void *stack_take(size_t size);

void hg_adapter_perform(const HgOp *op, int64_t *value)
{
    void *address = stack_take((size_t)op->arg[1]);
    value[0] = (int64_t)address;
    hg_block_keep(op->arg[0], address, (size_t)op->arg[1]);
}
