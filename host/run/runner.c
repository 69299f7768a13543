#include "run/runner.h"

#include "core/parallel.h"
#include "run/checkpoint.h"
#include "run/placement.h"
#include "run/shard.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const double default_checkpoint_seconds = 60;

typedef struct runner {
    record *state;
    range share;
    uint64_t next; /* nothing below it is left to claim in this round */
    engine machine;
    bool on_devices;
    error_slot lost[MAX_DEVICES];
    monitor watch;
    double next_save;
    pthread_mutex_t lock; /* over state, next and next_save */
} runner;

static icx_status save(runner *run) {
    const icx_options *options = run->watch.options;
    if (!options->checkpoint) return ICX_OK;
    icx_status status = checkpoint_save(run->state, options->checkpoint);
    run->next_save =
        monitor_seconds() + (options->checkpoint_seconds > 0 ? options->checkpoint_seconds
                                                             : default_checkpoint_seconds);
    return status;
}

static range claim(runner *run) {
    pthread_mutex_lock(&run->lock);
    range part = ranges_first_missing(&run->state->done, (range){run->next, run->share.hi});
    uint64_t piece = run->machine.piece;
    run->next = part.hi =
        least(part.hi, (run->machine.aligns_pieces ? round_down(part.lo, piece) : part.lo) + piece);
    pthread_mutex_unlock(&run->lock);
    return part;
}

static icx_status finish(runner *run, range part, const tally *found) {
    record *state = run->state;
    pthread_mutex_lock(&run->lock);
    /* Room first, so that the tally and the ranges change together or not at all. */
    icx_status status = LIST_RESERVE(&state->done, state->done.count + 1);
    if (status == ICX_OK) status = tally_add(&state->found, found);
    if (status == ICX_OK) status = ranges_add(&state->done, part);
    if (status == ICX_OK && monitor_seconds() >= run->next_save) status = save(run);
    if (status != ICX_OK) run->next = run->share.hi;
    pthread_mutex_unlock(&run->lock);
    monitor_advance(&run->watch, part.hi - part.lo);
    return status;
}

static icx_status work_through(void *context, int thread, size_t worker) {
    (void)thread;
    runner *run = context;
    if (run->on_devices && run->lost[worker].status != ICX_OK) return ICX_OK;
    for (range part = claim(run); !range_is_empty(part); part = claim(run)) {
        tally found = {0};
        icx_status status =
            run->machine.compute(&found, run->machine.state, (int)worker, part, &run->watch);
        if (status == ICX_OK && tally_size(&found) != part.hi - part.lo)
            status = FAIL("the counts for %" PRIu64 " to %" PRIu64 " do not add up; run `icx-gpu "
                          "selftest` to check the hardware",
                          part.lo, part.hi - 1);
        bool lost = status == ICX_FAILED && run->on_devices;
        if (lost) error_keep(&run->lost[worker], status);
        if (status == ICX_OK) status = finish(run, part, &found);
        tally_clear(&found);
        if (lost) return ICX_OK;
        TRY(status);
        TRY(monitor_poll(&run->watch));
    }
    return ICX_OK;
}

/* A device that fails drops its piece and leaves; the others take that piece in the next round. */
static icx_status run_rounds(runner *run) {
    int workers = run->machine.workers;
    while (!range_is_empty(ranges_first_missing(&run->state->done, run->share))) {
        int lost = 0;
        for (int i = 0; run->on_devices && i < workers; i++) lost += run->lost[i].status != ICX_OK;
        if (lost == workers) return error_raise(&run->lost[0]);
        run->next = run->share.lo;
        TRY(parallel_for(work_through, run, (size_t)workers, workers, &run->watch));
    }
    for (int i = 0; run->on_devices && i < workers; i++)
        if (run->lost[i].status != ICX_OK)
            options_note(run->watch.options, "%s; the other devices took over its work",
                         run->lost[i].message);
    return ICX_OK;
}

static void close_engine(runner *run) {
    if (run->machine.close) run->machine.close(run->machine.state);
    run->machine = (engine){0};
}

static icx_status open_engine(runner *run, placement *place, engine_opener *open,
                              const void *request) {
    range left = {ranges_first_missing(&run->state->done, run->share).lo, run->share.hi};
    icx_status status = open(&run->machine, request, left, place, &run->watch);
    if (status == ICX_FAILED && place->backend == BACKEND_GPU &&
        run->watch.options->backend == BACKEND_AUTO) {
        close_engine(run);
        placement_fall_back(place, run->watch.options);
        status = open(&run->machine, request, left, place, &run->watch);
    }
    run->on_devices = place->backend == BACKEND_GPU;
    return status;
}

icx_status runner_run(record *result, const char **backend, job work, engine_opener *open,
                      const void *request, const icx_options *options) {
    options = options_or_default(options);
    *result = (record){
        .work = work, .shard = options->shard, .shard_count = greatest(options->shard_count, 1)};
    runner run = {.state = result,
                  .share = shard_range(&work, result->shard, result->shard_count),
                  .lock = PTHREAD_MUTEX_INITIALIZER};
    if (options->checkpoint) TRY(checkpoint_load(result, options->checkpoint));
    monitor_init(&run.watch, options, run.share.hi - run.share.lo);
    monitor_advance(&run.watch, ranges_size(&result->done));
    if (run.watch.done > 0)
        options_note(options, "resuming from '%s', with %" PRIu64 " of %" PRIu64 " done",
                     options->checkpoint, run.watch.done, run.watch.total);
    placement place;
    TRY(placement_choose(&place, options));
    *backend = backend_names[place.backend];
    if (run.watch.done == run.watch.total) return save(&run);

    icx_status status = open_engine(&run, &place, open, request);
    *backend = backend_names[place.backend];
    bool started = status == ICX_OK;
    if (started) status = save(&run); /* finds a path that cannot be written before any work */
    if (status == ICX_OK) status = run_rounds(&run);
    close_engine(&run);
    if (started || status == ICX_CANCELLED) TRY(save(&run));
    return status;
}

icx_run *runner_describe(const record *state, const char *backend) {
    char *text = record_to_text(state);
    size_t size = text ? strlen(text) + 1 : 0;
    icx_run *run = text ? malloc(sizeof *run + size) : NULL;
    if (run)
        *run = (icx_run){.backend = backend,
                         .record = memcpy(run + 1, text, size),
                         .complete = record_is_complete(state)};
    free(text);
    return run;
}
