// SPDX-License-Identifier: GPL-2.0
/* The terminal: ncurses, colours, and the loop that waits for keys. */
#define NCURSES_WIDECHAR 1

#include <errno.h>
#include <ncurses.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "cli/command.h"
#include "cli/top/top.h"

#define ESCAPE_DELAY_MS 50
#define DEFAULT_COLOUR	(-1)
#define REDRAW_KEY	'\f'

static const struct look {
	attr_t without_colour;
	attr_t with_colour;
	short foreground, background;
} looks[NR_STYLES] = {
	[STYLE_PLAIN] = { A_NORMAL, A_NORMAL, DEFAULT_COLOUR, DEFAULT_COLOUR },
	[STYLE_LABEL] = { A_NORMAL, A_NORMAL, COLOR_CYAN, DEFAULT_COLOUR },
	[STYLE_STRONG] = { A_BOLD, A_BOLD, DEFAULT_COLOUR, DEFAULT_COLOUR },
	[STYLE_FAINT] = { A_DIM, A_DIM, DEFAULT_COLOUR, DEFAULT_COLOUR },
	[STYLE_GOOD] = { A_NORMAL, A_NORMAL, COLOR_GREEN, DEFAULT_COLOUR },
	[STYLE_WARNING] = { A_NORMAL, A_NORMAL, COLOR_YELLOW, DEFAULT_COLOUR },
	[STYLE_BAD] = { A_BOLD, A_BOLD, COLOR_RED, DEFAULT_COLOUR },
	[STYLE_HEADING] = { A_UNDERLINE, A_NORMAL, COLOR_BLACK, COLOR_GREEN },
	[STYLE_SORTED] = { A_REVERSE, A_NORMAL, COLOR_BLACK, COLOR_YELLOW },
	[STYLE_SELECTED] = { A_REVERSE, A_NORMAL, COLOR_BLACK, COLOR_CYAN },
};

static attr_t attributes[NR_STYLES];

static void choose_attributes(void)
{
	const char *no_colour = getenv("NO_COLOR");
	bool colour = !(no_colour && *no_colour) && has_colors() &&
		      start_color() == OK && use_default_colors() == OK;

	for (int style = 0; style < NR_STYLES; style++) {
		const struct look *look = &looks[style];
		short pair = (short)(style + 1);

		attributes[style] = look->without_colour;
		if (colour &&
		    init_pair(pair, look->foreground, look->background) == OK)
			attributes[style] = look->with_colour |
					    COLOR_PAIR(pair);
	}
}

static void put_on_screen(struct pen *pen, enum style style, const char *text,
			  int columns)
{
	attrset(attributes[style]);
	if (text)
		mvaddstr(pen->y, pen->x, text);
	else
		mvprintw(pen->y, pen->x, "%*s", columns, "");
}

static void draw(struct top *top)
{
	struct pen pen = { .put = put_on_screen,
			   .width = COLS,
			   .height = LINES };

	erase();
	top_draw(&pen, top);
	refresh();
}

static void read_keys(struct top *top)
{
	wint_t c;
	int kind;

	while (!top->quit && (kind = get_wch(&c)) != ERR) {
		top_key_t key = kind == KEY_CODE_YES ? -(int)c : (int)c;

		if (key == REDRAW_KEY)
			clearok(curscr, true);
		else if (key != -KEY_RESIZE)
			top_handle_key(top, key);
	}
}

/* A resize is let in only here, or one that came while drawing would end no wait. */
static int await_input(struct pollfd *fds, nfds_t count, int timeout_ms,
		       const sigset_t *mask)
{
	struct timespec timeout = { timeout_ms / 1000,
				    timeout_ms % 1000 * 1000000L };

	return ppoll(fds, count, timeout_ms < 0 ? NULL : &timeout, mask);
}

/* Returns 0 or an errno. ncurses's signal handlers restore the terminal. */
static int interact(struct top *top, int keyboard)
{
	sigset_t resize, usual;

	sigemptyset(&resize);
	sigaddset(&resize, SIGWINCH);
	sigprocmask(SIG_BLOCK, &resize, &usual);
	while (!top->quit) {
		struct pollfd fds[] = {
			{ .fd = keyboard, .events = POLLIN },
			{ .fd = top_feed_fd(top), .events = POLLIN },
		};

		draw(top);
		if (await_input(fds, 2, top_feed_timeout_ms(top), &usual) < 0 &&
		    errno != EINTR)
			return errno;
		if (fds[0].revents & (POLLHUP | POLLERR | POLLNVAL))
			return EIO;
		/* Keys first: they were meant for the rows as they stand. */
		read_keys(top);
		top_feed(top, fds[1].revents);
	}
	return 0;
}

static bool can_move_cursor(void)
{
	return tigetstr("cup");
}

static int run_on(struct top *top, FILE *keyboard)
{
	SCREEN *screen = newterm(NULL, stdout, keyboard);
	int os_error = -1;

	if (!screen)
		return -1;
	if (can_move_cursor()) {
		cbreak();
		noecho();
		keypad(stdscr, true);
		nodelay(stdscr, true);
		set_escdelay(ESCAPE_DELAY_MS);
		curs_set(0);
		choose_attributes();
		/* If allowed, stay responsive on a machine that thrashes. */
		mlockall(MCL_CURRENT | MCL_ONFAULT);
		os_error = interact(top, fileno(keyboard));
	}
	endwin();
	delscreen(screen);
	if (os_error > 0)
		return cli_fail("lost the terminal: %s", strerror(os_error));
	return os_error;
}

int top_run(struct top *top)
{
	FILE *keyboard;
	int status;

	if (isatty(STDIN_FILENO))
		return run_on(top, stdin);

	keyboard = fopen("/dev/tty", "re");
	if (!keyboard)
		return -1;
	status = run_on(top, keyboard);
	fclose(keyboard);
	return status;
}
