// SPDX-License-Identifier: GPL-2.0
/* How many data lines the controller drives. */

#include "job.h"

#define PIX_FMT		"interface-pix-fmt"
#define TI_WIRING	"blue-and-red-wiring"
/* Fewer pads than this are a serial bus, or not the whole of it. */
#define MIN_DATA_PADS	15

/* The formats that the i.MX's parallel display knows; it ignores any other. */
static const struct {
	const char *name;
	unsigned int width;
} formats[] = {
	{ "rgb565", 16 }, { "bgr666", 18 }, { "rgb24", 24 }, { "lvds666", 24 },
};

/* By the highest line, as 18 pads may be the top bits of 24. 0 if it is not known. */
static unsigned int width_of_pads(const struct node *controller, const struct node *panel)
{
	struct pad *lists[] = { state_pads(controller, "default"), state_pads(panel, "default") };
	int highest = 0, count = 0;
	struct pad *pad;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(lists); i++) {
		for (pad = lists[i]; pad; pad = pad->next) {
			int line = soc_data_line(pad);

			count += line != NO_DATA_LINE;
			if (line > highest)
				highest = line;
		}
	}

	if (count < MIN_DATA_PADS)
		return 0;

	return highest < 16 ? 16 : highest < 18 ? 18 : 24;
}

static unsigned int width_of_format(const struct node *controller)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(formats); i++)
		if (equal(prop_string(controller, PIX_FMT, 0), formats[i].name))
			return formats[i].width;

	return 0;
}

/* What the tree says in so many words, and in which; or 0. */
static unsigned int stated_width(const struct connector *connector, const char **name)
{
	const struct node *places[] = {
		connector->endpoint, endpoint_remote(connector->endpoint),
		connector->legacy ? ref_target(connector->controller, "display") : NULL,
	};
	unsigned int i, width = width_of_format(connector->controller);

	*name = PIX_FMT;
	for (i = 0; !width && i < 2 * ARRAY_SIZE(places); i++) {
		*name = i % 2 ? "data-lines" : "bus-width";
		width = prop_cell(places[i / 2], *name, 0, 0);
		if (width != 16 && width != 18 && width != 24)
			width = 0;
	}

	return width;
}

unsigned int width_of_board(struct job *job, const struct connector *connector)
{
	unsigned int pads = width_of_pads(connector->controller, connector->panel);
	const char *name;
	unsigned int stated = stated_width(connector, &name);

	if (job->value[SET_BUS_WIDTH])
		return stated ? stated : pads;

	if (!controller_option(connector->controller))
		problem(E_MERGE,
			"cannot tell that %s, which feeds %s, has a parallel RGB output; if it has, give bus-width=16, 18 or 24",
			node_path(connector->controller), node_path(connector->panel));
	else if (!stated && !pads)
		problem(E_MERGE,
			"cannot tell the bus width, as %s has no pads muxed that are known to carry data; give bus-width=16, 18 or 24",
			node_path(connector->controller));
	else if (stated && pads && stated > pads)
		log_warn("%s asks for %u data lines, but only %u are muxed; if the colours are wrong, give bus-width=%u",
			 name, stated, pads, pads);

	if (!stated)
		log_info("Bus width: %u, from the pads that are muxed.", pads);
	else if (stated < pads)
		log_info("Bus width: %u, from %s. Pads are muxed for bus-width=%u too.",
			 stated, name, pads);
	else
		log_info("Bus width: %u, from %s.", stated, name);

	return stated ? stated : pads;
}

/* The hog of a pad that is no longer ours would keep its GPIO from others. */
static void release_idle_line(struct job *job, const struct pad *pad)
{
	struct node *hog;
	struct line line;
	struct pad own;
	int i;

	for_each_node(hog, job->tree) {
		if (hog->base || !prop_has(hog, "gpio-hog"))
			continue;

		line.chip = hog->parent;
		for (i = 0; i < prop_count(hog, "gpios"); i += 2) {
			line.number = prop_cell(hog, "gpios", i, 0);
			if (!line_pad(job->board, &line, &own) || !pad_find(&own, pad))
				continue;

			prop_cut(hog, "gpios", i, 2);
			if (!prop_count(hog, "gpios"))
				node_delete(hog);
			return;
		}
	}
}

/* Only from groups that our overlay wrote. */
static void release_data_pads(struct job *job, unsigned int width)
{
	struct pad *pad;

	for (pad = state_pads(job->panel, "default"); pad; pad = pad->next) {
		if (soc_data_line(pad) >= (int)width) {
			pad_remove(job->panel, pad);
			release_idle_line(job, pad);
		}
	}
}

/* Some controllers do not ask the panel. */
static void tell_controller(struct node *controller, struct node *output, unsigned int width)
{
	unsigned int i = 0;

	if (prop_has(controller, PIX_FMT)) {
		while (formats[i].width != width)
			i++;
		prop_set_string(controller, PIX_FMT, formats[i].name);
	}

	if (prop_has(output, "data-lines") || node_is(controller, "ti,omap3-dss"))
		prop_set_cell(output, "data-lines", width);
	if (prop_has(output, "bus-width"))
		prop_set_cell(output, "bus-width", width);

	/* An AM335x has red and blue the other way round in its 16-bit mode. */
	if (node_is(controller, "ti,am33xx-tilcdc")) {
		prop_set_string(controller, TI_WIRING, width == 16 ? "straight" : "crossed");
		log_info("With bus-width=%u, LCD_DATA0 to 4 carry %s.", width,
			 width == 16 ? "blue" : "red");
	}
}

void width_set(struct job *job, unsigned int width)
{
	struct node *input = endpoint_next(job->panel, NULL), *output = endpoint_remote(input);
	struct node *controller = endpoint_owner(output);
	unsigned int pads = width_of_pads(controller, job->panel);

	if (!controller || width == prop_cell(input, "bus-width", 0, 0))
		return;

	if (pads && width > pads) {
		problem(E_MERGE,
			"bus-width=%u: only %u data lines have their pads muxed; allowed: %s",
			width, pads, pads == 16 ? "16" : "16 or 18");
		return;
	}

	prop_set_cell(input, "bus-width", width);
	tell_controller(controller, output, width);
	if (job->applied.count && !job->own_overlay)
		release_data_pads(job, width);
}
