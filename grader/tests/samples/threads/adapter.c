#include "heapgrade/adapter.h"

void tickets_open(void);
int tickets_take(void);

void hg_adapter_perform(const HgOp *op, int64_t *value)
{
    if (op->code == 0)
        tickets_open();
    else
        value[0] = tickets_take();
}
