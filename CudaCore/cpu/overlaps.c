#include "overlaps.h"
#include "tasks.h"
#include "tile.h"

typedef struct overlap_tasks {
  int64_t chunk_size;
  double* partial; /* [chunk][member][member] */
} overlap_tasks;

typedef struct overlap_scratch {
  _Alignas(64) uint64_t bits[MOST_PAIRED_MEMBERS][TILE / 64];
  int64_t members[MOST_PAIRED_MEMBERS];
  int32_t counts[MOST_PAIRED_MEMBERS];
} overlap_scratch;

bool idepth_can_count_overlaps(const depth_job* job) {
  const ensemble_view* view = &job->view;
  const shape_kind kind = job->shape.kind;
  if (job->on_gpu || job->ensemble.load || !members_are_together(job) ||
      view->member_count > MOST_PAIRED_MEMBERS ||
      (kind != SHAPE_UNIT && kind != SHAPE_INTERVAL && kind != SHAPE_NONZERO))
    return false;
  for (int64_t p = 0; p < view->piece_count; p++) {
    const idepth_piece* piece = &view->pieces[p];
    for (int64_t i = 0; piece->location_count > 0 && i < view->member_count; i++) {
      const idepth_array* array = &piece->members[i];
      if (piece->weights.values || piece->excluded || array->type != piece->members[0].type ||
          array_stride(array) != 1 ||
          (array->type != IDEPTH_UINT8 && array->type != IDEPTH_UINT16 &&
           array->type != IDEPTH_INT16))
        return false;
    }
  }
  return true;
}

static idepth_status overlap_task(const depth_job* job, void* context, int64_t chunk,
                                  void* scratch) {
  const overlap_tasks* tasks = context;
  overlap_scratch* s = scratch;
  const int64_t n = job->view.member_count, first_tile = chunk * tasks->chunk_size;
  const int64_t end_tile = min64(first_tile + tasks->chunk_size, job->view.tile_count);
  for (int64_t i = 0; job->shape.zero_stays && i < n; i++)
    idepth_index_tiles(job, i, first_tile, end_tile);
  for (int64_t number = first_tile; number < end_tile; number++) {
    const tile_place tile = idepth_find_tile(&job->view, number);
    const double scale = tile.piece->weight_scale > 0 ? tile.piece->weight_scale : 1;
    int rows = 0;
    for (int64_t i = 0; i < n; i++) {
      const idepth_array* array = tile_member(job, &tile, i);
      if (is_known_zero(job, number, i))
        continue;
      const void* values = array_at(array, tile.begin);
      if (!job->kernels->pack_bits(&job->shape, array->type, values, tile.count, s->bits[rows]))
        return IDEPTH_ERROR_VALUES;
      s->members[rows++] = i;
      job->kernels->count_common(s->bits[0], rows, values, type_size(array->type), s->counts);
      for (int r = 0; r < rows; r++)
        tasks->partial[(chunk * n + i) * n + s->members[r]] += scale * s->counts[r];
    }
  }
  return IDEPTH_OK;
}

idepth_status idepth_count_overlaps(depth_job* job, double* overlaps) {
  enum { MOST_CHUNKS = 256 };
  const int64_t size = job->view.member_count * job->view.member_count;
  overlap_tasks tasks = {tiles_a_chunk(job->view.tile_count, MOST_CHUNKS)};
  const int64_t chunks = ceil_div(job->view.tile_count, tasks.chunk_size);
  tasks.partial = new_array(chunks * size, sizeof(double));
  if (!tasks.partial)
    return IDEPTH_ERROR_MEMORY;
  const idepth_status status =
      idepth_run_tasks(job, chunks, sizeof(overlap_scratch), overlap_task, &tasks);
  for (int64_t chunk = 0; chunk < chunks; chunk++)
    for (int64_t k = 0; k < size; k++)
      overlaps[k] += tasks.partial[chunk * size + k];
  free(tasks.partial);
  return status;
}
