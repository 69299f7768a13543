#include "bound/order.h"
#include "core/parallel.h"
#include "core/sieve.h"
#include "value/factor.h"
#include "value/search.h"

#include <math.h>
#include <stdlib.h>

/* A quick upper bound spares a search its last and longest round whenever it is exact. */
enum { QUICK_WIDTH = 64, STOPPED_WIDTH = 2048, QUICK_TABLE = 4096, ESTIMATED_BITS = 44 };

typedef struct value_list {
    const uint128 *numbers;
    icx_formula **answers;
    size_t count, delivered;
    icx_formula_callback *receive; /* NULL leaves the answers in place */
    void *context;
    value_tables tables;
    monitor watch;
} value_list;

static icx_status upper_bound(chain *result, const mpz_t n, size_t width, const small_table *table,
                              monitor *watch) {
    static const prime_set primes = {{2, 3, 5, 7, 13}, 5};
    bool cheapest = false;
    chain found = {0};
    icx_status status = order_chain(&found, &cheapest, n, &primes, width, table, watch);
    return chain_keep_cheaper(result, &found, table, status);
}

/* A large n of little defect, such as 3^80, must not make the list pay for large tables. */
static icx_status add_work(double *work, const mpz_t n, monitor *watch) {
    double defect = INFINITY;
    if (mpz_sizeinbase(n, 2) > ESTIMATED_BITS) {
        small_table table = {.f = sieve_values(QUICK_TABLE), .size = QUICK_TABLE};
        chain bound = {0};
        TRY(upper_bound(&bound, n, QUICK_WIDTH, &table, watch));
        defect = (double)chain_ones(&bound, &table) - 3 * number_log3(n);
        free(bound.steps.items);
    }
    *work += value_work(number_to_wide(n), defect, watch->options);
    return ICX_OK;
}

static icx_status search_below(icx_formula **result, value_search *search, chain *bound,
                               value_list *list, const mpz_t n) {
    const small_table *table = &list->tables.table;
    TRY(upper_bound(bound, n, QUICK_WIDTH, table, &list->watch));
    int known = (int)chain_ones(bound, table),
        ones = value_search_ones(search, number_to_wide(n), known);
    if (search->stopped) TRY(upper_bound(bound, n, STOPPED_WIDTH, table, &list->watch));
    if (search->stopped || ones == known) return chain_publish(result, bound, n, ones, table);
    formula tree = {0};
    uint32_t root = 0;
    icx_status status = value_search_formula(&root, &tree, search, number_to_wide(n));
    if (status == ICX_OK) status = formula_publish(result, &tree, root, n, ones, ones);
    free(tree.items);
    return status;
}

static icx_status deliver(value_list *list) {
    while (list->receive && list->delivered < list->count) {
        icx_formula *answer =
            __atomic_exchange_n(&list->answers[list->delivered], NULL, __ATOMIC_ACQUIRE);
        if (!answer) break;
        icx_status status = list->receive(list->context, answer);
        icx_formula_free(answer);
        TRY(status);
        list->delivered++;
    }
    return ICX_OK;
}

static icx_status answer(void *context, int thread, size_t index) {
    value_list *list = context;
    value_search search;
    value_search_init(&search, &list->tables, &list->watch);
    chain bound = {0};
    icx_formula *found = NULL;
    mpz_t n;
    mpz_init(n);
    number_from_wide(n, list->numbers[index]);
    icx_status status = search_below(&found, &search, &bound, list, n);
    __atomic_store_n(&list->answers[index], found, __ATOMIC_RELEASE);
    factor_release_thread();
    mpz_clear(n);
    free(bound.steps.items);
    value_search_clear(&search);
    monitor_advance(&list->watch, 1);
    return status == ICX_OK && thread == 0 ? deliver(list) : status;
}

static icx_status answer_all(value_list *list, uint128 *numbers, const char *const *texts,
                             const icx_options *options) {
    monitor_init(&list->watch, options, list->count);
    uint128 largest = 1;
    double work = 0;
    mpz_t n;
    mpz_init(n);
    icx_status status = ICX_OK;
    for (size_t i = 0; i < list->count && status == ICX_OK; i++) {
        status = number_parse_positive(n, texts[i], ICX_MAX_VALUE_BITS);
        numbers[i] = number_to_wide(n);
        if (status == ICX_OK) status = add_work(&work, n, &list->watch);
        if (numbers[i] > largest) largest = numbers[i];
    }
    mpz_clear(n);
    TRY(status);
    list->numbers = numbers;
    status = value_tables_init(&list->tables, largest, work, list->count, &list->watch);
    if (status == ICX_OK)
        status = parallel_for(answer, list, list->count, options_threads(options), &list->watch);
    value_tables_clear(&list->tables);
    return status == ICX_OK ? deliver(list) : status;
}

icx_status icx_values(icx_formula_callback *receive, void *context, const char *const *numbers,
                      size_t count, const icx_options *options) {
    if (count == 0) return ICX_OK;
    value_list list = {.answers = calloc(count, sizeof(icx_formula *)),
                       .count = count,
                       .receive = receive,
                       .context = context};
    uint128 *parsed = calloc(count, sizeof *parsed);
    icx_status status = list.answers && parsed
                            ? answer_all(&list, parsed, numbers, options_or_default(options))
                            : OUT_OF_MEMORY();
    for (size_t i = 0; list.answers && i < count; i++) icx_formula_free(list.answers[i]);
    free(list.answers);
    free(parsed);
    return status;
}

icx_status icx_value(icx_formula **result, const char *n, const icx_options *options) {
    *result = NULL;
    uint128 parsed = 0;
    value_list list = {.answers = result, .count = 1};
    return answer_all(&list, &parsed, &n, options_or_default(options));
}
