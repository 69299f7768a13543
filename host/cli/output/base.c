/* The result of a base: its sums, its bounds and its histogram. */
#include "cli/output/results.h"
#include "cli/output/run_fields.h"

enum { DECIMALS = 12 };

json_t *base_document(const invocation *call, const icx_base_result *result) {
    int decimals = call->format == FORMAT_TEXT ? BASE_TEXT_DECIMALS : DECIMALS;
    bool histogram = arguments_flag(call, "histogram") || call->format == FORMAT_JSON;
    json_t *document =
        json_pack("{so so ss ss ss ss so so so so*}", "base", json_decimal(result->base), "factors",
                  json_factors(result->base), "sum", result->sum, "m0", result->m0, "m1",
                  result->m1, "m2", result->m2, "alpha", json_upward(result->alpha, decimals),
                  "c_avg", json_upward(result->c_avg, decimals), "c_avg_log3",
                  json_upward(result->c_avg_log3, decimals), "histogram",
                  histogram ? json_sparse(result->histogram, ICX_COSTS) : NULL);
    return with_run(document, call, result->run);
}

void add_histogram_rows(json_t *rows, json_t *document) {
    const char *cost = NULL;
    json_t *count = NULL, *histogram = json_object_get(document, "histogram");
    json_object_foreach(histogram, cost, count)
        json_array_append_new(rows, json_pack("{ss ss sO}", "base", text_of(document, "base"), "d",
                                              cost, "residues", count));
}

void view_histogram(json_t *document) {
    json_t *rows = json_array();
    add_histogram_rows(rows, document);
    if (json_array_size(rows)) putchar('\n');
    render_table(rows);
    json_decref(rows);
}

static void view_base(json_t *document) {
    static const char *const sums[] = {"sum", "m0", "m1", "m2"};
    render_line("base", "%s = %s", text_of(document, "base"), text_of(document, "factors"));
    if (json_is_real(json_object_get(document, "alpha"))) {
        render_line("alpha", "%.*f", BASE_TEXT_DECIMALS, real_of(document, "alpha"));
        render_line("C_avg (ln)", "%.*f", BASE_TEXT_DECIMALS, real_of(document, "c_avg"));
        render_line("C_avg (log3)", "%.*f", BASE_TEXT_DECIMALS, real_of(document, "c_avg_log3"));
    }
    for (size_t i = 0; i < COUNT_OF(sums); i++)
        render_line(sums[i], "%s", text_of(document, sums[i]));
    view_run(document);
    view_histogram(document);
}

icx_status show_base(const invocation *call, const icx_base_result *result) {
    json_t *document = base_document(call, result),
           *rows = arguments_flag(call, "histogram") ? json_array() : NULL;
    add_histogram_rows(rows, document);
    mark_rows(rows, call, result->run);
    icx_status status = render(call, document, rows, view_base);
    json_decref(rows);
    return status;
}
