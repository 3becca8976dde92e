/* The limits of control groups, in folders laid out as the kernel's documentation has them. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#include "check.h"
#include "control_group.h"

#include <ftw.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static void write_file(const char* root, const char* name, const char* text) {
  char path[256];
  (void)snprintf(path, sizeof path, "%s/%s", root, name);
  for (char* slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/')) {
    *slash = '\0';
    (void)mkdir(path, 0700);
    *slash = '/';
  }
  FILE* file = fopen(path, "w");
  CHECK(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

static int remove_entry(const char* path, const struct stat* facts, int kind, struct FTW* walk) {
  (void)facts, (void)kind, (void)walk;
  return remove(path);
}

/* `files` has a name and a text for each, and then NULL. */
static void check_limits(const char* name, double cores, double bytes, const char* const* files) {
  describe("%s", name);
  char root[] = "groups-XXXXXX";
  CHECK(mkdtemp(root));
  for (; *files; files += 2)
    write_file(root, files[0], files[1]);
  CHECK(idepth_group_cores(root) == cores);
  CHECK(idepth_group_bytes(root) == bytes);
  CHECK(nftw(root, remove_entry, 8, FTW_DEPTH | FTW_PHYS) == 0);
}

#define FILES(...) ((const char* const[]){__VA_ARGS__, NULL})

int main(void) {
  /* clang-format off */
  check_limits("none", INFINITY, INFINITY, FILES("proc/self/cgroup", "0::/\n"));
  check_limits("a container", 2, 1000, FILES(
      "proc/self/cgroup", "0::/as/the/host/calls/it\n",
      "sys/fs/cgroup/cpu.max", "150000 100000\n",
      "sys/fs/cgroup/memory.max", "1000\n"));
  check_limits("Slurm limits the job, above the task", 4, 8e9, FILES(
      "proc/self/cgroup", "0::/slurm/job_7/step_0\n",
      "sys/fs/cgroup/slurm/memory.max", "64000000000\n",
      "sys/fs/cgroup/slurm/job_7/memory.max", "8000000000\n",
      "sys/fs/cgroup/slurm/job_7/cpu.max", "400000 100000\n",
      "sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max\n",
      "sys/fs/cgroup/slurm/job_7/step_0/cpu.max", "max 100000\n",
      "sys/fs/cgroup/slurm/job_8/memory.max", "5\n"));
  check_limits("version 1", 3, 2000, FILES(
      "proc/self/cgroup", "5:cpuset:/other\n4:cpu,cpuacct:/job/step\n3:memory:/job\n0::/\n",
      "sys/fs/cgroup/cpu/other/cpu.cfs_quota_us", "1000\n",
      "sys/fs/cgroup/cpu/other/cpu.cfs_period_us", "1000\n",
      "sys/fs/cgroup/cpu/job/cpu.cfs_quota_us", "150000\n",
      "sys/fs/cgroup/cpu/job/cpu.cfs_period_us", "50000\n",
      "sys/fs/cgroup/cpu/job/step/cpu.cfs_quota_us", "-1\n",
      "sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n",
      "sys/fs/cgroup/memory/job/memory.limit_in_bytes", "2000\n"));
  /* clang-format on */
  return finish();
}
