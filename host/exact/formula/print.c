/* A formula as text, in ones or in short. A stack stands in for recursion. */
#include "exact/formula/formula.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_ONES = 5 };

/* What is still to print: some text, or else a term. */
typedef struct item {
    const char *text;
    uint32_t term;
} item;

typedef struct printer {
    const term *terms;
    bool in_ones;
    LIST(char) out;
    LIST(item) stack;
    LIST(uint32_t) factors;
} printer;

static icx_status write_text(printer *self, const char *text) {
    TRY(LIST_RESERVE(&self->out, self->out.count + strlen(text) + 1));
    self->out.count = stpcpy(self->out.items + self->out.count, text) - self->out.items;
    return ICX_OK;
}

static icx_status write_power(printer *self, uint32_t ones, uint32_t exponent, bool first) {
    static const char *const sums[] = {"",         "*1",         "*(1+1)",
                                       "*(1+1+1)", "*(1+1+1+1)", "*(1+1+1+1+1)"};
    char text[32];
    snprintf(text, sizeof text, exponent > 1 ? "*%u^%u" : "*%u", ones, exponent);
    for (uint32_t i = 0; i < (self->in_ones ? exponent : 1); i++)
        TRY(write_text(self, (self->in_ones ? sums[ones] : text) + (first && i == 0)));
    return ICX_OK;
}

/* Nested products become one: the powers of small numbers first, then the sums. */
static icx_status print_product(printer *self, uint32_t product) {
    uint32_t exponents[MOST_ONES + 1] = {0};
    size_t stack_start = self->stack.count;
    TRY(LIST_PUSH(&self->factors, product));
    while (self->factors.count > 0) {
        uint32_t index = self->factors.items[--self->factors.count];
        term factor = self->terms[index];
        if (factor.kind == TERM_ONES) {
            exponents[factor.left]++;
        } else if (factor.kind == TERM_PRODUCT) {
            TRY(LIST_PUSH(&self->factors, factor.left));
            TRY(LIST_PUSH(&self->factors, factor.right));
        } else {
            const item parts[] = {{")", 0}, {NULL, index}, {"*(", 0}};
            for (size_t i = 0; i < COUNT_OF(parts); i++) TRY(LIST_PUSH(&self->stack, parts[i]));
        }
    }
    bool first = true;
    for (uint32_t ones = 1; ones <= MOST_ONES; ones++) {
        if (exponents[ones]) TRY(write_power(self, ones, exponents[ones], first));
        first = first && !exponents[ones];
    }
    if (first && self->stack.count > stack_start)
        self->stack.items[self->stack.count - 1].text = "(";
    return ICX_OK;
}

static icx_status print_difference(printer *self, term difference) {
    term subtrahend = self->terms[difference.left];
    bool is_sum = subtrahend.kind == TERM_ONES ? self->in_ones && subtrahend.left > 1
                                               : subtrahend.kind != TERM_PRODUCT;
    const item parts[] = {{is_sum ? ")" : "", 0},
                          {NULL, difference.left},
                          {is_sum ? "(" : "", 0},
                          {self->in_ones ? "-" : " - ", 0},
                          {NULL, difference.right}};
    for (size_t i = 0; i < COUNT_OF(parts); i++) TRY(LIST_PUSH(&self->stack, parts[i]));
    return ICX_OK;
}

static icx_status print_term(printer *self, uint32_t index) {
    static const char *const digits[] = {"", "1", "2", "3", "4", "5"};
    static const char ones[] = "1+1+1+1+1";
    term now = self->terms[index];
    if (now.kind == TERM_PRODUCT) return print_product(self, index);
    if (now.kind == TERM_DIFFERENCE) return print_difference(self, now);
    if (now.kind == TERM_ONES)
        return write_text(self, self->in_ones ? &ones[2 * (size_t)(MOST_ONES - now.left)]
                                              : digits[now.left]);
    TRY(LIST_PUSH(&self->stack, (item){NULL, now.right}));
    TRY(LIST_PUSH(&self->stack, (item){self->in_ones ? "+" : " + ", 0}));
    return LIST_PUSH(&self->stack, (item){NULL, now.left});
}

icx_status formula_print(char **result, const formula *tree, uint32_t root, bool in_ones) {
    printer self = {.terms = tree->items, .in_ones = in_ones};
    icx_status status = print_term(&self, root);
    while (status == ICX_OK && self.stack.count > 0) {
        item next = self.stack.items[--self.stack.count];
        status = next.text ? write_text(&self, next.text) : print_term(&self, next.term);
    }
    free(self.stack.items);
    free(self.factors.items);
    *result = self.out.items;
    return status;
}
