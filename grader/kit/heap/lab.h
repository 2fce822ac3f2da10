/* The described lab that this process judges, and the scripts that its handout allows.
 *
 * How the model fits together:
 *   layout     measures how large the student's blocks are
 *   memory     the ranges that the allocator has been given
 *   map        the blocks, used and free, as far as they can be known
 *   judge      walks a trace, and calls safety, edges and policy at each step
 *   blame      decides which rule a violation is charged to
 *   scenarios  fixed scripts, written in the description's numbers
 *   workload   generated scripts, steered toward situations that no script has reached
 *   survey     runs all the fixed scripts once, and finds which rules are broken
 *   rules      reports the survey to the kit, check by check */
#ifndef HEAPGRADE_HEAP_LAB_H
#define HEAPGRADE_HEAP_LAB_H

#include "common/allocator/catalogue.h"
#include "heapgrade/heap_ops.h"
#include "heapgrade/suite.h"

typedef struct {
    Description says;
    const char *checks[RULE_COUNT + 1]; /* the id of the check that judges each rule, or NULL */
} Lab;

extern Lab lab;
extern const HgOpType heap_op_types[HEAP_OP_COUNT];

bool lab_judges(HeapRule rule);
/* Must any free block that fits be used? Where the fit is open, a design may well pass over some. */
bool lab_is_strict(void);
bool lab_demands_reuse(void);
/* An empty script, but for the lab's init. */
HgScript *lab_script(void);
bool lab_allows(HgRule *rule, const HgScript *script);

bool op_allocates(const HgOp *op);
bool op_frees(const HgOp *op);
/* The bytes that an operation asks for; negative if that is more than a request may be. */
int64_t op_bytes(const HgOp *op);
/* The rule that this call belongs to, or RULE_COUNT for an ordinary malloc or free. */
HeapRule op_rule(const HgOp *op);
/* Is the request one for which the lab wants a mapping of its own? */
bool op_is_mapped(const HgOp *op);

#endif
