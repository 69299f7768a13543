/* `lower`: the bound, and the terms of the condition that proves it. */
#include "cli/catalogue.h"
#include "cli/output/render.h"

enum { DECIMALS = 9, BOUND_TEXT_DECIMALS = 6 };

static void view_lower(json_t *document) {
    static const char *const terms[][2] = {{"z", "Z"},     {"p", "P"},   {"kappa", "kappa"},
                                           {"eta", "eta"}, {"mu", "mu"}, {"needed_y", "Y must be"}};
    if (flag_of(document, "holds"))
        render_line("proves", "f(n) >= %.*f log3 n (%.*f ln n) for almost all n",
                    BOUND_TEXT_DECIMALS, real_of(document, "bound_log3"), BOUND_TEXT_DECIMALS,
                    real_of(document, "bound"));
    else
        render_line("proves", "nothing: the condition fails");
    render_line("limit", "%.0f", real_of(document, "limit"));
    render_line("t", "%s", text_of(document, "t"));
    render_line("beta", "%s", text_of(document, "beta"));
    for (size_t i = 0; i < COUNT_OF(terms); i++)
        if (json_is_number(json_object_get(document, terms[i][0])))
            render_line(terms[i][1], "%.*f", DECIMALS, real_of(document, terms[i][0]));
    if (json_is_number(json_object_get(document, "y")))
        render_line("Y", "%.*f", DECIMALS, real_of(document, "y"));
}

static icx_status run_lower(const invocation *call) {
    uint64_t limit = ICX_USUAL_LOWER_LIMIT;
    TRY(arguments_number(&limit, call, "limit"));
    icx_lower_result *found = NULL;
    TRY(icx_lower(&found, limit, arguments_flag(call, "t"), arguments_flag(call, "beta"),
                  call->options));
    int decimals = call->format == FORMAT_TEXT ? BOUND_TEXT_DECIMALS : DECIMALS;
    json_t *document = json_pack(
        "{sb so so sI ss ss so so so so so so so}", "holds", found->holds, "bound",
        json_downward(found->bound, decimals), "bound_log3",
        json_downward(found->bound_log3, decimals), "limit", (json_int_t)found->limit, "t",
        found->t, "beta", found->beta, "z", json_upward(found->z, DECIMALS), "p",
        json_upward(found->p, DECIMALS), "kappa", json_upward(found->kappa, DECIMALS), "eta",
        json_upward(found->eta, DECIMALS), "mu", json_upward(found->mu, DECIMALS), "needed_y",
        json_upward(found->needed_y, DECIMALS), "y", json_upward(found->y, DECIMALS));
    bool holds = found->holds;
    icx_lower_free(found);
    TRY(render(call, document, NULL, view_lower));
    return holds ? ICX_OK : FAIL("the condition fails for this t and beta; try a smaller beta");
}

const command lower_command = {
    .name = "lower",
    .summary = "a lower bound for almost all n",
    .details = "Proves a lower bound on f(n) / log3 n for almost all n, from a table of f. It "
               "finds the two parameters of the proof, or checks those that are given.",
    .flags = {{"limit", "L", "the end of the table; 10^6 by default, and at most 10^8"},
              {"t", "T", "check this t, together with --beta"},
              {"beta", "BETA", "check this beta, together with --t"}},
    .examples = {"icx-gpu lower --limit 1000", "icx-gpu lower --limit 100 --t 3.5 --beta 9.327"},
    .answer = "bound_log3",
    .run = run_lower};
