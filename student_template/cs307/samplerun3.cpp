// Two threads each allocate and free 40 bytes, and then 20. The order of their lines varies from run to run.
#include "sample.h"

int main()
{
    return sample::run<2>([](int id) {
        for (int size : {40, 20}) {
            int index = sample::heap.myMalloc(id, size);
            if (index > -1)
                sample::heap.myFree(id, index);
        }
    });
}
