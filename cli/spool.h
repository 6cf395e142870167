/* SPDX-License-Identifier: GPL-2.0 */
#ifndef CLI_SPOOL_H
#define CLI_SPOOL_H

#include <stdio.h>

/*
 * Gives the text of @file as UTF-8 in a stream that can seek: @file itself or
 * a temporary copy. Takes @file over, and returns NULL with errno set if it
 * fails.
 */
FILE *spool_text(FILE *file);

#endif
