#include "run/placement.h"

#include "kernels.h"

static icx_status find_devices(placement *result, gpu_device *first, const icx_options *options) {
    int found = 0;
    TRY(gpu_count(&found));
    int wanted = options->device_count ? options->device_count : (int)least(found, MAX_DEVICES);
    for (int i = 0; i < wanted; i++) {
        int index = options->device_count ? options->devices[i] : i;
        if (index >= found)
            return REFUSE("there is no device %d: %d found, numbered from 0", index, found);
        gpu_device device;
        icx_status status = gpu_describe(&device, index);
        if (status == ICX_OK) status = gpu_probe(index);
        if (status == ICX_OK && result->device_count == 0) *first = device;
        if (status == ICX_OK)
            result->devices[result->device_count++] = index;
        else if (options->device_count)
            return status;
        else if (wanted > 1)
            options_note(options, "leaving out a GPU: %s", icx_error());
    }
    return result->device_count ? ICX_OK : ICX_FAILED;
}

void placement_fall_back(placement *result, const icx_options *options) {
    *result = (placement){.backend = BACKEND_CPU};
    options_note(options, "using the CPU: %s", icx_error());
}

icx_status placement_choose(placement *result, const icx_options *options) {
    *result = (placement){.backend = options->backend};
    if (options->backend == BACKEND_CPU || options->backend == BACKEND_REFERENCE) return ICX_OK;
    result->backend = BACKEND_GPU;
    gpu_device first = {0};
    icx_status status = find_devices(result, &first, options);
    if (options->backend == BACKEND_GPU || status == ICX_REFUSED) return status;
    if (status == ICX_OK)
        options_note(options, "using the GPU: found %s%s", first.name,
                     result->device_count > 1 ? " and more" : "");
    else
        placement_fall_back(result, options);
    return ICX_OK;
}

icx_status placement_pin(icx_options *result, const icx_options *options) {
    placement place;
    TRY(placement_choose(&place, options));
    result->backend = place.backend;
    result->device_count = place.device_count;
    for (int i = 0; i < place.device_count; i++) result->devices[i] = place.devices[i];
    return ICX_OK;
}

icx_status placement_device_memory(uint64_t *result, const placement *place, uint64_t limit) {
    *result = limit ? limit : UINT64_MAX;
    for (int i = 0; i < place->device_count; i++) {
        uint64_t free_bytes = 0;
        TRY(gpu_free_memory(&free_bytes, place->devices[i]));
        *result = least(*result, free_bytes / 8 * 7);
    }
    return ICX_OK;
}
