#include "loader.h"

typedef struct loader {
  const fixture* f;
  int64_t steps, piece_count, loads;
  idepth_piece* pieces;
  idepth_array* arrays;
} loader;

static idepth_array advanced(idepth_array array, int64_t locations) {
  static const int64_t sizes[TYPE_COUNT] = {4, 8, 1, 1, 2, 2, 4, 4, 8, 8};
  if (array.values)
    array.values = (const char*)array.values +
                   locations * sizes[array.type] * (array.stride ? array.stride : 1);
  return array;
}

static int load(void* context, int64_t step, int64_t first, int64_t count,
                const idepth_piece** pieces, int64_t* piece_count) {
  loader* l = context;
  const int64_t parts = l->steps * l->piece_count;
  for (int64_t p = 0; p < l->piece_count; p++) {
    const int64_t part = step * l->piece_count + p;
    const int64_t begin = l->f->m * part / parts, end = l->f->m * (part + 1) / parts;
    for (int64_t i = 0; i < count; i++)
      l->arrays[p * count + i] = advanced(l->f->arrays[first + i], begin);
    l->pieces[p] =
        (idepth_piece){end - begin, l->arrays + p * count, advanced(l->f->piece.weights, begin)};
  }
  *pieces = l->pieces;
  *piece_count = l->piece_count;
  return l->loads++ < 0;
}

const idepth_ensemble* load_in_parts(const fixture* f, int64_t steps, int64_t batch_size,
                                     int64_t pieces) {
  loader* l = allocate(1, sizeof *l);
  *l = (loader){f,
                steps,
                pieces,
                0,
                allocate(pieces, sizeof(idepth_piece)),
                allocate(pieces * f->n, sizeof(idepth_array))};
  idepth_ensemble* ensemble = allocate(1, sizeof *ensemble);
  *ensemble = (idepth_ensemble){
      sizeof *ensemble,         f->n,        f->member_weights, .load = load, .step_count = steps,
      .batch_size = batch_size, .context = l};
  return ensemble;
}

int64_t* load_count(const idepth_ensemble* ensemble) {
  return &((loader*)ensemble->context)->loads;
}
