/* The mean of f(n) / log3 n over seeded random n. */
#include "shared/core/options.h"
#include "shared/util/error.h"
#include "shared/util/number.h"
#include "shared/util/random.h"

#include <math.h>
#include <stdlib.h>

enum { USUAL_SAMPLES = 100, DIGITS = 48 };

/* Welford's running mean, and sum of squared deviations. */
typedef struct moments {
    double count, mean, squares;
} moments;

/* Leaving out the hard numbers would lower the mean. */
static icx_status add_answer(void *context, const icx_formula *answer) {
    if (answer->lower < answer->ones)
        return FAIL("f(%s) is not exact: the search met --time-limit or --memory", answer->n);
    moments *self = context;
    double ratio = (double)answer->ones / answer->log3_n, step = ratio - self->mean;
    self->mean += step / ++self->count;
    self->squares += step * (ratio - self->mean);
    return ICX_OK;
}

/* 192 random bits leave a bias below 2^-64. */
static void draw(mpz_t result, const mpz_t size, uint64_t *state) {
    mpz_set_ui(result, 0);
    for (int word = 0; word < 3; word++) {
        mpz_mul_2exp(result, result, 64);
        mpz_add_ui(result, result, random_next(state));
    }
    mpz_mod(result, result, size);
    mpz_add(result, result, size);
}

static icx_status measure(moments *result, const mpz_t size, size_t count,
                          const icx_options *options) {
    char(*digits)[DIGITS] = calloc(count, sizeof *digits);
    const char **texts = calloc(count, sizeof *texts);
    icx_status status = digits && texts ? ICX_OK : OUT_OF_MEMORY();
    uint64_t state = options->seed;
    mpz_t n;
    mpz_init(n);
    for (size_t i = 0; i < count && status == ICX_OK; i++) {
        draw(n, size, &state);
        texts[i] = mpz_get_str(digits[i], 10, n);
    }
    if (status == ICX_OK) status = icx_values(add_answer, result, texts, count, options);
    mpz_clear(n);
    free(digits);
    free(texts);
    return status;
}

icx_status icx_sample(icx_sample_result *result, const char *size, const icx_options *options) {
    options = options_or_default(options);
    *result = (icx_sample_result){.samples = options->samples ? options->samples : USUAL_SAMPLES,
                                  .seed = options->seed};
    if (result->samples > ICX_MAX_MEMBERS)
        return REFUSE("a sample holds at most %d numbers", ICX_MAX_MEMBERS);
    moments found = {0};
    mpz_t least_n;
    mpz_init(least_n);
    icx_status status =
        number_parse_positive(least_n, size, ICX_MAX_VALUE_BITS - 1 - options->subtracts);
    if (status == ICX_OK && mpz_cmp_ui(least_n, 2) < 0)
        status = REFUSE("the size must be at least 2");
    if (status == ICX_OK) status = measure(&found, least_n, result->samples, options);
    mpz_clear(least_n);
    TRY(status);
    result->mean = found.mean;
    result->error = sqrt(found.squares / (found.count - 1) / found.count);
    return ICX_OK;
}
