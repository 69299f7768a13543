#include "cli/commands.h"
#include "core/memory.h"
#include "core/random.h"
#include "kernels.h"
#include "run/placement.h"
#include "simd/simd.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static json_t *device_row(json_t *device, json_t *name, uint64_t memory, icx_status status) {
    return json_pack("{so so sI sb ss?}", "device", device, "name", name, "memory_mib",
                     (json_int_t)(memory >> 20), "usable", status == ICX_OK, "problem",
                     status == ICX_OK ? NULL : icx_error());
}

icx_status command_devices(const invocation *call) {
    const simd_loops *simd = NULL;
    TRY(simd_select(&simd, call->options->isa));
    json_t *rows = json_pack(
        "[o]",
        device_row(json_string("cpu"),
                   json_sprintf("%d threads, %s", options_threads(call->options), simd->name),
                   memory_available(""), ICX_OK));
    int count = 0;
    if (gpu_count(&count) != ICX_OK) {
        json_array_append_new(rows,
                              device_row(json_string("gpu"), json_string("none"), 0, ICX_FAILED));
        count = 0;
    }
    for (int i = 0; i < count; i++) {
        gpu_device card = {0};
        icx_status status = gpu_describe(&card, i);
        if (status == ICX_OK) status = gpu_probe(i);
        json_t *name = json_sprintf("%s, sm_%d%d, %d multiprocessors", card.name, card.major,
                                    card.minor, card.multiprocessors);
        json_array_append_new(rows, device_row(json_sprintf("%d", i), name, card.memory, status));
    }
    return render(call, json_pack("{so}", "devices", rows), rows, NULL);
}

typedef struct selftest {
    icx_options tested, trusted;
    json_t *rows;
    size_t failures;
} selftest;

static void add_check(selftest *self, json_t *job, bool agrees) {
    json_t *device = self->tested.backend == BACKEND_GPU
                         ? json_sprintf("%d", self->tested.devices[0])
                         : json_string("cpu");
    json_array_append_new(self->rows, json_pack("{so so ss ss}", "device", device, "job", job,
                                                "against", backend_names[self->trusted.backend],
                                                "result", agrees ? "agrees" : "differs"));
    self->failures += !agrees;
}

static icx_status check_base(selftest *self, uint64_t base, uint64_t *state) {
    icx_options tested = self->tested, trusted = self->trusted;
    tested.shard_count = trusted.shard_count = divide_up(base, 3000000);
    tested.shard = trusted.shard = random_below(state, tested.shard_count);
    icx_base_result *found = NULL, *expected = NULL;
    icx_status status = icx_base(&found, base, &tested);
    if (status == ICX_OK) status = icx_base(&expected, base, &trusted);
    if (status == ICX_OK)
        add_check(self,
                  json_sprintf("--base %" PRIu64 " --shard %" PRIu64 "/%" PRIu64, base,
                               tested.shard, tested.shard_count),
                  strcmp(found->run->record, expected->run->record) == 0);
    icx_base_free(found);
    icx_base_free(expected);
    return status;
}

static icx_status check_table(selftest *self, uint64_t from, uint64_t to) {
    size_t count = to - from + 1;
    uint8_t *values = malloc(2 * count);
    icx_table_result *found = NULL, *expected = NULL;
    icx_status status =
        values ? icx_table_fill(&found, values, from, to, &self->tested) : OUT_OF_MEMORY();
    if (status == ICX_OK)
        status = icx_table_fill(&expected, values + count, from, to, &self->trusted);
    if (status == ICX_OK)
        add_check(self, json_sprintf("table %" PRIu64 " --from %" PRIu64, to, from),
                  memcmp(values, values + count, count) == 0 &&
                      strcmp(found->run->record, expected->run->record) == 0);
    icx_table_free(found);
    icx_table_free(expected);
    free(values);
    return status;
}

static icx_status check_device(selftest *self, uint64_t seed) {
    static const uint64_t bases[] = {2,         2310,        393126,       53747712,
                                     223092870, 76187381760, 2285621452800};
    self->trusted.backend = BACKEND_REFERENCE;
    for (size_t i = 0; i < COUNT_OF(bases); i++) TRY(check_base(self, bases[i], &seed));
    TRY(check_table(self, 0, 2000000 + random_below(&seed, 1000000)));
    if (self->tested.backend != BACKEND_GPU) return ICX_OK;
    /* The first n that needs a summand above 1, which the reference takes a minute to reach. */
    self->trusted.backend = BACKEND_CPU;
    return check_table(self, 353942783 - random_below(&seed, 50000),
                       353942783 + random_below(&seed, 50000));
}

icx_status command_selftest(const invocation *call) {
    icx_options wanted = *call->options;
    if (wanted.backend == BACKEND_REFERENCE)
        return REFUSE("selftest compares the gpu or cpu backend with the reference");
    if (wanted.backend == BACKEND_AUTO) wanted.backend = BACKEND_GPU;
    placement place;
    icx_status status = placement_choose(&place, &wanted);
    if (status == ICX_FAILED) return FAIL("%s (--backend cpu tests the CPU instead)", icx_error());
    selftest self = {.tested = wanted, .trusted = wanted, .rows = json_array()};
    for (int i = 0; i < (int)greatest(place.device_count, 1) && status == ICX_OK; i++) {
        self.tested.devices[0] = place.devices[i];
        self.tested.device_count = 1;
        status = check_device(&self, wanted.seed);
    }
    if (status == ICX_OK)
        status = render(call, json_pack("{sb sO}", "passed", !self.failures, "checks", self.rows),
                        self.rows, NULL);
    json_decref(self.rows);
    return status == ICX_OK && self.failures
               ? FAIL("%zu checks differ; do not trust this device", self.failures)
               : status;
}
