/* `study`: the experiments of the paper, with its own values as the defaults. */
#include "cli/catalogue.h"
#include "cli/output/stream.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

enum { DECIMALS = 7, MAX_SHARES = 32, USUAL_LENGTH = 100, USUAL_SUMMANDS_LIMIT = 2000000 };

static icx_status add_pair(row_stream *stream, icx_divisor_pair pair) {
    return stream_add(stream,
                      json_pack("{so so si si si so?}", "b", json_decimal(pair.base), "r",
                                json_decimal(pair.residue), "f_b", pair.base_ones, "upper_bound",
                                pair.upper_bound, "f_b_plus_r", pair.sum_ones, "witness",
                                pair.witness ? json_integer(pair.witness) : NULL));
}

static json_t *divisors_head(const icx_divisors_study *study, uint64_t limit) {
    json_t *witnesses = json_array();
    for (int n = 1; n <= ICX_MAX_WITNESS; n++)
        if (study->by_witness[n])
            json_array_append_new(witnesses, json_pack("{si sI}", "least_witness", n, "pairs",
                                                       (json_int_t)study->by_witness[n]));
    return json_pack("{so sI sI sI sI sI so}", "b_below", json_decimal(limit), "pair_count",
                     (json_int_t)study->pair_count, "proved", (json_int_t)study->proved,
                     "first_pass_misses", (json_int_t)study->first_pass_misses, "pairs_below_5e8",
                     (json_int_t)study->checked_pairs, "first_pass_misses_below_5e8",
                     (json_int_t)study->checked_misses, "witnesses", witnesses);
}

static icx_status run_divisors(const invocation *call) {
    uint64_t limit = ICX_DIVISORS_STATED_LIMIT;
    TRY(arguments_number(&limit, call, "max"));
    icx_divisors_study *study = NULL;
    TRY(icx_study_divisors(&study, limit, call->options));

    row_stream stream = {.call = call, .key = "pairs", .head = divisors_head(study, limit)};
    bool lists_pairs = call->format == FORMAT_JSON || call->format == FORMAT_CSV;
    icx_status status = ICX_OK;
    for (size_t i = 0; status == ICX_OK && lists_pairs && i < study->pair_count; i++)
        status = add_pair(&stream, study->pairs[i]);
    if (call->format == FORMAT_PLAIN) render_answer(call, stream.head);
    bool is_proved = study->proved == study->pair_count;
    icx_study_free(study);
    TRY(stream_end(&stream, status));

    if (call->format == FORMAT_TEXT) puts("--format csv lists every pair.");
    return is_proved ? ICX_OK : FAIL("some pairs lack the upper bound or a witness");
}

/* Significant digits, for shares that can be tiny. */
static json_t *json_share(double share) {
    char text[32];
    snprintf(text, sizeof text, "%.5g", share);
    return json_real(strtod(text, NULL));
}

static icx_status run_digits(const invocation *call) {
    static const double above_even[] = {25, 4, 3, 2, 1, 0.1, 0.01, 0}; /* the paper's shares */
    uint64_t base = 2, length = USUAL_LENGTH;
    TRY(arguments_number(&base, call, "base"));
    TRY(arguments_number(&length, call, "length"));
    double shares[MAX_SHARES];
    int count = COUNT_OF(above_even);
    for (int i = 0; i < count; i++) shares[i] = above_even[i] + 100 / (double)greatest(base, 2);
    TRY(arguments_reals(shares, &count, MAX_SHARES, call, "shares"));

    json_t *rows = json_array();
    icx_status status = ICX_OK;
    for (int i = 0; i < count && status == ICX_OK; i++) {
        icx_digits_study study = {0};
        status = icx_study_digits(&study, base, shares[i], length, call->options);
        json_array_append_new(
            rows, json_pack("{so so so so so so so}", "percent", json_rounded(shares[i], 4),
                            "constant", json_rounded(study.constant, DECIMALS), "summand_exponent",
                            json_rounded(study.summand_exponent, DECIMALS), "deviation_exponent",
                            json_share(study.deviation_exponent), "unbalanced",
                            json_share(study.unbalanced), "hoeffding", json_share(study.hoeffding),
                            "hoeffding_2b", json_share(study.hoeffding_all_digits)));
    }
    return render_rows(call, status,
                       json_pack("{sI sI sO}", "base", (json_int_t)base, "length",
                                 (json_int_t)length, "shares", rows),
                       rows);
}

static icx_status run_summands(const invocation *call) {
    double constants[ICX_MAX_SUMMAND_CONSTANTS];
    int count = 0;
    uint64_t limit = USUAL_SUMMANDS_LIMIT;
    if (call->word_count && arguments_flag(call, "max")) return REFUSE("give N or --max, not both");
    if (call->word_count) TRY(icx_parse_number(&limit, call->words[0]));
    TRY(arguments_number(&limit, call, "max"));
    TRY(arguments_reals(constants, &count, ICX_MAX_SUMMAND_CONSTANTS, call, "constants"));
    icx_summands_study *study = NULL;
    TRY(icx_study_summands(&study, limit, count ? constants : NULL, (size_t)count, call->options));

    json_t *rows = json_array();
    for (const icx_summand_bound *each = study->bounds; each < study->bounds + study->bound_count;
         each++) {
        double saved = 100 * (1 - (double)each->tried[1] / (double)study->tried_by_kmax);
        json_array_append_new(rows, json_pack("{ss sI sI so so so}", "bound", each->name,
                                              "improved", (json_int_t)each->improved[0],
                                              "improved_factor_2", (json_int_t)each->improved[1],
                                              "tried", json_decimal(each->tried[0]),
                                              "tried_factor_2", json_decimal(each->tried[1]),
                                              "percent_saved_factor_2", json_rounded(saved, 4)));
    }
    json_t *document = json_pack("{so so sO}", "n_up_to", json_decimal(limit), "tried_by_kmax",
                                 json_decimal(study->tried_by_kmax), "bounds", rows);
    icx_study_free(study);
    return render_rows(call, ICX_OK, document, rows);
}

static icx_status run_greedy(const invocation *call) {
    static const char *const usual[] = {"6", "2310"}; /* Steinerberger's and Shriver's */
    const char *const *moduli = call->word_count ? (const char *const *)call->words : usual;
    size_t count = call->word_count ? (size_t)call->word_count : COUNT_OF(usual);

    json_t *rows = json_array();
    icx_status status = ICX_OK;
    for (size_t i = 0; i < count && status == ICX_OK; i++) {
        uint64_t modulus = 0;
        double constant = NAN;
        status = icx_parse_number(&modulus, moduli[i]);
        if (status == ICX_OK) status = icx_study_greedy(&constant, modulus, call->options);
        json_array_append_new(rows, json_pack("{sI so}", "modulus", (json_int_t)modulus,
                                              "constant_log3", json_rounded(constant, DECIMALS)));
    }
    return render_rows(call, status, json_pack("{sO}", "rules", rows), rows);
}

static json_t *json_percent(uint64_t part, uint64_t whole) {
    return json_rounded(100 * (double)part / (double)whole, 3);
}

static icx_status add_divisions(row_stream *stream, const icx_division_run *run) {
    for (size_t i = 0; i < run->step_count; i++) {
        icx_division_step step = run->steps[i];
        TRY(stream_add(stream,
                       json_pack("{si si si si so}", "prime", (int)run->prime, "step", (int)i + 1,
                                 "remainder", (int)step.remainder, "bits", (int)step.bits,
                                 "percent_ones", json_percent(step.ones, step.bits))));
    }
    return ICX_OK;
}

static icx_status run_division(const invocation *call) {
    double threshold = ICX_USUAL_DIVISION_PERCENT;
    TRY(arguments_reals(&threshold, &(int){0}, 1, call, "threshold"));
    icx_division_study *study = NULL;
    TRY(icx_study_division(&study, call->word_count ? call->words[0] : NULL, threshold,
                           call->options));

    json_t *needed = json_array();
    for (const icx_division_run *run = study->runs; run < study->runs + study->run_count; run++)
        json_array_append_new(needed, json_pack("{si si sb}", "prime", (int)run->prime, "steps",
                                                (int)run->step_count, "reached", run->reached));
    row_stream stream = {.call = call,
                         .key = "steps",
                         .head = json_pack("{si so sf so}", "bits", (int)study->bits,
                                           "percent_ones", json_percent(study->ones, study->bits),
                                           "threshold", threshold, "needed", needed)};
    icx_status status = ICX_OK;
    for (size_t i = 0; i < study->run_count && status == ICX_OK; i++)
        status = add_divisions(&stream, &study->runs[i]);
    icx_study_free(study);
    return stream_end(&stream, status);
}

const command divisors_command = {
    .name = "study",
    .topic = "divisors",
    .summary = "that paper's Theorem 2.1, pair by pair",
    .details = "Checks D(b, r) = f(b) + 1 for b = 2^i 3^j and each divisor r of b, with a witness "
               "for each pair.",
    .flags = {{"max", "B", "the limit on b; 10^12 by default, and at most 10^16"}},
    .examples = {"icx-gpu study divisors --max 1e6"},
    .answer = "proved",
    .run = run_divisors};

const command digits_command = {
    .name = "study",
    .topic = "digits",
    .summary = "Guy's constant by the share of digits",
    .details = "Guy's constant and the exponents for each share of the dearest digit, and the "
               "share of unbalanced numbers beside Hoeffding's bound.",
    .flags = {{"base", "B", "2 by default, and at most 1000"},
              {"shares", "LIST", "in percent; the paper's by default"},
              {"length", "K", "digits; 100 by default, and at most 2000"}},
    .examples = {"icx-gpu study digits", "icx-gpu study digits --base 10 --shares 14"},
    .answer = "constant",
    .run = run_digits};

const command summands_command = {
    .name = "study",
    .topic = "summands",
    .operands = "[N]",
    .summary = "bounds on the summand, against kMax",
    .details = "How often each bound on the summand beats kMax for n up to N, and how many "
               "summands each tries. N is 2000000 by default, and at most 10^12.",
    .flags = {{"max", "N", "the same as the operand"},
              {"constants", "LIST", "up to 8 for uniform bounds; the paper's by default"}},
    .examples = {"icx-gpu study summands 200000 --constants 3.5,3.4"},
    .most_operands = 1,
    .answer = "improved",
    .run = run_summands};

const command greedy_command = {.name = "study",
                                .topic = "greedy",
                                .operands = "[M...]",
                                .summary = "the constant of the greedy rule modulo M",
                                .details =
                                    "The greedy rule modulo M as a Markov chain: its ones for each "
                                    "log3 n. M is at most 10^6; by default it takes 6 and 2310.",
                                .examples = {"icx-gpu study greedy 6 30 2310"},
                                .most_operands = INT_MAX,
                                .answer = "constant_log3",
                                .run = run_greedy};

const command division_command = {
    .name = "study",
    .topic = "division",
    .operands = "[N]",
    .summary = "the share of 1s after each division",
    .details = "Divides N by each prime until few enough of its binary digits are 1. By default N "
               "is the paper's example.",
    .flags = {{"primes", "LIST", "3,5,7,11 by default"}, {"threshold", "PERCENT", "54 by default"}},
    .examples = {"icx-gpu study division 2^102-2^100-2 --primes 3"},
    .most_operands = 1,
    .answer = "percent_ones",
    .run = run_division};
