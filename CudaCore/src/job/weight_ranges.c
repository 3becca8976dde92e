#include "weight_ranges.h"

#include "grid.h"

#include <float.h>

/* Weights within 2^64 of each other leave floats room for the product with two masks. */
enum { RANGE_BITS = 64, MOST_RANGES = 2 * DBL_MAX_EXP / RANGE_BITS + 2, SCANNED_AT_ONCE = 1 << 18 };

typedef struct weight_scan {
  const idepth_piece* piece;
  double (*ends)[2]; /* of each chunk: the least and the largest above 0 */
} weight_scan;

ALWAYS_INLINE void find_ends(idepth_array weights, idepth_span span, double ends[2]) {
  double least = INFINITY, largest = 0;
#pragma omp simd reduction(min : least) reduction(max : largest)
  for (int64_t x = span.begin; x < span.end; x++) {
    const double weight = real_at(&weights, x), positive = weight > 0 ? weight : INFINITY;
    least = positive < least ? positive : least;
    largest = weight > largest ? weight : largest;
  }
  ends[0] = least;
  ends[1] = largest;
}

static idepth_status scan_weights(void* context, idepth_span span) {
  const weight_scan* scan = context;
  const idepth_array weights = scan->piece->weights;
  double* ends = scan->ends[span.begin / SCANNED_AT_ONCE];
  if (weights.type == IDEPTH_FLOAT64 && array_stride(&weights) == 1) /* the usual, as vectors */
    find_ends((idepth_array){weights.values, IDEPTH_FLOAT64, 1}, span, ends);
  else
    find_ends(weights, span, ends);
  return IDEPTH_OK;
}

/* 0 unless the piece must be split. Whole numbers never span that much. */
static idepth_status find_largest(const depth_job* job, const idepth_piece* piece,
                                  double* largest) {
  *largest = 0;
  if (!piece->weights.values || !is_float_type(piece->weights.type))
    return IDEPTH_OK;
  const int64_t chunks = ceil_div(piece->location_count, SCANNED_AT_ONCE);
  weight_scan scan = {piece, new_array(chunks, sizeof *scan.ends)};
  if (!scan.ends)
    return IDEPTH_ERROR_MEMORY;
  const idepth_execution quiet = {sizeof quiet, job->threads};
  const idepth_status status =
      idepth_for_chunks(&quiet, piece->location_count, SCANNED_AT_ONCE, scan_weights, &scan);
  double least = INFINITY;
  for (int64_t chunk = 0; chunk < chunks; chunk++) {
    least = lesser(scan.ends[chunk][0], least);
    *largest = greater(scan.ends[chunk][1], *largest);
  }
  free(scan.ends);
  *largest = *largest > ldexp(least, RANGE_BITS) ? lesser(*largest, DBL_MAX) : 0;
  return status;
}

/* Zeros and invalid weights stay in the first range, where a sweep reports the latter. */
static int range_of(double weight, double largest) {
  return weight > 0 && weight < largest ? (ilogb(largest) - ilogb(weight)) / RANGE_BITS : 0;
}

static idepth_status add_ranges(depth_job* job, const idepth_piece* piece, double largest) {
  uint8_t* excluded[MOST_RANGES] = {0};
  for (int64_t x = 0; x < piece->location_count; x++) {
    uint8_t** own = excluded + range_of(real_at(&piece->weights, x), largest);
    if (!*own) {
      if (!(*own = malloc((size_t)piece->location_count)))
        return IDEPTH_ERROR_MEMORY;
      memset(*own, 1, (size_t)piece->location_count);
      job->split_pieces[job->split_count] = *piece;
      job->split_pieces[job->split_count].excluded = job->split_flags[job->split_count] = *own;
      job->split_count++;
    }
    (*own)[x] = piece->excluded && piece->excluded[x];
  }
  return IDEPTH_OK;
}

void idepth_free_split_pieces(depth_job* job) {
  for (int64_t p = 0; p < job->split_count; p++)
    free(job->split_flags[p]);
  free(job->split_flags);
  free(job->split_pieces);
  job->split_flags = NULL;
  job->split_pieces = NULL;
  job->split_count = 0;
}

static idepth_status split_pieces(depth_job* job, double* largest) {
  ensemble_view* view = &job->view;
  int64_t most = view->piece_count;
  for (int64_t p = 0; p < view->piece_count; p++) {
    TRY(find_largest(job, view->pieces + p, largest + p));
    most += largest[p] > 0 ? MOST_RANGES : 0;
  }
  job->cache->weights_are_close = most == view->piece_count;
  if (job->cache->weights_are_close)
    return IDEPTH_OK;
  job->split_pieces = new_array(most, sizeof *job->split_pieces);
  job->split_flags = new_array(most, sizeof *job->split_flags);
  if (!job->split_pieces || !job->split_flags)
    return IDEPTH_ERROR_MEMORY;
  for (int64_t p = 0; p < view->piece_count; p++)
    if (largest[p] > 0)
      TRY(add_ranges(job, view->pieces + p, largest[p]));
    else
      job->split_pieces[job->split_count++] = view->pieces[p];
  view->pieces = job->split_pieces;
  view->piece_count = job->split_count;
  idepth_cache_clear(job->cache); /* whose tiles are those of other pieces */
  return IDEPTH_OK;
}

idepth_status idepth_split_by_weight(depth_job* job) {
  idepth_free_split_pieces(job);
  if (job->cache->weights_are_close && !job->ensemble.load)
    return IDEPTH_OK;
  double* largest = new_array(job->view.piece_count, sizeof *largest);
  const idepth_status status = largest ? split_pieces(job, largest) : IDEPTH_ERROR_MEMORY;
  free(largest);
  return status;
}
