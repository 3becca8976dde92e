/* The settings that fit an ensemble's values, for a user to start from. */
#ifndef IDEPTH_PROPOSAL_H
#define IDEPTH_PROPOSAL_H

#include "sweeps.h"

idepth_status idepth_make_proposal(ensemble_source* source, memory_pool* pool,
                                   idepth_proposal* proposal);

#endif
