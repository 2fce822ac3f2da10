// One thread allocates 40 bytes and keeps them.
#include "sample.h"

int main()
{
    return sample::run<1>([](int id) { sample::heap.myMalloc(id, 40); });
}
