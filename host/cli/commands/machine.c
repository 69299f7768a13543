/* `devices` and `selftest`. */
#include "cli/catalogue.h"
#include "cli/output/render.h"

static icx_status add_device(void *rows, const icx_device *device) {
    json_t *row = json_pack("{ss ss sI sb ss?}", "device", device->device, "name", device->name,
                            "memory_mib", (json_int_t)(device->memory >> 20), "usable",
                            !device->problem, "problem", device->problem);
    return json_array_append_new(rows, row) ? OUT_OF_MEMORY() : ICX_OK;
}

static icx_status run_devices(const invocation *call) {
    json_t *rows = json_array();
    icx_status status = icx_devices(add_device, rows, call->options);
    return render_rows(call, status, json_pack("{sO}", "devices", rows), rows);
}

typedef struct check_list {
    json_t *rows;
    size_t failures;
} check_list;

static icx_status add_check(void *context, const icx_check *check) {
    check_list *list = context;
    list->failures += !check->agrees;
    json_t *row = json_pack("{ss ss ss ss}", "device", check->device, "job", check->job, "against",
                            check->against, "result", check->agrees ? "agrees" : "differs");
    return json_array_append_new(list->rows, row) ? OUT_OF_MEMORY() : ICX_OK;
}

static icx_status run_selftest(const invocation *call) {
    check_list list = {.rows = json_array()};
    icx_status status = icx_selftest(add_check, &list, call->options);
    TRY(render_rows(call, status,
                    json_pack("{sb sO}", "passed", !list.failures, "checks", list.rows),
                    list.rows));
    return list.failures ? FAIL("%zu checks differ; do not trust this device", list.failures)
                         : ICX_OK;
}

const command devices_command = {
    .name = "devices",
    .summary = "lists the processor and the GPUs",
    .details = "Lists the processor and the GPUs, and says why a GPU cannot be used.",
    .examples = {"icx-gpu devices"},
    .answer = "name",
    .run = run_devices};

const command selftest_command = {
    .name = "selftest",
    .summary = "compares each GPU with the CPU",
    .details = "Compares each GPU, then all together, with the CPU, on cases that are sized for "
               "the cards. With --backend cpu, it compares the CPU with the reference.",
    .flags = {FLAG_SEED},
    .examples = {"icx-gpu selftest --backend cpu"},
    .answer = "passed",
    .run = run_selftest};
