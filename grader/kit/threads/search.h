/* Proposes the schedules to try for one script (dynamic partial-order reduction). Each repeats an earlier run, but with
 * the two moves of one race swapped. Those with the fewest forced switches come first. When none is left, any other
 * schedule would end like one that was proposed. */
#ifndef HEAPGRADE_KIT_THREADS_SEARCH_H
#define HEAPGRADE_KIT_THREADS_SEARCH_H

#include "threads/history.h"

typedef struct Search Search;

Search *search_new(void);
void search_free(Search *search);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Search, search_free)

/* Replaces the contents of `schedule`. Returns false when there is none left; the first is the empty one. */
bool search_next(Search *search, GArray *schedule);
/* Takes in a run, and proposes what it could have done otherwise. */
void search_learn(Search *search, const History *history);
/* Has every schedule been covered? */
bool search_is_complete(Search *search);
/* A schedule that preempts at a few points drawn from `random`. */
void search_draw(const Search *search, GRand *random, GArray *schedule);

#endif
