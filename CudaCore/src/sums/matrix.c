/* The inclusion operator for all pairs. A task takes a chunk of tiles and two blocks of members,
 * decodes both blocks on each tile and takes all dot products between them. */
#include "survey.h"
#include "tasks.h"
#include "tile.h"

enum { BLOCK = 32 };

typedef struct matrix_tasks {
  int64_t block_count, chunk_size, chunk_count;
  double* products; /* [chunk][N + 1][N]; the last row holds the masses */
} matrix_tasks;

typedef struct decoded_block {
  _Alignas(64) float u[BLOCK][TILE + 16];
  const void* rows[BLOCK + QUAD];
  int64_t members[BLOCK];
  int count;
} decoded_block;

typedef struct matrix_scratch {
  tile_weights weights;
  tile_buffer buffer;
  _Alignas(64) float reference[TILE];
  decoded_block left, right;
} matrix_scratch;

static void decode_block(const depth_job* job, const tile_place* tile, int64_t block,
                         tile_buffer* buffer, decoded_block* decoded) {
  decoded->count = 0;
  for (int64_t i = block * BLOCK; i < min64((block + 1) * BLOCK, job->ensemble.member_count); i++) {
    if (is_known_zero(job, tile->number, i))
      continue;
    idepth_decode_tile(job, tile, i, buffer, decoded->u[decoded->count]);
    decoded->rows[decoded->count] = decoded->u[decoded->count];
    decoded->members[decoded->count++] = i;
  }
  for (int r = decoded->count; r % QUAD != 0; r++)
    decoded->rows[r] = decoded->rows[0];
}

static void multiply_blocks(const depth_job* job, int count, const decoded_block* right,
                            matrix_scratch* s, double* products) {
  const int64_t n = job->ensemble.member_count;
  for (int l = 0; l < s->left.count; l++) {
    for (int x = 0; x < count; x++)
      s->reference[x] = s->left.u[l][x] * s->weights.values[x];
    for (int quad = 0; quad < right->count; quad += QUAD) {
      double dots[QUAD], masses[QUAD];
      const row_quad rows = make_quad(READY_FLOATS, ONLY_PASS, count, right->rows + quad);
      job->kernels->dot(&rows, PAIR, (const float*[]){s->reference, s->weights.values},
                        (double*[]){dots, masses});
      for (int r = quad; r < quad + QUAD && r < right->count; r++) {
        products[s->left.members[l] * n + right->members[r]] += dots[r - quad] * s->weights.scale;
        if (right == &s->left && l == 0)
          products[n * n + right->members[r]] += masses[r - quad] * s->weights.scale;
      }
    }
  }
}

static idepth_status matrix_task(const depth_job* job, void* context, int64_t task, void* scratch) {
  const matrix_tasks* tasks = context;
  matrix_scratch* s = scratch;
  const int64_t n = job->ensemble.member_count, blocks = tasks->block_count;
  const int64_t chunk = task / (blocks * blocks), left = task / blocks % blocks,
                right = task % blocks;
  const int64_t end_tile = min64((chunk + 1) * tasks->chunk_size, job->view.tile_count);
  s->weights.all_one = false;
  for (int64_t number = chunk * tasks->chunk_size; left <= right && number < end_tile; number++) {
    const tile_place tile = idepth_find_tile(&job->view, number);
    TRY(idepth_weigh_tile(&tile, false, &s->buffer, &s->weights));
    if (s->weights.scale == 0)
      continue;
    decode_block(job, &tile, left, &s->buffer, &s->left);
    if (left != right)
      decode_block(job, &tile, right, &s->buffer, &s->right);
    multiply_blocks(job, whole_strips(tile.count), left == right ? &s->left : &s->right, s,
                    tasks->products + chunk * (n + 1) * n);
  }
  return IDEPTH_OK;
}

static idepth_status multiply_view(depth_job* job, void* context) {
  matrix_tasks* tasks = context;
  tasks->chunk_size = tiles_a_chunk(job->view.tile_count, tasks->chunk_count);
  const int64_t chunks = ceil_div(job->view.tile_count, tasks->chunk_size);
  return idepth_run_tasks(job, chunks * tasks->block_count * tasks->block_count,
                          sizeof(matrix_scratch), matrix_task, tasks);
}

static idepth_status fill_matrix(depth_job* job, matrix_tasks* tasks, double* matrix) {
  const int64_t n = job->ensemble.member_count, size = (n + 1) * n;
  double* products = tasks->products;
  TRY(idepth_resolve_mask(job));
  TRY(idepth_set_shape(job, FOR_MASK));
  plan_progress(job, 1);
  TRY(idepth_visit(job, multiply_view, tasks));
  for (int64_t k = size; k < tasks->chunk_count * size; k++)
    products[k % size] += products[k];
  TRY(idepth_collective_reduce(job, products, size, IDEPTH_SUM_FLOAT64));
  for (int64_t i = 0; i < n; i++)
    for (int64_t j = 0; j < n; j++)
      matrix[i * n + j] = share_of(products[min64(i, j) * n + max64(i, j)], products[n * n + i]);
  return IDEPTH_OK;
}

static idepth_status compute_matrix(depth_job* job, double* matrix) {
  enum { ENOUGH_TASKS = 256 };
  const int64_t n = job->ensemble.member_count;
  if (n > IDEPTH_MAX_MATRIX_MEMBERS)
    return IDEPTH_ERROR_LIMIT;
  if (!members_are_together(job))
    return IDEPTH_ERROR_UNSUPPORTED;
  TRY(idepth_allow_any_weights(job));
  matrix_tasks tasks = {.block_count = ceil_div(n, BLOCK)};
  tasks.chunk_count = ceil_div(ENOUGH_TASKS, tasks.block_count * tasks.block_count);
  tasks.products = new_array(tasks.chunk_count * (n + 1) * n, sizeof(double));
  idepth_status status = collective_allocated(job, tasks.products);
  if (status == IDEPTH_OK)
    status = fill_matrix(job, &tasks, matrix);
  free(tasks.products);
  return status;
}

idepth_status idepth_inclusion_matrix(const idepth_ensemble* ensemble, const idepth_mask* mask,
                                      const idepth_execution* execution, double* matrix) {
  depth_job job;
  idepth_status status = idepth_open_job(&job, ensemble, mask, execution);
  if (status == IDEPTH_OK)
    status = matrix ? compute_matrix(&job, matrix) : IDEPTH_ERROR_ARGUMENT;
  idepth_close_job(&job);
  return status;
}

idepth_status idepth_inclusion(idepth_array u, idepth_array v, const idepth_array* weights,
                               int64_t location_count, const idepth_mask* mask, double* inclusion) {
  if (!inclusion)
    return IDEPTH_ERROR_ARGUMENT;
  const idepth_array pair[2] = {u, v};
  idepth_piece piece = {.location_count = location_count, .members = pair};
  if (weights)
    piece.weights = *weights;
  const idepth_ensemble ensemble = {sizeof ensemble, 2, .pieces = &piece, .piece_count = 1};
  double matrix[4] = {0};
  TRY(idepth_inclusion_matrix(&ensemble, mask, NULL, matrix));
  *inclusion = matrix[1];
  return IDEPTH_OK;
}
