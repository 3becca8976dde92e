#include "proposal.h"

#include "idepth_voxels.h"

enum { MOST_LABELS = 2000 };

/* Narrows it to the values that all members reach, judged by some. Then none is empty or full. */
static idepth_status narrow_range(ensemble_source* source, double common[2]) {
  const idepth_ensemble whole = idepth_ensemble_of(source, true);
  SCRATCH(scratch);
  idepth_piece* pieces;
  ALLOCATE(&scratch, pieces, whole.piece_count);
  idepth_ensemble one = whole;
  one.member_count = 1;
  one.member_weights = NULL;
  one.pieces = pieces;
  for (int64_t k = 0; !whole.load && k < whole.member_count; k += 1 + whole.member_count / 100) {
    for (int64_t p = 0; p < whole.piece_count; p++) {
      pieces[p] = whole.pieces[p];
      pieces[p].members += k;
    }
    double own[2];
    TRY(idepth_explain(source, idepth_value_range(&one, &source->run->working, own), NULL));
    if (own[0] < own[1]) {
      common[0] = greater(common[0], own[0]);
      common[1] = lesser(common[1], own[1]);
    }
  }
  return IDEPTH_OK;
}

/* Near the middle of the range, with few digits. */
static double round_middle(const double range[2]) {
  const double unit = pow(10, floor(log10((range[1] - range[0]) / 5))),
               steps = round((range[0] + range[1]) / 2 / unit);
  return unit < 1 ? steps / round(1 / unit) : steps * unit;
}

static bool are_whole(idepth_numbers values) {
  for (int64_t k = 0; k < values.count; k++)
    if (values.values[k] != floor(values.values[k]))
      return false;
  return true;
}

static idepth_status fits_automatic(ensemble_source* source, const double range[2],
                                    idepth_numbers values, bool* fits) {
  *fits = range[0] >= -1e-3 && range[1] <= 1 + 1e-3;
  if (*fits || values.count == 0 || values.count > source->member_count + 1)
    return IDEPTH_OK;
  const idepth_ensemble ensemble = idepth_ensemble_of(source, true);
  const idepth_mask automatic = {sizeof automatic};
  const idepth_status status = idepth_measure_aside(source, &ensemble, &automatic, NULL, NULL);
  *fits = status == IDEPTH_OK;
  return status == IDEPTH_ERROR_VALUES ? IDEPTH_OK : status;
}

/* A measurement in whole numbers leaves few of them out; a label map has few values, or gaps. */
static bool are_labels(idepth_numbers values) {
  if (values.count == 0 || fabs(values.values[0]) > 1)
    return false;
  const double last = values.values[values.count - 1];
  return values.count <= 64 || (double)values.count < 0.7 * (last + 1) ||
         (values.count <= 200 && last != 100 && last != 255);
}

/* Depths tell shapes apart better if they are the smaller part of the domain. */
static idepth_status choose_smaller_side(ensemble_source* source, idepth_proposal* proposal) {
  const idepth_model sides[2] = {IDEPTH_BELOW, IDEPTH_ABOVE};
  const idepth_ensemble ensemble = idepth_ensemble_of(source, true);
  SCRATCH(scratch);
  double *masses, totals[2] = {0};
  ALLOCATE(&scratch, masses, ensemble.member_count);
  for (int side = 0; side < 2; side++) {
    const idepth_mask mask = {sizeof mask, sides[side], IDEPTH_LINEAR, proposal->isovalue};
    TRY(idepth_measure_aside(source, &ensemble, &mask, masses, NULL));
    for (int64_t k = 0; k < ensemble.member_count; k++)
      totals[side] += masses[k];
  }
  proposal->mask_model = sides[totals[0] > totals[1]];
  return IDEPTH_OK;
}

static idepth_status list_labels(idepth_numbers values, memory_pool* pool, idepth_numbers* labels) {
  double* kept;
  ALLOCATE(pool, kept, values.count);
  *labels = (idepth_numbers){kept};
  for (int64_t k = 0; k < values.count; k++)
    if (values.values[k] != 0)
      kept[labels->count++] = values.values[k];
  return IDEPTH_OK;
}

idepth_status idepth_make_proposal(ensemble_source* source, memory_pool* pool,
                                   idepth_proposal* proposal) {
  *proposal = (idepth_proposal){IDEPTH_AUTOMATIC};
  double range[2];
  TRY(idepth_range_of(source, range));
  if (!(range[0] < range[1]) || !isfinite(range[1] - range[0]))
    return IDEPTH_OK;
  double common[2] = {range[0], range[1]};
  TRY(narrow_range(source, common));
  const bool has_isovalue = common[0] < common[1];
  *proposal = (idepth_proposal){IDEPTH_AUTOMATIC, round_middle(has_isovalue ? common : range),
                                range[0], range[1]};
  SCRATCH(scratch);
  idepth_numbers values;
  TRY(idepth_few_values(source, range, MOST_LABELS, &scratch, &values));
  values.count = are_whole(values) ? values.count : 0;
  TRY(list_labels(values, pool, &proposal->labels));

  bool fits;
  TRY(fits_automatic(source, range, values, &fits));
  if (fits)
    return IDEPTH_OK;
  const bool scaled_masks =
      values.count > 0 && range[0] == 0 && (range[1] == 100 || range[1] == 255);
  if (are_labels(values))
    proposal->mask_model = IDEPTH_LABEL;
  else if (scaled_masks || !has_isovalue || idepth_overshoots(range[0], range[1]))
    proposal->mask_model = IDEPTH_NORMALIZED;
  else
    return choose_smaller_side(source, proposal);
  return IDEPTH_OK;
}

int idepth_starts_with_background(const idepth_array* channels, int32_t channel_count,
                                  int64_t count) {
  double first = 0, sum = 0;
  for (int32_t c = 0; c < channel_count; c++) {
    idepth_glance glance;
    if (idepth_glance_at(channels[c], count, &glance) != IDEPTH_OK || glance.lowest < -0.1)
      return false;
    first = c == 0 ? glance.mean : first;
    sum += glance.mean;
  }
  const bool adds_up =
      fabs(sum - 1) < 0.02 || fabs(sum / 100 - 1) < 0.02 || fabs(sum / 255 - 1) < 0.02;
  return adds_up && first > sum / 2;
}
