/* Who frees what. Every allocation joins a pool, and a pool is cleared as a whole. A function's
 * SCRATCH pool is cleared on any return, so a failure needs no more than a TRY. */
#ifndef IDEPTH_MEMORY_H
#define IDEPTH_MEMORY_H

#include "common.h"
#include "idepth_boxplot.h"

#include <stdatomic.h>

/* Zero is the empty pool. One thread at a time may use it. */
typedef struct memory_pool {
  struct pool_entry* latest;
} memory_pool;

void idepth_clear_pool(memory_pool* pool);

#define SCRATCH(name) __attribute__((cleanup(idepth_clear_pool))) memory_pool name = {0}

/* Zeros, as idepth_new_zeros makes them. NULL only on failure, even for a count of 0. */
void* idepth_allocate(memory_pool* pool, int64_t count, size_t size);

#define ALLOCATE(pool, pointer, count)                                                             \
  do {                                                                                             \
    /* NOLINTNEXTLINE(bugprone-sizeof-expression) */                                               \
    (pointer) = idepth_allocate(pool, count, sizeof *(pointer));                                   \
    if (!(pointer))                                                                                \
      return IDEPTH_ERROR_MEMORY;                                                                  \
  } while (0)

/* Has the pool free these arrays, which come from malloc. On failure they are freed at once. */
idepth_status idepth_take_over(memory_pool* pool, void* const* arrays, int count);

#define TAKE_OVER(pool, ...)                                                                       \
  idepth_take_over(pool, (void*[]){__VA_ARGS__}, sizeof((void*[]){__VA_ARGS__}) / sizeof(void*))

/* A pool with several holders. It is the first member of what lives in it. */
struct idepth_storage {
  atomic_int holders;
  memory_pool memory;
};

/* A zeroed struct that starts with an idepth_storage, which `holder` holds. NULL on failure. */
void* idepth_new_shared(memory_pool* holder, size_t size);

idepth_status idepth_hold(memory_pool* holder, idepth_storage* storage);

/* Copies item `index` of a caller's array of structs that start with struct_size. */
static inline idepth_status adopt_item(void* ours, size_t size, const void* theirs, int64_t index) {
  return adopt(ours, size, (const char*)theirs + index * *(const size_t*)theirs);
}

#endif
