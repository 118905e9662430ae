// SPDX-License-Identifier: GPL-2.0
/*
 * Puts our panel in the place of the one that a board's tree describes.
 *
 * The old node is disabled, and a new one takes over what belongs to the board:
 * backlight, supply, enable line and pads.
 */

#include "job.h"

/* For all of our TFTs; the driver has the last word. */
#define VDD_MIN_UV	3000000
#define VDD_MAX_UV	3600000

/**
 * struct adoption - What is being taken over
 * @job: with the new panel's node
 * @old: the board's panel; NULL if it is described inside its controller
 * @controller: what feeds it
 * @taken: the properties of @old that have been dealt with, between blanks
 */
struct adoption {
	struct job *job;
	struct node *old;
	struct node *controller;
	const char *taken;
};

static bool take(struct adoption *a, const char *name, const char *old_name)
{
	if (!prop_copy(a->job->panel, name, a->old, old_name))
		return false;

	a->taken = format("%s%s ", a->taken, old_name);

	return true;
}

static void take_line(struct adoption *a, const char *stem, const char *what)
{
	const char *name = format("%s-gpios", stem);
	struct node *panel = a->job->panel;
	struct line line;
	struct ref ref = {};

	if (!take(a, name, name) && !take(a, name, format("%s-gpio", stem)))
		return;

	if (!ref_next(panel, name, &ref) || !line_get(panel, name, &line)) {
		prop_delete(panel, name);
		return;
	}

	log_info("%s: %s.", what, line_name(a->job->board, &line));
	if (ref.next < prop_count(panel, name)) {
		prop_cut(panel, name, ref.next, prop_count(panel, name) - ref.next);
		log_warn("%s of %s has further lines, which are not driven",
			 name, node_path(a->old));
	}
}

static void take_lines(struct adoption *a)
{
	const struct panel_type *type = a->job->type;

	take_line(a, "enable", panel_has(type, "HAS_DISP") ? "Enable line, as DISP" :
							     "Enable line");
	take_line(a, "buffer-enable", "Buffer enable line");
	if (panel_has(type, "HAS_SPI"))
		take_line(a, "reset", "Reset line");
	if (panel_has(type, "HAS_SCAN_PINS")) {
		take_line(a, "rl", "R/L line");
		take_line(a, "ud", "U/D line");
	}
}

/* The driver knows "default" and "sleep", and "init" beside those. */
static void take_pads(struct adoption *a)
{
	static const char * const states[] = { "init", "default", "sleep" };
	struct node *panel = a->job->panel;
	int index[ARRAY_SIZE(states)], count = 0;
	unsigned int i;

	if (!a->old)
		return;

	for (i = 0; i < ARRAY_SIZE(states); i++) {
		index[i] = fdt_stringlist_search(a->old->tree->fdt, a->old->offset,
						 "pinctrl-names", states[i]);
		if (!prop_count(a->old, format("pinctrl-%d", index[i])))
			index[i] = -1;
	}

	for (i = index[2] < 0; index[1] >= 0 && i < ARRAY_SIZE(states); i++) {
		if (index[i] < 0)
			continue;
		prop_append(panel, "pinctrl-names", states[i], strlen(states[i]) + 1);
		take(a, format("pinctrl-%d", count++), format("pinctrl-%d", index[i]));
	}
}

/* The nearest voltage to a TFT's that the supply can give, if none of them will do; or 0. */
static unsigned int wrong_vdd(const struct node *supply)
{
	unsigned int min = prop_cell(supply, "regulator-min-microvolt", 0, 0);
	unsigned int max = prop_cell(supply, "regulator-max-microvolt", 0, min);

	if (min > VDD_MAX_UV)
		return min;

	return max < VDD_MIN_UV ? max : 0;
}

/* Only a fixed regulator tells that it has none. */
static bool lacks_switch(const struct node *supply)
{
	return prop_has(supply, "regulator-always-on") ||
	       (node_is(supply, "regulator-fixed") && !prop_has(supply, "gpio") &&
		!prop_has(supply, "gpios") && !prop_has(supply, "vin-supply"));
}

static void check_vdd(struct adoption *a, struct node *supply)
{
	unsigned int min = prop_cell(supply, "regulator-min-microvolt", 0, 0);
	unsigned int max = prop_cell(supply, "regulator-max-microvolt", 0, min);
	unsigned int wrong = wrong_vdd(supply);
	struct line line;

	if (a->job->value[SET_VDD_GPIO]) {
		if (wrong)
			log_warn("the board's panel supply, %s, gives %g V and is not used; feed VDD from 3.3 V, and not from the connector's supply pin",
				 node_path(supply), wrong / 1e6);
		if (wrong || supply->off)
			prop_delete(a->job->panel, "power-supply");
		return;
	}

	if (wrong)
		problem(E_MERGE,
			"the board's panel supply, %s, gives %g V, and %s needs 3.0 to 3.6 V; feed it 3.3 V, and give vdd-gpio=LINE for its switch or vdd-gpio=none",
			node_path(supply), wrong / 1e6, a->job->type->name);
	else if (supply->off && line_get(supply, "gpio", &line) && claims_line_is_used(&line))
		problem(E_MERGE,
			"the board's panel supply, %s, is disabled, and another device has its line, %s; give vdd-gpio=LINE for the real switch or vdd-gpio=none",
			node_path(supply), line_name(a->job->board, &line));
	else if (min < VDD_MIN_UV || max > VDD_MAX_UV || !max)
		log_info("Supply: %s. The device tree does not fix its voltage; measure that it is 3.0 to 3.6 V before you connect the panel.",
			 node_path(supply));
	else
		log_info("Supply: %s, %g V.", node_path(supply), max / 1e6);

	if (!wrong && lacks_switch(supply))
		log_info("That supply is always on. To switch the panel off, fit a load switch and give vdd-gpio=.");
}

/* The usual names for a panel's logic supply, or else its only one. */
static const char *vdd_name(const struct node *old)
{
	static const char * const names[] = {
		"power-supply", "vdd-supply", "vcc-supply", "dvdd-supply",
	};
	const char *only = NULL;
	struct prop prop;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(names); i++)
		if (ref_target(old, names[i]))
			return names[i];

	for_each_prop(prop, old) {
		if (!ends_with(prop.name, "-supply") || equal(prop.name, "backlight-supply"))
			continue;
		if (only)
			return NULL;
		only = format("%s", prop.name);
	}

	return only && ref_target(old, only) ? only : NULL;
}

static void take_supply(struct adoption *a)
{
	struct node *panel = a->job->panel;
	const char *name = vdd_name(a->old);

	if (name)
		take(a, "power-supply", name);
	else if (ref_target(a->controller, "lcd-supply"))
		prop_copy(panel, "power-supply", a->controller, "lcd-supply");

	if (prop_has(panel, "power-supply"))
		check_vdd(a, ref_target(panel, "power-supply"));
	else if (!a->job->value[SET_VDD_GPIO])
		log_info("Supply: the device tree names none. Measure that the connector gives 3.0 to 3.6 V, and give vdd-gpio= if a GPIO switches it.");
}

/* The one enabled backlight that no node has, or NULL. */
static struct node *find_free_backlight(const struct tree *tree)
{
	struct node *node, *found = NULL;

	for_each_node(node, tree) {
		if (!node_enabled(node) || !is_backlight(node))
			continue;
		if (found)
			return NULL;
		found = node;
	}

	for_each_node(node, tree)
		if (found && ref_target(node, "backlight") == found)
			return NULL;

	return found;
}

static void take_backlight(struct adoption *a)
{
	struct node *panel = a->job->panel, *backlight = ref_target(a->old, "backlight");

	if (backlight) {
		take(a, "backlight", "backlight");
		log_info("Backlight: %s.", node_path(backlight));
		return;
	}

	backlight = find_free_backlight(panel->tree);
	if (backlight) {
		prop_set_node(panel, "backlight", backlight);
		log_info("Backlight: %s, the board's only one.", node_path(backlight));
	} else if (!a->job->value[SET_BACKLIGHT_GPIO]) {
		log_info("Backlight: the device tree names none for this panel. Give backlight-gpio= if a GPIO switches it.");
	}
}

static void name_the_rest(struct adoption *a)
{
	const char *list = NULL;
	struct node *child;
	struct prop prop;

	if (!a->old)
		return;

	for_each_prop(prop, a->old)
		if (*prop.name != '#' && !strstr(a->taken, format(" %s ", prop.name)))
			list = join(list, prop.name);
	for_each_child(child, a->old)
		if (!node_named(child, "port") && !node_named(child, "ports"))
			list = join(list, child->name);

	if (list)
		log_info("Not kept, as they describe the old panel: %s.", list);
}

/* An i.MX's parallel display has its input in port 0. */
static struct node *add_output(struct node *controller)
{
	struct node *port;

	if (!node_is(controller, "fsl,imx-parallel-display"))
		return node_need(node_need(controller, "port"), "endpoint");

	prop_set_cell(controller, "#address-cells", 1);
	prop_set_cell(controller, "#size-cells", 0);
	port = node_need(controller, "port@1");
	prop_set_cell(port, "reg", 1);

	return node_need(port, "endpoint");
}

static void link_panel(struct job *job, const struct connector *connector)
{
	struct node *input = node_add(node_add(job->panel, "port"), "endpoint");
	struct node *output, *upstream, *source;

	if (connector->endpoint) {
		output = endpoint_remote(connector->endpoint);
		graph_retire(connector->endpoint);
	} else {
		output = add_output(connector->controller);
		if (connector->panel)
			prop_set_string(connector->panel, "status", "disabled");
	}
	graph_link(input, output);

	/* A board may leave the link from the SoC to an overlay. */
	upstream = graph_upstream(connector->controller);
	source = endpoint_remote(upstream);
	if (source && !prop_has(source, "remote-endpoint"))
		prop_set_node(source, "remote-endpoint", upstream);

	if (panel_has(job->type, "HAS_SPI") && node_is(connector->controller, "ti,*-tilcdc"))
		prop_set_cell(input, "pclk-sample", 0);
}

void adopt(struct job *job)
{
	struct adoption a = {
		.job = job,
		.taken = " compatible name phandle linux,phandle status pinctrl-names reg ",
	};
	struct connector connector;
	unsigned int width;

	if (panel_has(job->type, "IS_STN"))
		die(E_MERGE,
		    "%s needs a contrast supply and a passive controller, which no board's own panel has; write an overlay for it, and give --overlay",
		    job->type->name);

	job->tree = tree_clone(job->base);
	if (!connector_find(job->tree, &connector))
		die(E_MERGE,
		    "%s describes no parallel RGB panel to take the place of, and there is no overlay for this board; write one, and give --overlay",
		    job->base->file);

	a.old = connector.panel;
	a.controller = connector.controller;
	job->adopted = a.old;
	if (a.old)
		log_info("Taken from the board's own panel %s, on the controller %s:",
			 node_path(a.old), node_path(a.controller));
	else
		log_info("Taken from the display that %s describes:", node_path(a.controller));

	width = width_of_board(job, &connector);
	job->panel = node_add_unique(job->tree->root, "panel-kyocera", "");
	prop_set_string(job->panel, "compatible", job->type->compatible);
	take_supply(&a);
	take_backlight(&a);
	take_lines(&a);
	take_pads(&a);
	name_the_rest(&a);

	link_panel(job, &connector);
	prop_set_cell(endpoint_next(job->panel, NULL), "bus-width", width);

	if (connector.legacy && controller_option(a.controller))
		log_info("The old description was in a legacy form. The panel needs the mainline DRM driver (%s), not a vendor's fbdev driver.",
			 controller_option(a.controller));
}
