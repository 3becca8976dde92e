#include "smoothing.h"

/* The filter is a polynomial in the averaging step, written in Chebyshev's basis. It passes the
 * frequencies up to PASS_BAND, of 2. These are the values of VTK 9.2's filter. */
enum { DEGREE = 20 };
#define PASS_BAND 0.1
#define PASS_BAND_GAIN 0.9991 /* at its end */
#define PI 3.14159265358979323846

/* From the centre of the mesh, where floats suffice. The fourth makes it one vector. */
typedef struct offset {
  float at[4];
} offset;

static double hamming_window(int k) {
  return 0.54 + 0.46 * cos(k * PI / (DEGREE + 1));
}

static void sinc_coefficients(double cutoff, double coefficients[DEGREE + 1]) {
  for (int k = 0; k <= DEGREE; k++)
    coefficients[k] = hamming_window(k) * (k == 0 ? cutoff : 2 * sin(k * cutoff) / k) / PI;
}

/* The window blurs the cutoff. So that is raised until the end of the pass band has its gain. */
static void design_filter(double coefficients[DEGREE + 1]) {
  const double band_end = acos(1 - PASS_BAND / 2);
  double low = band_end, high = band_end + 0.28; /* between which that gain rises */
  for (int step = 0; step < 50; step++) {
    double gain = 0;
    sinc_coefficients((low + high) / 2, coefficients);
    for (int k = 0; k <= DEGREE; k++)
      gain += coefficients[k] * cos(k * band_end);
    *(gain < PASS_BAND_GAIN ? &low : &high) = (low + high) / 2;
  }
}

/* Lists, for each point, the two other corners of each of its triangles. */
static idepth_status list_corners(const idepth_surface* surface, smoothing_plan* plan) {
  const int64_t *ids = surface->connectivity, count = id_count(surface);
  ALLOCATE(&plan->memory, plan->starts, surface->point_count + 2);
  ALLOCATE(&plan->memory, plan->neighbours, 2 * count);
  int64_t* ends = plan->starts + 1; /* which start as the starts */
  for (int64_t k = 0; k < count; k++)
    ends[ids[k] + 1] += 2;
  for (int64_t id = 0; id < surface->point_count; id++)
    ends[id + 1] += ends[id];
  for (int64_t k = 0; k < count; k += 3)
    for (int c = 0; c < 3; c++) {
      plan->neighbours[ends[ids[k + c]]++] = (int32_t)ids[k + (c + 1) % 3];
      plan->neighbours[ends[ids[k + c]]++] = (int32_t)ids[k + (c + 2) % 3];
    }
  return IDEPTH_OK;
}

static void sort_few(int32_t* ids, int64_t count) {
  for (int64_t k = 1; k < count; k++) {
    const int32_t id = ids[k];
    int64_t to = k;
    for (; to > 0 && ids[to - 1] > id; to--)
      ids[to] = ids[to - 1];
    ids[to] = id;
  }
}

/* Leaves each neighbour once. An edge with just one triangle is a rim. */
static void keep_distinct_neighbours(int64_t point_count, smoothing_plan* plan) {
  int32_t* ids = plan->neighbours;
  for (int64_t id = 0, begin = 0, kept = 0; id < point_count; id++) {
    const int64_t end = plan->starts[id + 1], first_kept = kept;
    bool on_rim = false;
    sort_few(ids + begin, end - begin);
    for (int64_t k = begin, next; k < end; k = next) {
      for (next = k + 1; next < end && ids[next] == ids[k];)
        next++;
      on_rim |= next == k + 1;
      ids[kept++] = ids[k];
    }
    plan->starts[id + 1] = kept = on_rim ? first_kept : kept;
    begin = end;
  }
}

idepth_status idepth_plan_smoothing(surface_mesh* mesh, smoothing_plan* plan) {
  const int64_t count = mesh->arrays.point_count;
  if (count > INT32_MAX)
    return IDEPTH_ERROR_MEMORY;
  plan->mesh = mesh;
  TRY(list_corners(&mesh->arrays, plan));
  keep_distinct_neighbours(count, plan);
  ALLOCATE(&plan->memory, plan->terms[0], count);
  ALLOCATE(&plan->memory, plan->terms[1], count);
  ALLOCATE(&plan->memory, plan->sums, count);
  return IDEPTH_OK;
}

/* One term of the series, for all meshes. Their points are numbered through. */
typedef struct term_tasks {
  smoothing_plan* plans;
  int count, term;
  float coefficient;
} term_tasks;

static void start_series(const term_tasks* tasks, smoothing_plan* plan, idepth_span points) {
  for (int64_t id = points.begin; id < points.end; id++) {
    const vec3 at = minus(surface_point(&plan->mesh->arrays, id), plan->centre);
    const offset first = plan->terms[0][id] = (offset){{(float)at.x, (float)at.y, (float)at.z}};
    for (int c = 0; c < 4; c++)
      plan->sums[id].at[c] = tasks->coefficient * first.at[c];
  }
}

/* With A the step halfway to the neighbours' mean: T1 = A T0, and Tk = 2 A Tk-1 - Tk-2. */
static void add_term(const term_tasks* tasks, smoothing_plan* plan, idepth_span points) {
  const offset* last = plan->terms[(tasks->term - 1) % 2];
  offset *next = plan->terms[tasks->term % 2], *sums = plan->sums;
  const float scale = tasks->term == 1 ? 0.5F : 1, earlier = tasks->term == 1 ? 0 : 1;
  for (int64_t id = points.begin; id < points.end; id++) {
    const int64_t begin = plan->starts[id], end = plan->starts[id + 1];
    offset around = begin < end ? (offset){{0}} : last[id], term;
    for (int64_t k = begin; k < end; k++)
      for (int c = 0; c < 4; c++)
        around.at[c] += last[plan->neighbours[k]].at[c];
    const float share = 1 / (float)max64(1, end - begin);
    for (int c = 0; c < 4; c++) {
      term.at[c] = scale * (last[id].at[c] + share * around.at[c]) - earlier * next[id].at[c];
      around.at[c] = sums[id].at[c] + tasks->coefficient * term.at[c];
    }
    next[id] = term;
    sums[id] = around;
  }
}

static void end_series(smoothing_plan* plan, idepth_span points) {
  vec3* places = (vec3*)plan->mesh->arrays.points;
  for (int64_t id = points.begin; id < points.end; id++) {
    const float* sum = plan->sums[id].at;
    if (plan->starts[id] < plan->starts[id + 1])
      places[id] = plus(plan->centre, (vec3){sum[0], sum[1], sum[2]});
  }
}

static idepth_status work_on_term(void* context, idepth_span span) {
  const term_tasks* tasks = context;
  int64_t first = 0;
  for (smoothing_plan* plan = tasks->plans; plan < tasks->plans + tasks->count; plan++) {
    const int64_t count = plan->mesh->arrays.point_count;
    const idepth_span own = {max64(0, span.begin - first), min64(count, span.end - first)};
    first += count;
    (tasks->term == 0 ? start_series : add_term)(tasks, plan, own);
    if (tasks->term == DEGREE)
      end_series(plan, own);
  }
  return IDEPTH_OK;
}

/* Each term is its own call, and so gets its part of the progress. */
typedef struct term_progress {
  const idepth_execution* whole;
  int term;
} term_progress;

static int show_term(void* context, double fraction) {
  const term_progress* progress = context;
  const idepth_execution* whole = progress->whole;
  return whole->progress(whole->context, (progress->term + fraction) / (DEGREE + 1));
}

idepth_status idepth_smooth_once(const idepth_execution* execution, smoothing_plan* plans,
                                 int count) {
  double coefficients[DEGREE + 1];
  design_filter(coefficients);
  int64_t point_count = 0;
  for (smoothing_plan* plan = plans; plan < plans + count; plan++) {
    double box[6] = EMPTY_BOX;
    idepth_add_to_box(plan->mesh, box);
    plan->centre = times(0.5, (vec3){box[0] + box[1], box[2] + box[3], box[4] + box[5]});
    point_count += plan->mesh->arrays.point_count;
  }
  for (int term = 0; term <= DEGREE; term++) {
    term_tasks tasks = {plans, count, term, (float)coefficients[term]};
    term_progress progress = {execution, term};
    idepth_execution part = *execution;
    part.progress = show_term;
    part.context = &progress;
    TRY(idepth_for_chunks(&part, point_count, 2 * (int64_t)CHUNK, work_on_term, &tasks));
  }
  return IDEPTH_OK;
}
