/* `--base`: a whole base, or one residue of it. */
#include "cli/catalogue.h"
#include "cli/cluster.h"
#include "cli/output/results.h"
#include "shared/util/number.h"

static icx_status show_residue(const invocation *call, uint64_t base) {
    TRY(arguments_restrict(call, "--residue",
                           (flag_spec[]){{.name = "base"}, {.name = "residue"}, {0}}));
    uint64_t residue = 0;
    TRY(arguments_number(&residue, call, "residue"));
    icx_step steps[ICX_MAX_STEPS];
    size_t count = 0;
    TRY(icx_residue(steps, &count, base, residue));
    json_t *rows = json_array();
    int total = 0;
    for (size_t i = 0; i < count; i++) {
        total += (int)steps[i].cost;
        json_array_append_new(rows,
                              json_pack("{si si si si}", "prime", steps[i].prime, "digit",
                                        steps[i].digit, "cost", steps[i].cost, "total", total));
    }
    return render(call,
                  json_pack("{so so si so}", "base", json_decimal(base), "residue",
                            json_decimal(residue), "d", total, "steps", rows),
                  rows, NULL);
}

static icx_status run_base(const invocation *call) {
    uint64_t base = 0;
    TRY(number_parse_between(&base, arguments_flag(call, "base"), "the base", 2, ICX_MAX_BASE));
    if (arguments_flag(call, "residue")) return show_residue(call, base);
    icx_base_result *result = NULL;
    icx_status status = icx_base(&result, base, call->options);
    if (status == ICX_OK)
        status = cluster_is_alone() ? show_base(call, result) : cluster_collect(call, result->run);
    icx_base_free(result);
    return status;
}

const command base_command = {
    .name = "--base",
    .operands = "B",
    .summary = "alpha and the bound on C_avg from base B",
    .details =
        "The exponent alpha and the bound on C_avg from base B, rounded upward, with the exact "
        "sums of D(B, r) behind them. B is at most 10^18, with prime factors below 2^17.",
    .flags = {{"base", "B", "the base"},
              FLAG_HISTOGRAM,
              {"residue", "R", "only D(B, R), and its steps"},
              FLAGS_OF_LONG_RUNS},
    .examples = {"icx-gpu --base 53747712", "icx-gpu --base '2^13*3^8' --histogram --format json",
                 "icx-gpu --base 2310 --residue 1000"},
    .answer = "alpha c_avg_log3 d",
    .run = run_base};
