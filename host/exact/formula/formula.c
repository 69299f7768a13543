#include "exact/formula/formula.h"

icx_status formula_join(uint32_t *result, formula *tree, term_kind kind, uint32_t left,
                        uint32_t right) {
    *result = (uint32_t)tree->count;
    return LIST_PUSH(tree, (term){kind, left, right});
}

static icx_status join_optimal(uint32_t *result, formula *tree, term_kind kind, uint64_t a,
                               uint64_t b, const small_table *table) {
    uint32_t left = 0, right = 0;
    TRY(formula_optimal(&left, tree, a, table));
    TRY(formula_optimal(&right, tree, b, table));
    return formula_join(result, tree, kind, left, right);
}

/* Recurses only as deep as f(n). */
icx_status formula_optimal(uint32_t *result, formula *tree, uint64_t n, const small_table *table) {
    const uint8_t *f = table->f;
    if (n <= 3 || n == 5) return formula_join(result, tree, TERM_ONES, (uint32_t)n, 0);
    for (uint64_t d = 2; d * d <= n; d++)
        if (n % d == 0 && f[d] + f[n / d] == f[n])
            return join_optimal(result, tree, TERM_PRODUCT, d, n / d, table);
    uint64_t a = 1;
    for (; a < n / 2 && f[a] + f[n - a] != f[n]; a++)
        if (table->subtracts && f[a] + f[n + a] == f[n])
            return join_optimal(result, tree, TERM_DIFFERENCE, a, n + a, table);
    return join_optimal(result, tree, TERM_SUM, a, n - a, table);
}
