/* How many threads to run, and on which cores. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#include "cores.h"
#include "common.h"
#include "control_group.h"
#include "idepth_helpers.h"
#include "lists.h"

#ifndef _WIN32
#include <unistd.h>
#endif

#ifdef __linux__
#include <dlfcn.h>
#include <link.h>
#include <sched.h>

/* Under OMP_PROC_BIND, an OpenMP runtime binds the main thread to one place as soon as it is
 * loaded, and our threads would inherit that. Its places together are what the process was given.
 * It may have any name, and be visible to one library alone, so each that is loaded is asked. */
static bool openmp_may_bind(void) {
  return getenv("OMP_PROC_BIND") || getenv("OMP_PLACES") || getenv("GOMP_CPU_AFFINITY");
}

typedef struct runtime_paths {
  const char* at[8];
  int count;
} runtime_paths;

static int note_runtime(struct dl_phdr_info* library, size_t size, void* context) {
  (void)size;
  runtime_paths* paths = context;
  const char *path = library->dlpi_name, *name = strrchr(path, '/');
  if (name && (strstr(name, "libgomp") || strstr(name, "libomp") || strstr(name, "libiomp")))
    paths->at[paths->count++] = path;
  return paths->count == sizeof paths->at / sizeof *paths->at;
}

static void add_places(void* runtime, cpu_set_t* cores) {
  int (*count_places)(void) = (int (*)(void))dlsym(runtime, "omp_get_num_places");
  int (*count_cores)(int) = (int (*)(int))dlsym(runtime, "omp_get_place_num_procs");
  void (*list_cores)(int, int*) = (void (*)(int, int*))dlsym(runtime, "omp_get_place_proc_ids");
  for (int place = 0; count_places && count_cores && list_cores && place < count_places();
       place++) {
    int ids[CPU_SETSIZE];
    const int count = count_cores(place);
    if (count > CPU_SETSIZE)
      continue;
    list_cores(place, ids);
    for (int k = 0; k < count; k++)
      CPU_SET(ids[k], cores);
  }
}

static bool find_cores(cpu_set_t* cores) {
  if (sched_getaffinity(0, sizeof *cores, cores) != 0)
    return false;
  runtime_paths paths = {0};
  if (openmp_may_bind())
    dl_iterate_phdr(note_runtime, &paths);
  for (int k = 0; k < paths.count; k++) {
    void* runtime = dlopen(paths.at[k], RTLD_LAZY | RTLD_NOLOAD);
    if (!runtime)
      continue;
    add_places(runtime, cores);
    dlclose(runtime);
  }
  return true;
}
#endif

void idepth_unbind(int process) {
  (void)process;
#ifdef __linux__
  cpu_set_t cores;
  if (openmp_may_bind() && find_cores(&cores))
    (void)sched_setaffinity(process, sizeof cores, &cores);
#endif
}

void idepth_unbind_thread(pthread_t thread) {
  (void)thread;
#ifdef __linux__
  cpu_set_t cores;
  if (openmp_may_bind() && find_cores(&cores))
    (void)pthread_setaffinity_np(thread, sizeof cores, &cores);
#endif
}

uint64_t idepth_cores_fingerprint(void) {
  uint64_t print = 0;
#ifdef __linux__
  cpu_set_t cores;
  const bool known = find_cores(&cores);
  for (int core = 0; known && core < CPU_SETSIZE; core++)
    print = CPU_ISSET(core, &cores) ? hash_pair(print + 1, (uint64_t)core) : print;
#endif
  return print;
}

static int64_t allowed_cores(void) {
#ifdef _WIN32
  return pthread_num_processors_np();
#else
#ifdef __linux__
  cpu_set_t cores;
  if (find_cores(&cores))
    return CPU_COUNT(&cores);
#endif
  return sysconf(_SC_NPROCESSORS_ONLN);
#endif
}

/* Job scripts set OMP_NUM_THREADS for all libraries, and mean it for each process. */
int idepth_shared_threads(int sharers) {
  const char* text = getenv("OMP_NUM_THREADS");
  const double asked = text ? (double)strtoll(text, NULL, 10) : 0, quota = idepth_group_cores("");
  const double threads = asked > 0
                             ? fmin(asked, quota)
                             : fmin((double)allowed_cores(), quota) / (double)max64(1, sharers);
  return (int)fmax(1, fmin(threads, INT32_MAX));
}

int idepth_default_threads(void) {
  return idepth_shared_threads(1);
}
