/* The lists that a front end reads: the named parts, hidden or cut as asked, and the named fields.
 * They are made anew at each update, and point to what the stores keep. */
#ifndef IDEPTH_OUTPUTS_H
#define IDEPTH_OUTPUTS_H

#include "means.h"
#include "shapes.h"
#include "surfaces/cut.h"

typedef struct boxplot_outputs {
  memory_pool memory;
  idepth_part* parts;
  idepth_field* fields;
  int64_t part_count, field_count;
  idepth_common_grid grid;
  cut_plane plane;
} boxplot_outputs;

/* Each adds to outputs that started as zeros. */
idepth_status idepth_describe_grid(ensemble_source* source, boxplot_outputs* outputs);
idepth_status idepth_list_parts(ensemble_source* source, const shape_store* shapes,
                                boxplot_outputs* outputs);
idepth_status idepth_list_fields(ensemble_source* source, const shape_store* shapes,
                                 const mean_store* means, boxplot_outputs* outputs);

#endif
