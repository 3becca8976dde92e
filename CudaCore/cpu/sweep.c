/* The CPU sweep. A task takes a chunk of tiles and a group of members, and the references in pairs.
 *
 * A fused sweep reads a tile twice: from memory to combine it, then from the cache to measure it.
 * So that memory never idles, a tile waits to be measured until the next is combined. */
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

/* The work on one tile with the `width` references from `first_reference` on. */
typedef struct tile_work {
  tile_rows rows;
  int first_reference, width;
  _Alignas(64) float references[PAIR][ROW_PITCH]; /* over their scales */
  double scales[PAIR];
  double dots[PAIR][MOST_FUSED_MEMBERS + QUAD]; /* after those with the references, the masses */
} tile_work;

typedef struct sweep_scratch {
  const depth_job* job;
  const sweep_tasks* tasks;
  double* sums; /* of the task's chunk */
  tile_work work[2];
  tile_work* waiting; /* combined, but not yet measured */
  tile_buffer buffer, wide_references[PAIR];
  _Alignas(64) float decoded[];
} sweep_scratch;

static int64_t sums_a_chunk(const sweep_plan* plan) {
  return plan->kind == SWEEP_ACCUMULATE ? 0
                                        : (SUM_DOTS + plan->reference_count) * plan->member_count;
}

static double* field_tile(const sweep_scratch* s, const tile_work* work, int k) {
  return s->tasks->plan->fields +
         ((work->first_reference + k) * s->job->view.tile_count + work->rows.tile.number) * TILE;
}

static int dot_width(const sweep_plan* plan, const tile_work* work) {
  return work->width + !plan->repeat;
}

static dot_quad dots_of(const sweep_plan* plan, tile_work* work, int quad) {
  dot_quad dot = {dot_width(plan, work)};
  memcpy(dot.rows, work->rows.rows + quad, sizeof dot.rows);
  for (int k = 0; k < PAIR; k++) {
    dot.against[k] = k < work->width ? work->references[k] : work->rows.weights.values;
    dot.dots[k] = work->dots[k] + quad;
  }
  return dot;
}

/* Measures the rows from `first_row` on. Returns "suspect". */
static bool measure_rows(const sweep_scratch* s, tile_work* work, int first_row) {
  const tile_rows* rows = &work->rows;
  const int count = whole_strips(rows->tile.count);
  bool suspect = false;
  for (int quad = first_row; quad < rows->count; quad += QUAD) {
    dot_quad dot = dots_of(s->tasks->plan, work, quad);
    suspect |= s->job->kernels->sweep_quads(rows->format, count, &(combine_quad){0}, &dot);
  }
  for (int r = 0; s->tasks->plan->use_minimum && r < rows->count; r++)
    work->dots[0][r] =
        s->job->kernels->overlap(rows->rows[r], work->references[0], rows->weights.values, count);
  return suspect;
}

static void record_sums(const sweep_scratch* s, const tile_work* work) {
  const sweep_plan* plan = s->tasks->plan;
  const tile_rows* rows = &work->rows;
  for (int r = 0; r < rows->count; r++) {
    double* sums = s->sums + rows->members[r] - plan->first_member;
    for (int k = 0; k < work->width; k++)
      sums[(SUM_DOTS + work->first_reference + k) * plan->member_count] +=
          work->dots[k][r] * work->scales[k] * rows->weights.scale;
    if (plan->repeat)
      continue;
    const double mass = work->dots[work->width][r];
    sums[SUM_MASS * plan->member_count] += mass * rows->weights.scale;
    uint8_t* state = tile_state(s->job, rows->tile.number, rows->members[r]);
    *state = mass > 0 ? *state & ~TILE_HOLLOW : *state | TILE_HOLLOW;
  }
}

static void finish_waiting(sweep_scratch* s, int first_row) {
  if (!s->waiting)
    return;
  measure_rows(s, s->waiting, first_row);
  record_sums(s, s->waiting);
  s->waiting = NULL;
}

/* Also measures the same quad of the waiting tile. Returns "suspect". */
static bool combine_one_quad(const sweep_scratch* s, tile_work* work, int quad) {
  const sweep_plan* plan = s->tasks->plan;
  const tile_rows* rows = &work->rows;
  combine_quad combine = {work->width, .references = {work->references[0], work->references[1]}};
  memcpy(combine.rows, rows->rows + quad, sizeof combine.rows);
  for (int k = 0; k < work->width; k++)
    for (int r = quad; r < quad + QUAD && r < rows->count; r++)
      combine.coefficients[k][r - quad] =
          s->tasks->coefficients[(work->first_reference + k) * plan->member_count +
                                 rows->members[r] - plan->first_member];
  dot_quad dot =
      s->waiting && quad < s->waiting->rows.count ? dots_of(plan, s->waiting, quad) : (dot_quad){0};
  return s->job->kernels->sweep_quads(rows->format, whole_strips(rows->tile.count), &combine, &dot);
}

/* Forms the rows' part of the references, and finishes the waiting tile. Returns "suspect". */
static bool combine_rows(sweep_scratch* s, tile_work* work) {
  const int count = whole_strips(work->rows.tile.count), row_count = work->rows.count;
  const int wide_count = row_count > GROUP ? work->width : 0;
  bool suspect = false;
  memset(s->wide_references, 0, wide_count * sizeof(tile_buffer));
  for (int group = 0; group < row_count; group += GROUP) {
    memset(work->references, 0, work->width * sizeof *work->references);
    for (int quad = group; quad < group + GROUP && quad < row_count; quad += QUAD)
      suspect |= combine_one_quad(s, work, quad);
    for (int k = 0; k < wide_count; k++)
      s->job->kernels->add_to_field(work->references[k], 1, count, s->wide_references[k].values);
  }
  for (int k = 0; k < wide_count; k++)
    idepth_narrow_tile(s->wide_references[k].values, true, work->references[k]);
  finish_waiting(s, (int)ceil_div(row_count, QUAD) * QUAD);
  return suspect;
}

static void weigh_references(const sweep_plan* plan, tile_work* work) {
  for (int k = 0; !work->rows.weights.all_one && !plan->use_minimum && k < work->width; k++)
    for (int x = 0; x < TILE; x++)
      work->references[k][x] *= work->rows.weights.values[x];
}

/* The pass that reads the rows first. Returns "suspect". */
static bool read_rows(sweep_scratch* s, tile_work* work) {
  const sweep_plan* plan = s->tasks->plan;
  for (int k = 0; k < work->width; k++)
    work->scales[k] =
        plan->kind == SWEEP_MEASURE
            ? idepth_narrow_tile(field_tile(s, work, k), plan->use_minimum, work->references[k])
            : s->tasks->scales[work->first_reference + k];
  if (plan->kind != SWEEP_MEASURE)
    return combine_rows(s, work);
  weigh_references(plan, work);
  return measure_rows(s, work, 0);
}

static void finish_rows(sweep_scratch* s, tile_work* work) {
  const sweep_plan* plan = s->tasks->plan;
  if (plan->kind == SWEEP_ACCUMULATE) {
    for (int k = 0; k < work->width; k++)
      s->job->kernels->add_to_field(work->references[k], work->scales[k], work->rows.tile.count,
                                    field_tile(s, work, k));
  } else if (plan->kind == SWEEP_MEASURE) {
    record_sums(s, work);
  } else {
    weigh_references(plan, work);
    s->waiting = work;
    if (!work->rows.format.shape || plan->reference_count > PAIR || dot_width(plan, work) < PAIR)
      finish_waiting(s, 0);
  }
}

static idepth_status sweep_tile(sweep_scratch* s, tile_work* work, int64_t first, int64_t end) {
  const depth_job* job = s->job;
  const sweep_plan* plan = s->tasks->plan;
  tile_rows* rows = &work->rows;
  const bool in_place =
      idepth_list_rows(job, first, end, plan->repeat && !job->ensemble.load, rows) &&
      is_cheap(&job->shape) && !plan->use_minimum;
  if (rows->count == 0)
    return IDEPTH_OK;
  if (s->waiting && (!in_place || s->waiting->rows.format.type != rows->format.type ||
                     s->waiting->rows.tile.count != rows->tile.count))
    finish_waiting(s, 0);
  const bool inspects = !plan->repeat && plan->kind != SWEEP_ACCUMULATE;
  const row_inspection inspection = {inspects ? s->sums + SUM_MISSING * plan->member_count : NULL,
                                     plan->first_member, &s->buffer};
  if (!in_place)
    TRY(idepth_decode_rows(job, rows, inspection, s->decoded));
  for (int k = 0; k == 0 || k < plan->reference_count; k += PAIR) {
    work->first_reference = k;
    work->width = (int)min64(PAIR, plan->reference_count - k);
    const bool suspect = read_rows(s, work) && rows->format.shape;
    if (suspect && job->shape.kind == SHAPE_UNIT) { /* must be clamped after all */
      TRY(idepth_decode_rows(job, rows, inspection, s->decoded));
      read_rows(s, work);
    } else if (suspect) {
      TRY(idepth_inspect_rows(job, rows, inspection));
    }
    finish_rows(s, work);
  }
  return IDEPTH_OK;
}

static idepth_status sweep_members(sweep_scratch* s, int64_t first_tile, int64_t first,
                                   int64_t end) {
  const depth_job* job = s->job;
  const int64_t end_tile = min64(first_tile + s->tasks->chunk_size, job->view.tile_count);
  s->work[0].rows.end_tile = s->work[1].rows.end_tile = end_tile;
  for (int64_t number = first_tile; number < end_tile; number++) {
    tile_work* work = &s->work[s->waiting == &s->work[0]];
    work->rows.tile = idepth_find_tile(&job->view, number);
    if (s->tasks->plan->kind != SWEEP_ACCUMULATE) {
      TRY(idepth_weigh_tile(&work->rows.tile, false, &s->buffer, &work->rows.weights));
      if (work->rows.weights.scale == 0)
        continue;
    }

    TRY(sweep_tile(s, work, first, end));
  }
  finish_waiting(s, 0);
  return IDEPTH_OK;
}

static idepth_status sweep_task(const depth_job* job, void* context, int64_t task, void* scratch) {
  const sweep_tasks* tasks = context;
  const sweep_plan* plan = tasks->plan;
  const int64_t chunk = task / tasks->group_count, group = task % tasks->group_count;
  const int64_t first = plan->first_member + group * tasks->group_size;
  const int64_t end = min64(first + tasks->group_size, plan->first_member + plan->member_count);
  const int64_t batch = plan->kind == SWEEP_ACCUMULATE ? GROUP : end - first;
  sweep_scratch* s = scratch;
  s->job = job;
  s->tasks = tasks;
  s->sums = tasks->partial_sums + chunk * sums_a_chunk(plan);
  s->waiting = NULL;
  s->work[0].rows.weights.all_one = s->work[1].rows.weights.all_one = false;
  for (int64_t from = first; from < end; from += batch)
    TRY(sweep_members(s, chunk * tasks->chunk_size, from, min64(from + batch, end)));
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
    const size_t scratch = sizeof(sweep_scratch) + (size_t)rows * ROW_PITCH * sizeof(float);
    status = idepth_run_tasks(job, chunk_count * tasks.group_count, scratch, sweep_task, &tasks);
  }
  if (status == IDEPTH_OK && plan->kind != SWEEP_ACCUMULATE)
    add_partial_sums(job, &tasks, chunk_count);
  free(tasks.coefficients);
  free(tasks.scales);
  free(tasks.partial_sums);
  return status;
}
