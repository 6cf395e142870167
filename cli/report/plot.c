// SPDX-License-Identifier: GPL-2.0
/*
 * Has gnuplot draw one chart as SVG. gnuplot can run commands, so it is given
 * only numbers and our own words: names go into the page's legend instead.
 */
#include <errno.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/command.h"
#include "cli/report/report.h"

/* With so few points that a line may not show, each gets a dot. */
#define FEW_POINTS 20

struct time_axis {
	const char *unit;
	double unit_s;
};

static struct time_axis choose_time_axis(double length_s)
{
	if (length_s > 5 * 3600)
		return (struct time_axis){ "hours", 3600 };
	if (length_s > 10 * 60)
		return (struct time_axis){ "minutes", 60 };
	return (struct time_axis){ "seconds", 1 };
}

static double value_of(const struct mean *mean)
{
	return mean->count ? mean->sum / mean->count : NAN;
}

static double find_peak(const struct chart *chart)
{
	double peak = 1;

	for (int i = 0; i < chart->nr_series; i++)
		for (int point = 0; point < MAX_POINTS; point++)
			peak = fmax(peak,
				    value_of(&chart->series[i].points[point]));
	return peak;
}

static void write_frame(FILE *script, const struct chart *chart, int id,
			double length, const char *time_unit)
{
	double peak = find_peak(chart);

	fprintf(script,
		"set terminal svg size 640,250 dynamic noenhanced font 'sans-serif,12' name 'chart%d'\n"
		"unset key\n"
		"set border 3 linecolor '#888888'\n"
		"set tics nomirror out scale 0.5 textcolor '#444444'\n"
		"set grid ytics linetype 1 linecolor '#dddddd'\n"
		"set lmargin 9\n"
		"set rmargin 2\n"
		"set format y '%s'\n"
		"set xlabel '%s'\n"
		"set ylabel '%s'\n"
		"set xrange [0:%g]\n"
		"set yrange [0:%g]\n",
		id, peak < 1e6 ? "%.0f" : "%.1s%c", time_unit, chart->unit,
		length, peak * 1.05);
	if (peak < 10)
		fputs("set format y '%g'\n", script);
}

/* An empty line breaks the curve. */
static void write_points(FILE *script, const struct charts *charts,
			 const struct series *series, double unit_s)
{
	for (int i = 0; i < charts->nr_points; i++) {
		double value = value_of(&series->points[i]);

		if (charts->gap[i] || isnan(value))
			fputc('\n', script);
		if (!isnan(value))
			fprintf(script, "%g %g\n",
				value_of(&charts->at_s[i]) / unit_s, value);
	}
	fputs("e\n", script);
}

static void write_script(FILE *script, const struct charts *charts,
			 enum chart_id id, const struct summary *summary)
{
	double length_s = fmax(summary->timeline.elapsed_s, 1);
	struct time_axis axis = choose_time_axis(length_s);
	const struct chart *chart = &charts->chart[id];
	const char *separator = "plot";

	write_frame(script, chart, id, length_s / axis.unit_s, axis.unit);
	for (size_t i = 0; i < summary->nr_events && i < MAX_EVENTS; i++)
		fprintf(script,
			"set arrow from %g, graph 0 rto 0, graph 1 nohead dashtype 2 linecolor '#999999'\n",
			summary->events[i].at_s / axis.unit_s);

	/* Backwards, so that the first series is on top. */
	for (int i = chart->nr_series; i--;) {
		if (!series_has_data(&chart->series[i]))
			continue;
		fprintf(script, "%s '-' with %s linewidth 1.6 linecolor '%s'",
			separator,
			charts->nr_points > FEW_POINTS ?
				"lines" :
				"linespoints pointtype 7 pointsize 0.5",
			chart_colours[chart->series[i].colour]);
		separator = ",";
	}
	fputc('\n', script);
	for (int i = chart->nr_series; i--;)
		if (series_has_data(&chart->series[i]))
			write_points(script, charts, &chart->series[i],
				     axis.unit_s);
}

/* -d keeps the user's own settings out of the page. */
static int run_gnuplot(FILE *script, FILE *svg)
{
	char *const argv[] = { "gnuplot", "-d", NULL };
	posix_spawn_file_actions_t actions;
	int os_error, status;
	pid_t pid;

	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, fileno(script),
					 STDIN_FILENO);
	posix_spawn_file_actions_adddup2(&actions, fileno(svg), STDOUT_FILENO);
	os_error = posix_spawnp(&pid, argv[0], &actions, NULL, argv, environ);
	posix_spawn_file_actions_destroy(&actions);
	if (os_error)
		return cli_fail(
			"cannot run gnuplot, which draws the plots: %s; on Debian, install gnuplot-nox",
			strerror(os_error));
	if (waitpid(pid, &status, 0) < 0 || status)
		return cli_fail(
			"gnuplot failed; it must be version 5 or later");
	return 0;
}

/* Leaves out the XML declaration, and the titles that would be tooltips. */
static void copy_svg(FILE *out, FILE *svg)
{
	bool started = false;
	char *line = NULL;
	size_t size = 0;

	rewind(svg);
	while (getline(&line, &size, svg) > 0) {
		char *title = strstr(line, "<title>");
		char *end = title ? strstr(title, "</title>") : NULL;

		if (end) {
			end += strlen("</title>");
			memmove(title, end, strlen(end) + 1);
		}
		started |= !strncmp(line, "<svg", strlen("<svg"));
		if (started)
			fputs(line, out);
	}
	free(line);
}

int plot_write(FILE *out, const struct charts *charts, enum chart_id id,
	       const struct summary *summary)
{
	FILE *script = tmpfile(), *svg = tmpfile();
	int status;

	if (script && svg)
		write_script(script, charts, id, summary);
	if (!script || !svg || fflush(script) || fseek(script, 0, SEEK_SET))
		status = cli_fail("cannot write a temporary file: %s",
				  strerror(errno));
	else
		status = run_gnuplot(script, svg);
	if (!status)
		copy_svg(out, svg);

	if (script)
		fclose(script);
	if (svg)
		fclose(svg);
	return status;
}
