#include "shared/run/placement.h"

#include "kernels.h"
#include "shared/core/parallel.h"

typedef struct probing {
    const int *devices;
    error_slot outcomes[MAX_DEVICES];
} probing;

static icx_status probe(void *context, int thread, size_t index) {
    (void)thread;
    probing *self = context;
    error_keep(&self->outcomes[index], gpu_probe(self->devices[index]));
    return ICX_OK;
}

/* Opens the cards side by side, and adds those that work. */
static icx_status add_devices(placement *result, const int *devices, int count, bool has_others,
                              const icx_options *options) {
    probing all = {.devices = devices};
    monitor watch;
    monitor_init(&watch, options_or_default(NULL), 0);
    TRY(parallel_for(probe, &all, (size_t)count, count, &watch));
    for (int i = 0; i < count; i++) {
        icx_status status = error_raise(&all.outcomes[i]);
        if (status == ICX_OK)
            result->devices[result->device_count++] = devices[i];
        else if (options->device_count)
            return status;
        else if (has_others)
            options_note(options, "leaving out a GPU: %s", icx_error());
    }
    return ICX_OK;
}

static icx_status find_devices(placement *result, uint64_t useful, const icx_options *options) {
    int found = 0;
    TRY(gpu_count(&found));
    int candidates[MAX_DEVICES];
    int count = options->device_count ? options->device_count : (int)least(found, MAX_DEVICES);
    for (int i = 0; i < count; i++) {
        candidates[i] = options->device_count ? options->devices[i] : i;
        if (candidates[i] >= found)
            return REFUSE("there is no device %d: %d found, numbered from 0", candidates[i], found);
    }

    int wanted = options->device_count ? count : (int)least(greatest(useful, 1), count);
    for (int next = 0; next < count && result->device_count < wanted;) {
        int more = (int)least(wanted - result->device_count, count - next);
        TRY(add_devices(result, candidates + next, more, count > 1, options));
        next += more;
    }
    return result->device_count ? ICX_OK : ICX_FAILED;
}

void placement_fall_back(placement *result, const icx_options *options) {
    *result = (placement){.backend = BACKEND_CPU};
    options_note(options, "using the CPU: %s", icx_error());
}

icx_status placement_choose(placement *result, uint64_t useful, const icx_options *options) {
    *result = (placement){.backend = options->backend};
    if (options->backend == BACKEND_CPU || options->backend == BACKEND_REFERENCE) return ICX_OK;
    result->backend = BACKEND_GPU;
    gpu_device first = {0};
    icx_status status = find_devices(result, useful, options);
    if (status == ICX_OK) status = gpu_describe(&first, result->devices[0]);
    if (options->backend == BACKEND_GPU || status == ICX_REFUSED) return status;
    if (status == ICX_OK)
        options_note(options, "using the GPU: found %s%s", first.name,
                     result->device_count > 1 ? " and more" : "");
    else
        placement_fall_back(result, options);
    return ICX_OK;
}

icx_status placement_pin(icx_options *result, uint64_t useful, const icx_options *options) {
    placement place;
    TRY(placement_choose(&place, useful, options));
    result->backend = place.backend;
    result->device_count = place.device_count;
    for (int i = 0; i < place.device_count; i++) result->devices[i] = place.devices[i];
    return ICX_OK;
}

icx_status placement_device_memory(uint64_t *result, const placement *place,
                                   const icx_options *options) {
    *result = options->memory ? options->memory : UINT64_MAX;
    for (int i = 0; i < place->device_count; i++) {
        gpu_device card;
        uint64_t free_bytes = 0;
        TRY(gpu_describe(&card, place->devices[i]));
        TRY(gpu_free_memory(&free_bytes, place->devices[i]));
        uint64_t share = card.memory / greatest(options->device_sharers, 1);
        *result = least(*result, least(free_bytes, share) / 8 * 7);
    }
    return ICX_OK;
}
