/* Serves a fixture through the load callback, in steps, batches and pieces. */
#ifndef LOADER_H
#define LOADER_H

#include "fixture.h"

const idepth_ensemble* load_in_parts(const fixture* f, int64_t steps, int64_t batch_size,
                                     int64_t pieces);

/* How often the ensemble has been loaded from; set it negative to make the next load fail. */
int64_t* load_count(const idepth_ensemble* ensemble);

#endif
