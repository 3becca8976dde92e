/* The limit that the benchmarks compare with: all cores read each byte of the members once. */
#include <stdint.h>
#include <string.h>

enum { RUN = 1 << 20, LINE = 64 };

#ifdef __x86_64__
__attribute__((target_clones("avx512f", "avx2", "default")))
#endif
static uint64_t
read_run(const char* bytes, int64_t size) {
  uint64_t seen[2 * LINE / 8] = {0}, all = 0;
  for (int64_t at = 0; at + 2 * LINE <= size; at += 2 * LINE)
    for (int word = 0; word < 2 * LINE / 8; word++) {
      uint64_t value;
      memcpy(&value, bytes + at + 8 * word, sizeof value);
      seen[word] |= value;
    }
  for (int word = 0; word < 2 * LINE / 8; word++)
    all |= seen[word];
  return all;
}

uint64_t read_once(const char* const* members, int64_t count, int64_t size) {
  const int64_t runs = (size + RUN - 1) / RUN;
  uint64_t all = 0;
#pragma omp parallel for schedule(dynamic) reduction(| : all)
  for (int64_t task = 0; task < count * runs; task++) {
    const int64_t start = task % runs * RUN;
    all |= read_run(members[task / runs] + start, size - start < RUN ? size - start : RUN);
  }
  return all;
}
