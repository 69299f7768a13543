#include "exact/table/summary.h"

#include "exact/table/weights.h"
#include "shared/math/extremes.h"
#include "shared/run/runner.h"

#include <stdlib.h>
#include <string.h>

typedef struct table_result {
    icx_table_result view;
    uint64_t counts[ICX_COSTS], first[ICX_COSTS];
    icx_exception exceptions[];
} table_result;

static void derive(icx_table_result *view, uint128 weighted) {
    uint64_t from_two = 0;
    view->worst_ratio = NAN;
    for (int ones = 1; ones < ICX_COSTS; ones++) {
        view->sum += ones * view->counts[ones];
        if (view->run->complete && view->from <= 1 && extremes_largest(ones) <= view->to)
            view->complete_through = ones;
        if (view->first[ones] < 2) continue;
        from_two += view->counts[ones];
        /* Among the n of one complexity, the least has the greatest ratio. */
        double ratio = ones / log3_of((double)view->first[ones]);
        if (view->worst_n && ratio <= view->worst_ratio) continue;
        view->worst_ratio = ratio;
        view->worst_n = view->first[ones];
    }
    view->mean_ratio = from_two ? (double)weighted / WEIGHT_UNIT / (double)from_two : NAN;
}

icx_status table_result_new(icx_table_result **result, const record *state) {
    const tally *found = state->found;
    const exception_list *exceptions = &found->exceptions;
    table_result *self = malloc(sizeof *self + exceptions->count * sizeof(icx_exception));
    icx_run *run = self ? runner_describe(state) : NULL;
    if (!run) {
        free(self);
        return OUT_OF_MEMORY();
    }
    memcpy(self->counts, found->counts, sizeof self->counts);
    memcpy(self->first, found->first, sizeof self->first);
    self->counts[0] = 0;
    for (size_t i = 0; i < exceptions->count; i++) self->exceptions[i] = exceptions->items[i];
    self->view = (icx_table_result){.run = run,
                                    .from = state->work.span.lo,
                                    .to = state->work.span.hi - 1,
                                    .counts = self->counts,
                                    .first = self->first,
                                    .exceptions = self->exceptions,
                                    .exception_count = exceptions->count};
    derive(&self->view, found->weighted);
    *result = &self->view;
    return ICX_OK;
}

void icx_table_free(icx_table_result *result) {
    if (result) free((void *)result->run);
    free(result);
}
