/* Reads sizes, allocates and fills a block of each, and says what it got. */
#include <stdint.h>
#include <stdio.h>
#include <string.h>

void *bump_malloc(size_t size);

int main(void)
{
    for (size_t size; scanf("%zu", &size) == 1;) {
        void *block = bump_malloc(size);
        if (block != NULL)
            memset(block, 'x', size);
        printf("%zu bytes: %s\n", size, block == NULL ? "NULL" : (uintptr_t)block % 8 == 0 ? "aligned" : "not aligned");
    }
    return 0;
}
