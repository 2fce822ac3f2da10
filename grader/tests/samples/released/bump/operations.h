/* The operations that the suite sends and the adapter performs. */
#ifndef OPERATIONS_H
#define OPERATIONS_H

enum {
    OP_MALLOC, /* arguments: block, size; value: the address */
    OP_COUNT
};

#endif
