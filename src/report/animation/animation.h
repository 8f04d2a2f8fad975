/* The parts of the page that show a recording. They are whole pictures as they are written here;
 * animation.js only moves things over them. */
#ifndef SOL_ANIMATION_ANIMATION_H
#define SOL_ANIMATION_ANIMATION_H

#include "report/html/page.h"
#include "sol/stats/recording.h"

/* Processes take so many colours in turn; the others of the page mean something else here. */
enum { PROCESS_COLOURS = 5 };

/* Where a site's parts lie on the timeline, from its top. */
typedef struct {
    int top, queue_height;
    int lane_count,
        lane_height; /* with no lanes, what is held is drawn as a level of this height */
} Track;

typedef struct {
    const Page *page;
    const Recording *recording;
    Buffer *out;
    Dial dial;
    unsigned *colours; /* by process */
    /* The timeline fills in these: */
    Track *tracks;   /* by site */
    uint32_t *lanes; /* by stay, a bit for each lane that it fills */
} Animation;

/* animation.c */
/* For lettering of even width: a name cut to at most `most` letters. Gives how many it takes. */
int add_short_name(Buffer *out, const char *name, int most);

/* map.c */
void write_map(const Animation *animation);

/* timeline.c */
void write_lanes(Animation *animation);

#endif
