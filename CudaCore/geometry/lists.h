/* Arrays that grow. Zero is the empty list, and free(list.at) its end. */
#ifndef IDEPTH_LISTS_H
#define IDEPTH_LISTS_H

#include "common.h"
#include "vectors.h"

/* A list that could not grow drops what is pushed, and stays `failed`. */
#define DEFINE_LIST(name, T)                                                                       \
  typedef struct name##_list {                                                                     \
    T* at;                                                                                         \
    int64_t count, capacity;                                                                       \
    bool failed;                                                                                   \
  } name##_list;                                                                                   \
                                                                                                   \
  static inline bool reserve_##name##s(name##_list* list, int64_t capacity) {                      \
    if (capacity <= list->capacity)                                                                \
      return true;                                                                                 \
    capacity = max64(capacity, max64(64, 2 * list->capacity));                                     \
    T* grown = list->failed ? NULL : realloc(list->at, (size_t)capacity * sizeof(T));              \
    list->failed = !grown;                                                                         \
    if (grown)                                                                                     \
      *list = (name##_list){grown, list->count, capacity, false};                                  \
    return grown != NULL;                                                                          \
  }                                                                                                \
                                                                                                   \
  __attribute__((unused)) static inline void push_##name(name##_list* list, T item) {              \
    if (reserve_##name##s(list, list->count + 1))                                                  \
      list->at[list->count++] = item;                                                              \
  }

DEFINE_LIST(id, int64_t)
DEFINE_LIST(number, double)
DEFINE_LIST(vector, vec3)

/* Joins every `step`th of `count` lists into a new array. NULL if that or a list has failed. */
static inline int64_t* join_ids(const id_list* lists, int64_t count, int64_t step, int64_t* total) {
  *total = 0;
  for (int64_t k = 0; k < count; k++) {
    if (lists[k * step].failed)
      return NULL;
    *total += lists[k * step].count;
  }
  int64_t *ids = new_array(*total, sizeof *ids), *next = ids;
  for (int64_t k = 0; ids && k < count; next += lists[k++ * step].count)
    if (lists[k * step].count > 0)
      memcpy(next, lists[k * step].at, (size_t)lists[k * step].count * sizeof *ids);
  return ids;
}

static inline void free_id_lists(id_list* lists, int64_t count) {
  for (int64_t k = 0; lists && k < count; k++)
    free(lists[k].at);
  free(lists);
}

static inline uint64_t hash_pair(uint64_t a, uint64_t b) {
  uint64_t mixed = a * UINT64_C(0x9e3779b97f4a7c15);
  mixed = (mixed ^ mixed >> 29 ^ b) * UINT64_C(0xbf58476d1ce4e5b9);
  return mixed ^ mixed >> 32;
}

#endif
