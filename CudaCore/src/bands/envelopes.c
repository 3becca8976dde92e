/* Band envelopes. On each tile the members pass in rank order through a running maximum and
 * minimum, which are written out whenever a band is complete. */
#include "extremes.h"
#include "tasks.h"

#include <math.h>
#include <stdatomic.h>

typedef struct listed_member {
  int64_t member, position, batch;
} listed_member;

typedef struct envelope_tasks {
  const idepth_band* bands;
  int32_t band_count;
  const listed_member* listed; /* those in view and on this process, in rank order */
  int64_t listed_count;
  int64_t best_position; /* of all earlier batches: bands that hold it have been written to */
  int64_t chunk_size;
  uint8_t* touched;             /* [tile] */
  idepth_gaps* gaps;            /* NULL if none are looked for */
  _Atomic int32_t first_gapped; /* the first band with a gap, which all later ones have too */
} envelope_tasks;

/* Returns whether it wrote. */
static bool write_tile(const depth_job* job, const tile_place* tile, float* const* field,
                       const float* values, bool merge, bool keep_larger) {
  if (!field)
    return false;
  float* out = field[tile->piece_index] + tile->begin;
  const int64_t size = tile->count * (int64_t)sizeof(float);
  if (is_blank(job->kernels, values, size) && (!merge || is_blank(job->kernels, out, size)))
    return false;
  if (!merge)
    memcpy(out, values, (size_t)size);
  else if (keep_larger)
    for (int x = 0; x < tile->count; x++)
      out[x] = values[x] > out[x] ? values[x] : out[x];
  else
    for (int x = 0; x < tile->count; x++)
      out[x] = values[x] < out[x] ? values[x] : out[x];
  return true;
}

static void write_gaps(envelope_tasks* tasks, int32_t band, const tile_extremes* extremes) {
  float* out = tasks->gaps[band].field[extremes->tile.piece_index] + extremes->tile.begin;
  for (int x = 0; x < extremes->tile.count; x++)
    out[x] += extremes->gaps[x];
  int32_t first = tasks->first_gapped;
  while (band < first && !atomic_compare_exchange_weak(&tasks->first_gapped, &first, band)) {
  }
}

static void envelope_tile(const depth_job* job, envelope_tasks* tasks, const tile_place* tile,
                          int64_t end_tile, tile_extremes* extremes) {
  idepth_start_extremes(extremes, job, tile, tasks->gaps);
  bool has_zero = false;
  int64_t next = 0;
  for (int32_t b = 0; b < tasks->band_count; b++) {
    const idepth_band* band = &tasks->bands[b];
    for (; next < tasks->listed_count && tasks->listed[next].position < band->size; next++) {
      const int64_t member = tasks->listed[next].member;
      if (!job->shape.per_member && is_blank_tile(job, tile, member, end_tile))
        has_zero = true;
      else
        idepth_add_member(extremes, member);
    }
    if (has_zero && !job->shape.zero_stays) {
      idepth_add_zeros(extremes);
      has_zero = false;
    }
    const bool started = idepth_settle_extremes(extremes);
    if (extremes->has_gaps)
      write_gaps(tasks, b, extremes);
    const bool merge = tasks->best_position < band->size;
    if (next == 0 || (!started && !(merge && tasks->touched[tile->number])))
      continue;
    if (has_zero) /* all blank members act as one */
      idepth_add_zeros(extremes);
    tasks->touched[tile->number] |=
        write_tile(job, tile, band->union_level, extremes->highest, merge, true);
    tasks->touched[tile->number] |=
        write_tile(job, tile, band->intersection_level, extremes->lowest, merge, false);
  }
}

static idepth_status envelope_task(const depth_job* job, void* context, int64_t task,
                                   void* scratch) {
  envelope_tasks* tasks = context;
  const int64_t first_tile = task * tasks->chunk_size;
  const int64_t end_tile = min64(first_tile + tasks->chunk_size, job->view.tile_count);
  for (int64_t number = first_tile; number < end_tile; number++) {
    const tile_place tile = idepth_find_tile(&job->view, number);
    envelope_tile(job, tasks, &tile, end_tile, scratch);
  }
  return IDEPTH_OK;
}

static bool is_here(const ensemble_view* view, int64_t member) {
  for (int64_t p = 0; p < view->piece_count; p++)
    if (view->pieces[p].location_count > 0 &&
        !view->pieces[p].members[member - view->first_member].values)
      return false;
  return true;
}

static idepth_status sweep_batch(depth_job* job, envelope_tasks* tasks, listed_member* batch,
                                 int64_t count) {
  enum { MOST_CHUNKS = 1024 };
  tasks->listed = batch;
  tasks->listed_count = 0;
  for (int64_t k = 0; k < count; k++) {
    TRY(idepth_check_members(job, batch[k].member, 1));
    if (is_here(&job->view, batch[k].member))
      batch[tasks->listed_count++] = batch[k];
  }
  if (!tasks->touched)
    tasks->touched = new_array(job->view.tile_count, 1);
  if (!tasks->touched)
    return IDEPTH_ERROR_MEMORY;
  tasks->chunk_size = tiles_a_chunk(job->view.tile_count, MOST_CHUNKS);
  TRY(idepth_run_tasks(job, ceil_div(job->view.tile_count, tasks->chunk_size),
                       sizeof(tile_extremes), envelope_task, tasks));
  if (tasks->listed_count > 0)
    tasks->best_position = min64(tasks->best_position, batch[0].position);
  return IDEPTH_OK;
}

static idepth_status reduce_field(const depth_job* job, float* const* field, bool written,
                                  idepth_reduction reduction) {
  for (int64_t p = 0; field && p < job->view.piece_count; p++) {
    const int64_t count = job->view.pieces[p].location_count;
    for (int64_t x = 0; !written && x < count; x++)
      field[p][x] = reduction == IDEPTH_MAX_FLOAT32 ? -INFINITY : INFINITY;
    TRY(idepth_collective_reduce(job, field[p], count, reduction));
  }
  return IDEPTH_OK;
}

static idepth_status reduce_bands(const depth_job* job, envelope_tasks* tasks) {
  for (int32_t b = 0; b < tasks->band_count; b++) {
    const idepth_band* band = &tasks->bands[b];
    const bool written = tasks->best_position < band->size;
    TRY(reduce_field(job, band->union_level, written, IDEPTH_MAX_FLOAT32));
    TRY(reduce_field(job, band->intersection_level, written, IDEPTH_MIN_FLOAT32));
  }
  memset(tasks->touched, 1, (size_t)job->view.tile_count);
  return IDEPTH_OK;
}

/* In slices, since only doubles can be summed. */
static idepth_status add_up_field(const depth_job* job, float* const* field, double* slice,
                                  int64_t slice_size) {
  for (int64_t p = 0; p < job->view.piece_count; p++)
    for (int64_t first = 0; first < job->view.pieces[p].location_count; first += slice_size) {
      const int64_t count = min64(slice_size, job->view.pieces[p].location_count - first);
      for (int64_t x = 0; x < count; x++)
        slice[x] = field[p][first + x];
      TRY(idepth_collective_reduce(job, slice, count, IDEPTH_SUM_FLOAT64));
      for (int64_t x = 0; x < count; x++)
        field[p][first + x] = (float)slice[x];
    }
  return IDEPTH_OK;
}

static idepth_status finish_gaps(const depth_job* job, const int64_t* members,
                                 const envelope_tasks* tasks) {
  enum { SLICE_SIZE = 1 << 16 };
  double gapped_bands = tasks->band_count - tasks->first_gapped, all = 0;
  TRY(idepth_collective_reduce(job, &gapped_bands, 1, IDEPTH_MAX_FLOAT64));
  double* slice = is_split_by_member(job) ? new_array(SLICE_SIZE, sizeof *slice) : NULL;
  idepth_status status = collective_allocated(job, slice || !is_split_by_member(job));
  for (int64_t b = 0, k = 0; status == IDEPTH_OK && b < tasks->band_count; b++) {
    idepth_gaps* gaps = tasks->gaps + b;
    for (; k < tasks->bands[b].size; k++)
      all += gap_mark(members[k]);
    gaps->all = (float)all;
    gaps->found = tasks->band_count - b <= (int64_t)gapped_bands;
    if (gaps->found && slice)
      status = add_up_field(job, gaps->field, slice, SLICE_SIZE);
  }
  free(slice);
  return status;
}

static void find_spans(const ensemble_view* view, const uint8_t* touched, idepth_span* spans) {
  memset(spans, 0, (size_t)view->piece_count * sizeof *spans);
  for (int64_t number = 0; number < view->tile_count; number++) {
    if (!touched[number])
      continue;
    const tile_place tile = idepth_find_tile(view, number);
    idepth_span* span = &spans[tile.piece_index];
    *span = (idepth_span){span->end > 0 ? span->begin : tile.begin, tile.begin + tile.count};
  }
}

static int by_batch_then_rank(const void* left, const void* right) {
  const listed_member *a = left, *b = right;
  if (a->batch != b->batch)
    return a->batch < b->batch ? -1 : 1;
  return a->position < b->position ? -1 : 1;
}

static idepth_status build_envelopes(depth_job* job, const int64_t* members, listed_member* listed,
                                     envelope_tasks* tasks, idepth_span* spans) {
  const int64_t count = tasks->bands[tasks->band_count - 1].size;
  if (!idepth_mask_is_resolved(&job->mask))
    return IDEPTH_ERROR_MASK;
  if (job->ensemble.step_count > 1)
    return IDEPTH_ERROR_UNSUPPORTED;
  TRY(idepth_set_shape(job, FOR_LEVEL));
  if (idepth_traits_of_model(job->mask.model)->missing_is_outside)
    tasks->gaps = NULL;
  for (int64_t k = 0; k < count; k++) {
    if (members[k] < 0 || members[k] >= job->ensemble.member_count)
      return IDEPTH_ERROR_ARGUMENT;
    listed[k] = (listed_member){members[k], k, members[k] / job->ensemble.batch_size};
  }
  qsort(listed, (size_t)count, sizeof *listed, by_batch_then_rank);

  for (int64_t first = 0, end = 0; first < count; first = end) {
    while (end < count && listed[end].batch == listed[first].batch)
      end++;
    const int64_t tiles_before = job->view.tile_count;
    TRY(idepth_load(job, 0, listed[first].batch * job->ensemble.batch_size));
    job->progress_span = (double)(end - first) / (double)count;
    TRY(collective_status(job, first > 0 && job->view.tile_count != tiles_before
                                   ? IDEPTH_ERROR_ARGUMENT
                                   : sweep_batch(job, tasks, listed + first, end - first)));
  }
  if (is_split_by_member(job))
    TRY(reduce_bands(job, tasks));
  if (spans)
    find_spans(&job->view, tasks->touched, spans);
  return tasks->gaps ? finish_gaps(job, members, tasks) : IDEPTH_OK;
}

idepth_status idepth_envelopes(const idepth_ensemble* ensemble, const idepth_mask* mask,
                               const int64_t* members, const idepth_band* bands, int32_t band_count,
                               const idepth_execution* execution, idepth_span* spans) {
  return idepth_envelopes_and_gaps(ensemble, mask, members, bands, band_count, execution, spans,
                                   NULL);
}

idepth_status idepth_envelopes_and_gaps(const idepth_ensemble* ensemble, const idepth_mask* mask,
                                        const int64_t* members, const idepth_band* bands,
                                        int32_t band_count, const idepth_execution* execution,
                                        idepth_span* spans, idepth_gaps* gaps) {
  if (!members || !bands || band_count < 1)
    return IDEPTH_ERROR_ARGUMENT;
  for (int32_t b = 0; b < band_count; b++)
    if (bands[b].size < (b > 0 ? bands[b - 1].size : 1) || bands[b].size > IDEPTH_MAX_MEMBERS ||
        (gaps && !gaps[b].field))
      return IDEPTH_ERROR_ARGUMENT;
  for (int32_t b = 0; gaps && b < band_count; b++)
    gaps[b] = (idepth_gaps){gaps[b].field};

  depth_job job;
  envelope_tasks tasks = {bands, band_count, .best_position = INT64_MAX, .gaps = gaps,
                          .first_gapped = band_count};
  listed_member* listed = new_array(bands[band_count - 1].size, sizeof *listed);
  idepth_status status = idepth_open_job(&job, ensemble, mask, execution);
  if (status == IDEPTH_OK)
    status = collective_allocated(&job, listed);
  if (status == IDEPTH_OK)
    status = build_envelopes(&job, members, listed, &tasks, spans);
  free(listed);
  free(tasks.touched);
  idepth_close_job(&job);
  return status;
}
