// Best fit: the smaller request must leave the larger free object for the request after it.
#include "testing.h"

int main()
{
    beginTest("test5");
    char *large = allocate(102392);
    allocate(10232);
    char *medium = allocate(51192);
    free(large);
    free(medium);
    allocate(51192);
    allocate(102392);
    return passTest("test5");
}
