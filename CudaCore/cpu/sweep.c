/* The CPU sweep. A task takes a chunk of tiles and a group of members. On each tile it lists the
 * members that are not known to be zero as rows, which the kernels read straight from the caller's
 * arrays if they can, and else from decoded copies of the tile. */
#include "sweep.h"
#include "tasks.h"
#include "tile.h"

#include <math.h>

enum {
  GROUP = 64,           /* members that are added in float before going to double */
  ROW_PITCH = TILE + 16 /* decoded rows must not share their cache sets */
};

typedef struct sweep_tasks {
  const sweep_plan* plan;
  int64_t chunk_size, group_size, group_count;
  float* coefficients;  /* [K][members of the plan] */
  double* scales;       /* [K] */
  double* partial_sums; /* [chunk][SUM_DOTS + K][members of the plan] */
} sweep_tasks;

typedef struct sweep_scratch {
  tile_weights weights;
  tile_buffer buffer, wide_reference;
  _Alignas(64) float reference[TILE];
  tile_place tile;
  row_format format;
  int row_count;
  const void* rows[MOST_FUSED_MEMBERS + QUAD];
  int64_t members[MOST_FUSED_MEMBERS];
  double masses[MOST_FUSED_MEMBERS + QUAD], dots[MOST_FUSED_MEMBERS + QUAD];
  _Alignas(64) float decoded[];
} sweep_scratch;

static double* sum_of(const sweep_plan* plan, double* sums, int quantity, int64_t member) {
  return &sums[quantity * plan->member_count + member - plan->first_member];
}

/* The kernels take whole quads: the last row is repeated, with a coefficient of 0. */
static void pad_rows(sweep_scratch* s) {
  for (int r = s->row_count; r % QUAD != 0; r++)
    s->rows[r] = s->rows[r - 1];
}

/* Returns whether the kernels can read the rows in place. */
static bool list_rows(const depth_job* job, const sweep_plan* plan, int64_t first, int64_t end,
                      sweep_scratch* s) {
  const bool skip_hollow = plan->repeat && !job->ensemble.load;
  bool direct = s->tile.count % STRIP == 0 && !plan->use_minimum;
  s->row_count = 0;
  for (int64_t member = first; member < end; member++) {
    const idepth_array* array = tile_member(job, &s->tile, member);
    if (!array->values || is_known_zero(job, s->tile.number, member) ||
        (skip_hollow && (*tile_state(job, s->tile.number, member) & TILE_HOLLOW)))
      continue;
    if (s->row_count == 0)
      s->format = (row_format){&job->shape, array->type};
    direct = direct && array->type == s->format.type && array_stride(array) == 1;
    s->members[s->row_count] = member;
    s->rows[s->row_count++] = array_at(array, s->tile.begin);
  }
  pad_rows(s);
  return direct && is_direct(&job->shape, s->format.type);
}

/* The slow look at a row that a kernel found suspect. */
static idepth_status inspect_row(const depth_job* job, const sweep_plan* plan, int row,
                                 double* sums, sweep_scratch* s) {
  if (plan->repeat || plan->kind == SWEEP_ACCUMULATE)
    return IDEPTH_OK;
  const idepth_array* array = tile_member(job, &s->tile, s->members[row]);
  value_summary summary = {0};
  job->kernels->summarize(array->type, idepth_tile_values(&s->tile, array, &s->buffer),
                          s->tile.count, s->weights.all_one ? NULL : s->weights.values, &summary);
  *sum_of(plan, sums, SUM_MISSING, s->members[row]) += (double)summary.missing;
  return job->shape.checks_range && !holds_probabilities(&summary) ? IDEPTH_ERROR_VALUES
                                                                   : IDEPTH_OK;
}

static idepth_status decode_rows(const depth_job* job, const sweep_plan* plan, double* sums,
                                 sweep_scratch* s) {
  for (int r = 0; r < s->row_count; r++) {
    float* u = s->decoded + (int64_t)r * ROW_PITCH;
    if (idepth_decode_tile(job, &s->tile, s->members[r], &s->buffer, u))
      TRY(inspect_row(job, plan, r, sums, s));
    s->rows[r] = u;
  }
  pad_rows(s);
  s->format = (row_format){NULL, IDEPTH_FLOAT32};
  return IDEPTH_OK;
}

/* Leaves the rows' part of reference k, over its scale, in s->reference. Returns "suspect". */
static bool combine_rows(const depth_job* job, const sweep_tasks* tasks, int k, sweep_scratch* s) {
  const sweep_plan* plan = tasks->plan;
  const float* coefficients = tasks->coefficients + k * plan->member_count;
  const int count = whole_strips(s->tile.count);
  double* wide = s->wide_reference.values;
  bool suspect = false;
  for (int group = 0; group < s->row_count; group += GROUP) {
    memset(s->reference, 0, sizeof s->reference);
    for (int quad = group; quad < group + GROUP && quad < s->row_count; quad += QUAD) {
      float factors[QUAD] = {0};
      for (int r = quad; r < quad + QUAD && r < s->row_count; r++)
        factors[r - quad] = coefficients[s->members[r] - plan->first_member];
      suspect |= job->kernels->combine(s->format, s->rows + quad, factors, count, s->reference);
    }
    for (int x = 0; s->row_count > GROUP && x < count; x++)
      wide[x] = (group > 0 ? wide[x] : 0) + s->reference[x];
  }
  for (int x = 0; s->row_count > GROUP && x < count; x++)
    s->reference[x] = (float)wide[x];
  return suspect;
}

static double* field_tile(const depth_job* job, const sweep_plan* plan, int k, int64_t tile) {
  return plan->fields + (k * job->view.tile_count + tile) * TILE;
}

/* Leaves each row's mass and its sum against s->reference. Returns "suspect", if `check`. */
static bool measure_rows(const depth_job* job, const sweep_plan* plan, bool check,
                         sweep_scratch* s) {
  const int count = whole_strips(s->tile.count);
  const float* weights = s->weights.values;
  bool suspect = false;
  for (int x = 0; !s->weights.all_one && !plan->use_minimum && x < count; x++)
    s->reference[x] *= weights[x];
  for (int r = 0; r < s->row_count; r += QUAD)
    suspect |= job->kernels->dot(s->format, s->rows + r, s->reference, weights, count,
                                 plan->repeat && !check ? DOTS_ONLY
                                 : check                ? WITH_CHECK
                                                        : WITH_MASSES,
                                 s->dots + r, s->masses + r);
  for (int r = 0; plan->use_minimum && r < s->row_count; r++)
    s->dots[r] = job->kernels->overlap(s->rows[r], s->reference, weights, count);
  return suspect;
}

/* Does the arithmetic for reference k, leaving it in the scratch. Returns "suspect". */
static bool work_rows(const depth_job* job, const sweep_tasks* tasks, int k, sweep_scratch* s,
                      double* scale) {
  const sweep_plan* plan = tasks->plan;
  if (plan->kind == SWEEP_MEASURE) {
    if (plan->reference_count > 0)
      *scale = idepth_narrow_tile(field_tile(job, plan, k, s->tile.number), plan->use_minimum,
                                  s->reference);
    else
      memset(s->reference, 0, sizeof s->reference);
    return measure_rows(job, plan, k == 0, s);
  }
  *scale = tasks->scales[k];
  const bool suspect = combine_rows(job, tasks, k, s);
  if (plan->kind == SWEEP_FUSED)
    measure_rows(job, plan, false, s);
  return suspect;
}

static void record_rows(const depth_job* job, const sweep_plan* plan, int k, double scale,
                        double* sums, sweep_scratch* s) {
  if (plan->kind == SWEEP_ACCUMULATE) {
    double* field = field_tile(job, plan, k, s->tile.number);
    for (int x = 0; x < s->tile.count; x++)
      field[x] += scale * s->reference[x];
    return;
  }
  for (int r = 0; r < s->row_count; r++) {
    const int64_t member = s->members[r];
    if (k < plan->reference_count)
      *sum_of(plan, sums, SUM_DOTS + k, member) += s->dots[r] * scale * s->weights.scale;
    if (k > 0 || plan->repeat)
      continue;
    *sum_of(plan, sums, SUM_MASS, member) += s->masses[r] * s->weights.scale;
    uint8_t* state = tile_state(job, s->tile.number, member);
    *state = s->masses[r] > 0 ? *state & ~TILE_HOLLOW : *state | TILE_HOLLOW;
  }
}

static idepth_status sweep_tile(const depth_job* job, const sweep_tasks* tasks, int64_t first,
                                int64_t end, double* sums, sweep_scratch* s) {
  const sweep_plan* plan = tasks->plan;
  const bool direct = list_rows(job, plan, first, end, s);
  if (s->row_count == 0)
    return IDEPTH_OK;
  if (!direct)
    TRY(decode_rows(job, plan, sums, s));
  for (int k = 0; k == 0 || k < plan->reference_count; k++) {
    double scale = 1;
    const bool suspect = work_rows(job, tasks, k, s, &scale) && s->format.shape && k == 0;
    if (suspect && job->shape.kind == SHAPE_UNIT) { /* must be clamped after all */
      TRY(decode_rows(job, plan, sums, s));
      work_rows(job, tasks, k, s, &scale);
    } else if (suspect) {
      for (int r = 0; r < s->row_count; r++)
        TRY(inspect_row(job, plan, r, sums, s));
    }
    record_rows(job, plan, k, scale, sums, s);
  }
  return IDEPTH_OK;
}

static idepth_status sweep_task(const depth_job* job, void* context, int64_t task, void* scratch) {
  enum { INDEXED_AT_ONCE = 32 };
  const sweep_tasks* tasks = context;
  const sweep_plan* plan = tasks->plan;
  sweep_scratch* s = scratch;
  const int64_t chunk = task / tasks->group_count, group = task % tasks->group_count;
  const int64_t first_tile = chunk * tasks->chunk_size;
  const int64_t end_tile = min64(first_tile + tasks->chunk_size, job->view.tile_count);
  const int64_t first = plan->first_member + group * tasks->group_size;
  const int64_t end = min64(first + tasks->group_size, plan->first_member + plan->member_count);
  double* sums = tasks->partial_sums;
  if (plan->kind != SWEEP_ACCUMULATE)
    sums += chunk * (SUM_DOTS + plan->reference_count) * plan->member_count;
  const int64_t batch = plan->kind == SWEEP_FUSED ? end - first : GROUP;

  s->weights.all_one = false;
  for (int64_t from = first; from < end; from += batch) {
    const int64_t to = min64(from + batch, end);
    int64_t indexed_end = first_tile;
    for (int64_t number = first_tile; number < end_tile; number++) {
      s->tile = idepth_find_tile(&job->view, number);
      if (plan->kind != SWEEP_ACCUMULATE) {
        TRY(idepth_weigh_tile(&s->tile, false, &s->buffer, &s->weights));
        if (s->weights.scale == 0)
          continue;
      }
      if (job->shape.zero_stays && number >= indexed_end) {
        /* Looking ahead would read tiles that the weights may turn out to rule out. */
        indexed_end =
            min64(number + (s->tile.piece->weights.values ? 1 : INDEXED_AT_ONCE), end_tile);
        for (int64_t member = from; member < to; member++)
          idepth_index_tiles(job, member, number, indexed_end);
      }
      TRY(sweep_tile(job, tasks, from, to, sums, s));
    }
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
  const int64_t sums_a_chunk =
      plan->kind == SWEEP_ACCUMULATE ? 0 : (SUM_DOTS + references) * members;
  const int64_t most_chunks = min64(MOST_CHUNKS, MOST_PARTIAL_SUMS / max64(sums_a_chunk, 1));
  sweep_tasks tasks = {.plan = plan,
                       .chunk_size = tiles_a_chunk(job->view.tile_count, most_chunks),
                       .group_size = plan->kind == SWEEP_MEASURE ? GROUP : members};
  tasks.group_count = ceil_div(members, tasks.group_size);
  const int64_t chunk_count = ceil_div(job->view.tile_count, tasks.chunk_size);
  tasks.coefficients = new_array(references * members, sizeof(float));
  tasks.scales = new_array(references, sizeof(double));
  tasks.partial_sums = new_array(chunk_count * sums_a_chunk, sizeof(double));

  idepth_status status = IDEPTH_ERROR_MEMORY;
  if (tasks.coefficients && tasks.scales && tasks.partial_sums) {
    for (int k = 0; plan->kind != SWEEP_MEASURE && k < references; k++)
      tasks.scales[k] = idepth_narrow_coefficients(job, plan, k, tasks.coefficients + k * members);
    const int64_t rows = plan->kind == SWEEP_FUSED ? members : min64(members, GROUP);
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
