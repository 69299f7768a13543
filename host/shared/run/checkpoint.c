#include "shared/run/checkpoint.h"

#include "shared/util/atomic_file.h"
#include "shared/util/text_file.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

icx_status checkpoint_check_format(json_t *header, const char *format, int newest,
                                   const char *path) {
    const char *found = "";
    json_int_t version = 0;
    if (json_unpack(header, "{ss sI}", "format", &found, "version", &version) != 0 ||
        strcmp(found, format) != 0)
        return REFUSE("'%s' is not the checkpoint of a %s, or is damaged", path,
                      format + strlen("icx-"));
    return version > newest
               ? REFUSE("'%s' has the newer format version %lld; upgrade icx", path, version)
               : ICX_OK;
}

icx_status checkpoint_find(bool *exists, const char *path) {
    struct stat info;
    if (strcmp(path, "-") == 0) return REFUSE("a checkpoint must be a file, not '-'");
    *exists = stat(path, &info) == 0;
    if (!*exists || S_ISREG(info.st_mode)) return ICX_OK;
    return REFUSE("the checkpoint '%s' is not a regular file", path);
}

icx_status checkpoint_load(record *state, const char *path) {
    bool exists = false;
    TRY(checkpoint_find(&exists, path));
    if (!exists) return ICX_OK;
    char *text = NULL;
    TRY(text_file_read(&text, path));
    record saved;
    icx_status status =
        record_from_text(&saved, text, path, (const job_kind *[]){state->work.kind, NULL});
    free(text);
    TRY(status);
    if (record_same_job(&saved, state) && saved.shard == state->shard &&
        saved.shard_count == state->shard_count) {
        record_clear(state);
        *state = saved;
        return ICX_OK;
    }
    status = REFUSE("'%s' is from another job: `%s`, not `%s`", path, record_job_name(&saved).text,
                    record_job_name(state).text);
    record_clear(&saved);
    return status;
}

icx_status checkpoint_write(const char *text, const char *path) {
    size_t length = strlen(text);
    atomic_file file;
    TRY(atomic_file_open(&file, path, length + 1));
    icx_status status = atomic_file_write(&file, text, length);
    if (status == ICX_OK) status = atomic_file_write(&file, "\n", 1);
    return atomic_file_close(&file, status);
}

icx_status checkpoint_save(const record *state, const char *path) {
    char *text = record_to_text(state, true);
    icx_status status = text ? checkpoint_write(text, path) : OUT_OF_MEMORY();
    free(text);
    return status;
}

icx_status checkpoint_set_aside(const record *state, const char *trusted, const char *path) {
    TRY(checkpoint_write(trusted, path));
    char *aside = NULL;
    if (asprintf(&aside, "%s%s", path, CHECKPOINT_SUSPECT) < 0) return OUT_OF_MEMORY();
    icx_status status = checkpoint_save(state, aside);
    free(aside);
    return status;
}
