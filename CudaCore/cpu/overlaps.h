/* For a few members, one pass takes the overlaps <u_i, u_j> of all pairs. Every projection follows
 * from them, so the members are read, and their masks computed, only once. */
#ifndef IDEPTH_OVERLAPS_H
#define IDEPTH_OVERLAPS_H

#include "job.h"

/* Whether that is faster than this many sweeps, on this process's part of the ensemble. */
bool idepth_overlaps_pay(const depth_job* job, int sweeps);

/* Rows of member_count numbers: SUM_MASS, SUM_MISSING, and in row SUM_DOTS + i the overlaps of
 * member i with the members up to it. */
int64_t idepth_overlaps_size(const depth_job* job);

/* A view_visitor: adds those of the members in view to the doubles at `context`. */
idepth_status idepth_add_overlaps(depth_job* job, void* context);

#endif
