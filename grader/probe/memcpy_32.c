/* In 64 bits, the C library's memcpy copes with blocks that overlap. In 32 bits, that depends on which version the
 * library picks for the processor. So a 32-bit probe replaces it, and a mark does not depend on the processor. */
#include <string.h>

#ifdef __i386__
/* Under another name in C, or the compiler would take the blocks to be apart and call memcpy from within it. */
void *forgiving_memcpy(void *to, const void *from, size_t size) __asm__("memcpy");

void *forgiving_memcpy(void *to, const void *from, size_t size)
{
    return memmove(to, from, size);
}
#endif
