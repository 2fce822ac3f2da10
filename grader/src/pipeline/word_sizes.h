/* Grades an exercise in the word size of its handout and, if that loses marks, in the other. The better result counts.
 * Each exercise is a program of its own, so each has its own choice, and grading one alone cannot change it.
 * docs/word-size.md has the rules. */
#ifndef HEAPGRADE_PIPELINE_WORD_SIZES_H
#define HEAPGRADE_PIPELINE_WORD_SIZES_H

#include "pipeline/grading.h"
#include "results/examination.h"

/* NULL only for a fault of the grader or the machine. A `word_size` in the options is the only one that is tried. */
ExerciseFindings *word_sizes_grade(Grading *grading, guint worker, const Exercise *exercise, GHashTable *files,
                                   RunOptions options, GError **error);
/* What the findings earn under the assignment's own points. */
double word_sizes_score(const Assignment *assignment, const Exercise *exercise, const GPtrArray *findings);
/* Sets the word size and the note of the examination's toolchain from its exercises. `fixed` is the course's setting.
 */
void word_sizes_describe(Examination *examination, const Assignment *assignment, uint32_t fixed);

#endif
