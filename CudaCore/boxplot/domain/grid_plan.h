/* What the common grid is. It starts as the reference member's own, and is revised when a member
 * shows that this will not do. So an ensemble on one grid pays for none of the rest. */
#ifndef IDEPTH_GRID_PLAN_H
#define IDEPTH_GRID_PLAN_H

#include "lists.h"
#include "members.h"

/* Where the processes want several, the last comes first. Those two take the host. */
typedef enum grid_revision {
  NO_REVISION,
  SHOW_HIDDEN,
  SURVEY_LATTICES,
  REGROUP_MEMBERS,
  GATHER_MEMBERS
} grid_revision;

/* Zero is the first plan. */
typedef struct grid_plan {
  memory_pool memory;
  bool shows_hidden, has_surveyed;
  idepth_member_piece enlarged; /* has a grid if the survey found a lattice that holds all */
  bool nothing_overlaps;
} grid_plan;

/* The lattices of all members, on their way to the other processes. Zero is empty. */
typedef struct lattice_survey {
  number_list numbers;
  int64_t member_count;
  bool has_other_grids; /* on any process, which ends the survey */
} lattice_survey;

idepth_status idepth_survey_members(update_run* run, const member_set* members,
                                    lattice_survey* survey);

idepth_status idepth_plan_from_survey(update_run* run, const lattice_survey* survey,
                                      grid_plan* plan);

#endif
