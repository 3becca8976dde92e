/* Members whose values are the signed distances from balls, for tests of the boxplot. */
#ifndef BALLS_H
#define BALLS_H

#include "fixture.h"
#include "idepth_boxplot.h"

enum { BALL_COUNT = 7 };

/* All have the centre (0, 0, 0). The last is far smaller than the others. */
extern const double ball_radii[BALL_COUNT];

typedef struct ball_layout {
  int64_t size;   /* points along each axis, from -1 to 1 */
  bool as_mesh;   /* of hexahedra, and else an image */
  bool on_cells;  /* at their centres */
  bool cropped;   /* member 1 lacks the first layer */
  bool displaced; /* member 2 lies a third of a cell aside */
  bool by_member; /* the processes have whole members, and else layers of all */
  int process, process_count;
} ball_layout;

/* One process's share. It lives until release_all. */
idepth_members* new_balls(ball_layout layout);

/* The defaults, with the balls as the masks. */
idepth_settings ball_settings(void);

/* The total length of lines, or area of polygons. */
double part_size(const idepth_part* part);

#endif
