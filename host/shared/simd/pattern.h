/* What `stretch` needs to know of one factor: its permutes and costs, at each phase of a block. */
#pragma once

#include "icx.h"

enum { MAX_LANES = 64, STRETCH_VECTORS = 3, MAX_PHASED_FACTOR = 63 };

/* For a block that starts on a given digit. */
typedef struct stretch_phase {
    uint8_t index[STRETCH_VECTORS * MAX_LANES], cost[STRETCH_VECTORS * MAX_LANES];
    const struct stretch_phase *next;
    size_t advance; /* of the source, in bytes, to the next block */
} __attribute__((aligned(MAX_LANES))) stretch_phase;

typedef struct stretch_pattern {
    uint32_t factor;
    const void *costs;     /* by digit */
    stretch_phase *phases; /* by digit; NULL above MAX_PHASED_FACTOR */
} stretch_pattern;

/* The factor is not 4 or 6. Entries and costs have `width` bytes, 1 or 2. The pattern keeps `costs`
 * only if it has no phases. */
icx_status stretch_pattern_init(stretch_pattern *pattern, uint32_t factor, const void *costs,
                                size_t width, size_t lanes);
void stretch_pattern_clear(stretch_pattern *pattern);

/* A permute reaches half a vector of the source, so vectors share a load where the factor allows.
 * This counts in entries, of which a vector holds `lanes`. */
static inline size_t stretch_source_offset(uint32_t factor, size_t vector, size_t lanes) {
    return factor >= 7 || (factor == 5 && vector < 2) ? 0 : vector * lanes / factor;
}
