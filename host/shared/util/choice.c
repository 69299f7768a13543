#include "shared/util/choice.h"

#include "shared/util/error.h"

#include <string.h>

icx_status choice_find(int *result, const char *value, const char *what, const char *const *names,
                       size_t count) {
    for (size_t i = 0; i < count; i++)
        if (strcmp(value, names[i]) == 0) {
            *result = (int)i;
            return ICX_OK;
        }
    error_write("unknown %s '%.40s'; choose from", what, value);
    for (size_t i = 0; i < count; i++) error_write("%s%s %s", icx_error(), i ? "," : "", names[i]);
    return ICX_REFUSED;
}
