// SPDX-License-Identifier: GPL-2.0
/* GPIO lines, by the names that users know them by. */

#include <ctype.h>
#include <strings.h>

#include "pins.h"

#define LINES_PER_BANK	32
#define GPIO_ACTIVE_LOW	1
/* A range is the pin controller, a first line, a first pin and a count. */
#define RANGE_CELLS	4

/* Reads "<prefix><first>_<second>", where "IO" may precede the second number. */
static bool parse_pair(const char *text, const char *prefix, unsigned int pair[2])
{
	char *end;

	if (strncasecmp(text, prefix, strlen(prefix)))
		return false;

	text += strlen(prefix);
	if (!isdigit((unsigned char)*text) || strspn(text, "0123456789") > 4)
		return false;

	pair[0] = strtoul(text, &end, 10);
	if (*end != '_' && *end != '.')
		return false;

	end += strncasecmp(end + 1, "IO", 2) ? 1 : 3;

	return parse_number(end, &pair[1]);
}

static const char *bare_name(const char *text)
{
	return copy(text, strcspn(text, ","));
}

/* A name with a number in it, and perhaps ",low". */
bool line_is_well_formed(const char *text)
{
	const char *name = bare_name(text), *flag = text + strlen(name);

	return isalpha((unsigned char)*name) && strpbrk(name, "0123456789") &&
	       !strpbrk(name, " \t\n") && (!*flag || !strcasecmp(flag, ",low"));
}

/* P8_07 is P8_7. */
static bool same_name(const char *a, const char *b)
{
	unsigned int a_pair[2], b_pair[2];

	if (parse_pair(a, "P", a_pair) && parse_pair(b, "P", b_pair))
		return !memcmp(a_pair, b_pair, sizeof(a_pair));

	return !strcasecmp(a, b);
}

/* A board's description stands in where the tree has no gpio-ranges. */
static bool described_pad(const struct board *board, const struct line *line, struct pad *pad)
{
	const struct row *row;
	unsigned int pair[2];
	struct node *node;

	for_each_row(row, board ? board->rows : NULL, "gpio") {
		if (row->count < 4 || !parse_pair(row->word[1], "GPIO", pair) ||
		    pair[1] != line->number ||
		    soc_gpio_bank(line->chip->tree, pair[0]) != line->chip)
			continue;

		pad->id = row_number(row, 2);
		pad->mode = row_number(row, 3);
		for_each_node(node, line->chip->tree)
			if (node_is(node, "*-iomuxc"))
				pad->mux = node;
	}

	return pad->mux;
}

static bool range_pad(const struct line *line, struct pad *pad)
{
	const fdt32_t *cell;
	int size;

	cell = prop_get(line->chip, "gpio-ranges", &size);
	for (; size >= RANGE_CELLS * (int)sizeof(*cell); size -= RANGE_CELLS * sizeof(*cell)) {
		unsigned int place = line->number - fdt32_ld(cell + 1);

		if (place < fdt32_ld(cell + 3)) {
			pad->mux = node_by_phandle(line->chip->tree, fdt32_ld(cell));
			pad->id = 4 * (fdt32_ld(cell + 2) + place);
			return pad->mux;
		}
		cell += RANGE_CELLS;
	}

	return false;
}

/* The line's pad, in the mode that makes it that line; false if either is not known. */
bool line_pad(const struct board *board, const struct line *line, struct pad *pad)
{
	memset(pad, 0, sizeof(*pad));
	if (!range_pad(line, pad))
		return described_pad(board, line, pad);

	pad->mode = soc_gpio_mode(pad, soc_gpio_bank_of(line->chip), line->number);

	return pad->mode != NO_MODE;
}

static const char *pin_of(const struct board *board, const struct line *line)
{
	struct pad pad;

	return board && range_pad(line, &pad) ? header_pin(board, pad.mux->name, pad.id) : NULL;
}

/* A header pin of the description, or the first word of one of gpio-line-names. */
static bool find_named(const struct board *board, struct tree *tree, const char *name,
		       struct line *line)
{
	for_each_node(line->chip, tree) {
		if (!prop_has(line->chip, "gpio-controller"))
			continue;

		for (line->number = 0; line->number < LINES_PER_BANK; line->number++) {
			const char *own = pin_of(board, line);

			if (!own)
				own = prop_string(line->chip, "gpio-line-names", line->number);
			if (own && same_name(name, copy(own, strcspn(own, " "))))
				return true;
		}
	}

	return false;
}

bool line_find(const struct board *board, struct tree *tree, const char *text, struct line *line)
{
	const char *name = bare_name(text);
	unsigned int pair[2];

	line->low = text[strlen(name)];
	if (parse_pair(name, "GPIO", pair)) {
		line->chip = soc_gpio_bank(tree, pair[0]);
		line->number = pair[1];
		if (!line->chip || line->number >= LINES_PER_BANK)
			return false;
	} else if (!find_named(board, tree, name, line)) {
		return false;
	}

	return prop_cell(line->chip, "#gpio-cells", 0, 0) == 2;
}

const char *line_name(const struct board *board, const struct line *line)
{
	const char *pin = pin_of(board, line);
	int bank = soc_gpio_bank_of(line->chip);

	if (bank < 0)
		return format("line %u of %s", line->number, node_path(line->chip));

	return format("GPIO%d_%u%s", bank, line->number, pin ? format(" (%s)", pin) : "");
}

/* The first line of a property. */
bool line_get(const struct node *node, const char *name, struct line *line)
{
	line->chip = ref_target(node, name);
	line->number = prop_cell(node, name, 1, 0);
	line->low = prop_cell(node, name, 2, 0) & GPIO_ACTIVE_LOW;

	return line->chip;
}

void line_set(struct node *node, const char *name, const struct line *line)
{
	prop_set_node(node, name, line->chip);
	prop_append_cell(node, name, line->number);
	prop_append_cell(node, name, line->low ? GPIO_ACTIVE_LOW : 0);
}
