/* SPDX-License-Identifier: GPL-2.0 */
/* The arithmetic of a passive raster. Frame rates are in millihertz. */

#ifndef STN_MODE_H
#define STN_MODE_H

#include "simple-stn.h"

/* Room for the names of all timings */
#define STN_MISFITS_SIZE	128

/**
 * struct stn_limits - What both the panel and the controller can do
 * @least: the mode with the least divider and blanking
 * @most: the mode with the most
 * @lines: line pulses in a frame
 * @rate: the panel's frame rates
 */
struct stn_limits {
	struct simple_stn_mode least;
	struct simple_stn_mode most;
	u32 lines;
	struct timing_entry rate;
};

int stn_limits_init(struct stn_limits *limits, const struct display_timing *panel,
		    const struct simple_stn_controller *controller, char *misfits);
bool stn_rate_allowed(const struct stn_limits *limits, u64 rate);
u64 stn_mode_find(const struct stn_limits *limits, unsigned long clock_hz,
		  struct simple_stn_mode *mode);
unsigned long stn_ideal_clock(const struct stn_limits *limits);
void stn_mode_to_var(const struct stn_limits *limits,
		     const struct simple_stn_mode *mode, unsigned long clock_hz,
		     struct fb_var_screeninfo *var);
u64 stn_var_rate(const struct fb_var_screeninfo *var);

#endif /* STN_MODE_H */
