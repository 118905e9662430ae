// SPDX-License-Identifier: GPL-2.0
/* The levels of a standard backlight's node. */

#include "job.h"

#define LEVELS		"brightness-levels"
#define STEPS		"num-interpolated-steps"
#define DEFAULT		"default-brightness-level"
#define MAX_LEVELS	65536
/* In thousandths; doctor has the same limit. */
#define NEARLY_DARK	20

bool is_backlight(const struct node *node)
{
	return node_is(node, "pwm-backlight") || node_is(node, "gpio-backlight") ||
	       node_is(node, "led-backlight");
}

static unsigned int steps_of(const struct node *backlight)
{
	unsigned int steps = prop_cell(backlight, STEPS, 0, 1);

	return steps && steps <= MAX_LEVELS ? steps : 1;
}

/* Its max_brightness, or 0 if the node does not say. */
int backlight_top(const struct node *backlight)
{
	long long top = (prop_count(backlight, LEVELS) - 1LL) * steps_of(backlight);

	return top > 0 && top <= MAX_LEVELS ? top : 0;
}

/* How much of the full current a level gives, in thousandths; -1 if not known. */
int backlight_duty(const struct node *backlight, unsigned int level)
{
	int count = prop_count(backlight, LEVELS), i;
	unsigned int steps = steps_of(backlight);
	long long low, high, scale = 0, duty;

	if (!backlight_top(backlight) || level > (unsigned int)backlight_top(backlight))
		return -1;

	for (i = 0; i < count; i++)
		if (prop_cell(backlight, LEVELS, i, 0) > scale)
			scale = prop_cell(backlight, LEVELS, i, 0);
	if (!scale)
		return 0;

	low = prop_cell(backlight, LEVELS, level / steps, 0);
	high = prop_cell(backlight, LEVELS, level / steps + 1, low);
	duty = (low + (high - low) * (level % steps) / steps) * 1000 / scale;

	/* A falling table is for an LED driver whose input is active low. */
	return prop_cell(backlight, LEVELS, 0, 0) > prop_cell(backlight, LEVELS, count - 1, 0) ?
	       1000 - duty : duty;
}

bool backlight_starts_dark(const struct node *backlight)
{
	int duty = backlight_duty(backlight, prop_cell(backlight, DEFAULT, 0, ~0U));

	return duty >= 0 && duty <= NEARLY_DARK;
}

void backlight_set_percent(struct job *job, unsigned int percent)
{
	struct node *backlight = ref_target(job->panel, "backlight");
	unsigned int top, level;

	/* Without a table, the kernel does not read the default level. */
	if (node_is(backlight, "pwm-backlight") && !backlight_top(backlight)) {
		prop_set_cell(backlight, LEVELS, 0);
		prop_append_cell(backlight, LEVELS, 100);
		prop_set_cell(backlight, STEPS, 100);
	}

	top = backlight_top(backlight);
	if (!top) {
		problem(E_MERGE, "brightness: %s, so the level at boot cannot be set", backlight ?
			format("%s has no brightness-levels", node_path(backlight)) :
			"the panel has no backlight node");
		return;
	}

	level = (percent * top + 50) / 100;
	if (percent && !level)
		level = 1;
	prop_set_cell(backlight, DEFAULT, level);
	if (top != 100)
		log_info("Brightness at boot: level %u of %u.", level, top);
}

/* Some boards leave it to their own software to turn the light up. */
void backlight_leave_the_dark(struct job *job)
{
	if (!backlight_starts_dark(ref_target(job->panel, "backlight")))
		return;

	log_info("The board starts with its backlight dark. It now starts at half brightness; brightness= changes that.");
	backlight_set_percent(job, 50);
}
