/* The cases that every back end must get right, each against the definition. */
#ifndef CASES_H
#define CASES_H

#include "fixture.h"

/* On the CPU, exact PID multiplies all pairs of a few members, and sweeps over more. */
enum { FEW_MEMBERS = 6, MORE_MEMBERS = 49 };

void check_masks_and_types(const idepth_execution* execution, int64_t members, int64_t locations);
void check_awkward_sizes(const idepth_execution* execution);
void check_awkward_values(const idepth_execution* execution, int64_t members);

#endif
