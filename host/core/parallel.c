#include "core/parallel.h"

#include "core/integers.h"

#include <omp.h>
#include <sched.h>
#include <time.h>

enum { YIELDS_BEFORE_SLEEP = 2000, SLEEP_NANOSECONDS = 200000 };

/* The calling thread carries the callback, so it keeps polling while others finish long tasks. */
static void wait_for_others(const int *finished, monitor *watch) {
    for (int round = 0; __atomic_load_n(finished, __ATOMIC_ACQUIRE) < omp_get_num_threads();) {
        monitor_poll(watch);
        if (round < YIELDS_BEFORE_SLEEP)
            round++, sched_yield();
        else
            nanosleep(&(struct timespec){.tv_nsec = SLEEP_NANOSECONDS}, NULL);
    }
}

icx_status parallel_for(parallel_task *task, void *context, size_t count, int threads,
                        monitor *watch) {
    if (count == 0) return ICX_OK;
    error_slot failure = {0};
    size_t next = 0;
    int finished = 0;
    /* A team that changes size makes OpenMP end and start threads, so it is all or one. */
#pragma omp parallel num_threads(count > 1 ? threads : 1)
    {
        size_t index = 0;
        while ((index = __atomic_fetch_add(&next, 1, __ATOMIC_RELAXED)) < count) {
            icx_status status = monitor_poll(watch);
            if (status == ICX_OK) status = task(context, omp_get_thread_num(), index);
            if (status == ICX_OK) continue;
            error_keep(&failure, status);
            __atomic_store_n(&next, count, __ATOMIC_RELAXED);
        }
        __atomic_fetch_add(&finished, 1, __ATOMIC_RELEASE);
        if (omp_get_thread_num() == 0) wait_for_others(&finished, watch);
    }
    return error_raise(&failure);
}
