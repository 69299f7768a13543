/* The help, the man page and the completion, all drawn from the catalogue. */
#pragma once

#include "cli/command.h"

/* What the help and the man page say apart from the commands: a title, then paragraphs. */
typedef struct help_section {
    const char *title, *text;
} help_section;

extern const char help_introduction[];
extern const help_section help_sections[]; /* it ends in a NULL title */

/* Such as "study digits" or "table N". */
typedef struct help_label {
    char text[64];
} help_label;

help_label help_command_label(const command *each);
help_label help_flag_label(const flag_spec *each);

/* The commands of that name, or only the one with that topic. If there are none, the overview. Both
 * may be NULL. */
void help_print(const char *name, const char *topic);
void manual_print(void);
/* What may stand in place of the last word, one to a line. Nothing means any file. */
void completion_print(char *const *words, int count);
