#include "bounds/policy/cpu_pass.h"

#include "shared/core/memory.h"
#include "shared/core/parallel.h"

#include <stdlib.h>

enum {
    CHUNK = 32 * SIMD_OVERRUN, /* with its entries, within the first cache */
    CHUNKS_PER_TASK = 4,
    FOLD_TASK_ENTRIES = 1 << 19,
    SHORTEST_FOLD_TASK = 256,
    LONGEST_FOLD_TASK = 16 * FOLD_BLOCK,
    SHORTEST_SHARED_SLAB = 1 << 18
};

typedef struct slab_job {
    const cpu_pass *pass;
    range slab;
    size_t tasks_before[POLICY_MAX_STEPS]; /* the largest divisor has the first tasks */
    chunk_receiver *receive;
    void *context;
} slab_job;

static size_t values_bytes(const policy_problem *problem) {
    return problem->value_count * sizeof(uint16_t) + SIMD_OVERRUN;
}

icx_status cpu_pass_init(cpu_pass *result, const policy_problem *problem, const uint16_t *table,
                         const icx_options *options) {
    *result =
        (cpu_pass){.problem = problem,
                   .table = table,
                   .threads = problem->slab < SHORTEST_SHARED_SLAB ? 1 : options_threads(options),
                   .values = memory_map(values_bytes(problem)),
                   .costs = malloc(problem->cost_count * sizeof(uint16_t))};
    if (!result->values || !result->costs) return OUT_OF_MEMORY();
    TRY(simd_select(&result->simd, options->isa));
    policy_fill_costs(result->costs, problem);
    for (size_t up = 0; up <= problem->subtracts; up++)
        for (int i = 0; i < problem->step_count; i++) {
            const policy_step *step = &problem->steps[i];
            TRY(stretch_pattern_init(&result->patterns[up][i], step->divisor,
                                     result->costs + step->costs_at + up * step->divisor,
                                     sizeof(uint16_t), result->simd->lanes));
        }
    return ICX_OK;
}

void cpu_pass_clear(cpu_pass *pass) {
    for (int up = 0; up < 2; up++)
        for (int i = 0; i < POLICY_MAX_STEPS; i++) stretch_pattern_clear(&pass->patterns[up][i]);
    memory_unmap(pass->values, values_bytes(pass->problem));
    free(pass->costs);
}

static uint64_t quotients_per_task(const policy_step *step) {
    return least(greatest(FOLD_TASK_ENTRIES / step->divisor, SHORTEST_FOLD_TASK),
                 LONGEST_FOLD_TASK);
}

static range quotients_of(const slab_job *job, const policy_step *step) {
    return (range){job->slab.lo / step->divisor,
                   (job->slab.hi - 1) / step->divisor + 1 + job->pass->problem->subtracts};
}

static icx_status fold_task(void *context, int thread, size_t task) {
    (void)thread;
    const slab_job *job = context;
    const cpu_pass *pass = job->pass;
    int index = 0;
    while (task < job->tasks_before[index]) index++;
    const policy_step *step = &pass->problem->steps[index];
    range all = quotients_of(job, step);
    uint64_t first = all.lo + (task - job->tasks_before[index]) * quotients_per_task(step);
    uint64_t end = least(first + quotients_per_task(step), all.hi);
    for (uint64_t q = first, count = 0; q < end; q += count) {
        uint64_t place = q % step->slice; /* rounding up from the last states wraps round */
        count = least(least(FOLD_BLOCK, end - q), step->slice - place);
        pass->simd->fold(pass->values + step->values_at + (q - all.lo), pass->table + place, count,
                         *step, pass->problem->goal, pass->problem->weights);
    }
    return ICX_OK;
}

static void stretch_chunk(uint16_t *row, const slab_job *job, uint64_t first, size_t count,
                          int up) {
    const cpu_pass *pass = job->pass;
    stretch_step steps[POLICY_MAX_STEPS];
    for (int i = 0; i < pass->problem->step_count; i++) {
        const policy_step *step = &pass->problem->steps[i];
        uint64_t skipped = first / step->divisor - job->slab.lo / step->divisor + up;
        steps[i] = (stretch_step){&pass->patterns[up][i],
                                  (const uint8_t *)(pass->values + step->values_at + skipped)};
    }
    pass->simd->stretch_words(row, first, count, steps, pass->problem->step_count);
}

static icx_status chunk_task(void *context, int thread, size_t task) {
    const slab_job *job = context;
    _Alignas(MAX_LANES) uint16_t best[CHUNK + SIMD_OVERRUN], rounded_up[CHUNK + SIMD_OVERRUN];
    uint64_t first = job->slab.lo + task * CHUNKS_PER_TASK * CHUNK;
    for (int i = 0; i < CHUNKS_PER_TASK && first < job->slab.hi; i++, first += CHUNK) {
        size_t count = least(CHUNK, job->slab.hi - first);
        stretch_chunk(best, job, first, count, 0);
        if (job->pass->problem->subtracts) {
            stretch_chunk(rounded_up, job, first, count, 1);
            job->pass->simd->lower_row(best, rounded_up, count);
        }
        job->receive(job->context, thread, first, best, count);
    }
    return ICX_OK;
}

icx_status cpu_pass_run(const cpu_pass *pass, range slab, chunk_receiver *receive, void *context,
                        monitor *watch) {
    slab_job job = {.pass = pass, .slab = slab, .receive = receive, .context = context};
    size_t tasks = 0;
    for (int i = pass->problem->step_count; i-- > 0;) {
        const policy_step *step = &pass->problem->steps[i];
        range quotients = quotients_of(&job, step);
        job.tasks_before[i] = tasks;
        tasks += divide_up(quotients.hi - quotients.lo, quotients_per_task(step));
    }
    TRY(parallel_for(fold_task, &job, tasks, pass->threads, watch));

    /* Not to be cancelled: half a slab could not be resumed. */
    monitor unwatched;
    monitor_init(&unwatched, options_or_default(NULL), 0);
    return parallel_for(chunk_task, &job,
                        divide_up(slab.hi - slab.lo, (uint64_t)CHUNKS_PER_TASK * CHUNK),
                        pass->threads, &unwatched);
}
