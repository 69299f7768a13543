/* The sieve on a GPU, with a seeded window of it sieved again on the CPU. */
#include "exact/hardest/sieves.h"

#include <stdlib.h>
#include <string.h>

enum { CHECKED_WINDOW = 1 << 24 };

/* A launch whose survivors overflow the device's list is done again in halves. */
static icx_status launch(number_list *survivors, gpu_sieve *device, range part, uint32_t ones) {
    const uint32_t *offsets = NULL;
    uint32_t count = 0;
    TRY(gpu_sieve_run(&offsets, &count, device, part.lo, part.hi, ones));
    if (count > GPU_SIEVE_SURVIVORS) {
        uint64_t middle = part.lo + (part.hi - part.lo) / 2;
        TRY(launch(survivors, device, (range){part.lo, middle}, ones));
        return launch(survivors, device, (range){middle, part.hi}, ones);
    }
    for (uint32_t i = 0; i < count; i++) TRY(LIST_PUSH(survivors, part.lo + offsets[i]));
    return ICX_OK;
}

static icx_status check_window(const uint64_t *found, size_t count, sieve_device *device,
                               const sieve_plan *plan, range part, uint32_t ones) {
    guard_begin(&device->checks);
    uint64_t size = least(CHECKED_WINDOW, part.hi - part.lo);
    uint64_t lo = guard_pick(&device->checks, (range){part.lo, part.hi - size + 1});
    number_list expected = {0};
    icx_status status = sieve_on_cpu(&expected, plan, (range){lo, lo + size}, ones);
    size_t inside = 0, matched = 0;
    for (size_t i = 0; i < count; i++) {
        if (found[i] - lo >= size) continue;
        inside++;
        matched += expected.count && bsearch(&found[i], expected.items, expected.count,
                                             sizeof *found, compare_uint64);
    }
    free(expected.items);
    TRY(status);
    return guard_end(&device->checks, inside == expected.count && matched == inside,
                     "the sieve's survivors", (range){lo, lo + size});
}

icx_status sieve_on_gpu(number_list *survivors, sieve_device *device, const sieve_plan *plan,
                        range part, uint32_t ones) {
    size_t before = survivors->count;
    for (uint64_t lo = part.lo; lo < part.hi; lo += GPU_SIEVE_LAUNCH)
        TRY(launch(survivors, device->state, (range){lo, least(lo + GPU_SIEVE_LAUNCH, part.hi)},
                   ones));
    if (!guard_is_due(&device->checks)) return ICX_OK;
    size_t count = survivors->count - before;
    return check_window(count ? survivors->items + before : NULL, count, device, plan, part, ones);
}
