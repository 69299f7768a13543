/* Formulas as trees. They can be as deep as n has bits, so nothing here recurses over one. */
#pragma once

#include "exact/formula/small_table.h"
#include "shared/util/number.h"

typedef enum term_kind { TERM_ONES, TERM_SUM, TERM_PRODUCT, TERM_DIFFERENCE } term_kind;

/* TERM_ONES is a sum of `left` ones; the others hold two earlier terms. The small term of a sum or
 * a difference is on the left, so a difference is right - left. */
typedef struct term {
    term_kind kind;
    uint32_t left, right;
} term;

typedef LIST(term) formula;

/* These append a term and give its index. */
icx_status formula_join(uint32_t *result, formula *tree, term_kind kind, uint32_t left,
                        uint32_t right);
/* An optimal formula for 1 <= n < table->size. */
icx_status formula_optimal(uint32_t *result, formula *tree, uint64_t n, const small_table *table);

/* In ones, or in short. The caller frees the text. */
icx_status formula_print(char **result, const formula *tree, uint32_t root, bool in_ones);

/* Prints the formula, evaluates that text, and fails unless it gives n with `ones` ones. */
icx_status formula_publish(icx_formula **result, const formula *tree, uint32_t root, const mpz_t n,
                           uint64_t ones, uint64_t lower, bool subtracts);
