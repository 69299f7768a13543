/* Where a comment starts. A # may also be a primorial, part of a cell, or a spreadsheet's error. */
#pragma once

#include "shared/lists/items.h"

/* Cuts the comment off the line. `column` counts from 1, and is 0 if there is none or it is not yet
 * known; `separator` is 0 if the line has to suggest it. */
icx_status comments_cut(item_list *list, char *line, size_t column, char separator);
