/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A controller, its clocks and a passive panel, for simple-stn to drive. Each
 * part checks the state of the others whenever it is called.
 */

#ifndef KUNIT_STN_FAKE_H
#define KUNIT_STN_FAKE_H

#include <kunit/test.h>
#include <linux/clk-provider.h>
#include <linux/platform_device.h>

#include "../../drivers/stn/simple-stn.h"
#include "../helpers/fake_dt.h"
#include "../helpers/rows.h"

#define TRACE_START	"bus start clock enable"
#define TRACE_STOP	"disable stop -clock -bus"
#define TRACE_ON	"prepare " TRACE_START
#define TRACE_OFF	TRACE_STOP " unprepare"
#define TRACE_RESTART	TRACE_STOP " " TRACE_START

struct fake_clock {
	struct clk_hw hw;
	struct clk_lookup *lookup;
	const char *name;
	bool prepared;
	bool on;
};

struct fake {
	struct kunit *test;

	/* A case may change these before it binds. */
	struct simple_stn_controller *controller;
	struct drm_panel_funcs *panel_funcs;
	struct display_timing timing;
	unsigned long clock_hz;
	bool tunable;
	unsigned int disable_ms;
	void (*during_start)(void);

	/* The call that many from now fails, and is then named in @failed. */
	unsigned int fail_in;
	const char *failed;

	/* The hardware */
	struct fake_clock clock, bus;
	bool prepared, enabled, started;
	bool lamp;	/* goes out even if disabling the panel then fails */
	bool abandoned;	/* it failed at unbinding, and may be tried again */
	struct simple_stn shown;
	u32 events, mask;
	char trace[256];

	struct fake_dt tree;
	struct platform_device *panel_device, *device;
	struct fb_info *info;
	int irq, probed;
	bool panel_bound, registered, leaving;
};

extern const struct display_timing fake_timing;
extern const struct simple_stn_controller fake_controller;

/* fake-parts.c */
extern struct fake *fake;
extern struct platform_driver fake_panel_driver;
void fake_parts_add(void);
void fake_parts_remove(void);
void fake_interrupt(u32 events);
const char *fake_trace(void);

/* fake-board.c */
void fake_build(struct kunit *test, const char *edits);
int fake_bind(void);
void fake_start(struct kunit *test);
void fake_unbind(void);
void fake_exit(struct kunit *test);
bool fake_lit(void);
int fake_blank(bool blank);
int fake_suspend(bool suspend);
int fake_depth(u32 bpp);
int fake_pan(u32 row);
int fake_colour(u32 index, u16 rgb);
void fake_underflow(void);
void fake_rest(void);

#endif /* KUNIT_STN_FAKE_H */
