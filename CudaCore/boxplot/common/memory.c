#include "memory.h"

#include "idepth_helpers.h"

/* It precedes its allocation, which it keeps aligned for any type. */
typedef struct pool_entry {
  _Alignas(16) struct pool_entry* earlier;
  void* foreign; /* what else to end, and how */
  void (*end)(void*);
} pool_entry;

void* idepth_allocate(memory_pool* pool, int64_t count, size_t size) {
  if (count < 0 || (double)count * (double)size > (double)(SIZE_MAX / 4))
    return NULL;
  pool_entry* entry = idepth_new_zeros(sizeof *entry + (size_t)count * size);
  if (!entry)
    return NULL;
  entry->earlier = pool->latest;
  pool->latest = entry;
  return entry + 1;
}

void idepth_clear_pool(memory_pool* pool) {
  for (pool_entry* entry = pool->latest; entry; entry = pool->latest) {
    pool->latest = entry->earlier;
    if (entry->end)
      entry->end(entry->foreign);
    idepth_free_zeros(entry);
  }
}

static bool end_with_pool(memory_pool* pool, void* foreign, void (*end)(void*)) {
  if (!idepth_allocate(pool, 0, 0)) {
    end(foreign);
    return false;
  }
  pool->latest->foreign = foreign;
  pool->latest->end = end;
  return true;
}

idepth_status idepth_take_over(memory_pool* pool, void* const* arrays, int count) {
  idepth_status status = IDEPTH_OK;
  for (int k = 0; k < count; k++)
    if (arrays[k] && !end_with_pool(pool, arrays[k], free))
      status = IDEPTH_ERROR_MEMORY;
  return status;
}

void idepth_retain(idepth_storage* storage) {
  if (storage)
    storage->holders++;
}

void idepth_release(idepth_storage* storage) {
  if (!storage || --storage->holders > 0)
    return;
  idepth_clear_pool(&storage->memory);
  free(storage);
}

static void release(void* storage) {
  idepth_release(storage);
}

idepth_status idepth_hold(memory_pool* holder, idepth_storage* storage) {
  idepth_retain(storage);
  return end_with_pool(holder, storage, release) ? IDEPTH_OK : IDEPTH_ERROR_MEMORY;
}

void* idepth_new_shared(memory_pool* holder, size_t size) {
  idepth_storage* storage = calloc(1, size);
  return storage && idepth_hold(holder, storage) == IDEPTH_OK ? storage : NULL;
}
