/* The cases that every back end must get right, each against the definition. */
#ifndef CASES_H
#define CASES_H

#include "fixture.h"

void check_masks_and_types(const idepth_execution* execution, int64_t locations);
void check_awkward_sizes(const idepth_execution* execution);
void check_awkward_values(const idepth_execution* execution);

#endif
