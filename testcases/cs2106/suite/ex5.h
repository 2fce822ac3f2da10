/* What the rules of exercise 5 share. */
#ifndef CS2106_EX5_H
#define CS2106_EX5_H

#include "heapgrade/threads.h"
#include "operations.h"

extern const HgOpType ex5_op_types[OP_EX5_COUNT];

/* A valid script starts with its only setup, on no thread, and asks for whole ints. No thread frees a block that
 * another may still be allocating. */
bool ex5_is_valid(HgRule *rule, const HgScript *script);
/* A valid workload also has none of the detector's operations. It ends with an operation that runs alone, which prints
 * the list. */
bool ex5_is_valid_workload(HgRule *rule, const HgScript *script);

/* The next functions judge a trace that ran to its end. Each returns whether it failed `check`. */

/* Two live blocks share a byte: the handout's error A. */
bool ex5_charge_sharing(HgRule *rule, const char *check, const HgScript *script, const HgTrace *trace);
/* The last printed list does not cover the heap, or its occupied partitions are not the live blocks. */
bool ex5_charge_list(HgRule *rule, const char *check, const HgScript *script, const HgTrace *trace);

/* Is the list that `step` printed sound, as ex5_charge_list asks? */
bool ex5_list_is_sound(const HgScript *script, const HgTrace *trace, size_t step);
/* Was any request served? */
bool ex5_allocates(const HgScript *script, const HgTrace *trace);
/* The partitions that a step printed. */
GArray *ex5_printed_parts(const HgTrace *trace, size_t step);
/* Where the block of a malloc step starts in the heap, or -1 if the request failed. */
int64_t ex5_offset(const HgTrace *trace, size_t step);
/* The step that frees the block of a malloc step, or script->count. */
size_t ex5_freeing_step(const HgScript *script, size_t step);

/* Explores every pair of paths through mymalloc and myfree. */
void ex5_explore_paths(HgRule *rule);

#endif
