/* Reads sizes, and prints each block's distance from the first. */
#include "stack.h"

#include <stdio.h>

int main(void)
{
    char *first = NULL;
    setvbuf(stdin, NULL, _IONBF, 0);
    setvbuf(stdout, NULL, _IONBF, 0);
    for (size_t size; scanf("%zu", &size) == 1;) {
        char *block = stack_take(size);
        first = first != NULL ? first : block;
        printf("%td\n", block - first);
    }
    return 0;
}
