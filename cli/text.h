/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Shows untrusted text, such as an app's name, on a terminal. Whatever the
 * locale cannot print, and whatever would steer the terminal or reorder the
 * line, appears as \xNN for each of its bytes.
 */
#ifndef CLI_TEXT_H
#define CLI_TEXT_H

#include <stdbool.h>
#include <stdio.h>

void text_print(FILE *out, const char *text);

/* Like text_print(), followed by spaces up to @columns. Never cuts. */
void text_print_padded(FILE *out, const char *text, int columns);

/* The columns that text_print() takes. */
int text_width(const char *text);

/*
 * Makes @text safe and at most @columns wide, marking a cut at its end.
 * Returns the columns that the string in @buf takes.
 */
int text_fit(char *buf, size_t size, const char *text, int columns);

bool text_is_utf8_locale(void);

#endif
