/* Ensembles for tests, held both as doubles for the definition and typed for the library. */
#ifndef FIXTURE_H
#define FIXTURE_H

#include "check.h"

enum { TYPE_COUNT = 10, MIXED_TYPES = -1, TEST_TILE = 2048 };

typedef struct fixture {
  int64_t n, m;
  double* values;         /* [n][m] */
  double* weights;        /* optional */
  double* member_weights; /* optional */
  idepth_array* arrays;
  idepth_piece piece;
  idepth_ensemble ensemble;
} fixture;

/* All values 0. */
fixture* new_fixture(int64_t n, int64_t m);

/* Values that suit the model, with runs of zeros; whole numbers unless the type is a float. */
fixture* random_fixture(int64_t n, int64_t m, idepth_model model, int type);

void add_random_weights(fixture* f);
void add_random_member_weights(fixture* f);

/* Makes the typed arrays, off their natural alignment, and rounds `values` to match them. */
void store(fixture* f, int type, int32_t stride);

/* One of each mask model and falloff, for the values of random_fixture. */
enum { MASK_COUNT = 14 };
idepth_mask example_mask(int which);

idepth_depths new_depths(int64_t n);
idepth_depths compute(const fixture* f, const idepth_mask* mask, idepth_method method,
                      const idepth_execution* execution);

/* Checks every result of PID and PID-mean against the definition. */
void check_against_definition(const fixture* f, const idepth_mask* mask,
                              const idepth_execution* execution);

#endif
