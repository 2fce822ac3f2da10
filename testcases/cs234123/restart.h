/* Puts the adapter's module, and so the student's allocator, back as it was when it had just been loaded. */
#ifndef CS234123_RESTART_H
#define CS234123_RESTART_H

#include <stdbool.h>

/* The first call, which must come before any other operation, only takes note. Returns false if it cannot be done. */
bool restart_allocator(void);

#endif
