/* What differs between icx-gpu, which is alone, and icx-gpu-mpi, where each rank runs one shard. */
#pragma once

#include "icx.h"

#include <stdbool.h>

void cluster_start(void);
/* Passes the exit status on. */
int cluster_stop(int exit_status);
/* Whether this process prints. */
bool cluster_leads(void);
/* Gives this process its part of the job and of the machine. */
icx_status cluster_share(icx_options *options);
/* One of the two is set. The leader's becomes the whole job's result. */
icx_status cluster_collect(icx_base_result **base, icx_table_result **table);
