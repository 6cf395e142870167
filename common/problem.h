/* SPDX-License-Identifier: GPL-2.0 */
#ifndef ACCLAIM_COMMON_PROBLEM_H
#define ACCLAIM_COMMON_PROBLEM_H

/* Why something was refused: one line of valid UTF-8, for a person. */
struct problem {
	char text[512];
};

/* Both return -1, for the caller to pass on. */
int problem_set(struct problem *problem, const char *format, ...)
	__attribute__((format(printf, 2, 3)));
int problem_prefix(struct problem *problem, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

#endif /* ACCLAIM_COMMON_PROBLEM_H */
