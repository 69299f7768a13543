#include "shared/core/parallel.h"

#include <omp.h>
#include <sched.h>
#include <time.h>

enum { YIELDS_BEFORE_SLEEP = 2000, SLEEP_NANOSECONDS = 200000 };

typedef struct loop {
    parallel_task *task;
    void *context;
    size_t count, next;
    monitor *watch;
    int finished;
    error_slot failure;
} loop;

static void take_tasks(loop *self, int thread) {
    size_t index = 0;
    while ((index = __atomic_fetch_add(&self->next, 1, __ATOMIC_RELAXED)) < self->count) {
        icx_status status = monitor_poll(self->watch);
        if (status == ICX_OK) status = self->task(self->context, thread, index);
        if (status == ICX_OK) continue;
        error_keep(&self->failure, status);
        __atomic_store_n(&self->next, self->count, __ATOMIC_RELAXED);
    }
    __atomic_fetch_add(&self->finished, 1, __ATOMIC_RELEASE);
}

/* The calling thread carries the callback, so it keeps polling while others finish long tasks. */
static void wait_for_others(loop *self) {
    for (int round = 0;
         __atomic_load_n(&self->finished, __ATOMIC_ACQUIRE) < omp_get_num_threads();) {
        monitor_poll(self->watch);
        round += round <= YIELDS_BEFORE_SLEEP;
        if (round <= YIELDS_BEFORE_SLEEP)
            sched_yield();
        else
            nanosleep(&(struct timespec){.tv_nsec = SLEEP_NANOSECONDS}, NULL);
    }
}

icx_status parallel_for(parallel_task *task, void *context, size_t count, int threads,
                        monitor *watch) {
    loop self = {.task = task, .context = context, .count = count, .watch = watch};
    /* OpenMP starts new threads for a nested team, or one of a new size: so it is all or no team.
     */
    if (count <= 1 || threads == 1) {
        take_tasks(&self, 0);
        return error_raise(&self.failure);
    }
#pragma omp parallel num_threads(threads)
    {
        take_tasks(&self, omp_get_thread_num());
        if (omp_get_thread_num() == 0) wait_for_others(&self);
    }
    return error_raise(&self.failure);
}
