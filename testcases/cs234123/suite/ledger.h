/* Judges the statistics and the break of parts 2 and 3 against a heap of the model. */
#ifndef CS234123_LEDGER_H
#define CS234123_LEDGER_H

#include "walk.h"

/* In a set of figures, the break comes after the statistics. */
#define BREAK_BIT (1U << FIGURE_COUNT)

/* The figures of the current step that disagree with the heap. */
unsigned ledger_mismatches(const Walk *walk, const Heap *heap);
/* Sets a finding's expected and actual values to those figures. */
void ledger_compare(const Walk *walk, Finding *finding, const Heap *heap, unsigned figures);
/* Has the script only added, freed and reused whole blocks, up to and with this outcome? */
bool ledger_is_plain(const Walk *walk, const Heap *outcome);
void ledger_report_growth(Walk *walk, int64_t expected, int64_t actual);
/* Reports what fits none of the step's outcomes, and distrusts it for the rest of the script. */
void ledger_review(Walk *walk, const GPtrArray *outcomes);

#endif
