/* What a piece of a list looks like to the person who wrote it. None of these reads a value. */
#pragma once

#include <stdbool.h>

/* Also what stands where a number was lost, so that it is refused and never skipped as a title. */
bool looks_like_number(const char *field);
/* 1,234,567, with only commas and spaces after it. */
bool looks_grouped(const char *text);
/* A grouped number in which no group starts with 0: 107,167,179 may be three numbers. */
bool looks_like_pasted_list(const char *text);
/* 1 234 567, 2,5 and 12,34,567 are single numbers in some countries. */
bool looks_like_foreign_number(const char *text);
/* A spreadsheet shows 123456789012 as 1.23457E+11. A typed 1.5e12 has no plus and no capital. */
bool looks_rounded(const char *field);
/* A point, and as many digits as a float prints: past 2^53 they need not be the number's own. */
bool looks_like_float(const char *field);

/* These take text that starts at a #. */

/* A spreadsheet's error cell, in any language: capitals that end in ! or ?, or hold a slash. */
bool looks_like_error_cell(const char *text);
/* Any other word without small letters: an error cell such as #YOK, or a comment such as #TODO. */
bool looks_like_shouting(const char *text);
/* After a number: whether the rest of the field is arithmetic, as in 13#+1, and not a comment. */
bool looks_like_primorial(const char *text);
