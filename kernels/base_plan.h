/* How the kernels of a base share its rows (host/shared/rows/lattice.h). Plain C.
 *
 * Coarse rows, which are short, are made once a launch in global memory, as plain bytes.
 *
 * Fine rows are made for each tile in shared memory, and are woven: the four bytes of a word are
 * four lanes, whose residues lie one period apart. The period is a multiple of d p for each fine
 * row d and each of its steps p, so all lanes have the same digit, and a step is an addition and a
 * minimum on whole words. A tile starts by weaving copies of the coarse rows that it needs. */
#pragma once

#include "tuning.h"

#include <stddef.h>
#include <stdint.h>

enum {
    GPU_LANES = 4,
    GPU_GROUP = 2 * 3 * 5, /* words of a fine row that one thread makes */
    GPU_PART = 16,         /* bytes of a coarse row that one thread makes */
    GPU_MAX_PRIMES = 15,
    GPU_MAX_TILE_ROWS = 256,
    GPU_MAX_TILE_LEVELS = 64,
    GPU_MAX_LINKS = GPU_BASE_THREADS * GPU_BASE_LINKS_PER_THREAD,
    GPU_MAX_NEAR_EXCESS = 120 /* with a digit's cost on top, still in reach of min_near */
};

#define GPU_NO_STEP UINT32_C(0x80000000)

/* A row's steps stand in columns: 2, 3, 5 and 7, which have code of their own, then the others. */
enum { GPU_BY_2, GPU_BY_3, GPU_BY_5, GPU_BY_7, GPU_SMALL_PRIMES };

typedef struct gpu_prime {
    uint32_t prime, pattern;
} gpu_prime;

typedef struct gpu_columns {
    uint32_t count, other_count; /* the first is a multiple of 4 */
    gpu_prime others[GPU_MAX_PRIMES];
} gpu_columns;

/* Coarse rows. Part u of a row needs only part u div p of its child. */

/* A prime's pattern is `prime` selectors, then `prime` costs: one of each for every u mod p. */
typedef struct gpu_pattern {
    uint32_t words[4];
} gpu_pattern;

enum { GPU_PATTERN_OF_3 = 0, GPU_PATTERN_OF_5 = 2 * 3, GPU_PATTERN_OF_7 = 2 * (3 + 5) };

/* The parts [start, end) of a row, for one team of threads. */
typedef struct gpu_coarse_task {
    uint64_t divisor, reciprocal; /* the second is (2^64 - 1) div the first */
    uint32_t place, children;     /* of the row's first part; of its columns in `children` */
    uint32_t start, end;
} gpu_coarse_task;

/* Tasks that do not need each other, with 2^team_bits threads for each. */
typedef struct gpu_coarse_level {
    uint32_t first_task, threads, team_bits;
} gpu_coarse_level;

typedef struct gpu_coarse_plan {
    const gpu_pattern *patterns;
    const gpu_coarse_task *tasks;
    const gpu_coarse_level *levels;
    const uint32_t *children; /* the place of each, or GPU_NO_STEP */
    size_t pattern_count, task_count, level_count, child_count;
    size_t parts, zero_parts; /* in all; of the last row, which is 0 and lies first */
} gpu_coarse_plan;

/* Tiles. Shared memory has the image, the copies, the counters and the slots, in this order. A slot
 * holds one group of a fine row. The top row is counted and never stored. */

/* The image starts with words that stand in for a missing child, then the costs of the step by 7
 * at each of its phases. The tables of gpu_tile_shape follow. */
enum { GPU_DEAR_WORDS = 16, GPU_SEVENS_STRIDE = 8, GPU_SEVENS_WORDS = 7 * GPU_SEVENS_STRIDE };

/* A copy's columns: where in the coarse rows its first lane is, and how far apart the lanes are. */
enum { GPU_COPY_SOURCE, GPU_COPY_STRIDE };

typedef enum gpu_link_kind { GPU_LINK_TO_FINE, GPU_LINK_TO_COPY, GPU_LINK_TO_COARSE } gpu_link_kind;

/* An entry of the table of links that changes from tile to tile. At group g it is
 *   row_scale * (g div row_divisor) - child_scale * (the child's first word) + constant.
 * A fine child starts on a group, and a copy on an even word. A slot's own multiple of row_scale
 * then makes it an address, for a step by 2, 3 or 5; or else p * (the child's word) + digit. */
typedef struct gpu_link {
    uint32_t kind, entry;
    uint32_t row_divisor, child_divisor, row_scale, child_scale, constant;
} gpu_link;

typedef enum gpu_tile_kind {
    GPU_TILE_OF_SIXES,    /* the base has no factor 5 */
    GPU_TILE_OF_THIRTIES, /* it has */
    GPU_TILE_OF_COPIES    /* no row can be woven, so the top row is coarse too */
} gpu_tile_kind;

typedef struct gpu_tile_shape {
    uint32_t groups, values, link_count, copy_words;
    uint32_t levels, level_end[GPU_MAX_TILE_LEVELS]; /* in slots */
    /* In bytes. The two tables of rows give the row of each copied word and of each slot. */
    uint32_t links_at, copy_rows_at, slot_rows_at, copies_at, counters_at, slots_at, shared_bytes;
} gpu_tile_shape;

typedef struct gpu_tile_plan {
    gpu_tile_kind kind;
    gpu_tile_shape shape;
    const uint8_t *image, *digit_costs;
    const gpu_link *links;
    size_t digit_count;
} gpu_tile_plan;

/* A launch takes up to `launch` residues. The last lane runs on to its end. */
typedef struct gpu_base_plan {
    uint64_t launch, period;
    gpu_columns columns;
    gpu_coarse_plan coarse;
    gpu_tile_plan tile;
} gpu_base_plan;
