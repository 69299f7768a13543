#include "cli/cluster.h"

void cluster_start(void) {}
int cluster_stop(int exit_status) { return exit_status; }
bool cluster_leads(void) { return true; }

icx_status cluster_share(icx_options *options) {
    (void)options;
    return ICX_OK;
}

icx_status cluster_collect(icx_base_result **base, icx_table_result **table) {
    (void)base, (void)table;
    return ICX_OK;
}
