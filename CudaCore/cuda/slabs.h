/* How the members in view are cut into slabs, laid out on the GPU and brought there. */
#ifndef IDEPTH_SLABS_H
#define IDEPTH_SLABS_H

#include "device.h"
#include "launch.h"

/* Offsets into the scratch memory, named as in gpu_slab. */
typedef struct scratch_layout {
  int64_t rows, labels, sums, counts, tile_sums, group_references, reference, reference_scales,
      size;
} scratch_layout;

/* If all slabs fit they lie one after the other, and stay. Otherwise they take turns in two slots.
 */
typedef struct slab_layout {
  int64_t slab_tiles, slot_size, size;
  bool resident;
  scratch_layout scratch;
} slab_layout;

/* Up to slab_tiles tiles of one piece. Its memory holds the values, the weights and their scales.
 */
typedef struct slab_place {
  const idepth_piece* piece;
  int64_t first_tile, begin, count, pitch;
  int32_t row_count;
  const gpu_row* rows;    /* on the host; one more than row_count, to end the last */
  const int64_t* members; /* of each row, in view */
} slab_place;

/* Returns false if not even one tile of all members fits twice. */
bool idepth_plan_slabs(const depth_job* job, slab_layout* layout);

static inline bool has_weights(const idepth_piece* piece) {
  return piece->weights.values || piece->excluded;
}

static inline int64_t aligned(int64_t bytes) {
  return ceil_div(bytes, 256) * 256;
}

static inline int64_t pitch_of(int64_t locations) {
  return ceil_div(locations, GPU_STRIP) * GPU_STRIP;
}

/* Room for weights is always left, so that new weights do not move the members. */
static inline int64_t slab_size(int64_t bytes_a_location, int64_t locations) {
  return aligned((bytes_a_location + 4) * pitch_of(locations) + 8 * ceil_div(locations, TILE));
}

idepth_status idepth_upload_members(depth_job* job, const slab_place* slab, char* target);
idepth_status idepth_upload_weights(depth_job* job, const slab_place* slab, float* weights,
                                    double* scales);

/* A slab's part of a field of the sweep, as floats with a scale a tile. */
idepth_status idepth_upload_field(depth_job* job, const slab_place* slab, const double* field,
                                  bool unscaled, float* values, double* scales);

#endif
