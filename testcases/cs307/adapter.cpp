/* Calls HeapManager for the probe. A submission can only be compiled as part of a client, so this file extends the
 * manual client: one compilation gives both that program and the probe's module. It never takes the address of a
 * member, since parameter types vary. */
#include "heapgrade/adapter.h"
#include "operations.h"

#include "manual.cpp" // NOLINT(bugprone-suspicious-include)

namespace manual_client
{

/* `call(), Outcome{value}` stores what the call returned, unless it is void: then the built-in comma applies. */
struct Outcome {
    int64_t *value;
};

template <typename Result> static void operator,(Result result, Outcome outcome)
{
    outcome.value[VALUE_RESULT] = static_cast<int>(result);
    outcome.value[VALUE_VOID] = 0;
}

static int64_t latestIndex[HG_MAX_THREADS + 1];

static void call(const HgOp *op, int64_t *value)
{
    int first = static_cast<int>(op->arg[0]), second = static_cast<int>(op->arg[1]);
    int64_t &latest = latestIndex[op->thread];
    if (op->code == OP_INIT) {
        value[VALUE_VOID] = 1;
        (void)(heap.initHeap(first), Outcome{value});
    } else if (op->code == OP_MALLOC) {
        value[VALUE_RESULT] = latest = static_cast<int>(heap.myMalloc(first, second));
    } else if (op->code == OP_FREE) {
        value[VALUE_RESULT] = static_cast<int>(heap.myFree(first, second));
    } else if (op->code == OP_FREE_LAST) {
        value[VALUE_INDEX] = latest;
        if (latest > -1)
            value[VALUE_RESULT] = static_cast<int>(heap.myFree(first, static_cast<int>(latest)));
    }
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
