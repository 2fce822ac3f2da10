// Many small objects that must share one chunk, then one larger than a chunk. Usage: test2 [SIZE]
#include "testing.h"

int main(int argc, char **argv)
{
    beginTest("test2");
    allocateAndFreePairs(sizeArgument(argc, argv, 100));
    allocate(100000);
    return passTest("test2");
}
