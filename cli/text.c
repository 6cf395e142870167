// SPDX-License-Identifier: GPL-2.0
#include "cli/text.h"

#include <langinfo.h>
#include <limits.h>
#include <string.h>
#include <wchar.h>

/* One character as it is shown. */
struct glyph {
	char bytes[MB_LEN_MAX + 1];
	int columns;
};

bool text_is_utf8_locale(void)
{
	return !strcmp(nl_langinfo(CODESET), "UTF-8");
}

/* Unicode's directional marks, embeddings, overrides and isolates. */
static bool reorders_text(wchar_t c)
{
	return c == 0x061c || c == 0x200e || c == 0x200f ||
	       (c >= 0x202a && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);
}

/* Returns what follows the first character of @text, which is not empty. */
static const char *next_glyph(const char *text, struct glyph *glyph)
{
	size_t available = strnlen(text, MB_LEN_MAX);
	mbstate_t state = {};
	wchar_t c;
	size_t length = mbrtowc(&c, text, available, &state);

	if (length > available || wcwidth(c) < 0 || reorders_text(c)) {
		glyph->columns = snprintf(glyph->bytes, sizeof(glyph->bytes),
					  "\\x%02x", (unsigned char)*text);
		return text + 1;
	}
	memcpy(glyph->bytes, text, length);
	glyph->bytes[length] = '\0';
	glyph->columns = wcwidth(c);
	return text + length;
}

void text_print(FILE *out, const char *text)
{
	struct glyph glyph;

	while (*text) {
		text = next_glyph(text, &glyph);
		fputs(glyph.bytes, out);
	}
}

void text_print_padded(FILE *out, const char *text, int columns)
{
	int width = text_width(text);

	text_print(out, text);
	if (width < columns)
		fprintf(out, "%*s", columns - width, "");
}

int text_width(const char *text)
{
	struct glyph glyph;
	int columns = 0;

	while (*text) {
		text = next_glyph(text, &glyph);
		columns += glyph.columns;
	}
	return columns;
}

int text_fit(char *buf, size_t size, const char *text, int columns)
{
	const char *mark = text_is_utf8_locale() ? "\u2026" : "~";
	bool cut = text_width(text) > columns;
	size_t length = 0;
	int used = 0;

	*buf = '\0';
	if (columns < 1 || size <= strlen(mark))
		return 0;

	while (*text) {
		struct glyph glyph;
		size_t bytes;

		text = next_glyph(text, &glyph);
		bytes = strlen(glyph.bytes);
		if (used + glyph.columns > columns - cut ||
		    length + bytes + strlen(mark) >= size) {
			if (used == columns)
				break;
			memcpy(buf + length, mark, strlen(mark) + 1);
			return used + 1;
		}
		memcpy(buf + length, glyph.bytes, bytes + 1);
		length += bytes;
		used += glyph.columns;
	}
	return used;
}
