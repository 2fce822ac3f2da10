/* Addresses run downwards, and both sides share one scale. It is not linear: every stretch between two
 * block edges gets room for a label, so that one byte is as visible as a megabyte. */
#include "common/text.h"
#include "output/html.h"

#include <math.h>

enum {
    MOST_STRETCHES = 24,
    CONTEXT_STRETCHES = 6,
    AXIS_WIDTH = 72,
    COLUMN_WIDTH = 168,
    COLUMN_GAP = 12,
    TOP = 34,
    LABEL_HEIGHT = 22,
    GAP_HEIGHT = 13,
    CHARACTER_WIDTH = 7
};

typedef struct {
    const GPtrArray *sides[2];
    GArray *edges; /* sorted offsets */
    guint first;   /* the edges that are drawn */
    guint last;
    int heights[MOST_STRETCHES + 1]; /* of each of those */
} Map;

static double start_of(const DrawnBlock *block)
{
    return (double)block->offset;
}

static double end_of(const DrawnBlock *block)
{
    return start_of(block) + MAX((double)block->size, 0);
}

static bool has_twin(const DrawnBlock *block, const GPtrArray *others)
{
    for (size_t i = 0; i < list_length(others); i++) {
        const DrawnBlock *other = others->pdata[i];
        if (start_of(other) == start_of(block) && end_of(other) == end_of(block) && other->used == block->used)
            return true;
    }
    return false;
}

/* Does it share bytes with one of the first `count` blocks? */
static bool overlaps(const DrawnBlock *block, const GPtrArray *blocks, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const DrawnBlock *other = blocks->pdata[i];
        if (block != other && start_of(block) < end_of(other) && start_of(other) < end_of(block))
            return true;
    }
    return false;
}

static bool stands_out(const Map *map, int side, const DrawnBlock *block)
{
    const GPtrArray *other_side = map->sides[1 - side];
    return (other_side != NULL && !has_twin(block, other_side)) ||
           overlaps(block, map->sides[side], list_length(map->sides[side]));
}

static double edge(const Map *map, guint index)
{
    return g_array_index(map->edges, double, index);
}

/* A long heap is cut to the part round the first difference. */
static void choose_edges(Map *map)
{
    double first_difference = INFINITY;
    for (int side = 0; side < 2; side++) {
        for (size_t i = 0; i < list_length(map->sides[side]); i++) {
            const DrawnBlock *block = map->sides[side]->pdata[i];
            g_array_append_vals(map->edges, (double[]){start_of(block), end_of(block)}, 2);
            if (start_of(block) < first_difference && stands_out(map, side, block))
                first_difference = start_of(block);
        }
    }
    g_array_sort(map->edges, compare_doubles);
    guint kept = 0;
    for (guint i = 0; i < map->edges->len; i++) {
        if (kept == 0 || edge(map, i) != edge(map, kept - 1))
            g_array_index(map->edges, double, kept++) = edge(map, i);
        if (edge(map, i) == first_difference && kept > CONTEXT_STRETCHES)
            map->first = kept - 1 - CONTEXT_STRETCHES;
    }
    g_array_set_size(map->edges, kept);
    map->last = kept > 0 ? MIN(map->first + MOST_STRETCHES, kept - 1) : 0;
    map->first = map->last > MOST_STRETCHES ? map->last - MOST_STRETCHES : 0;
}

static bool is_covered(const Map *map, double offset)
{
    for (int side = 0; side < 2; side++) {
        for (size_t i = 0; i < list_length(map->sides[side]); i++) {
            const DrawnBlock *block = map->sides[side]->pdata[i];
            if (start_of(block) <= offset && offset < end_of(block))
                return true;
        }
    }
    return false;
}

static void place_edges(Map *map)
{
    map->heights[0] = TOP;
    for (guint i = map->first; i < map->last; i++) {
        double bytes = edge(map, i + 1) - edge(map, i);
        int height = is_covered(map, edge(map, i)) ? LABEL_HEIGHT + (int)MIN(1.5 * log2(bytes), 20) : GAP_HEIGHT;
        map->heights[i - map->first + 1] = map->heights[i - map->first] + height;
    }
}

static int height_of(const Map *map, double offset)
{
    guint index = map->first;
    while (index < map->last && edge(map, index) < offset)
        index++;
    return map->heights[index - map->first];
}

static void add_block(GString *html, const Map *map, int side, size_t index, int left)
{
    const GPtrArray *blocks = map->sides[side];
    const DrawnBlock *block = blocks->pdata[index];
    if (end_of(block) < edge(map, map->first) || start_of(block) > edge(map, map->last))
        return;
    int top = height_of(map, start_of(block));
    int height = height_of(map, end_of(block)) - top;
    if (height == 0 && end_of(block) > start_of(block))
        return;
    int width = overlaps(block, blocks, list_length(blocks)) ? COLUMN_WIDTH / 2 : COLUMN_WIDTH;
    left += overlaps(block, blocks, index) ? width : 0;
    const char *state = block->used ? "used" : "free";
    g_autofree char *name = text_excerpt(block->label != NULL && *block->label != '\0' ? block->label : state, 1, 40);
    g_autofree char *label = g_strdup_printf("%s \u00B7 %.0f", name, (double)block->size);
    html_add(html, "<g class=\"%s%s\"><title>%s: %.0f bytes at %.0f, %s</title>", state,
             !stands_out(map, side, block) ? ""
             : side == 0                   ? " expected"
                                           : " yours",
             name, (double)block->size, start_of(block), state);
    html_add(html, "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" rx=\"3\"/>", left + 2,
             top + (height > 0 ? 2 : -1), width - 4, MAX(height - 4, 2));
    if (height > 0) {
        html_add(html, "<text x=\"%d\" y=\"%d\"", left + width / 2, top + height / 2 + 4);
        if (g_utf8_strlen(label, -1) * CHARACTER_WIDTH > width)
            html_add(html, " textLength=\"%d\" lengthAdjust=\"spacingAndGlyphs\"", width - 8);
        html_add(html, ">%s</text>", label);
    }
    html_add(html, "</g>\n");
}

void html_add_heap_map(GString *html, const HeapPicture *heap)
{
    static const char *const headings[] = {"Expected", "Yours"};
    g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(double));
    Map map = {.sides = {heap->expected, heap->actual}, .edges = edges};
    /* A rule that only forbids something expects no one layout. */
    for (int side = 0; side < 2; side++)
        map.sides[side] = list_length(map.sides[side]) > 0 ? map.sides[side] : NULL;
    choose_edges(&map);
    if (edges->len < 2)
        return;
    place_edges(&map);
    int columns = (map.sides[0] != NULL) + (map.sides[1] != NULL);
    int width = AXIS_WIDTH + columns * (COLUMN_WIDTH + COLUMN_GAP);
    html_add(html,
             "<figure class=\"heap\"><svg viewBox=\"0 0 %d %d\" width=\"%d\" role=\"img\" "
             "aria-label=\"The heap at the step that went wrong\">\n",
             width, map.heights[map.last - map.first] + 10, width);
    html_add(html, "<text class=\"offset\" x=\"%d\" y=\"16\">offset</text>\n", AXIS_WIDTH - 8);
    for (guint i = map.first; i <= map.last; i++) {
        int height = map.heights[i - map.first];
        html_add(html, "<path d=\"M%d %dH%d\"/><text class=\"offset\" x=\"%d\" y=\"%d\">%.10g</text>\n", AXIS_WIDTH - 4,
                 height, width - COLUMN_GAP, AXIS_WIDTH - 8, height + 4, edge(&map, i));
    }
    for (int side = 0, left = AXIS_WIDTH; side < 2; side++) {
        if (map.sides[side] == NULL)
            continue;
        html_add(html, "<text class=\"heading\" x=\"%d\" y=\"16\">%s</text>\n", left + COLUMN_WIDTH / 2,
                 headings[side]);
        for (size_t i = 0; i < list_length(map.sides[side]); i++)
            add_block(html, &map, side, i, left);
        left += COLUMN_WIDTH + COLUMN_GAP;
    }
    html_add(html,
             "</svg><figcaption>Sizes in bytes, not to scale%s. Filled blocks are in use; a heavy outline marks "
             "what %s.</figcaption></figure>\n",
             map.last - map.first + 1 < edges->len ? "; part of the heap only" : "",
             columns == 2 ? "differs" : "overlaps");
}
