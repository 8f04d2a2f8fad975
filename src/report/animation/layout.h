/* Draws a directed graph from left to right, with nothing on top of anything else but crossing
 * lines. It knows nothing of models. Lengths are in pixels. */
#ifndef SOL_ANIMATION_LAYOUT_H
#define SOL_ANIMATION_LAYOUT_H

#include "sol/support/buffer.h"

/* The layout may enlarge it, to make room for its links. */
typedef struct {
    int width, height;
    int x, y;       /* of its top left corner */
    bool is_linked; /* if not, it is given no place */
} Box;

typedef struct {
    size_t from, to;
    int label_width;
    int label_x, label_y; /* the middle of its baseline */
    Buffer path, head;    /* as SVG path data, for the caller to free */
} Link;

typedef struct {
    Box *boxes;
    Link *links;
    size_t box_count, link_count;
    int width, height;
} Diagram;

/* Takes the sizes and the ends of the links, and fills in the rest. Earlier boxes tend to the left.
 */
void lay_out_diagram(Diagram *diagram);

#endif
