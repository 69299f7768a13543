/* A record kept in a file. */
#pragma once

#include "shared/run/record.h"
#include "shared/util/json.h"

/* Refuses a path that cannot be a checkpoint. */
icx_status checkpoint_find(bool *exists, const char *path);
/* For a job with a format of its own, "icx-" and its name: refuses any other, and a newer version.
 */
icx_status checkpoint_check_format(json_t *header, const char *format, int newest,
                                   const char *path);
/* Replaces the file with one line of text, all at once. */
icx_status checkpoint_write(const char *text, const char *path);
/* Replaces the fresh record `state` with the file's, if the file exists and is for the same job. */
icx_status checkpoint_load(record *state, const char *path);
icx_status checkpoint_save(const record *state, const char *path);

#define CHECKPOINT_SUSPECT ".suspect"

/* Saves `state` beside the checkpoint, where no run resumes from it, and puts back the record
 * `trusted`. */
icx_status checkpoint_set_aside(const record *state, const char *trusted, const char *path);
