/* The build sets the version. */
#include "icx.h"

const char *icx_version(void) { return ICX_VERSION; }
