/* The summary of a table. */
#include "cli/output/results.h"
#include "cli/output/run_fields.h"

#include <inttypes.h>

enum { MEAN_TEXT_DECIMALS = 4, RATIO_DECIMALS = 6 };

static json_t *count_rows(json_t *document) {
    json_t *rows = json_array(), *count = NULL, *counts = json_object_get(document, "counts");
    const char *ones = NULL;
    json_object_foreach(counts, ones, count) {
        uint128 k = 0;
        json_read_decimal(&k, ones);
        json_array_append_new(
            rows, json_pack("{ss sO ss sb}", "complexity", ones, "count", count, "first",
                            text_of(json_object_get(document, "first"), ones), "complete",
                            (double)k <= real_of(document, "complete_through")));
    }
    return rows;
}

static void view_table(json_t *document) {
    uint128 first = 0, count = 0;
    if (!json_read_decimal(&first, text_of(document, "shard_from")) ||
        !json_read_decimal(&count, text_of(document, "shard_size")))
        render_line("range", "%s to %s", text_of(document, "from"), text_of(document, "to"));
    else if (count)
        render_line("range", "%" PRIu64 " to %" PRIu64, (uint64_t)first,
                    (uint64_t)(first + count - 1));
    render_line("sum of f(n)", "%s", text_of(document, "sum"));
    if (text_of(document, "worst_n")) {
        render_line("f(n) / log3 n", "mean %.*f (within 0.0001), worst %.*f at %s",
                    MEAN_TEXT_DECIMALS, real_of(document, "mean_ratio"), RATIO_DECIMALS,
                    real_of(document, "worst_ratio"), text_of(document, "worst_n"));
    }
    render_line("exceptions", "%.0f", real_of(document, "exception_count"));
    view_run(document);
    json_t *rows = count_rows(document), *summands = json_object_get(document, "summands");
    putchar('\n');
    render_table(rows);
    json_decref(rows);
    puts("\nA count is complete if no number outside the range has that complexity.");
    if (json_array_size(summands)) putchar('\n');
    render_table(summands);
}

static void add_exceptions(json_t *document, const icx_table_result *result) {
    json_t *numbers = json_array(), *summands = json_array();
    for (size_t i = 0; i < result->exception_count; i++) {
        icx_exception entry = result->exceptions[i];
        json_array_append_new(numbers, json_decimal(entry.n));
        json_array_append_new(summands,
                              json_pack("{so si si}", "n", json_decimal(entry.n), "summand",
                                        entry.summand, "complexity", entry.complexity));
    }
    json_object_set_new(document, "exceptions", numbers);
    json_object_set_new(document, "summands", summands);
}

icx_status show_table(const invocation *call, const icx_table_result *result) {
    json_t *document = json_pack(
        "{so so so so so so? si sI so so}", "from", json_decimal(result->from), "to",
        json_decimal(result->to), "sum", json_decimal(result->sum), "mean_ratio",
        json_rounded(result->mean_ratio, RATIO_DECIMALS), "worst_ratio",
        json_rounded(result->worst_ratio, RATIO_DECIMALS), "worst_n",
        result->worst_n ? json_decimal(result->worst_n) : NULL, "complete_through",
        result->complete_through, "exception_count", (json_int_t)result->exception_count, "counts",
        json_sparse(result->counts, ICX_COSTS), "first", json_sparse(result->first, ICX_COSTS));
    bool exceptions = arguments_flag(call, "exceptions");
    if (exceptions || call->format == FORMAT_JSON) add_exceptions(document, result);
    json_t *rows =
        exceptions ? json_incref(json_object_get(document, "summands")) : count_rows(document);
    if (exceptions && call->format == FORMAT_CSV && result->exception_count == 0)
        printf("n,summand,complexity%s%s\n", result->run->subtraction ? ",operations" : "",
               arguments_flag(call, "shard") ? ",shard" : "");
    mark_rows(rows, call, result->run);
    icx_status status = render(call, with_run(document, call, result->run), rows, view_table);
    json_decref(rows);
    return status;
}
