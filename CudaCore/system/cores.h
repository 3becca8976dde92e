/* The cores that the core's own threads run on. */
#ifndef IDEPTH_CORES_H
#define IDEPTH_CORES_H

#include <pthread.h>

/* idepth_unbind for another thread, which then need not wait for its parent's core to do so. */
void idepth_unbind_thread(pthread_t thread);

#endif
