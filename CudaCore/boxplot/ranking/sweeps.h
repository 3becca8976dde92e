/* Sweeps over a source's members, with their statuses as findings. */
#ifndef IDEPTH_SWEEPS_H
#define IDEPTH_SWEEPS_H

#include "source.h"

/* The settings' mask model. It points into them. */
idepth_mask idepth_mask_of(const update_run* run);

/* How to run a sweep with the source's cache, as the next stage of the progress. */
idepth_execution idepth_sweep_stage(ensemble_source* source, double share);

/* Give it the status of every sweep. `report` is optional. */
idepth_status idepth_explain(ensemble_source* source, idepth_status status,
                             const idepth_report* report);

/* The mass and the missing values (both optional) under any mask. It leaves the cache alone. */
idepth_status idepth_measure_aside(ensemble_source* source, const idepth_ensemble* ensemble,
                                   const idepth_mask* mask, double* mass, int64_t* missing);

/* Of all steps. */
idepth_status idepth_range_of(ensemble_source* source, double range[2]);

/* The distinct values, if the ends of their range are whole and there are at most `most`. */
idepth_status idepth_few_values(ensemble_source* source, const double range[2], int most,
                                memory_pool* pool, idepth_numbers* values);

/* "from 3 to 17", or for a few whole numbers "0, 1, 4". */
idepth_status idepth_values_present(ensemble_source* source, const char** words);

#endif
