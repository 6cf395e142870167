// SPDX-License-Identifier: GPL-2.0
/* Names and numbers as a terminal gets them. */
#include <locale.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "cli/format.h"
#include "cli/text.h"

static void expect_fit(const char *text, int columns, const char *expected)
{
	char buf[64];
	int used = text_fit(buf, sizeof(buf), text, columns);

	assert_string_equal(buf, expected);
	assert_int_equal(used, text_width(expected));
}

static void test_what_could_steer_a_terminal_is_escaped(void **state)
{
	assert_non_null(setlocale(LC_CTYPE, "C.UTF-8"));
	expect_fit("a\033[m\t\x7f", 40, "a\\x1b[m\\x09\\x7f");
	expect_fit("\xc2\x9b", 40, "\\xc2\\x9b");
	expect_fit("\u200f", 40, "\\xe2\\x80\\x8f");
	expect_fit("\xff\xe6\x97", 40, "\\xff\\xe6\\x97");
	expect_fit("caf\u00e9", 40, "caf\u00e9");
}

static void test_a_cut_is_marked_and_splits_no_character(void **state)
{
	assert_non_null(setlocale(LC_CTYPE, "C.UTF-8"));
	expect_fit("abcd", 4, "abcd");
	expect_fit("abcde", 4, "abc\u2026");
	expect_fit("\u65e5\u672c\u8a9e", 4, "\u65e5\u2026");
	expect_fit("e\u0301e\u0301", 2, "e\u0301e\u0301");
	expect_fit("ab", 1, "\u2026");
	expect_fit("ab", 0, "");
}

static void test_the_c_locale_gets_ascii(void **state)
{
	setlocale(LC_CTYPE, "C");
	expect_fit("\u00e9", 8, "\\xc3\\xa9");
	expect_fit("abcde", 4, "abc~");
}

static void test_any_bytes_stay_within_buffer_and_columns(void **state)
{
	static const char *const pieces[] = { "a",    "\u65e5", "\u0301",
					      "\033", "\xe6",	"\U0001f600" };

	assert_non_null(setlocale(LC_CTYPE, "C.UTF-8"));
	srandom(1);
	for (int round = 0; round < 20000; round++) {
		size_t size = 1 + random() % 40;
		int columns = (int)(random() % 30), used;
		char text[128] = "", *end = text, *buf = malloc(size);

		for (long count = random() % 20; count; count--)
			end = stpcpy(end, pieces[random() % 6]);
		used = text_fit(buf, size, text, columns);
		assert_in_range(used, 0, columns);
		assert_int_equal(text_width(buf), used);
		assert_null(strchr(buf, '\033'));
		free(buf);
	}
}

static void test_figures_at_the_edges_of_their_units(void **state)
{
	static const struct {
		struct figure (*format)(double);
		double value;
		const char *text;
	} cases[] = {
		{ format_count, NAN, "n/a" },
		{ format_count, 0, "0" },
		{ format_count, 0.003, "<0.1" },
		{ format_count, 0.3, "0.3" },
		{ format_count, 9999.4, "9999" },
		{ format_count, 9999.5, "10.0k" },
		{ format_count, 99950, "100k" },
		{ format_count, 999500, "1.0M" },
		{ format_count, 0x1p63, "9.2E" },
		{ format_bytes, NAN, "n/a" },
		{ format_bytes, 4096, "4.0KiB" },
		{ format_bytes, 1000 << 20, "1.0GiB" },
		{ format_us, NAN, "n/a" },
		{ format_us, 0.2, "1us" },
		{ format_us, 999.6, "1.0ms" },
		{ format_us, 59.6e6, "1m00s" },
		{ format_us, 7500e6, "2h05m" },
		{ format_us, 90000e6, "1d01h" },
		{ format_exact, 4294967294, "4294967294" },
	};

	for (size_t i = 0; i < sizeof(cases) / sizeof(*cases); i++)
		assert_string_equal(cases[i].format(cases[i].value).text,
				    cases[i].text);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(test_what_could_steer_a_terminal_is_escaped),
		cmocka_unit_test(test_a_cut_is_marked_and_splits_no_character),
		cmocka_unit_test(test_the_c_locale_gets_ascii),
		cmocka_unit_test(test_any_bytes_stay_within_buffer_and_columns),
		cmocka_unit_test(test_figures_at_the_edges_of_their_units),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
