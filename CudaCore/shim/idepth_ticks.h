/* The coordinates along one axis of a map, for the reader. Angles are in degrees. This header is
 * not installed, and may change with any version. */
#ifndef IDEPTH_TICKS_H
#define IDEPTH_TICKS_H

#include "idepth.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum idepth_tick_kind {
  IDEPTH_LENGTHS,
  IDEPTH_LONGITUDES,
  IDEPTH_LATITUDES
} idepth_tick_kind;

typedef enum idepth_tick_order {
  IDEPTH_ASCENDING,
  IDEPTH_DESCENDING,
  IDEPTH_UNSORTED
} idepth_tick_order;

/* Unwraps longitudes, and reverses ticks that descend. Returns the order that they had. */
IDEPTH_API idepth_tick_order idepth_make_ascending(double* ticks, int64_t count,
                                                   idepth_tick_kind kind);

/* Whether ascending ticks are those of an image, but for rounding. */
IDEPTH_API int idepth_ticks_are_even(const double* ticks, int64_t count);

/* Ascending longitudes that go all the way round the globe. */
typedef struct idepth_turn {
  int64_t columns; /* that differ; any further ones repeat the first. 0 if they do not go round. */
  double gap;      /* from the last of those to the first, a turn later */
} idepth_turn;

IDEPTH_API idepth_turn idepth_find_turn(const double* longitudes, int64_t count);

/* Moves ascending longitudes by whole turns, to lie around a centre. A region moves as one. A globe
 * is cut anew and loses its repeated columns, so that it then starts at its least longitude.
 * Returns how many are left. */
IDEPTH_API int64_t idepth_centre_longitudes(double* longitudes, int64_t count, double centre);

/* Two for each tick: half way to its neighbours, and as far beyond the ends. */
IDEPTH_API void idepth_bounds_around(const double* ticks, int64_t count, idepth_tick_kind kind,
                                     double* bounds);

/* Of `count` pairs of bounds. Those of latitudes are of their sines, so that they give true areas.
 */
IDEPTH_API void idepth_widths_between(const double* bounds, int64_t count, idepth_tick_kind kind,
                                      double* widths);

#ifdef __cplusplus
}
#endif

#endif
