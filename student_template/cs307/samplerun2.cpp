// One thread allocates 40 bytes and frees them.
#include "sample.h"

int main()
{
    return sample::run<1>([](int id) {
        int index = sample::heap.myMalloc(id, 40);
        if (index > -1)
            sample::heap.myFree(id, index);
    });
}
