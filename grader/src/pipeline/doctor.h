/* Tries everything that grading needs of the machine, and says how to fix what fails. */
#ifndef HEAPGRADE_PIPELINE_DOCTOR_H
#define HEAPGRADE_PIPELINE_DOCTOR_H

#include <stdbool.h>

/* Prints its report, and returns whether the machine is ready to grade. */
bool doctor_run(void);

#endif
