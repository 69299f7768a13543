/* No formula leaves the library before its text has been evaluated, and its ones counted. */
#include "exact/formula/formula.h"

#include <stdlib.h>
#include <string.h>

/* One level of parentheses: the terms so far, and the factors of the present term. */
typedef struct level {
    mpz_t sum, product;
} level;

typedef LIST(level) level_stack;

static icx_status open_level(level_stack *stack) {
    TRY(LIST_RESERVE(stack, stack->count + 1));
    level *opened = &stack->items[stack->count++];
    mpz_init(opened->sum);
    mpz_init_set_ui(opened->product, 1);
    return ICX_OK;
}

static void close_level(level_stack *stack) {
    level *closed = &stack->items[--stack->count];
    mpz_add(closed->sum, closed->sum, closed->product);
    if (stack->count > 0) mpz_mul(closed[-1].product, closed[-1].product, closed->sum);
    mpz_clears(closed->sum, closed->product, NULL);
}

static icx_status check(const char *expression, const mpz_t n, uint64_t ones, bool subtracts) {
    level_stack stack = {0};
    TRY(open_level(&stack));
    icx_status status = open_level(&stack);
    for (const char *at = expression; *at && status == ICX_OK && stack.count > 1; at++) {
        level *top = &stack.items[stack.count - 1];
        if (*at == '1') ones--;
        if (*at == '+' || (*at == '-' && subtracts)) {
            mpz_add(top->sum, top->sum, top->product);
            mpz_set_si(top->product, *at == '+' ? 1 : -1);
        }
        if (*at == ')') close_level(&stack);
        if (*at == '(') status = open_level(&stack);
    }
    bool balanced = stack.count == 2;
    while (stack.count > 1) close_level(&stack);
    if (status == ICX_OK && (!balanced || ones != 0 || mpz_cmp(stack.items[0].product, n) != 0))
        status = FAIL("a formula failed its check, which is a fault in icx or in the hardware");
    close_level(&stack);
    free(stack.items);
    return status;
}

icx_status formula_publish(icx_formula **result, const formula *tree, uint32_t root, const mpz_t n,
                           uint64_t ones, uint64_t lower, bool subtracts) {
    icx_formula *made = malloc(sizeof *made);
    if (!made) return OUT_OF_MEMORY();
    char *expression = NULL, *short_form = NULL;
    icx_status status = formula_print(&expression, tree, root, true);
    if (status == ICX_OK) status = formula_print(&short_form, tree, root, false);
    if (status == ICX_OK) status = check(expression, n, ones, subtracts);
    *made = (icx_formula){.n = number_to_text(n),
                          .ones = ones,
                          .lower = lower,
                          .expression = expression,
                          .short_form = short_form,
                          .log3_n = number_log3(n),
                          .subtraction = subtracts};
    if (status == ICX_OK && !made->n) status = OUT_OF_MEMORY();
    if (status != ICX_OK) icx_formula_free(made);
    *result = status == ICX_OK ? made : NULL;
    return status;
}

void icx_formula_free(icx_formula *formula) {
    if (!formula) return;
    free((void *)formula->n);
    free((void *)formula->expression);
    free((void *)formula->short_form);
    free(formula);
}
