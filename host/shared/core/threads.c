#include "shared/core/threads.h"

#include "shared/util/integers.h"

#include <pthread.h>
#include <sys/resource.h>

enum { STACKS_SHARE = 16 }; /* of the address space */

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER, gate = PTHREAD_MUTEX_INITIALIZER;
static int known_possible = 1, known_most = MAX_THREADS;

static void *wait_at_gate(void *unused) {
    pthread_mutex_lock(&gate);
    pthread_mutex_unlock(&gate);
    return unused;
}

/* Limits on processes, of the user or of a container, show only by trying. */
static int try_starting(int wanted) {
    pthread_t threads[MAX_THREADS];
    int started = 0;
    pthread_mutex_lock(&gate);
    while (started + 1 < wanted && pthread_create(&threads[started], NULL, wait_at_gate, NULL) == 0)
        started++;
    pthread_mutex_unlock(&gate);
    for (int i = 0; i < started; i++) pthread_join(threads[i], NULL);
    return started + 1;
}

static uint64_t stacks_that_fit(int resource) {
    struct rlimit limit;
    pthread_attr_t usual;
    size_t stack = 0;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY ||
        pthread_attr_init(&usual) != 0)
        return MAX_THREADS;
    pthread_attr_getstacksize(&usual, &stack);
    pthread_attr_destroy(&usual);
    return 1 + limit.rlim_cur / STACKS_SHARE / greatest(stack, 1);
}

int threads_possible(int wanted) {
    pthread_mutex_lock(&lock);
    if (wanted > known_possible && known_possible < known_most) {
        int fitting =
            (int)least(wanted, least(stacks_that_fit(RLIMIT_AS), stacks_that_fit(RLIMIT_DATA)));
        known_possible = try_starting(fitting);
        /* Half, since the threads that were tried may count against the limit a little longer. */
        if (known_possible < fitting) known_possible = (known_possible + 1) / 2;
        if (known_possible < wanted) known_most = known_possible;
    }
    int possible = (int)least(wanted, known_possible);
    pthread_mutex_unlock(&lock);
    return possible;
}
