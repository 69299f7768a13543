/* The reference sieve as an engine: the whole table up to the end of the share, in memory. */
#include "exact/table/engines.h"
#include "exact/table/reference.h"
#include "exact/table/weights.h"
#include "shared/core/memory.h"

#include <inttypes.h>
#include <stdlib.h>

enum { PIECE = 1 << 22 };

typedef struct reference_table {
    table_sink sink;
    exception_list exceptions;
    uint8_t f[];
} reference_table;

static icx_status compute(void *found, void *state, int worker, range part, monitor *watch) {
    tally *result = found;
    (void)worker;
    (void)watch;
    const reference_table *self = state;
    weights_tally(result, part.lo, self->f + part.lo, part.hi - part.lo);
    for (size_t i = 0; i < self->exceptions.count; i++)
        if (self->exceptions.items[i].n >= part.lo && self->exceptions.items[i].n < part.hi)
            TRY(LIST_PUSH(&result->exceptions, self->exceptions.items[i]));
    if (!self->sink.receive) return ICX_OK;
    return self->sink.receive(self->sink.context, part.lo, self->f + part.lo, part.hi - part.lo);
}

static void close_reference(void *state) {
    free(((reference_table *)state)->exceptions.items);
    free(state);
}

icx_status table_open_reference(engine *result, table_sink sink, range share, monitor *watch) {
    bool subtracts = watch->options->subtracts;
    uint64_t count = greatest(share.hi, 2) + (subtracts ? REFERENCE_PAD : 0);
    if (count > memory_budget(watch->options))
        return REFUSE("the reference backend holds the whole table, and %" PRIu64
                      " bytes are past the memory budget; use --backend cpu",
                      count);
    reference_table *self = calloc(1, sizeof *self + count);
    if (!self) return OUT_OF_MEMORY();
    self->sink = sink;
    *result = (engine){
        .state = self, .workers = 1, .piece = PIECE, .compute = compute, .close = close_reference};
    return reference_sieve(self->f, count, subtracts, &self->exceptions, watch);
}
