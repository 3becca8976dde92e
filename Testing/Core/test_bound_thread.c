/* Under OMP_PROC_BIND, the OpenMP runtime binds the main thread to one core before main starts. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#include "check.h"

#include <omp.h>
#include <sched.h>

int main(void) {
  cpu_set_t own;
  CHECK(sched_getaffinity(0, sizeof own, &own) == 0);
  if (omp_get_num_places() < 2 || CPU_COUNT(&own) > 1)
    return TEST_SKIPPED;
  CHECK(idepth_default_threads() > 1 && idepth_default_threads() <= omp_get_num_places());
  return finish();
}
