/* Calls HeapManager for the probe. A submission can only be compiled as part of a client, so this file extends the
 * manual client: one compilation gives both that program and the probe's module. */
#include "heapgrade/adapter.h"
#include "operations.h"

#include "manual.cpp" // NOLINT(bugprone-suspicious-include)

namespace manual_client
{

static void call(const HgOp *op, int64_t *value)
{
    static int64_t latest_of_thread[HG_MAX_THREADS + 1];
    int64_t &latest = latest_of_thread[op->thread];
    int first = static_cast<int>(op->arg[0]), second = static_cast<int>(op->arg[1]);
    Result result{true, 0};
    if (op->code == OP_INIT) {
        result = initHeap(first);
    } else if (op->code == OP_MALLOC) {
        result = myMalloc(first, second);
        latest = result.value;
    } else if (op->code == OP_FREE) {
        result = myFree(first, second);
    } else if (op->code == OP_FREE_LAST) {
        value[VALUE_INDEX] = latest;
        if (latest > -1)
            result = myFree(first, static_cast<int>(latest));
    }
    value[VALUE_RESULT] = result.value;
    value[VALUE_VOID] = !result.returned;
}

} // namespace manual_client

void hg_adapter_perform(const HgOp *op, int64_t *value)
{
    manual_client::call(op, value);
    value[VALUE_RETURNED] = 1;
#ifdef __SANITIZE_THREAD__
    /* Clients never call print() before their threads end, and some submissions unlock in it. */
    if (op->code != OP_PRINT)
        return;
#endif
    /* Both kinds of buffer, in case the student has unlinked cout from stdio. */
    std::cout.flush();
    fputs(PRINT_MARK, stdout);
    fflush(stdout);
    manual_client::heap.print();
    std::cout.flush();
}
