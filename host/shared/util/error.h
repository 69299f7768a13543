/* Failures travel as a status, with the message kept for the calling thread. */
#pragma once

#include "icx.h"

enum { ERROR_LENGTH = 1024 };

/* The arguments may include icx_error() itself, to put context before it. */
__attribute__((format(printf, 1, 2))) void error_write(const char *format, ...);

#define FAIL(...) (error_write(__VA_ARGS__), ICX_FAILED)
#define REFUSE(...) (error_write(__VA_ARGS__), ICX_REFUSED)
#define CANCELLED() (error_write("cancelled"), ICX_CANCELLED)
#define OUT_OF_MEMORY() FAIL("out of memory")

#define TRY(call)                                                                                  \
    do {                                                                                           \
        icx_status tried = (call);                                                                 \
        if (tried != ICX_OK) return tried;                                                         \
    } while (0)

/* The first failure among several threads, to be raised again on the calling one. */
typedef struct error_slot {
    icx_status status;
    char message[ERROR_LENGTH];
} error_slot;

void error_keep(error_slot *slot, icx_status status);
icx_status error_raise(const error_slot *slot);
