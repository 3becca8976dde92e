/* The core in a forked child, under a limit on memory, and under the environment's variables. */
#define _POSIX_C_SOURCE 200809L /* NOLINT(bugprone-reserved-identifier) */
#include "fixture.h"
#include "idepth_helpers.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static void limit_memory_to(rlim_t spare) {
  char line[64] = "";
  FILE* file = fopen("/proc/self/statm", "r");
  if (!file || !fgets(line, sizeof line, file))
    _exit(3);
  const rlim_t most = strtoul(line, NULL, 10) * (rlim_t)sysconf(_SC_PAGESIZE) + spare;
  if (fclose(file) != 0 || setrlimit(RLIMIT_AS, &(struct rlimit){most, most}) != 0)
    _exit(3);
}

static void check_child(const fixture* f, int32_t threads, rlim_t spare) {
  describe("a child with %d threads and %d spare bytes", threads, (int)spare);
  idepth_execution execution = {sizeof execution, 4};
  const idepth_depths expected = compute(f, NULL, IDEPTH_PID, &execution);
  idepth_depths depths = new_depths(f->n);
  const pid_t child = fork();
  if (child == 0) {
    alarm(60);
    if (spare > 0)
      limit_memory_to(spare);
    execution.threads = threads;
    _exit(idepth_compute(&f->ensemble, NULL, NULL, &execution, &depths) != IDEPTH_OK ||
          memcmp(depths.depth, expected.depth, (size_t)f->n * sizeof(double)) != 0);
  }
  int status = -1;
  CHECK(waitpid(child, &status, 0) == child && status == 0);
}

static void check_environment(const fixture* f) {
  describe("environment");
  const idepth_execution portable = {sizeof portable, .kernel = IDEPTH_KERNEL_PORTABLE};
  const idepth_depths expected = compute(f, NULL, IDEPTH_PID, &portable);
  setenv("IDEPTH_KERNEL", "portable", 1);
  idepth_depths depths = compute(f, NULL, IDEPTH_PID, NULL);
  CHECK(memcmp(depths.depth, expected.depth, (size_t)f->n * sizeof(double)) == 0);
  setenv("IDEPTH_KERNEL", "neon", 1);
  CHECK(idepth_compute(&f->ensemble, NULL, NULL, NULL, &depths) == IDEPTH_ERROR_UNSUPPORTED);
  setenv("OMP_NUM_THREADS", "1", 1);
  CHECK(idepth_default_threads() == 1);
  setenv("OMP_NUM_THREADS", "2", 1); /* which job scripts mean for each process */
  CHECK(idepth_shared_threads(2) == idepth_default_threads());
}

int main(void) {
  fixture* f = random_fixture(10, 2100 * (int64_t)TEST_TILE, IDEPTH_PROBABILITY, IDEPTH_FLOAT32);
  store(f, IDEPTH_FLOAT32, 1);
  check_child(f, 4, 0);
  check_child(f, 128, 1 << 20);
  check_child(f, 128, 20 << 20);
  check_environment(f);
  return finish();
}
