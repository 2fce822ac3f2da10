// One small object, allocated and freed twice. Usage: test1 [SIZE]
#include "testing.h"

int main(int argc, char **argv)
{
    beginTest("test1");
    for (int round = 0; round < 2; round++)
        free(allocate(sizeArgument(argc, argv, 20)));
    return passTest("test1");
}
