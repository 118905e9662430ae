// SPDX-License-Identifier: GPL-2.0
/* Reads the settings, and checks all that can be checked without a tree. */

#include <strings.h>

#include "job.h"

#define LINE_VALUES \
	"a line such as GPIO1_17, P9_23 or SODIMM_55, with ,low if it is active low; or none"

/**
 * struct setting_type - A setting that users can give
 * @name: before the '='
 * @check: returns the allowed values if @text is not one of them
 * @needs: the PANEL_* name of what the panel must have, or NULL
 * @for_tft: not for a passive panel
 * @lack: says why a panel cannot take it
 */
struct setting_type {
	const char *name;
	const char *(*check)(const struct panel_type *type, const char *text, unsigned int *number);
	const char *needs;
	bool for_tft;
	const char *lack;
};

static const char *check_rotation(const struct panel_type *type, const char *text,
				  unsigned int *degrees)
{
	bool good = parse_number(text, degrees) && *degrees < 360 && *degrees % 90 == 0;

	return good ? NULL : "0, 90, 180 or 270";
}

static const char *check_width(const struct panel_type *type, const char *text,
			       unsigned int *width)
{
	bool good = parse_number(text, width) && (*width == 16 || *width == 18 || *width == 24);

	return good ? NULL : "16, 18 or 24";
}

/* The panel's file has the lowest and the highest value under @key. */
static const char *check_range(const struct panel_type *type, const char *key, const char *text,
			       unsigned int *value)
{
	const struct row *row = row_find(type->rows, key);

	if (parse_number(text, value) && *value >= row_number(row, 1) &&
	    *value <= row_number(row, 2))
		return NULL;

	return format("%u to %u", row_number(row, 1), row_number(row, 2));
}

static const char *check_clock(const struct panel_type *type, const char *text, unsigned int *hz)
{
	const char *range = check_range(type, "CLOCK_HZ", text, hz);

	return range ? format("%s, in Hz", range) : NULL;
}

static const char *check_vcont(const struct panel_type *type, const char *text, unsigned int *uv)
{
	const char *range = check_range(type, "VCONT_MICROVOLT", text, uv);

	return range && strcasecmp(text, "trimmer") ?
	       format("%s, in microvolts; or trimmer", range) : NULL;
}

static const char *check_percent(const struct panel_type *type, const char *text,
				 unsigned int *percent)
{
	const char *digits = copy(text, strlen(text) - ends_with(text, "%"));

	return parse_number(digits, percent) && *percent <= 100 ? NULL : "0 to 100, in percent";
}

static const char *check_line(const struct panel_type *type, const char *text,
			      unsigned int *unused)
{
	return !strcasecmp(text, "none") || line_is_well_formed(text) ? NULL : LINE_VALUES;
}

/* The number is the bus; spi.c reads the chip select. */
static const char *check_spi(const struct panel_type *type, const char *text, unsigned int *bus)
{
	const char *dot = strchr(text, '.');
	unsigned int select;

	if (dot && parse_number(copy(text, dot - text), bus) && parse_number(dot + 1, &select) &&
	    select < 256)
		return NULL;

	return "BUS.CS, numbered as in /dev/spidevBUS.CS, such as 1.0";
}

/* A "low" belongs to the line before it. */
bool settings_split_spi_lines(const char *text, const char *lines[SPI_LINES])
{
	char *rest = format("%s", text), *word;
	int count = 0;

	while ((word = strsep(&rest, ","))) {
		if (count && !strcasecmp(word, "low"))
			lines[count - 1] = format("%s,low", lines[count - 1]);
		else if (count < SPI_LINES)
			lines[count++] = word;
		else
			return false;

		if (!line_is_well_formed(lines[count - 1]))
			return false;
	}

	return count == SPI_LINES;
}

static const char *check_spi_lines(const struct panel_type *type, const char *text,
				   unsigned int *unused)
{
	const char *lines[SPI_LINES];

	if (settings_split_spi_lines(text, lines))
		return NULL;

	return "the lines of SCK, SDI and CSB, such as GPIO1_2,GPIO1_3,GPIO1_4";
}

static const struct setting_type types[SETTINGS] = {
	[SET_ROTATION] = { "rotation", check_rotation },
	[SET_BUS_WIDTH] = { "bus-width", check_width, NULL, true, "always has 8 data lines" },
	[SET_CLOCK] = { "clock-frequency", check_clock, "CLOCK_HZ", true,
			"has no pixel clock to set" },
	[SET_BRIGHTNESS] = { "brightness", check_percent, NULL, true,
			     "has a lamp that is switched, not dimmed" },
	[SET_VDD_GPIO] = { "vdd-gpio", check_line },
	[SET_BACKLIGHT_GPIO] = { "backlight-gpio", check_line },
	[SET_DISP_GPIO] = { "disp-gpio", check_line, "HAS_DISP", false, "has no DISP pin" },
	[SET_RESET_GPIO] = { "reset-gpio", check_line, "HAS_SPI", false, "has no reset pin" },
	[SET_RL_GPIO] = { "rl-gpio", check_line, "HAS_SCAN_PINS", false, "has no R/L pin" },
	[SET_UD_GPIO] = { "ud-gpio", check_line, "HAS_SCAN_PINS", false, "has no U/D pin" },
	[SET_BUFFER_GPIO] = { "buffer-gpio", check_line },
	[SET_SPI] = { "spi", check_spi, "HAS_SPI", false, "has no SPI port" },
	[SET_SPI_GPIOS] = { "spi-gpios", check_spi_lines, "HAS_SPI", false, "has no SPI port" },
	[SET_VCONT] = { "vcont", check_vcont, "VCONT_MICROVOLT", false, "has no VCONT pin" },
};

const char *setting_name(enum setting setting)
{
	return types[setting].name;
}

static bool fits(const struct setting_type *setting, const struct panel_type *type)
{
	return (!setting->needs || panel_has(type, setting->needs)) &&
	       !(setting->for_tft && panel_has(type, "IS_STN"));
}

static const char *allowed_names(const struct panel_type *type)
{
	const char *list = NULL;
	int i;

	for (i = 0; i < SETTINGS; i++)
		if (fits(&types[i], type))
			list = join(list, types[i].name);

	return list;
}

static void parse_one(struct job *job, const char *word)
{
	const char *name = copy(word, strcspn(word, "=")), *allowed;
	const char *text = word + strlen(name) + !!word[strlen(name)];
	const struct panel_type *type = job->type;
	int i = 0;

	while (i < SETTINGS && !equal(types[i].name, name))
		i++;

	if (i == SETTINGS) {
		problem(E_USAGE, "there is no setting '%s'; allowed for %s: %s", name, type->name,
			allowed_names(type));
	} else if (!fits(&types[i], type)) {
		problem(E_USAGE, "%s: %s %s; allowed for it: %s", name, type->name, types[i].lack,
			allowed_names(type));
	} else if (job->value[i]) {
		problem(E_USAGE, "%s is given twice", name);
	} else {
		allowed = types[i].check(type, text, &job->number[i]);
		if (allowed)
			problem(E_USAGE, "%s is '%s'; allowed: %s", name, text, allowed);
		job->value[i] = strcasecmp(text, "none") ? text : "none";
	}
}

/* Names every fault, and does not return if there is one. */
void settings_parse(struct job *job, char **words, int count)
{
	int i;

	for (i = 0; i < count; i++)
		parse_one(job, words[i]);

	if (job->value[SET_SPI] && job->value[SET_SPI_GPIOS])
		problem(E_USAGE, "give either spi or spi-gpios, not both");

	stop_at_problems();
}
