#include "cli/output/run_fields.h"

json_t *with_run(json_t *document, const invocation *call, const icx_run *run) {
    const char *shard = arguments_flag(call, "shard");
    int failed = json_object_set_new(document, "backend", json_string(run->backend));
    if (shard)
        failed |= json_object_set_new(document, "shard", json_string(shard)) |
                  json_object_set_new(document, "shard_from", json_decimal(run->covered_from)) |
                  json_object_set_new(document, "shard_size", json_decimal(run->covered_count)) |
                  json_object_set_new(document, "record", json_loads(run->record, 0, NULL));
    if (failed) json_decref(document);
    return failed ? NULL : with_operations(document, call, run->subtraction);
}

void view_run(json_t *document) {
    view_operations(document);
    render_line("backend", "%s", text_of(document, "backend"));
    if (text_of(document, "shard"))
        render_line("shard", "%s only: %s numbers from %s; merge reads the output of --format json",
                    text_of(document, "shard"), text_of(document, "shard_size"),
                    text_of(document, "shard_from"));
}

void mark_rows(json_t *rows, const invocation *call, const icx_run *run) {
    const char *shard = arguments_flag(call, "shard");
    for (size_t i = 0; call->format == FORMAT_CSV && i < json_array_size(rows); i++) {
        json_t *row = with_operations(json_array_get(rows, i), call, run->subtraction);
        if (shard) json_object_set_new(row, "shard", json_string(shard));
    }
}
