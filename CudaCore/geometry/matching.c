/* Finds the places that coincide. VTK's locators take one tolerance for all, which no graded mesh
 * has, and in Debian's builds longer than the rest of an Apply. Here places are sorted along an
 * oblique line, on which each needs to look only as far as its own tolerance. */
#include "grid.h"

enum { BINS_A_SIDE = 64 };
_Static_assert(IDEPTH_BINS == BINS_A_SIDE * BINS_A_SIDE * BINS_A_SIDE, "a cube of bins");

static int bin_along(const double box[6], int axis, double value) {
  const double share = (value - box[2 * axis]) / (box[2 * axis + 1] - box[2 * axis]);
  return (int)lesser(greater(share * BINS_A_SIDE, 0), BINS_A_SIDE - 1);
}

void idepth_label_bins(const idepth_places* places, const double box[6], float label, float* lowest,
                       float* highest) {
  for (int64_t k = 0; k < places->count; k++) {
    const idepth_place* place = places->places + k;
    int low[3], high[3];
    for (int axis = 0; axis < 3; axis++) {
      low[axis] = bin_along(box, axis, place->at[axis] - place->tolerance);
      high[axis] = bin_along(box, axis, place->at[axis] + place->tolerance);
      high[axis] = box[2 * axis + 1] > box[2 * axis] ? high[axis] : low[axis];
    }
    for (int z = low[2]; z <= high[2]; z++)
      for (int y = low[1]; y <= high[1]; y++)
        for (int x = low[0]; x <= high[0]; x++) {
          const int bin = (z * BINS_A_SIDE + y) * BINS_A_SIDE + x;
          lowest[bin] = label < lowest[bin] ? label : lowest[bin];
          highest[bin] = label > highest[bin] ? label : highest[bin];
        }
  }
}

void idepth_keep_shared_bins(idepth_places* places, const double box[6], const float* lowest,
                             const float* highest) {
  int64_t kept = 0;
  for (int64_t k = 0; k < places->count; k++) {
    int bin = 0;
    for (int axis = 2; axis >= 0; axis--)
      bin = bin * BINS_A_SIDE + bin_along(box, axis, places->places[k].at[axis]);
    if (lowest[bin] < highest[bin]) {
      places->ids[kept] = places->ids[k];
      places->places[kept++] = places->places[k];
    }
  }
  places->count = kept;
}

/* The components of each add up to less than 2, and no lattice has a plane across them. */
static const vec3 LINES[2] = {{0.5772156649, 0.6931471806, 0.4342944819},
                              {0.7390851332, -0.3678794412, 0.5671432904}};

/* A place on both lines. The second spares most looks at the places themselves. */
typedef struct sorted_place {
  uint32_t keys[2];
  int64_t index;
} sorted_place;

static bool is_finite_place(const idepth_place* place) {
  return isfinite(place->at[0] + place->at[1] + place->at[2]);
}

/* Lists the finite places, and returns the keys a unit of length. */
static double project(const idepth_place* places, int64_t* count, sorted_place* items) {
  double low[2] = {INFINITY, INFINITY}, high[2] = {-INFINITY, -INFINITY};
  for (int64_t k = 0; k < *count; k++)
    for (int line = 0; line < 2 && is_finite_place(places + k); line++) {
      low[line] = lesser(dot(vector_of(places[k].at), LINES[line]), low[line]);
      high[line] = greater(dot(vector_of(places[k].at), LINES[line]), high[line]);
    }
  const double scale = 4e9 / greater(greater(high[0] - low[0], high[1] - low[1]), 1e-290);
  int64_t listed = 0;
  for (int64_t k = 0; k < *count; k++) {
    if (!is_finite_place(places + k))
      continue;
    for (int line = 0; line < 2; line++)
      items[listed].keys[line] = (uint32_t)lesser(
          greater((dot(vector_of(places[k].at), LINES[line]) - low[line]) * scale, 0), 4e9);
    items[listed++].index = k;
  }
  *count = listed;
  return scale;
}

/* A radix sort in three passes, which ends in `spare`. */
static void sort_by_first_key(sorted_place* items, sorted_place* spare, int64_t count) {
  enum { BITS = 11, DIGITS = 1 << BITS };
  for (int shift = 0; shift < 32; shift += BITS) {
    int64_t starts[DIGITS + 1] = {0};
    for (int64_t k = 0; k < count; k++)
      starts[(items[k].keys[0] >> shift) % DIGITS + 1]++;
    for (int digit = 1; digit < DIGITS; digit++)
      starts[digit] += starts[digit - 1];
    for (int64_t k = 0; k < count; k++)
      spare[starts[(items[k].keys[0] >> shift) % DIGITS]++] = items[k];
    sorted_place* sorted = spare;
    spare = items;
    items = sorted;
  }
}

static bool is_same_place(const idepth_place* a, const idepth_place* b) {
  const double tolerance = lesser(a->tolerance, b->tolerance);
  return norm(minus(vector_of(a->at), vector_of(b->at))) <= tolerance &&
         fabs(a->spread - b->spread) <= 2 * tolerance;
}

/* Each place that is still free takes the same ones after it, and the lowest of them leads. */
static void gather_groups(const idepth_place* places, sorted_place* items, int64_t count,
                          double scale, int64_t* first) {
  enum { TAKEN = -1, AHEAD = 16 };
  for (int64_t k = 0; k < count; k++) {
    const sorted_place own = items[k];
    __builtin_prefetch(&places[max64(0, items[min64(k + AHEAD, count - 1)].index)].tolerance);
    if (own.index == TAKEN)
      continue;
    const int64_t reach = (int64_t)lesser(1.01 * places[own.index].tolerance * scale + 2, 5e9);
    for (int64_t next = k + 1; next < count && items[next].keys[0] - own.keys[0] <= reach; next++) {
      const int64_t other = items[next].index;
      if (llabs((int64_t)items[next].keys[1] - own.keys[1]) > reach || other == TAKEN ||
          !is_same_place(places + own.index, places + other))
        continue;
      items[next].index = TAKEN;
      first[other] = own.index;
      first[own.index] = min64(first[own.index], other);
    }
  }
}

idepth_status idepth_match_places(const idepth_place* places, int64_t count, int64_t* first) {
  if (count < 0 || (count > 0 && (!places || !first)))
    return IDEPTH_ERROR_ARGUMENT;
  sorted_place* items = new_array(2 * count, sizeof *items);
  if (!items)
    return IDEPTH_ERROR_MEMORY;
  for (int64_t k = 0; k < count; k++)
    first[k] = k;
  int64_t listed = count;
  const double scale = project(places, &listed, items);
  sort_by_first_key(items, items + count, listed);
  gather_groups(places, items + count, listed, scale, first);
  free(items);
  /* A group's lowest place points to the one that took it, and that one back. */
  for (int64_t k = 0; k < count; k++)
    first[k] = min64(first[k], first[first[k]]);
  return IDEPTH_OK;
}
