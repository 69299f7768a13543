/* `policy` and `verify`. */
#include "cli/catalogue.h"
#include "cli/output/render.h"
#include "shared/util/number.h"

#include <math.h>
#include <string.h>

enum { DECIMALS = 9, TEXT_DECIMALS = 6, CONSTANT_DECIMALS = 3 };

static void view_policy(json_t *document) {
    const char *goal = text_of(document, "goal");
    render_line("modulus", "%s = %s", text_of(document, "modulus"), text_of(document, "factors"));
    view_operations(document);
    double bound = real_of(document, "bound"), log3 = real_of(document, "bound_log3");
    if (strcmp(goal, "alpha") == 0)
        render_line("proves", "alpha <= %.*f", TEXT_DECIMALS, bound);
    else if (strcmp(goal, "worst") == 0)
        render_line("proves", "f(n) <= %.*f log3 n + %.*f for all n (%.*f ln n)", TEXT_DECIMALS,
                    log3, CONSTANT_DECIMALS, real_of(document, "constant"), TEXT_DECIMALS, bound);
    else
        render_line("proves", "C_avg <= %.*f log3 n (%.*f ln n)", TEXT_DECIMALS, log3,
                    TEXT_DECIMALS, bound);
    render_line("steps", "%s", text_of(document, "steps"));
    if (json_object_get(document, "sweeps"))
        render_line("sweeps", "%.0f", real_of(document, "sweeps"));
    render_line("backend", "%s", text_of(document, "backend"));
}

static icx_status show_policy(const invocation *call, const icx_policy_result *result) {
    int decimals = call->format == FORMAT_TEXT ? TEXT_DECIMALS : DECIMALS;
    char steps[512] = "";
    for (size_t i = 0, length = 0; i < result->step_count; i++)
        length +=
            snprintf(steps + length, sizeof steps - length, "%s%u", i ? " " : "", result->steps[i]);
    json_t *document = json_pack(
        "{so so ss ss so so* so* ss so* ss}", "modulus", json_decimal(result->modulus), "factors",
        json_factors(result->modulus), "goal", result->goal, "operations",
        operations_name(result->subtraction), "bound", json_upward(result->bound, decimals),
        "bound_log3", isnan(result->bound_log3) ? NULL : json_upward(result->bound_log3, decimals),
        "constant",
        isnan(result->constant) ? NULL : json_upward(result->constant, CONSTANT_DECIMALS), "steps",
        steps, "sweeps", result->sweeps ? json_integer((json_int_t)result->sweeps) : NULL,
        "backend", result->backend);
    invocation shown = *call;
    if (isnan(result->bound_log3)) shown.answer = "bound";
    return render(&shown, document, NULL, view_policy);
}

static icx_status find_modulus(uint64_t *result, const invocation *call) {
    const char *limit = arguments_flag(call, "max");
    if (call->word_count && limit) return REFUSE("give a modulus or --max, not both");
    if (call->word_count)
        return number_parse_between(result, call->words[0], "the modulus", 2, ICX_MAX_BASE);
    if (!limit && !arguments_flag(call, "memory"))
        return REFUSE(
            "give a modulus such as 5040, or --max B or --memory SIZE to have one chosen");
    uint64_t most = 0;
    if (limit) TRY(number_parse_between(&most, limit, "--max", 2, ICX_MAX_BASE));
    return icx_policy_modulus(result, most, arguments_flag(call, "goal"), call->options);
}

static icx_status run_policy(const invocation *call) {
    const char *path = arguments_flag(call, "out");
    uint64_t modulus = 0;
    TRY(find_modulus(&modulus, call));
    if (path) TRY(icx_policy_write(path, NULL, modulus));
    icx_policy_result *result = NULL;
    TRY(icx_policy(&result, modulus, arguments_flag(call, "goal"), call->options));
    /* Neither of the two is lost because the other fails. */
    error_slot outcome = {0};
    if (path) error_keep(&outcome, icx_policy_write(path, result->table, modulus));
    error_keep(&outcome, show_policy(call, result));
    icx_policy_free(result);
    return error_raise(&outcome);
}

static icx_status run_verify(const invocation *call) {
    icx_policy_result *result = NULL;
    TRY(icx_verify(&result, call->words[0], arguments_flag(call, "goal"), call->options));
    icx_status status = show_policy(call, result);
    icx_policy_free(result);
    return status;
}

const command policy_command = {
    .name = "policy",
    .operands = "[B]",
    .summary = "the best division policy modulo B, and its bound",
    .details = "Solves for the best division policy modulo B, checks its table exactly, and gives "
               "the bound that it proves. In place of B, --max or --memory has a modulus chosen.",
    .flags = {{"max", "B", "choose a modulus up to B"},
              {"goal", "c-avg|alpha|worst",
               "what to bound; c-avg by default. worst is for all n, and needs --subtraction"},
              {"out", "FILE", "save the table, which is the certificate, as .npy"},
              FLAG_SUBTRACTION,
              FLAG_CHECKPOINT,
              FLAG_CHECKPOINT_EVERY},
    .examples = {"icx-gpu policy 5040", "icx-gpu policy 60480 --goal alpha --out h.npy",
                 "icx-gpu policy 5040 --goal worst --subtraction"},
    .most_operands = 1,
    .answer = "bound_log3",
    .run = run_policy};

const command verify_command = {
    .name = "verify",
    .operands = "FILE",
    .summary = "the bound that a saved policy proves",
    .details = "The bound that the table in a .npy file proves, whoever made it.",
    .flags = {{"goal", "c-avg|alpha|worst",
               "what to bound; c-avg by default. worst is for all n, and needs --subtraction"},
              FLAG_SUBTRACTION},
    .examples = {"icx-gpu policy 5040 --out h.npy", "icx-gpu verify h.npy"},
    .fewest_operands = 1,
    .most_operands = 1,
    .answer = "bound_log3",
    .run = run_verify};
