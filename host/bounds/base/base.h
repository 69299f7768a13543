/* A base as a range job: its residues go to an engine, and their histograms add. */
#pragma once

#include "shared/run/job.h"

#define BASE_DEVICE_STRETCH (UINT64_C(1) << 33)

extern const job_kind base_kind;

/* The engine_opener of a base; the request is its lattice. */
icx_status base_open(engine *result, const void *request, range share, const placement *place,
                     monitor *watch);
