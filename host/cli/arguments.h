/* Reads the command line. */
#pragma once

#include "cli/command.h"

/* The flags that every command takes. */
extern const flag_spec general_flags[];

/* NULL if the list has no flag of that name. */
const flag_spec *flags_find(const flag_spec *list, const char *name);
/* The flag that a word such as --max or --max=5 names, in any of the `commands`, which end in NULL.
 */
const flag_spec *flags_find_word(const command *const *commands, const char *word);

/* Moves the words to the front of argv. Free result->options either way. */
icx_status arguments_parse(invocation *result, int argc, char **argv,
                           const command *const *commands);
/* Refuses flags that are neither general nor `allowed`. `name` labels the command. */
icx_status arguments_restrict(const invocation *call, const char *name, const flag_spec *allowed);

/* NULL if the flag was not given. */
const char *arguments_flag(const invocation *call, const char *name);
/* These leave `result` alone if the flag was not given. */
icx_status arguments_number(uint64_t *result, const invocation *call, const char *name);
icx_status arguments_reals(double *result, int *count, int capacity, const invocation *call,
                           const char *name);
