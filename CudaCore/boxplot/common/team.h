/* The processes that make a boxplot together. A NULL team is one process alone.
 *
 * A process may fail anywhere, and the others must not wait for it. So every exchange starts with a
 * roll call. A process that has failed returns through its TRYs and answers the next roll call,
 * whichever that is, with its failure. The others then return too, and nobody exchanges any more.
 * No code in between needs a guard. */
#ifndef IDEPTH_TEAM_H
#define IDEPTH_TEAM_H

#include "memory.h"

typedef struct process_team {
  idepth_reduce_function reduce;
  void* context;
  int rank, size;
  bool has_failed;
  int failed_rank;       /* the lowest; -1 if it was the reduce callback that failed */
  idepth_status failure; /* this process's own */
} process_team;

static inline int team_rank(const process_team* team) {
  return team ? team->rank : 0;
}

static inline int team_size(const process_team* team) {
  return team ? team->size : 1;
}

/* Returns `own` if that is a failure, and IDEPTH_ERROR_CALLBACK if another process has failed. */
idepth_status idepth_roll_call(process_team* team, idepth_status own);

idepth_status idepth_team_reduce(process_team* team, void* values, int64_t count,
                                 idepth_reduction reduction);

static inline idepth_status team_sum(process_team* team, double* values, int64_t count) {
  return idepth_team_reduce(team, values, count, IDEPTH_SUM_FLOAT64);
}

static inline idepth_status team_max(process_team* team, double* values, int64_t count) {
  return idepth_team_reduce(team, values, count, IDEPTH_MAX_FLOAT64);
}

/* Makes the condition true if it is so on any process. */
idepth_status idepth_team_any(process_team* team, bool* condition);

/* The lowest process on which the condition holds, or -1. */
idepth_status idepth_team_first(process_team* team, bool condition, int* first);

/* Makes a box (lowest and highest x, y and z) hold those of all processes. */
idepth_status idepth_team_widen_box(process_team* team, double box[6]);

/* The numbers of all processes, in their order. */
typedef struct joined_numbers {
  double* values;
  int64_t count;
  int64_t* starts; /* of each process's, and then the count */
} joined_numbers;

/* With `first_only`, only the first process gets the values. */
idepth_status idepth_team_join(process_team* team, const double* own, int64_t count,
                               bool first_only, memory_pool* pool, joined_numbers* all);

/* Copies bytes from one process to the others. It has no roll call, so that it can tell of a
 * failure. A process without `bytes` only takes part. */
bool idepth_team_tell(const process_team* team, int teller, void* bytes, size_t size);

#endif
