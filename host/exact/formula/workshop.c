#include "exact/formula/workshop.h"

#include <stdlib.h>

void workshop_clear(workshop *shop) {
    for (size_t i = 0; i < shop->known.count; i++) mpz_clear(shop->known.items[i].n);
    free(shop->known.items);
    free(shop->tree.items);
}

icx_status workshop_add_chain(built *result, workshop *shop, const chain *path) {
    result->ones = chain_ones(path, shop->table);
    return chain_build(&result->root, &shop->tree, path, shop->table);
}

icx_status workshop_publish(icx_formula **result, const workshop *shop, built found, const mpz_t n,
                            uint64_t lower) {
    return formula_publish(result, &shop->tree, found.root, n, found.ones, lower,
                           shop->table->subtracts);
}

icx_status workshop_join(built *result, workshop *shop, term_kind kind, built left, built right) {
    result->ones = left.ones + right.ones;
    return formula_join(&result->root, &shop->tree, kind, left.root, right.root);
}

icx_status workshop_power(built *result, workshop *shop, built base, uint64_t exponent) {
    *result = base;
    for (int bit = bit_length(exponent) - 2; bit >= 0; bit--) {
        TRY(workshop_join(result, shop, TERM_PRODUCT, *result, *result));
        if (exponent >> bit & 1) TRY(workshop_join(result, shop, TERM_PRODUCT, base, *result));
    }
    return ICX_OK;
}
