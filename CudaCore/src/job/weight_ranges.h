/* A sweep holds a tile's weights as floats, scaled by the largest. Beside one that is absurdly
 * large, such as a fill value, the others would underflow. So a piece whose weights span too much
 * becomes several pieces on the same arrays, each of which excludes all but one range of them. */
#ifndef IDEPTH_WEIGHT_RANGES_H
#define IDEPTH_WEIGHT_RANGES_H

#include "job.h"

/* Replaces the view's pieces where that is needed. Fields cannot be made on such a view. */
idepth_status idepth_split_by_weight(depth_job* job);

void idepth_free_split_pieces(depth_job* job);

#endif
