// Ten thousand free objects of different sizes, kept apart by live ones, are all used again.
#include "testing.h"

static const size_t Objects = 10000;

int main()
{
    static char *objects[Objects];
    beginTest("test6");
    for (size_t size = 0; size < Objects; size++) {
        objects[size] = allocate(size);
        allocate(1);
    }
    for (size_t size = 0; size < Objects; size++)
        free(objects[size]);
    for (size_t size = Objects; size > 0; size--)
        allocate(size - 1);
    return passTest("test6");
}
