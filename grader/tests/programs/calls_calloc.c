/* Exits with 0 if calloc returns zeroes, also in a block that was used before. */
#include <stdlib.h>
#include <string.h>

enum {
    SIZE = 200
};

int main(void)
{
    static const char zeroes[SIZE];
    char *used = malloc(SIZE);
    if (used == NULL)
        return 1;
    memset(used, 1, SIZE);
    free(used);

    char *cleared = calloc(SIZE / 4, 4);
    int status = cleared == NULL || memcmp(cleared, zeroes, SIZE) != 0;
    free(cleared);
    return status;
}
