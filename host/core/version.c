#include "icx.h"

const char *icx_version(void) { return ICX_VERSION; }
