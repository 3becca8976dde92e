/* The sweep on the CPU: see sums/sweep.h for what it computes.
 *
 * The locations are cut into tiles, which are small enough to stay in cache. A task takes a chunk
 * of tiles and a group of members. On each tile, and for the references two at a time, it
 *
 *   gathers   the members that are not all zero there, as rows (rows.h),
 *   combines  the rows into the references, or reads those from the plan's fields,
 *   measures  each row's mass and its dot products with the references, four rows at a time, and
 *   records   them in its chunk's sums.
 *
 * The chunks do not depend on the threads, and are added in order, so neither does the result. */
#include "rows.h"
#include "tasks.h"

#include <math.h>

enum {
  GROUP = 64,          /* members that are added in float before going to double */
  MEASURED_GROUP = 128 /* members that share the cost of narrowing a field */
};

typedef struct sweep_tasks {
  const sweep_plan* plan;
  int64_t chunk_size, group_size, group_count;
  float* coefficients;  /* [K][members of the plan] */
  double* scales;       /* [K] */
  double* partial_sums; /* [chunk][SUM_DOTS + K][members of the plan] */
} sweep_tasks;

/* One thread's work on a tile, with the `width` references from `first_reference` on. */
typedef struct tile_work {
  const depth_job* job;
  const sweep_tasks* tasks;
  const sweep_plan* plan;
  double* sums; /* of the task's chunk */
  tile_rows rows;
  int first_reference, width;
  _Alignas(64) float references[PAIR][ROW_PITCH]; /* over their scales */
  double scales[PAIR];
  double dots[PAIR][MOST_FUSED_MEMBERS + QUAD]; /* after those with the references, the masses */
  tile_buffer buffer, wide_references[PAIR];
  _Alignas(64) float decoded[];
} tile_work;

static int64_t sums_a_chunk(const sweep_plan* plan) {
  return plan->kind == SWEEP_ACCUMULATE ? 0
                                        : (SUM_DOTS + plan->reference_count) * plan->member_count;
}

static double* field_tile(const tile_work* w, int k) {
  return w->plan->fields +
         ((w->first_reference + k) * w->job->view.tile_count + w->rows.tile.number) * TILE;
}

static row_quad quad_at(const tile_work* w, int first_row, tile_pass fused_pass) {
  return make_quad(w->rows.format, w->plan->kind == SWEEP_FUSED ? fused_pass : ONLY_PASS,
                   whole_strips(w->rows.tile.count), w->rows.rows + first_row);
}

static bool combine_quad(tile_work* w, int first_row) {
  const float* all = w->tasks->coefficients + w->first_reference * w->plan->member_count;
  float coefficients[PAIR][QUAD] = {{0}};
  for (int k = 0; k < w->width; k++)
    for (int r = 0; r < QUAD && first_row + r < w->rows.count; r++)
      coefficients[k][r] =
          all[k * w->plan->member_count + w->rows.members[first_row + r] - w->plan->first_member];
  const row_quad quad = quad_at(w, first_row, FIRST_PASS);
  return w->job->kernels->combine(&quad, w->width, coefficients,
                                  (float*[]){w->references[0], w->references[1]});
}

/* Forms the rows' part of the references. Like the two below, it returns whether a value was
 * suspect, and so needs a closer look. */
static bool combine_rows(tile_work* w) {
  const int wide_count = w->rows.count > GROUP ? w->width : 0;
  bool suspect = false;
  memset(w->wide_references, 0, wide_count * sizeof(tile_buffer));
  for (int group = 0; group < w->rows.count; group += GROUP) {
    memset(w->references, 0, w->width * sizeof *w->references);
    for (int row = group; row < group + GROUP && row < w->rows.count; row += QUAD)
      suspect |= combine_quad(w, row);
    for (int k = 0; k < wide_count; k++)
      w->job->kernels->add_to_field(w->references[k], 1, w->rows.tile.count,
                                    w->wide_references[k].values);
  }
  for (int k = 0; k < wide_count; k++)
    idepth_narrow_tile(w->wide_references[k].values, true, w->references[k]);
  return suspect;
}

static bool measure_rows(tile_work* w) {
  const cpu_kernels* kernels = w->job->kernels;
  const float* weights = w->rows.weights.values;
  const int count = whole_strips(w->rows.tile.count);
  const float* against[PAIR] = {weights, weights};
  for (int k = 0; k < w->width; k++) {
    against[k] = w->references[k];
    for (int x = 0; !w->rows.weights.all_one && !w->plan->use_minimum && x < count; x++)
      w->references[k][x] *= weights[x];
  }
  bool suspect = false;
  for (int row = 0; row < w->rows.count; row += QUAD) {
    const row_quad quad = quad_at(w, row, SECOND_PASS);
    suspect |= kernels->dot(&quad, w->width + !w->plan->repeat, against,
                            (double*[]){w->dots[0] + row, w->dots[1] + row});
  }
  for (int r = 0; w->plan->use_minimum && r < w->rows.count; r++)
    w->dots[0][r] = kernels->overlap(w->rows.rows[r], against[0], weights, count);
  return suspect;
}

/* Does the arithmetic, and can be done over. */
static bool work_rows(tile_work* w) {
  const sweep_plan* plan = w->plan;
  for (int k = 0; k < w->width; k++)
    w->scales[k] = plan->kind == SWEEP_MEASURE
                       ? idepth_narrow_tile(field_tile(w, k), plan->use_minimum, w->references[k])
                       : w->tasks->scales[w->first_reference + k];
  const bool suspect = plan->kind != SWEEP_MEASURE && combine_rows(w);
  return (plan->kind != SWEEP_ACCUMULATE && measure_rows(w)) || suspect;
}

static void record_rows(const tile_work* w) {
  const sweep_plan* plan = w->plan;
  const tile_rows* rows = &w->rows;
  if (plan->kind == SWEEP_ACCUMULATE) {
    for (int k = 0; k < w->width; k++)
      w->job->kernels->add_to_field(w->references[k], w->scales[k], rows->tile.count,
                                    field_tile(w, k));
    return;
  }
  for (int r = 0; r < rows->count; r++) {
    double* sums = w->sums + rows->members[r] - plan->first_member;
    for (int k = 0; k < w->width; k++)
      sums[(SUM_DOTS + w->first_reference + k) * plan->member_count] +=
          w->dots[k][r] * w->scales[k] * rows->weights.scale;
    if (plan->repeat)
      continue;
    const double mass = w->dots[w->width][r];
    sums[SUM_MASS * plan->member_count] += mass * rows->weights.scale;
    uint8_t* state = tile_state(w->job, rows->tile.number, rows->members[r]);
    *state = mass > 0 ? *state & ~TILE_HOLLOW : *state | TILE_HOLLOW;
  }
}

static idepth_status sweep_tile(tile_work* w, int64_t first, int64_t end) {
  const depth_job* job = w->job;
  const sweep_plan* plan = w->plan;
  tile_rows* rows = &w->rows;
  const bool in_place =
      idepth_list_rows(job, first, end, plan->repeat && !job->ensemble.load, rows);
  if (rows->count == 0)
    return IDEPTH_OK;
  const bool inspects = !plan->repeat && plan->kind != SWEEP_ACCUMULATE;
  const row_inspection inspection = {inspects ? w->sums + SUM_MISSING * plan->member_count : NULL,
                                     plan->first_member, &w->buffer};
  if (!in_place || !is_cheap(&job->shape) || plan->use_minimum)
    TRY(idepth_decode_rows(job, rows, inspection, w->decoded));
  for (int k = 0; k == 0 || k < plan->reference_count; k += PAIR) {
    w->first_reference = k;
    w->width = (int)min64(PAIR, plan->reference_count - k);
    const bool suspect = work_rows(w) && rows->format.shape;
    if (suspect && job->shape.kind == SHAPE_UNIT) { /* must be clamped after all */
      TRY(idepth_decode_rows(job, rows, inspection, w->decoded));
      work_rows(w);
    } else if (suspect) {
      TRY(idepth_inspect_rows(job, rows, inspection));
    }
    record_rows(w);
  }
  return IDEPTH_OK;
}

static idepth_status sweep_task(const depth_job* job, void* context, int64_t task, void* scratch) {
  const sweep_tasks* tasks = context;
  const sweep_plan* plan = tasks->plan;
  const int64_t chunk = task / tasks->group_count, group = task % tasks->group_count;
  const int64_t first = plan->first_member + group * tasks->group_size;
  const int64_t end = min64(first + tasks->group_size, plan->first_member + plan->member_count);
  const int64_t batch = plan->kind == SWEEP_ACCUMULATE ? GROUP : end - first;
  tile_work* w = scratch;
  tile_rows* rows = &w->rows;
  w->job = job;
  w->tasks = tasks;
  w->plan = plan;
  w->sums = tasks->partial_sums + chunk * sums_a_chunk(plan);
  rows->weights.all_one = false;
  rows->end_tile = min64((chunk + 1) * tasks->chunk_size, job->view.tile_count);
  for (int64_t from = first; from < end; from += batch)
    for (int64_t number = chunk * tasks->chunk_size; number < rows->end_tile; number++) {
      rows->tile = idepth_find_tile(&job->view, number);
      if (plan->kind != SWEEP_ACCUMULATE)
        TRY(idepth_weigh_tile(&rows->tile, false, &w->buffer, &rows->weights));
      if (plan->kind == SWEEP_ACCUMULATE || rows->weights.scale > 0)
        TRY(sweep_tile(w, from, min64(from + batch, end)));
    }
  return IDEPTH_OK;
}

double idepth_narrow_coefficients(const depth_job* job, const sweep_plan* plan, int reference,
                                  float* narrow) {
  const double* wide =
      plan->coefficients + reference * job->ensemble.member_count + plan->first_member;
  double smallest = INFINITY, largest = 0;
  for (int64_t i = 0; i < plan->member_count; i++) {
    smallest = wide[i] > 0 && wide[i] < smallest ? wide[i] : smallest;
    largest = wide[i] > largest ? wide[i] : largest;
  }
  /* The geometric middle leaves room on both sides for members of very different mass. */
  const double middle = fmax(sqrt(smallest) * sqrt(largest), largest * 1e-25);
  const double scale = plan->use_minimum || largest == 0 ? 1 : middle;
  for (int64_t i = 0; i < plan->member_count; i++)
    narrow[i] = (float)(wide[i] / scale);
  return scale;
}

static void add_partial_sums(const depth_job* job, const sweep_tasks* tasks, int64_t chunk_count) {
  const sweep_plan* plan = tasks->plan;
  const double* partial = tasks->partial_sums;
  for (int64_t chunk = 0; chunk < chunk_count; chunk++)
    for (int quantity = 0; quantity < SUM_DOTS + plan->reference_count; quantity++)
      for (int64_t i = 0; i < plan->member_count; i++)
        plan->sums[quantity * job->ensemble.member_count + plan->first_member + i] += *partial++;
}

idepth_status idepth_cpu_sweep(depth_job* job, const sweep_plan* plan) {
  enum { MOST_CHUNKS = 1024, MOST_PARTIAL_SUMS = 1 << 19 };
  const int64_t members = plan->member_count, references = plan->reference_count;

  const int64_t most_chunks = min64(MOST_CHUNKS, MOST_PARTIAL_SUMS / max64(sums_a_chunk(plan), 1));
  sweep_tasks tasks = {.plan = plan,
                       .chunk_size = tiles_a_chunk(job->view.tile_count, most_chunks),
                       .group_size = plan->kind == SWEEP_MEASURE ? MEASURED_GROUP : members};
  tasks.group_count = ceil_div(members, tasks.group_size);
  const int64_t chunk_count = ceil_div(job->view.tile_count, tasks.chunk_size);
  tasks.coefficients = new_array(references * members, sizeof(float));
  tasks.scales = new_array(references, sizeof(double));
  tasks.partial_sums = new_array(chunk_count * sums_a_chunk(plan), sizeof(double));

  idepth_status status = IDEPTH_ERROR_MEMORY;
  if (tasks.coefficients && tasks.scales && tasks.partial_sums) {
    for (int k = 0; plan->kind != SWEEP_MEASURE && k < references; k++)
      tasks.scales[k] = idepth_narrow_coefficients(job, plan, k, tasks.coefficients + k * members);
    const int64_t rows = min64(members, plan->kind == SWEEP_ACCUMULATE ? GROUP : tasks.group_size);
    const size_t scratch = sizeof(tile_work) + (size_t)rows * ROW_PITCH * sizeof(float);
    status = idepth_run_tasks(job, chunk_count * tasks.group_count, scratch, sweep_task, &tasks);
  }
  if (status == IDEPTH_OK && plan->kind != SWEEP_ACCUMULATE)
    add_partial_sums(job, &tasks, chunk_count);
  free(tasks.coefficients);
  free(tasks.scales);
  free(tasks.partial_sums);
  return status;
}
