/* SPDX-License-Identifier: GPL-2.0 */
/* Repeatable random numbers for the tests of the kernel's arithmetic. */
#ifndef ACCLAIM_TESTS_SEEDED_H
#define ACCLAIM_TESTS_SEEDED_H

#include <stdint.h>
#include <stdlib.h>

/* A cmocka fixture: each test draws the same numbers, whatever ran before. */
static inline int seeded(void **state)
{
	srand48(20200715);
	return 0;
}

#define seeded_test(test) cmocka_unit_test_setup(test, seeded)

static inline uint64_t draw(void)
{
	return (uint64_t)(uint32_t)mrand48() << 32 | (uint32_t)mrand48();
}

static inline uint64_t draw_below(uint64_t limit)
{
	return draw() % limit;
}

/* Below 2^@bits: every magnitude is as likely, and so are its extremes. */
static inline uint64_t draw_bits(unsigned int bits)
{
	uint64_t mask = UINT64_MAX >> (64 - bits) >> draw_below(bits);

	return draw_below(8) ? draw() & mask : mask * draw_below(2);
}

#endif /* ACCLAIM_TESTS_SEEDED_H */
