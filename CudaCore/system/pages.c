/* Large arrays of zeros, and how much memory there is. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#include "common.h"
#include "control_group.h"
#include "idepth_helpers.h"

#include <math.h>

#ifndef _WIN32
#include <sys/mman.h>
#include <unistd.h>
#endif

/* It precedes the zeros, since VTK passes no size to a free function. */
typedef struct zeros_header {
  _Alignas(16) size_t mapped_size; /* 0 if they come from calloc */
} zeros_header;

/* calloc would clear memory that it reuses, and so touch every page of a sparse field. But a
 * process may hold only some 65,000 mappings. */
enum { LEAST_MAPPED = 1 << 21 };

void* idepth_new_zeros(size_t size) {
  if (size > SIZE_MAX / 2)
    return NULL;
  size += sizeof(zeros_header);
#ifndef _WIN32
  if (size >= LEAST_MAPPED) {
    zeros_header* pages =
        mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED)
      return NULL;
#ifdef MADV_HUGEPAGE
    (void)madvise(pages, size, MADV_HUGEPAGE); /* 512 times fewer page faults */
#endif
    pages->mapped_size = size;
    return pages + 1;
  }
#endif
  zeros_header* header = calloc(1, size);
  return header ? header + 1 : NULL;
}

void idepth_free_zeros(void* zeros) {
  zeros_header* header = zeros ? (zeros_header*)zeros - 1 : NULL;
#ifndef _WIN32
  if (header && header->mapped_size > 0) {
    (void)munmap(header, header->mapped_size);
    return;
  }
#endif
  free(header);
}

double idepth_memory_bytes(void) {
#ifdef _WIN32
  return INFINITY;
#else
  const double machine = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
  return fmin(machine > 0 ? machine : INFINITY, idepth_group_bytes(""));
#endif
}
