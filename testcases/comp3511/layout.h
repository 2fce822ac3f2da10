/* Compiles after smm.c only if struct meta_data has the layout that the handout gives. */
#include <stddef.h>

#define FIELD_IS(name, offset, bytes)                                                                                  \
    (offsetof(struct meta_data, name) == (offset) && sizeof(((struct meta_data *)0)->name) == (bytes))

_Static_assert(sizeof(struct meta_data) == 25, "struct meta_data must be packed into 25 bytes");
_Static_assert(FIELD_IS(size, 0, 8) && FIELD_IS(free, 8, 1) && FIELD_IS(next, 9, 8) && FIELD_IS(prev, 17, 8),
               "the fields of struct meta_data must be size, free, next and prev, in that order");
