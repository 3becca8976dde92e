/* Where pieces meet, or cells with points of their own, an edge has copies with other ids. They
 * give the same bits, since all run from the inside out. The direction keeps apart the edges that
 * meet in a point on the level: merging those would pinch the surface. */
#include "surface.h"

static uint64_t bits_of(double value) {
  uint64_t bits;
  value += 0; /* -0 becomes 0 */
  memcpy(&bits, &value, sizeof bits);
  return bits;
}

static bool is_same_vertex(const surface_builder* builder, int64_t a, int64_t b) {
  const vec3 p = builder->points.at[a], q = builder->points.at[b];
  const float *u = builder->edges.at[a].outward, *v = builder->edges.at[b].outward;
  return p.x == q.x && p.y == q.y && p.z == q.z && u[0] == v[0] && u[1] == v[1] && u[2] == v[2];
}

/* Within a surface, each neighbour of a vertex comes once before it and once after it; on a line,
 * it ends two segments. Leaves 0 for such vertices, and returns how many others there are. */
static int64_t mark_rims(const surface_builder* builder, int64_t* marks) {
  const int64_t *ids = builder->connectivity.at, *offsets = builder->offsets.at;
  for (int64_t cell = 0; cell + 1 < builder->offsets.count; cell++) {
    const int64_t begin = offsets[cell], end = offsets[cell + 1];
    for (int64_t k = begin, before = ids[end - 1]; k < end; before = ids[k++])
      if (end - begin < 3) {
        marks[ids[k]] ^= 1;
      } else {
        marks[ids[k]] += before + 1;
        marks[before] -= ids[k] + 1;
      }
  }
  int64_t count = 0;
  for (int64_t vertex = 0; vertex < builder->points.count; vertex++)
    count += marks[vertex] != 0;
  return count;
}

/* Turns the marks into new numbers, and moves the vertices that stay to those. */
static bool merge_vertices(surface_builder* builder, int64_t rim_count, int64_t* numbers) {
  uint64_t mask = 1;
  while (mask < 2 * (uint64_t)rim_count)
    mask = 2 * mask + 1;
  int64_t *slots = new_array((int64_t)mask + 1, sizeof *slots), kept = 0; /* a vertex plus 1 */
  if (!slots)
    return false;
  for (int64_t vertex = 0; vertex < builder->points.count; vertex++) {
    const vec3 at = builder->points.at[vertex];
    if (numbers[vertex] != 0) {
      uint64_t slot = hash_pair(hash_pair(bits_of(at.x), bits_of(at.y)), bits_of(at.z)) & mask;
      while (slots[slot] && !is_same_vertex(builder, slots[slot] - 1, vertex))
        slot = (slot + 1) & mask;
      numbers[vertex] = slots[slot] - 1;
      if (slots[slot])
        continue;
      slots[slot] = kept + 1;
    }
    builder->points.at[kept] = at;
    builder->edges.at[kept] = builder->edges.at[vertex];
    numbers[vertex] = kept++;
  }
  free(slots);
  builder->points.count = builder->edges.count = kept;
  return true;
}

static void renumber_cells(surface_builder* builder, const int64_t* numbers) {
  int64_t *ids = builder->connectivity.at, *offsets = builder->offsets.at, cells = 0, end = 0;
  for (int64_t k = 0; k < builder->connectivity.count; k++)
    ids[k] = numbers[ids[k]];
  for (int64_t cell = 0; cell + 1 < builder->offsets.count; cell++) {
    const int64_t count = offsets[cell + 1] - offsets[cell];
    const int64_t kept = copy_distinct(ids + offsets[cell], count, ids + end);
    if (kept >= min64(count, 3)) {
      offsets[cells++] = end;
      end += kept;
    }
  }
  offsets[cells] = builder->connectivity.count = end;
  builder->offsets.count = cells + 1;
}

void idepth_weld(surface_builder* builder) {
  const int64_t count = builder->points.count;
  int64_t* numbers = new_array(count, sizeof *numbers);
  const int64_t rim_count = numbers ? mark_rims(builder, numbers) : 0;
  builder->failed = !numbers || (rim_count > 0 && !merge_vertices(builder, rim_count, numbers));
  if (builder->points.count < count)
    renumber_cells(builder, numbers);
  free(numbers);
}
