#include "idepth_helpers.h"
#include "idepth_ticks.h"
#include "sphere.h"

#include <float.h>

idepth_tick_order idepth_make_ascending(double* ticks, int64_t count, idepth_tick_kind kind) {
  for (int64_t k = 1; kind == IDEPTH_LONGITUDES && k < count; k++)
    ticks[k] = nearest_turn(ticks[k], ticks[k - 1]);
  const bool descend = ticks[0] > ticks[count - 1];
  for (int64_t k = 0; descend && k < count / 2; k++) {
    const double low = ticks[count - 1 - k];
    ticks[count - 1 - k] = ticks[k];
    ticks[k] = low;
  }
  bool sorted = isfinite(ticks[count - 1] - ticks[0]);
  for (int64_t k = 1; k < count; k++)
    sorted = sorted && ticks[k - 1] < ticks[k];
  return !sorted ? IDEPTH_UNSORTED : descend ? IDEPTH_DESCENDING : IDEPTH_ASCENDING;
}

/* Files often hold their ticks as floats. */
int idepth_ticks_are_even(const double* ticks, int64_t count) {
  const double step = (ticks[count - 1] - ticks[0]) / (double)max64(1, count - 1);
  for (int64_t k = 0; k < count; k++)
    if (fabs(ticks[k] - ticks[0] - (double)k * step) >
        IDEPTH_ROUNDING_TOLERANCE * step + FLT_EPSILON * fabs(ticks[k]))
      return false;
  return true;
}

idepth_turn idepth_find_turn(const double* longitudes, int64_t count) {
  const idepth_turn none = {0};
  for (int64_t k = 1; k < count; k++)
    if (longitudes[k] < longitudes[k - 1])
      return none;
  if (count < 3)
    return none;
  const double first_step = longitudes[1] - longitudes[0], again = longitudes[0] + 360;
  int64_t columns = 0;
  while (columns < count && longitudes[columns] < again - 0.1 * first_step)
    columns++;
  if (columns < 3)
    return none;
  const double last = longitudes[columns - 1], last_step = last - longitudes[columns - 2];
  return again - last > 1.25 * greater(first_step, last_step)
             ? none
             : (idepth_turn){columns, again - last};
}

int64_t idepth_centre_longitudes(double* longitudes, int64_t count, double centre) {
  const int64_t columns = idepth_find_turn(longitudes, count).columns;
  for (int64_t k = 0; k < columns; k++)
    longitudes[k] = east_of(longitudes[k], centre - 180);
  if (columns > 0)
    return columns;
  const double turns = round(((longitudes[0] + longitudes[count - 1]) / 2 - centre) / 360);
  for (int64_t k = 0; k < count; k++)
    longitudes[k] -= 360 * turns;
  return count;
}

static double step_after(const double* ticks, int64_t count, idepth_tick_kind kind, int64_t k) {
  if (count < 2)
    return 1;
  k = max64(0, min64(k, count - 2));
  const double step = ticks[k + 1] - ticks[k];
  return kind == IDEPTH_LONGITUDES ? remainder(step, 360) : step;
}

void idepth_bounds_around(const double* ticks, int64_t count, idepth_tick_kind kind,
                          double* bounds) {
  for (int64_t k = 0; k < count; k++) {
    bounds[2 * k] = ticks[k] - step_after(ticks, count, kind, k - 1) / 2;
    bounds[2 * k + 1] = ticks[k] + step_after(ticks, count, kind, k) / 2;
  }
}

/* In degrees, so that a narrow band at the equator keeps its width. */
static double sine_of(double latitude) {
  return sin((fabs(latitude) > 90 ? copysign(90, latitude) : latitude) / RADIAN) * RADIAN;
}

void idepth_widths_between(const double* bounds, int64_t count, idepth_tick_kind kind,
                           double* widths) {
  for (int64_t k = 0; k < count; k++) {
    const double from = bounds[2 * k], to = bounds[2 * k + 1];
    widths[k] = fabs(kind == IDEPTH_LATITUDES ? sine_of(to) - sine_of(from) : to - from);
    if (kind == IDEPTH_LONGITUDES && widths[k] > 180 && count > 2) /* it spans the seam */
      widths[k] = 360 - widths[k];
  }
}
