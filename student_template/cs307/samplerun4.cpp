// Five threads each ask for two chunks of random sizes, use them for a while and free them. Some requests may fail.
#include "sample.h"

namespace sample
{

static int allocateAndUse(int id, int largestSize, int longestMicroseconds)
{
    int size = rand() % largestSize + 1;
    int microseconds = rand() % longestMicroseconds + 1;
    int index = heap.myMalloc(id, size);
    if (index > -1)
        usleep(static_cast<useconds_t>(microseconds));
    return index;
}

} // namespace sample

int main()
{
    return sample::run<5>([](int id) {
        int first = sample::allocateAndUse(id, 30, 3000);
        int second = sample::allocateAndUse(id, 20, 2000);
        for (int index : {first, second}) {
            if (index > -1)
                sample::heap.myFree(id, index);
        }
    });
}
