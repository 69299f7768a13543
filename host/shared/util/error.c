#include "shared/util/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static _Thread_local char message[ERROR_LENGTH];

const char *icx_error(void) { return message; }

void error_write(const char *format, ...) {
    char text[ERROR_LENGTH] = "";
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    memcpy(message, text, sizeof message);
}

void error_keep(error_slot *slot, icx_status status) {
    if (status == ICX_OK) return;
#pragma omp critical(error_slot)
    if (slot->status == ICX_OK) {
        slot->status = status;
        memcpy(slot->message, message, sizeof message);
    }
}

icx_status error_raise(const error_slot *slot) {
    if (slot->status != ICX_OK) memcpy(message, slot->message, sizeof message);
    return slot->status;
}
