#include "team.h"

#include <math.h>

/* One number can ride along, and becomes the largest of all processes. */
static idepth_status call_roll(process_team* team, idepth_status own, double* rider) {
  if (!team->has_failed) {
    double answers[2] = {own != IDEPTH_OK ? team->size - team->rank : 0, *rider};
    const bool broken = team->reduce(team->context, answers, 2, IDEPTH_MAX_FLOAT64) != 0;
    team->has_failed = broken || answers[0] > 0;
    team->failed_rank = broken ? -1 : team->size - (int)answers[0];
    team->failure = own;
    *rider = answers[1];
  }
  return own == IDEPTH_OK && team->has_failed ? IDEPTH_ERROR_CALLBACK : own;
}

idepth_status idepth_roll_call(process_team* team, idepth_status own) {
  return team ? call_roll(team, own, &(double){0}) : own;
}

idepth_status idepth_team_reduce(process_team* team, void* values, int64_t count,
                                 idepth_reduction reduction) {
  if (!team || count == 0)
    return IDEPTH_OK;
  if (count == 1 && reduction == IDEPTH_MAX_FLOAT64)
    return call_roll(team, IDEPTH_OK, values);
  TRY(idepth_roll_call(team, IDEPTH_OK));
  if (team->reduce(team->context, values, count, reduction) == 0)
    return IDEPTH_OK;
  team->has_failed = true;
  team->failed_rank = -1;
  return IDEPTH_ERROR_CALLBACK;
}

idepth_status idepth_team_any(process_team* team, bool* condition) {
  double any = *condition;
  TRY(team_max(team, &any, 1));
  *condition = any > 0;
  return IDEPTH_OK;
}

idepth_status idepth_team_first(process_team* team, bool condition, int* first) {
  double from_the_end = condition ? team_size(team) - team_rank(team) : 0;
  TRY(team_max(team, &from_the_end, 1));
  *first = from_the_end > 0 ? team_size(team) - (int)from_the_end : -1;
  return IDEPTH_OK;
}

idepth_status idepth_team_widen_box(process_team* team, double box[6]) {
  for (int low = 0; low < 6; low += 2)
    box[low] = -box[low];
  TRY(team_max(team, box, 6));
  for (int low = 0; low < 6; low += 2)
    box[low] = -box[low];
  return IDEPTH_OK;
}

/* A sum with zeros carries the numbers, in slices, so that only their receivers need the memory. */
idepth_status idepth_team_join(process_team* team, const double* own, int64_t count,
                               bool first_only, memory_pool* pool, joined_numbers* all) {
  enum { SLICE_SIZE = 1 << 17 };
  const int rank = team_rank(team), size = team_size(team);
  SCRATCH(scratch);
  double *counts, *slice;
  ALLOCATE(&scratch, counts, size);
  counts[rank] = (double)count;
  TRY(team_sum(team, counts, size));
  *all = (joined_numbers){0};
  ALLOCATE(pool, all->starts, size + 1);
  for (int k = 0; k < size; k++)
    all->count = all->starts[k + 1] = all->starts[k] + (int64_t)counts[k];
  if (rank == 0 || !first_only)
    ALLOCATE(pool, all->values, all->count);
  ALLOCATE(&scratch, slice, min64(SLICE_SIZE, all->count));
  for (int64_t first = 0; first < all->count; first += SLICE_SIZE) {
    const int64_t length = min64(SLICE_SIZE, all->count - first);
    for (int64_t k = 0; k < length; k++) {
      const int64_t index = first + k - all->starts[rank];
      slice[k] = index >= 0 && index < count ? own[index] : 0;
    }
    TRY(team_sum(team, slice, length));
    if (all->values)
      memcpy(all->values + first, slice, (size_t)length * sizeof *slice);
  }
  return IDEPTH_OK;
}

bool idepth_team_tell(const process_team* team, int teller, void* bytes, size_t size) {
  enum { SLICE_SIZE = 512 };
  unsigned char* text = bytes;
  for (size_t first = 0; team && first < size; first += SLICE_SIZE) {
    double slice[SLICE_SIZE] = {0};
    const int64_t length = min64(SLICE_SIZE, (int64_t)(size - first));
    for (int64_t k = 0; team->rank == teller && k < length; k++)
      slice[k] = text[first + k];
    if (team->reduce(team->context, slice, length, IDEPTH_SUM_FLOAT64) != 0)
      return false;
    for (int64_t k = 0; text && team->rank != teller && k < length; k++)
      text[first + k] = (unsigned char)slice[k];
  }
  return true;
}
