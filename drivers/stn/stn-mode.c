// SPDX-License-Identifier: GPL-2.0
/* Chooses the divider and the blanking, and puts them in fbdev's terms. */

#include <linux/export.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/overflow.h>
#include <linux/string.h>
#include <linux/time64.h>
#include <linux/units.h>

#include "../compat.h"
#include "stn-mode.h"

/* What the size fields of all controllers hold */
#define WIDTH_STEP	16
#define SIDE_MAX	1023

/* Frame rates count as equally good within this. */
#define RATE_STEP	100

static u32 stn_line_clocks(const struct simple_stn_mode *mode)
{
	return simple_stn_row_clocks(mode->width) + mode->hfront + mode->hsync +
	       mode->hback;
}

static bool stn_overlap(struct timing_entry panel, struct simple_stn_range ours,
			u32 *least, u32 *most)
{
	*least = max(panel.min, ours.min);
	*most = min(panel.max, ours.max);

	return *least <= *most;
}

static void stn_misfit(char *misfits, const char *name)
{
	size_t used = strlen(misfits);

	snprintf(misfits + used, STN_MISFITS_SIZE - used, "%s%s", used ? ", " : "", name);
}

/*
 * A passive panel's pixelclock is its shift clock, which also counts the
 * horizontal blanking. Its range is that of the frame rate at typical blanking.
 *
 * Returns -EINVAL if there are timings that the controller cannot give, and
 * lists their names in @misfits, which has STN_MISFITS_SIZE bytes.
 */
int stn_limits_init(struct stn_limits *limits, const struct display_timing *panel,
		    const struct simple_stn_controller *controller, char *misfits)
{
	struct simple_stn_mode *least = &limits->least, *most = &limits->most;
	u64 frame;

	*misfits = '\0';
	*least = (struct simple_stn_mode){
		.width = panel->hactive.typ,
		.height = panel->vactive.typ,
		.hfront = panel->hfront_porch.typ,
		.hsync = panel->hsync_len.typ,
		.hback = panel->hback_porch.typ,
		.flags = panel->flags,
	};

	if (!least->width || least->width > SIDE_MAX || least->width % WIDTH_STEP)
		stn_misfit(misfits, "hactive");
	if (!least->height || least->height > SIDE_MAX)
		stn_misfit(misfits, "vactive");
	if (panel->vfront_porch.min || panel->vback_porch.min)
		stn_misfit(misfits, "vertical porches");
	if (controller->spare_lines < panel->vsync_len.min ||
	    controller->spare_lines > panel->vsync_len.max)
		stn_misfit(misfits, "vsync-len");

	frame = (u64)stn_line_clocks(least) *
		(least->height + panel->vfront_porch.typ + panel->vsync_len.typ +
		 panel->vback_porch.typ);
	if (frame) {
		limits->rate.min = div64_u64((u64)panel->pixelclock.min * MILLI, frame);
		limits->rate.typ = div64_u64((u64)panel->pixelclock.typ * MILLI, frame);
		limits->rate.max = div64_u64((u64)panel->pixelclock.max * MILLI, frame);
		if (!limits->rate.min || !stn_rate_allowed(limits, limits->rate.typ))
			stn_misfit(misfits, "clock-frequency");
	}

	limits->lines = least->height + controller->spare_lines;
	*most = *least;
	least->divider = controller->divider.min;
	most->divider = controller->divider.max;

	if (!stn_overlap(panel->hfront_porch, controller->hfront,
			 &least->hfront, &most->hfront))
		stn_misfit(misfits, "hfront-porch");
	if (!stn_overlap(panel->hsync_len, controller->hsync,
			 &least->hsync, &most->hsync))
		stn_misfit(misfits, "hsync-len");
	if (!stn_overlap(panel->hback_porch, controller->hback,
			 &least->hback, &most->hback))
		stn_misfit(misfits, "hback-porch");

	return *misfits ? -EINVAL : 0;
}
EXPORT_SYMBOL_IF_KUNIT(stn_limits_init);

bool stn_rate_allowed(const struct stn_limits *limits, u64 rate)
{
	return rate >= limits->rate.min && rate <= limits->rate.max;
}
EXPORT_SYMBOL_IF_KUNIT(stn_rate_allowed);

/* Moves as many of @spare clocks into @part as it has room for. */
static void stn_stretch(u32 *part, u32 most, u32 *spare)
{
	u32 clocks = min(*spare, most - *part);

	*part += clocks;
	*spare -= clocks;
}

/*
 * Finds the mode whose frame rate is nearest to the typical one, and returns
 * that rate, allowed or not. Of equally good modes it takes the one with the
 * slowest shift clock, which has the widest margins on the cable.
 */
u64 stn_mode_find(const struct stn_limits *limits, unsigned long clock_hz,
		  struct simple_stn_mode *mode)
{
	u32 shortest = stn_line_clocks(&limits->least);
	u32 longest = stn_line_clocks(&limits->most);
	u64 best_error = U64_MAX, best_rate = 0;
	u32 divider, spare = 0;

	*mode = limits->least;

	for (divider = mode->divider; divider <= limits->most.divider; divider++) {
		/* The frame rate, times the clocks in a line */
		u64 product = div_u64((u64)clock_hz * MILLI, divider * limits->lines);
		u64 ideal = div_u64(product, limits->rate.typ);
		u64 wanted;

		for (wanted = ideal; wanted <= ideal + 1; wanted++) {
			u32 line = clamp_t(u64, wanted, shortest, longest);
			u64 rate = div_u64(product, line);
			u64 error = abs((s64)rate - limits->rate.typ);

			error = DIV_ROUND_CLOSEST_ULL(error, RATE_STEP);
			if (!stn_rate_allowed(limits, rate))
				error += U32_MAX;
			if (error > best_error)
				continue;

			best_error = error;
			best_rate = rate;
			mode->divider = divider;
			spare = line - shortest;
		}
	}

	stn_stretch(&mode->hback, limits->most.hback, &spare);
	stn_stretch(&mode->hfront, limits->most.hfront, &spare);
	stn_stretch(&mode->hsync, limits->most.hsync, &spare);

	return best_rate;
}
EXPORT_SYMBOL_IF_KUNIT(stn_mode_find);

/* An input clock that suits, and still does if it comes out half as fast. */
unsigned long stn_ideal_clock(const struct stn_limits *limits)
{
	u32 divider = min(2 * limits->least.divider, limits->most.divider);

	return div_u64((u64)limits->rate.typ * limits->lines * divider *
		       stn_line_clocks(&limits->least), MILLI);
}
EXPORT_SYMBOL_IF_KUNIT(stn_ideal_clock);

static u32 stn_clocks_to_pixels(u32 clocks)
{
	return DIV_ROUND_CLOSEST(clocks * 8, 3);
}

/*
 * fbdev counts a line in pixels, not in shift clocks. The margins are rounded,
 * and the pixel's length is then chosen so that line and frame come out true.
 */
void stn_mode_to_var(const struct stn_limits *limits,
		     const struct simple_stn_mode *mode, unsigned long clock_hz,
		     struct fb_var_screeninfo *var)
{
	u64 line_ps = div64_ul((u64)PSEC_PER_SEC * mode->divider *
			       stn_line_clocks(mode), clock_hz);

	var->xres = mode->width;
	var->yres = mode->height;
	var->right_margin = stn_clocks_to_pixels(mode->hfront);
	var->hsync_len = stn_clocks_to_pixels(mode->hsync);
	var->left_margin = stn_clocks_to_pixels(mode->hback);
	var->vsync_len = limits->lines - mode->height;
	var->pixclock = DIV_ROUND_CLOSEST_ULL(line_ps, var->xres + var->right_margin +
					      var->hsync_len + var->left_margin);

	if (!(mode->flags & DISPLAY_FLAGS_HSYNC_LOW))
		var->sync |= FB_SYNC_HOR_HIGH_ACT;
	if (!(mode->flags & DISPLAY_FLAGS_VSYNC_LOW))
		var->sync |= FB_SYNC_VERT_HIGH_ACT;
}
EXPORT_SYMBOL_IF_KUNIT(stn_mode_to_var);

/* The frame rate that user space asks for, or 0 if it makes no sense. */
u64 stn_var_rate(const struct fb_var_screeninfo *var)
{
	u64 pixels = (u64)var->xres + var->right_margin + var->hsync_len +
		     var->left_margin;
	u64 lines = (u64)var->yres + var->lower_margin + var->vsync_len +
		    var->upper_margin;
	u64 ps;

	if (check_mul_overflow(pixels, lines, &ps) ||
	    check_mul_overflow(ps, (u64)var->pixclock, &ps) || !ps)
		return 0;

	return div64_u64((u64)PSEC_PER_SEC * MILLI, ps);
}
EXPORT_SYMBOL_IF_KUNIT(stn_var_rate);
