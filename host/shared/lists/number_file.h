/* A list of numbers as people save it: plain, a b-file or CSV. docs/values.md has the rules. */
#pragma once

#include "shared/lists/items.h"

/* Appends pointers into `text`, which it cuts up. `column` is a number from 1, a name, or NULL. */
icx_status number_file_parse(item_list *result, char *text, const char *name, const char *column);
