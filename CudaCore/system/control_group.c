/* /proc/self/cgroup has a line "number:controllers:path" for each hierarchy. Version 2 has one,
 * with no controllers. A limit may be set on any group above ours, so the least counts. A container
 * may see its own group as the root while the path still names the host's: then only that exists.
 */
#include "control_group.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PATH_SIZE = 4096 };

/* Number `index` of the file's first line. Infinite for "max", for -1 and if there is none. */
static double read_number(const char* folder, const char* name, int index) {
  char path[PATH_SIZE + 32], line[64] = "", *rest = line;
  (void)snprintf(path, sizeof path, "%s/%s", folder, name);
  FILE* file = fopen(path, "r");
  long long number = 0;
  if (file && fgets(line, sizeof line, file))
    for (int k = 0; k <= index; k++)
      number = strtoll(rest, &rest, 10);
  if (file)
    (void)fclose(file);
  return number > 0 ? (double)number : INFINITY;
}

static double cores_in(const char* folder, bool is_version_2) {
  const double quota = read_number(folder, is_version_2 ? "cpu.max" : "cpu.cfs_quota_us", 0);
  if (isinf(quota))
    return quota;
  const double period = is_version_2 ? read_number(folder, "cpu.max", 1)
                                     : read_number(folder, "cpu.cfs_period_us", 0);
  return isinf(period) ? period : ceil(quota / period);
}

static double bytes_in(const char* folder, bool is_version_2) {
  return read_number(folder, is_version_2 ? "memory.max" : "memory.limit_in_bytes", 0);
}

static bool lists(const char* controllers, const char* controller) {
  for (const char* at = controllers; *at; at += *at == ',') {
    const size_t length = strcspn(at, ",");
    if (length == strlen(controller) && strncmp(at, controller, length) == 0)
      return true;
    at += length;
  }
  return false;
}

typedef double (*limit_reader)(const char* folder, bool is_version_2);

static double least_limit(const char* root, const char* controller, limit_reader read_limit) {
  char line[PATH_SIZE / 2], folder[PATH_SIZE];
  (void)snprintf(folder, sizeof folder, "%s/proc/self/cgroup", root);
  FILE* file = fopen(folder, "r");
  double least = INFINITY;
  while (file && fgets(line, sizeof line, file)) {
    char *controllers = strchr(line, ':'), *path = controllers ? strchr(++controllers, ':') : NULL;
    if (!path)
      continue;
    *path++ = '\0';
    path[strcspn(path, "\n")] = '\0';
    const bool is_version_2 = *controllers == '\0';
    for (char* end = path + strlen(path); end && (is_version_2 || lists(controllers, controller));
         end = strrchr(path, '/')) {
      *end = '\0';
      (void)snprintf(folder, sizeof folder, "%s/sys/fs/cgroup/%s%s", root,
                     is_version_2 ? "" : controller, path);
      least = fmin(least, read_limit(folder, is_version_2));
    }
  }
  if (file)
    (void)fclose(file);
  return least;
}

double idepth_group_cores(const char* root) {
  return least_limit(root, "cpu", cores_in);
}

double idepth_group_bytes(const char* root) {
  return least_limit(root, "memory", bytes_in);
}
