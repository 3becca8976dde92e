#include "surface.h"

static vertex_slot* find_slot(const vertex_table* table, uint64_t first, uint64_t second) {
  const uint64_t mask = (uint64_t)table->capacity - 1;
  for (uint64_t at = hash_pair(first, second);; at++) {
    vertex_slot* slot = table->slots + (at & mask);
    if (slot->vertex == 0 || (slot->keys[0] == first && slot->keys[1] == second))
      return slot;
  }
}

static bool make_room(vertex_table* table, int64_t count) {
  if (3 * count < 2 * table->capacity)
    return true;
  vertex_table grown = {NULL, table->count, 64};
  while (3 * count >= 2 * grown.capacity)
    grown.capacity *= 2;
  grown.slots = new_array(grown.capacity, sizeof *grown.slots);
  if (!grown.slots)
    return false;
  for (int64_t k = 0; k < table->capacity; k++)
    if (table->slots[k].vertex > 0)
      *find_slot(&grown, table->slots[k].keys[0], table->slots[k].keys[1]) = table->slots[k];
  free(table->slots);
  *table = grown;
  return true;
}

void idepth_start_piece(surface_builder* builder, const idepth_grid* grid, int64_t cell_count) {
  builder->grid = grid;
  free(builder->by_ids.slots);
  builder->by_ids = (vertex_table){0};
  const int64_t expected = grid->kind == IDEPTH_MESH ? cell_count / 2 : cell_count;
  builder->failed |=
      !make_room(&builder->by_ids, expected) ||
      (builder->welds && !make_room(&builder->by_position, builder->by_position.count + expected));
}

static uint64_t bits_of(double value) {
  uint64_t bits;
  value += 0; /* -0 becomes 0 */
  memcpy(&bits, &value, sizeof bits);
  return bits;
}

static uint64_t hash_vector(vec3 v) {
  return hash_pair(hash_pair(bits_of(v.x), bits_of(v.y)), bits_of(v.z));
}

/* Copies of an edge give the same bits, since all run from the inside out. The direction keeps the
 * edges apart that meet in a point on the level; merging those would pinch the surface. */
static int64_t add_vertex(surface_builder* builder, vec3 at, vec3 outward) {
  if (builder->welds) {
    const uint64_t first = hash_vector(at), second = hash_vector(outward);
    vertex_slot* slot = find_slot(&builder->by_position, first, second);
    if (slot->vertex > 0)
      return slot->vertex - 1;
    *slot = (vertex_slot){{first, second}, builder->points.count + 1};
    builder->by_position.count++;
  }
  push_vector(&builder->points, at);
  push_vector(&builder->outward, outward);
  builder->failed |= builder->points.failed || builder->outward.failed;
  return builder->points.count - 1;
}

int64_t idepth_crossing(surface_builder* builder, const float* field, int which, int64_t inside,
                        int64_t outside) {
  builder->failed =
      builder->failed || !make_room(&builder->by_ids, builder->by_ids.count + 1) ||
      (builder->welds && !make_room(&builder->by_position, builder->by_position.count + 1));
  if (builder->failed)
    return 0;
  const uint64_t first = (uint64_t)inside, second = 2 * (uint64_t)outside + (uint64_t)which;
  vertex_slot* slot = find_slot(&builder->by_ids, first, second);
  if (slot->vertex > 0)
    return slot->vertex - 1;
  const vec3 start = point_at(builder->grid, inside);
  const vec3 edge = minus(point_at(builder->grid, outside), start);
  const double share = (field[inside] - builder->level) / ((double)field[inside] - field[outside]);
  const int64_t vertex = add_vertex(
      builder, inside == outside ? start : plus(start, times(lesser(greater(share, 0), 1), edge)),
      edge);
  *slot = (vertex_slot){{first, second}, vertex + 1};
  builder->by_ids.count++;
  return vertex;
}

void idepth_add_cell(surface_builder* builder, const int64_t* vertices, int64_t count, int least) {
  id_list* ids = &builder->connectivity;
  const int64_t start = ids->count;
  if (!reserve_ids(ids, start + count))
    return;
  int64_t end = start;
  for (int64_t k = 0, before = count - 1; k < count; before = k++)
    if (count == 1 || vertices[k] != vertices[before])
      ids->at[end++] = vertices[k];
  if (end - start < least)
    return;
  ids->count = end;
  push_id(&builder->offsets, start);
}

/* Each is the mean of the unit normals around it, as in VTK. Where no triangle has an area, the
 * edge that the vertex lies on shows the way out. */
static float* make_normals(const surface_builder* builder) {
  const vec3* points = builder->points.at;
  float* normals = new_array(3 * builder->points.count, sizeof *normals);
  for (int64_t k = 0; normals && k < builder->connectivity.count; k += 3) {
    const int64_t* ids = builder->connectivity.at + k;
    const vec3 area =
        cross(minus(points[ids[1]], points[ids[0]]), minus(points[ids[2]], points[ids[0]]));
    const double size = norm(area);
    const vec3 unit = times(1 / size, area);
    for (int c = 0; size > 0 && c < 3; c++) {
      normals[3 * ids[c]] += (float)unit.x;
      normals[3 * ids[c] + 1] += (float)unit.y;
      normals[3 * ids[c] + 2] += (float)unit.z;
    }
  }
  for (int64_t k = 0; normals && k < builder->points.count; k++) {
    float* normal = normals + 3 * k;
    vec3 sum = {normal[0], normal[1], normal[2]};
    sum = dot(sum, sum) > 1e-10 ? sum : builder->outward.at[k];
    sum = norm(sum) > 0 ? times(1 / norm(sum), sum) : (vec3){0, 0, 1};
    normal[0] = (float)sum.x;
    normal[1] = (float)sum.y;
    normal[2] = (float)sum.z;
  }
  return normals;
}

idepth_status idepth_finish_surface(surface_builder* builder, bool with_normals,
                                    idepth_surface* surface) {
  free(builder->by_ids.slots);
  free(builder->by_position.slots);
  push_id(&builder->offsets, builder->connectivity.count);
  bool whole =
      surface && !builder->failed && !builder->offsets.failed && !builder->connectivity.failed;
  float* normals = whole && with_normals ? make_normals(builder) : NULL;
  whole = whole && (normals || !with_normals);
  free(builder->outward.at);
  if (whole) {
    *surface = (idepth_surface){builder->points.count,       builder->offsets.count - 1,
                                (double*)builder->points.at, normals,
                                builder->offsets.at,         builder->connectivity.at};
    return IDEPTH_OK;
  }
  free(builder->points.at);
  free(builder->offsets.at);
  free(builder->connectivity.at);
  return IDEPTH_ERROR_MEMORY;
}
