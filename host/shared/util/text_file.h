/* The one place that reads users' files. */
#pragma once

#include "icx.h"

enum { TEXT_FILE_MAX_MIB = 256 };

/* The file, or standard input for "-", as UTF-8 without a byte-order mark. UTF-16 and UTF-32 are
 * converted; other bytes pass as they are. The caller frees the text. */
icx_status text_file_read(char **text, const char *path);
