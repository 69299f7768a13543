/* Standard error and signals: notes, the progress bar, and stopping cleanly. */
#pragma once

#include "icx.h"

#include <stdbool.h>

void terminal_attach(icx_options *options, bool quiet);
/* A signal ends the program at once, until this says that it has a file or a list to close. From
 * then on a signal cancels the run. */
void terminal_defer_signals(void);
bool terminal_is_stopping(void);
/* Takes the progress bar off the screen. */
void terminal_clear(void);
/* One line. --quiet hides notes, but not warnings. */
void terminal_tell(bool is_warning, const char *line);
__attribute__((format(printf, 1, 2))) void terminal_warn(const char *format, ...);
/* Prints icx_error() if need be, and gives the exit status; after a signal, ends as it does. */
int terminal_finish(icx_status status);
