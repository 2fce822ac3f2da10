/* Valgrind translates code when it first runs, and a child's translations die with it. */
#ifndef HEAPGRADE_PROBE_WARM_UP_H
#define HEAPGRADE_PROBE_WARM_UP_H

/* Runs, in the server, the library code that every script needs, so that children inherit it translated. */
void warm_up(void);

#endif
