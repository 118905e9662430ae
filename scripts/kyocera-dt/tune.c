// SPDX-License-Identifier: GPL-2.0
/* Carries out the settings, on a panel from an overlay or an adopted one. */

#include <strings.h>

#include "job.h"

/* The driver then has the datasheet's polarities, and checks the rest. */
static void set_clock(struct job *job, unsigned int hz)
{
	static const char * const parts[][4] = {
		{ "hactive", "hfront-porch", "hsync-len", "hback-porch" },
		{ "vactive", "vfront-porch", "vsync-len", "vback-porch" },
	};
	struct node *timing = node_need(job->panel, "panel-timing");
	unsigned int axis, i;

	prop_set_cell(timing, "clock-frequency", hz);
	for (axis = 0; axis < ARRAY_SIZE(parts); axis++) {
		const struct row *row = row_find(job->type->rows, axis ? "V_TIMING" : "H_TIMING");

		for (i = 0; i < ARRAY_SIZE(parts[axis]); i++)
			prop_set_cell(timing, parts[axis][i], row_number(row, i + 1));
	}
}

/* The enable line of the PWM's amplifier then switches the trimmer's. */
static void use_trimmer(struct job *job, struct node *supply)
{
	static const char * const of_the_pwm[] = {
		"enable-gpios", "pwms", "pwm-dutycycle-unit", "pwm-dutycycle-range",
		"regulator-min-microvolt", "regulator-max-microvolt",
	};
	struct node *pwm = ref_target(supply, "pwms");
	struct line line;
	unsigned int i;

	prop_delete(job->panel, "kyo,vcont-microvolt");
	if (node_is(supply, "regulator-fixed"))
		return;

	if (supply->base || !pwm || !line_get(supply, "enable-gpios", &line)) {
		problem(E_MERGE,
			"vcont=trimmer: %s is not a PWM regulator with an enable line, so it cannot be replaced",
			node_path(supply));
		return;
	}

	for (i = 0; i < ARRAY_SIZE(of_the_pwm); i++)
		prop_delete(supply, of_the_pwm[i]);
	prop_set_string(supply, "compatible", "regulator-fixed");
	line_set(supply, "gpio", &line);
	if (!line.low)
		prop_set(supply, "enable-active-high", "", 0);

	if (pwm->base && !job->own_overlay)
		node_restore(pwm);
}

static void set_vcont(struct job *job)
{
	struct node *supply = ref_target(job->panel, "vcont-supply");
	unsigned int uv = job->number[SET_VCONT];

	if (!supply)
		problem(E_MERGE, "vcont: %s has no vcont-supply", node_path(job->panel));
	else if (!strcasecmp(job->value[SET_VCONT], "trimmer"))
		use_trimmer(job, supply);
	else if (node_is(supply, "regulator-fixed"))
		problem(E_MERGE,
			"vcont=%u: %s is only a switch, so a trimmer sets VCONT on this board",
			uv, node_path(supply));
	else
		prop_set_cell(job->panel, "kyo,vcont-microvolt", uv);
}

void tune(struct job *job)
{
	if (job->value[SET_ROTATION])
		prop_set_cell(job->panel, "rotation", job->number[SET_ROTATION]);
	if (job->value[SET_BUS_WIDTH])
		width_set(job, job->number[SET_BUS_WIDTH]);
	if (job->value[SET_CLOCK])
		set_clock(job, job->number[SET_CLOCK]);
	if (job->value[SET_VCONT])
		set_vcont(job);
	if (panel_has(job->type, "HAS_SPI"))
		spi_set(job);

	wiring_set(job);

	if (job->value[SET_BRIGHTNESS])
		backlight_set_percent(job, job->number[SET_BRIGHTNESS]);
	else if (!job->applied.count)
		backlight_leave_the_dark(job);
}
