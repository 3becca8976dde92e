/* Rules and services of the core that our own filters and reader share with it. This header is not
 * installed, and may change with any version. */
#ifndef IDEPTH_HELPERS_H
#define IDEPTH_HELPERS_H

#include "idepth_transfer.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- The machine -------------------------------------------------------------------------- */

/* Zeros that take no memory until they are written to. NULL on failure. */
IDEPTH_API void* idepth_new_zeros(size_t size);
IDEPTH_API void idepth_free_zeros(void* zeros);

/* The machine's memory, or the limit of this process's control group. Infinite if unknown. */
IDEPTH_API double idepth_memory_bytes(void);

/* Equal for the processes of one machine that may use the same cores. */
IDEPTH_API uint64_t idepth_cores_fingerprint(void);

/* idepth_default_threads for one of several processes with the same cores. */
IDEPTH_API int idepth_shared_threads(int sharers);

/* Frees a new thread or process (0 is the calling thread) from the one core that OpenMP has bound
 * its parent to. */
IDEPTH_API void idepth_unbind(int process);

/* ---- Grids -------------------------------------------------------------------------------- */

/* Positions that differ by less than this part of the shortest edge there differ by rounding. */
#define IDEPTH_ROUNDING_TOLERANCE 1e-3

/* Whether two grids have the same points and cells in the same order. Meshes have no tolerance. */
IDEPTH_API idepth_status idepth_are_same_grids(const idepth_grid* ours, const idepth_grid* theirs,
                                               double tolerance, int* same);

/* Whether `other` is an image of the same voxels, with its axes in any order and direction. If so,
 * the crops put its point and its cell values into the reference's order. */
IDEPTH_API int idepth_reorient(const idepth_grid* reference, const idepth_grid* other,
                               idepth_crop crops[2]);

/* Whether an image can have its axes ascend along x, y and z. `upright` is then that image. */
IDEPTH_API int idepth_make_upright(const idepth_grid* image, idepth_grid* upright);

/* ---- Values ------------------------------------------------------------------------------- */

/* Whether this is the range of soft masks that were resampled with splines. */
IDEPTH_API int idepth_overshoots(double lowest, double highest);

/* Whether these channels are classes that add up to one value, and the first has most of it. */
IDEPTH_API int idepth_starts_with_background(const idepth_array* channels, int32_t channel_count,
                                             int64_t count);

/* The lowest and highest of `count` values, which are 0 outside `span`. On one thread. */
IDEPTH_API idepth_status idepth_array_range(idepth_array values, int64_t count, idepth_span span,
                                            double range[2]);

#ifdef __cplusplus
}
#endif

#endif
