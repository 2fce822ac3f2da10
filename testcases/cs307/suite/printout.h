/* Reads what a submission printed. It accepts any form whose meaning is clear, so that behaviour is judged apart from
 * wording. The "shape" of a line is the line with each number replaced by #. */
#ifndef CS307_PRINTOUT_H
#define CS307_PRINTOUT_H

#include "model.h"

/* How this submission prints, learnt from a few plain calls. */
typedef struct {
    bool bracketed;      /* nodes look like [0][40][0], give or take spaces */
    GHashTable *labels;  /* otherwise: the words that stand among a layout's numbers */
    size_t field[3];     /* where ID, size and index stand in a node */
    GHashTable *framing; /* shapes of the other lines that print() writes */
    /* By operation, for OP_MALLOC and OP_FREE: the shapes of all the lines of a success, and of its status line. */
    GHashTable *on_success[OP_COUNT];
    char *success_line[OP_COUNT];
    char *no_room_line;
} Style;

typedef struct {
    GArray *chunks; /* of Chunk */
    GString *text;  /* as printed, from the start of its first line to the end of its last */
} Layout;

typedef struct {
    GPtrArray *layouts; /* of Layout */
    GPtrArray *lines;   /* the other lines, trimmed; blank and framing lines are left out */
    GPtrArray *parts;   /* the text of the layouts and the lines together, in order */
} Printout;

/* A model's `measure`; the style lives as long as the process. */
void *style_measure(HgRule *rule);

/* What a step's call printed, and what the adapter's print() printed after it. */
Printout *printout_of_call(const Style *style, const HgStep *step);
Printout *printout_of_print(const Style *style, const HgStep *step);
void printout_free(Printout *printout);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Printout, printout_free)

/* The layout that shows this heap, or NULL. */
const Layout *printout_find(const Printout *printout, const Heap *heap);
/* NULL if there is none. */
const Layout *printout_last(const Printout *printout);
void layout_to_heap(const Layout *layout, Heap *heap);

char *shape_of(const char *line);

#endif
