/* For a few crisp masks in small integers, one pass counts the overlaps of all pairs on bit sets.
 * That is faster than two sweeps, which widen every byte to a float. */
#ifndef IDEPTH_OVERLAPS_H
#define IDEPTH_OVERLAPS_H

#include "job.h"

enum { MOST_PAIRED_MEMBERS = 64 };

/* Whether this process's part of the ensemble and the job's shape allow it. */
bool idepth_can_count_overlaps(const depth_job* job);

/* Adds <u_i, u_j> of the members in view to overlaps[i * member_count + j], for j <= i. */
idepth_status idepth_count_overlaps(depth_job* job, double* overlaps);

#endif
