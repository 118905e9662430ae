// SPDX-License-Identifier: GPL-2.0
/* What a device tree cannot tell, for the user, and what it can, for the scripts. */

#include "job.h"

static void advise_leds(const struct job *job)
{
	const struct row *rows = job->type->rows;
	unsigned int strings = row_number(row_find(rows, "LED_STRINGS"), 1);
	unsigned int mv = row_number(row_find(rows, "LED_MILLIVOLT"), 1);
	unsigned int ua = row_number(row_find(rows, "LED_MICROAMP"), 1);

	if (!ua)
		return;

	log_info("%s: %s is rated for %g mA%s%s. Software cannot limit the current, and too much destroys the LEDs.",
		 job->applied.count ? "Set the LED driver before you connect the panel" :
				      "The board's LED driver was set for another panel",
		 job->type->part, ua / 1e3,
		 strings > 1 ? format(" in each of %u LED strings", strings) : "",
		 mv ? format(", at about %g V", mv / 1e3) : "");
}

/* For an adopted board, whose connector was wired for another panel. */
static void advise_wiring(const struct job *job)
{
	unsigned int width = prop_cell(endpoint_next(job->panel, NULL), "bus-width", 0, 0);
	unsigned int pins = row_number(row_find(job->type->rows, "DATA_PINS"), 1);
	const struct panel_type *type = job->type;
	struct node *panel = job->panel;

	log_info("The device tree does not give the connector's pin-out: compare it with the panel's.");
	if (pins != width)
		log_info("The panel has %u data pins and the bus %u: connect the top bits of each colour%s.",
			 pins, width, pins > width ? ", and ground the panel's others" : "");
	if (panel_has(type, "HAS_DISP") && !prop_has(panel, "enable-gpios"))
		log_info("No line drives DISP: tie it to VDD, or give disp-gpio=.");
	if (panel_has(type, "HAS_SCAN_PINS") && !prop_has(panel, "rl-gpios"))
		log_info("No line drives R/L: tie it low, or give rl-gpio=.");
	if (panel_has(type, "HAS_SCAN_PINS") && !prop_has(panel, "ud-gpios"))
		log_info("No line drives U/D: tie it high, or give ud-gpio=.");
	if (panel_has(type, "HAS_SPI") && !prop_has(panel, "reset-gpios"))
		log_info("No line drives REST: give it a power-on reset, or give reset-gpio=.");
	if (panel_has(type, "HAS_NO_DE"))
		log_info("Ground ENAB, and leave the board's data enable unconnected.");
	if (!prop_has(panel, "buffer-enable-gpios") && !state_pads(panel, "sleep"))
		log_info("Nothing isolates the signals while VDD is off. If the board has a bus buffer, give buffer-gpio=.");
}

static void advise_rotation(const struct job *job)
{
	bool half = job->number[SET_ROTATION] == 180;

	if (half && (panel_has(job->type, "HAS_SPI") ||
		     (prop_has(job->panel, "rl-gpios") && prop_has(job->panel, "ud-gpios"))))
		return;

	log_info("The console or the compositor has to turn the picture, and kyocera-test-card stays unturned.");
	if (half && panel_has(job->type, "HAS_SCAN_PINS"))
		log_info("For the panel to turn it, give rl-gpio= and ud-gpio=; or leave out rotation=, and tie R/L high and U/D low instead.");
}

void advise(const struct job *job)
{
	const struct row *straps = job->board ? row_find(job->board->rows, "straps") : NULL;
	struct node *backlight = ref_target(job->panel, "backlight");
	unsigned int level = prop_cell(backlight, "default-brightness-level", 0, ~0U);

	if (!job->applied.count)
		advise_wiring(job);

	if (straps && straps->rest[1] && panel_has(job->type, "HAS_CLAMPED_INPUTS"))
		log_info("This panel needs a bus buffer here, or the board may not boot: %s are boot straps.",
			 straps->rest[1]);
	if (job->number[SET_ROTATION])
		advise_rotation(job);

	if (backlight_starts_dark(backlight))
		log_warn("%s starts at level %u of %d, which is %s; give a higher brightness=",
			 node_path(backlight), level, backlight_top(backlight),
			 backlight_duty(backlight, level) ? "nearly dark" : "off");

	advise_leds(job);
}

/* Lines of "key value". */
void write_facts(const struct job *job, const char *file, int misfits)
{
	struct node *backlight = ref_target(job->panel, "backlight");
	const char *option = controller_option(graph_source(job->panel));
	const char *text = option ? format("option %s\n", option) : "";

	if (misfits)
		text = format("%smisfits %d\n", text, misfits);

	/* A level that was saved for it would no longer mean the same. */
	if (backlight_top(backlight) &&
	    (job->value[SET_BRIGHTNESS] || backlight_starts_dark(backlight->base) ||
	     backlight_top(backlight) != backlight_top(backlight->base)))
		text = format("%slevel %u %.*s\n", text,
			      prop_cell(backlight, "default-brightness-level", 0, 0),
			      (int)strcspn(backlight->name, "\n"), backlight->name);

	write_file(file, text, strlen(text));
}
