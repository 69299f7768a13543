/* The expression as it was typed, read as a formula. It is cut at its loosest operator, and the
 * parts are read again as numbers. A cut counts only if they give n, so this needs no second
 * grammar. */
#include "exact/formula/typed.h"

#include "exact/formula/structure.h"

#include <stdlib.h>
#include <string.h>

enum { DEEPEST = 4 * NUMBER_MAX_DEPTH };

typedef struct cut {
    char symbol; /* + - * or ^; 0 for none */
    size_t at, after;
} cut;

static icx_status typed_formula(built *result, workshop *shop, const char *text, size_t length,
                                const mpz_t n, int depth);

static size_t operator_length(const char *at, char symbol) {
    if (at[0] == '*' && at[1] == '*') return symbol == '^' ? 2 : 0;
    if (symbol == '*' && (strncmp(at, "×", 2) == 0 || strncmp(at, "·", 2) == 0)) return 2;
    bool is_other =
        (symbol == '*' && at[-1] == '*') || (symbol == '+' && (at[-1] == 'e' || at[-1] == 'E'));
    return *at == symbol && !is_other;
}

/* Outside parentheses. Sums and products are cut near the middle, so that long ones stay shallow.
 */
static cut find_cut(const char *text, size_t length, char symbol) {
    cut found = {0};
    for (size_t i = 1, open = text[0] == '('; i < length; i++) {
        size_t size = open ? 0 : operator_length(text + i, symbol);
        bool is_unwritten =
            !open && symbol == '*' && text[i] == '(' && strchr("0123456789)", text[i - 1]);
        if (size || is_unwritten) found = (cut){.symbol = symbol, .at = i, .after = i + size};
        if (found.symbol && symbol != '-' && (symbol == '^' || i >= length / 2)) break;
        open += (text[i] == '(') - (text[i] == ')');
    }
    return found;
}

static bool read_part(mpz_t result, const char *text, size_t length) {
    char *copy = strndup(text, length);
    bool is_read = copy && number_parse(result, copy) == ICX_OK && mpz_sgn(result) > 0;
    free(copy);
    return is_read;
}

static bool gives(const mpz_t n, const mpz_t left, char symbol, const mpz_t right) {
    mpz_t value;
    mpz_init(value);
    if (symbol == '^' &&
        mpz_cmp_ui(right, mpz_sizeinbase(n, 2) / greatest(mpz_sizeinbase(left, 2) - 1, 1)) <= 0)
        mpz_pow_ui(value, left, mpz_get_ui(right));
    if (symbol != '^')
        (symbol == '+' ? mpz_add : symbol == '-' ? mpz_sub : mpz_mul)(value, left, right);
    bool same = mpz_cmp(value, n) == 0;
    mpz_clear(value);
    return same;
}

static icx_status join_parts(built *result, workshop *shop, const char *text, size_t length,
                             cut place, const mpz_t left, const mpz_t right, int depth) {
    built first, second;
    TRY(typed_formula(&first, shop, text, place.at, left, depth));
    if (place.symbol == '^') return workshop_power(result, shop, first, mpz_get_ui(right));
    TRY(typed_formula(&second, shop, text + place.after, length - place.after, right, depth));
    if (place.symbol == '-') return workshop_join(result, shop, TERM_DIFFERENCE, second, first);
    return workshop_join(result, shop, place.symbol == '+' ? TERM_SUM : TERM_PRODUCT, first,
                         second);
}

static icx_status typed_formula(built *result, workshop *shop, const char *text, size_t length,
                                const mpz_t n, int depth) {
    for (; length > 0 && *text == ' '; length--) text++;
    while (length > 0 && text[length - 1] == ' ') length--;
    if (mpz_cmp_ui(n, shop->table->size) < 0 || length < 3 || depth == DEEPEST)
        return structure_formula(result, shop, n);

    cut place = {0};
    for (const char *symbol = "+-*^"; *symbol && !place.symbol; symbol++)
        place = find_cut(text, length, *symbol);
    if (!place.symbol && text[0] == '(' && text[length - 1] == ')')
        return typed_formula(result, shop, text + 1, length - 2, n, depth + 1);

    mpz_t left, right;
    mpz_inits(left, right, NULL);
    bool is_usable = place.symbol && (place.symbol != '-' || shop->table->subtracts) &&
                     read_part(left, text, place.at) &&
                     read_part(right, text + place.after, length - place.after) &&
                     gives(n, left, place.symbol, right);
    icx_status status = is_usable
                            ? join_parts(result, shop, text, length, place, left, right, depth + 1)
                            : structure_formula(result, shop, n);
    mpz_clears(left, right, NULL);
    return status;
}

icx_status typed_improve(built *best, workshop *shop, const mpz_t n, const char *text) {
    if (mpz_cmp_ui(n, shop->table->size) < 0) return ICX_OK;
    structure_allow_effort(shop, n);
    TRY(structure_improve(best, shop, n));
    if (!text || !strpbrk(text, "+-*^(×·")) return ICX_OK;

    built typed;
    structure_allow_effort(shop, n);
    TRY(typed_formula(&typed, shop, text, strlen(text), n, 0));
    keep_cheaper(best, typed);
    return ICX_OK;
}
