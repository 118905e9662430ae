// SPDX-License-Identifier: GPL-2.0
/* The settings that name a control line. */

#include "job.h"

/* The rise of a load switch; our choice, as in supplies.dtsi. */
#define VDD_STARTUP_US	1000
#define VDD_UV		3300000

static void mux_line(struct job *job, enum setting setting, const struct line *line)
{
	const char *name = line_name(job->board, line);
	struct pad pad, *entry;
	struct node *holder;

	if (line_pad(job->board, line, &pad)) {
		/* When idle, each of the panel's signals is a GPIO too. */
		entry = pad_find(state_pads(job->panel, "default"), &pad);
		holder = entry ? job->panel : pad_holder(&pad, &entry);
		mark_needed(job->panel);

		/* The pin controller's own group, or ours, may have done it. */
		if (holder && entry->mode == pad.mode && (holder == pad.mux || holder->needed))
			return;

		if (holder) {
			problem(E_MERGE, "%s: %s is %s, which is held by %s; give another line",
				setting_name(setting), name, pad_name(job->board, &pad),
				holder == job->panel ? "one of the panel's own signals" :
						       node_path(holder));
			return;
		}

		if (pad_add(job->panel, &pad))
			return;
	}

	if (soc_gpio_bank_of(line->chip) >= 0)
		log_warn("%s: cannot mux the pad of %s, as the device tree does not say which it is; have the boot loader or the board's device tree make it a GPIO",
			 setting_name(setting), name);
}

/* Finds a line, and muxes its pad. Returns false after a problem(). */
bool wiring_line(struct job *job, enum setting setting, const char *text, struct line *line)
{
	const char *banks = NULL;
	int bank;

	if (line_find(job->board, job->tree, text, line)) {
		mux_line(job, setting, line);
		return true;
	}

	for (bank = 0; bank < 10; bank++)
		if (soc_gpio_bank(job->tree, bank))
			banks = join(banks, format("GPIO%d", bank));

	problem(E_USAGE, "%s: this board has no line '%s'; allowed: %s%s",
		setting_name(setting), text,
		banks ? format("lines 0 to 31 of %s, written as GPIO1_17; or ", banks) : "",
		job->board && row_find(job->board->rows, "pin") ? "a header pin such as P9_23" :
		"a name from the device tree's gpio-line-names");

	return false;
}

static void set_switch(struct node *regulator, const struct line *line)
{
	line_set(regulator, prop_has(regulator, "gpios") ? "gpios" : "gpio", line);
	if (line->low)
		prop_delete(regulator, "enable-active-high");
	else
		prop_set(regulator, "enable-active-high", "", 0);
}

static bool same_line(const struct line *a, const struct line *b)
{
	return a->chip == b->chip && a->number == b->number;
}

static bool is_switched_by(const struct node *regulator, const struct line *line)
{
	struct line own;

	return (line_get(regulator, "gpio", &own) || line_get(regulator, "gpios", &own)) &&
	       same_line(&own, line);
}

/* A regulator that an overlay has added for the panel. */
static bool is_our_switch(const struct node *regulator)
{
	return node_is(regulator, "regulator-fixed") && !regulator->base;
}

static struct node *add_switch(struct job *job, const char *name)
{
	struct node *node = node_add_unique(job->tree->root, format("regulator-%s", name), "");

	prop_set_string(node, "compatible", "regulator-fixed");
	prop_set_string(node, "regulator-name", name);

	return node;
}

/* Only a node that was added to the board's tree can lose a property. */
static void drop_supply(struct node *consumer, const char *name)
{
	struct node *supply = ref_target(consumer, name);

	prop_delete(consumer, name);
	if (is_our_switch(supply))
		node_delete(supply);
}

static void set_vdd(struct job *job, const struct line *line)
{
	struct node *old = ref_target(job->panel, "power-supply"), *supply = old;

	if (!line) {
		drop_supply(job->panel, "power-supply");
		return;
	}

	if (!is_our_switch(old) && is_switched_by(old, line)) {
		if (prop_cell(old, "regulator-max-microvolt", 0, VDD_UV) != VDD_UV ||
		    prop_has(old, "enable-active-high") == line->low)
			problem(E_MERGE,
				"vdd-gpio: that line switches %s, at another voltage or polarity; give another line",
				node_path(old));
		return;
	}

	if (!is_our_switch(old)) {
		supply = add_switch(job, "lcd-vdd");
		prop_set_cell(supply, "regulator-min-microvolt", VDD_UV);
		prop_set_cell(supply, "regulator-max-microvolt", VDD_UV);
		prop_set_cell(supply, "startup-delay-us", VDD_STARTUP_US);
		if (old)
			prop_set_node(supply, "vin-supply", old);
		prop_set_node(job->panel, "power-supply", supply);
	}

	if (!is_switched_by(supply, line))
		prop_delete(supply, "regulator-boot-on");
	set_switch(supply, line);
}

/* The node that switches the backlight, and the property for its regulator. */
static void set_light_switch(struct job *job, struct node *consumer, const char *name,
			     const struct line *line)
{
	struct node *supply = ref_target(consumer, name);

	if (line && !supply) {
		supply = add_switch(job, "lcd-light");
		prop_set_node(consumer, name, supply);
	}

	if (supply && !is_our_switch(supply)) {
		problem(E_MERGE,
			"backlight-gpio: %s switches the backlight, and is not a GPIO regulator of the overlay's",
			node_path(supply));
	} else if (line) {
		set_switch(supply, line);
	} else if (consumer == job->panel) {
		drop_supply(consumer, name);
	} else {
		/* A pwm-backlight is to have a supply. */
		prop_delete(supply, "gpio");
		prop_delete(supply, "enable-active-high");
	}
}

static void set_backlight(struct job *job, const struct line *line)
{
	struct node *backlight = ref_target(job->panel, "backlight");

	if (!backlight)
		set_light_switch(job, job->panel, "backlight-supply", line);
	else if (is_our_switch(ref_target(backlight, "power-supply")))
		set_light_switch(job, backlight, "power-supply", line);
	else if (line && node_is(backlight, "gpio-backlight"))
		line_set(backlight, "gpios", line);
	else if (line && node_is(backlight, "pwm-backlight"))
		line_set(backlight, "enable-gpios", line);
	else if (!node_is(backlight, "pwm-backlight"))
		problem(E_MERGE, "backlight-gpio: %s has no enable line that could be %s",
			node_path(backlight), line ? "set" : "left out");
	else if (prop_has(backlight->base, "enable-gpios"))
		/* The kernel takes phandle 0 for no line. */
		prop_set_cell(backlight, "enable-gpios", 0);
	else
		prop_delete(backlight, "enable-gpios");
}

static const char *const panel_lines[SETTINGS] = {
	[SET_DISP_GPIO] = "enable-gpios",
	[SET_RESET_GPIO] = "reset-gpios",
	[SET_RL_GPIO] = "rl-gpios",
	[SET_UD_GPIO] = "ud-gpios",
	[SET_BUFFER_GPIO] = "buffer-enable-gpios",
};

/* The user knows better what the old panel's enable line does. */
static void reassign_enable(struct job *job, enum setting setting, const struct line *line)
{
	struct line enable;

	if (job->adopted && setting != SET_DISP_GPIO && !job->value[SET_DISP_GPIO] &&
	    line_get(job->panel, "enable-gpios", &enable) && same_line(&enable, line)) {
		prop_delete(job->panel, "enable-gpios");
		log_info("The enable line is used as %s instead.", setting_name(setting));
	}
}

/* @line is NULL if the board straps it. */
static void set_line(struct job *job, enum setting setting, const struct line *line)
{
	if (line)
		reassign_enable(job, setting, line);

	if (setting == SET_VDD_GPIO)
		set_vdd(job, line);
	else if (setting == SET_BACKLIGHT_GPIO)
		set_backlight(job, line);
	else if (line)
		line_set(job->panel, panel_lines[setting], line);
	else
		prop_delete(job->panel, panel_lines[setting]);

	if (setting == SET_RESET_GPIO && line && !line->low)
		log_warn("reset-gpio: REST is active low, so without ,low the panel is held in reset unless the board inverts the line");
}

void wiring_set(struct job *job)
{
	enum setting setting;
	struct line line;

	for (setting = SET_VDD_GPIO; setting <= SET_BUFFER_GPIO; setting++) {
		const char *text = job->value[setting];

		if (equal(text, "none"))
			set_line(job, setting, NULL);
		else if (text && wiring_line(job, setting, text, &line))
			set_line(job, setting, &line);
	}
}
