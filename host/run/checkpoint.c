#include "run/checkpoint.h"

#include "core/atomic_file.h"
#include "core/text_file.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

icx_status checkpoint_load(record *state, const char *path) {
    struct stat info;
    if (strcmp(path, "-") == 0) return REFUSE("a checkpoint must be a file, not '-'");
    if (stat(path, &info) != 0) return ICX_OK;
    if (!S_ISREG(info.st_mode)) return REFUSE("the checkpoint '%s' is not a regular file", path);
    char *text = NULL;
    TRY(text_file_read(&text, path));
    record saved;
    icx_status status = record_from_text(&saved, text, path);
    free(text);
    TRY(status);
    if (record_same_job(&saved, state) && saved.shard == state->shard &&
        saved.shard_count == state->shard_count) {
        *state = saved;
        return ICX_OK;
    }
    status = REFUSE("'%s' is from another job: `%s`, not `%s`", path, record_job_name(&saved).text,
                    record_job_name(state).text);
    record_clear(&saved);
    return status;
}

icx_status checkpoint_save(const record *state, const char *path) {
    char *text = record_to_text(state);
    if (!text) return OUT_OF_MEMORY();
    size_t length = strlen(text);
    text[length++] = '\n';
    atomic_file file;
    icx_status status = atomic_file_open(&file, path, length);
    if (status == ICX_OK) status = atomic_file_close(&file, atomic_file_write(&file, text, length));
    free(text);
    return status;
}
