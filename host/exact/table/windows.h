/* The windows of one piece. A product in [A, B) has its larger factor in [A / d, B / d), for some
 * d. Where that lies above the prefix it is computed again, as window d, and stored only for this
 * piece. Window d in turn needs the windows d e, so one window for each d serves all. */
#pragma once

#include "shared/simd/simd.h"
#include "shared/util/integers.h"
#include "shared/util/list.h"
#include "table_tile.h"

/* How far past B / d a tile may read: the halos on the right add up to less than one. */
enum { WINDOW_MARGIN = SIMD_OVERRUN + TABLE_MAX_HALO + 3 * TABLE_GROUP };

/* The halo must be known before the values, yet kMax comes from them. So it is derived from a guess
 * at the greatest f(n), `allowance` ones above the usual. Every tile checks that guess, and the
 * piece starts again with a larger allowance if it was short. */
typedef struct halo_rule {
    uint16_t halo;
    uint8_t least_ones, trusted_ones;
} halo_rule;

icx_status windows_halo(halo_rule *result, range values, int allowance);

typedef struct window_layout {
    number_list starts, ends, shifts; /* [d], from d = 1 */
    uint64_t count;
    uint64_t arena_end;
} window_layout;

/* How many windows a piece that ends at `end` has. */
uint64_t windows_count(uint64_t end, uint64_t resident);

/* `top` is whole groups. The windows lie from `arena_start` on, with window 1 only if `with_top`;
 * otherwise its shift is 0, as in the prefix. */
icx_status windows_lay_out(window_layout *result, range top, uint64_t resident,
                           uint64_t arena_start, bool with_top, int allowance, bool subtracts);
range windows_range(const window_layout *layout, uint64_t d);
void windows_clear(window_layout *layout);
