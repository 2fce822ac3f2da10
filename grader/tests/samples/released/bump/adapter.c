/* Runs in the sandbox with the student's code. It calls and observes, and never judges. */
#include "operations.h"

#include "heapgrade/adapter.h"

void *bump_malloc(size_t size);

void hg_adapter_perform(const HgOp *op, int64_t *value)
{
    if (op->code == OP_MALLOC) {
        void *address = bump_malloc((size_t)op->arg[1]);
        value[0] = (int64_t)address;
        /* From now on the probe checks that the block keeps its contents. */
        hg_block_keep(op->arg[0], address, (size_t)op->arg[1]);
    }
}
