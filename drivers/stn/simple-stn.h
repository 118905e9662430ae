/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A frame buffer for single-scan colour STN panels with an 8-bit bus: what a
 * controller's file tells the helper, and what it is told.
 */

#ifndef SIMPLE_STN_H
#define SIMPLE_STN_H

#include <linux/bits.h>
#include <linux/fb.h>
#include <linux/pm.h>
#include <linux/types.h>

#include <video/display_timing.h>

struct clk;
struct platform_device;

#define SIMPLE_STN_COLOURS	256
#define SIMPLE_STN_BUS_CLOCKS	2

/* The controller has finished with a frame, and taken the next one's base. */
#define SIMPLE_STN_VSYNC	BIT(0)
/* It has run out of pixels, and needs a restart to be back in step. */
#define SIMPLE_STN_UNDERFLOW	BIT(1)

/**
 * struct simple_stn_mode - The raster
 * @width: pixels in a row; a multiple of 16, up to 1008
 * @height: rows, up to 1023
 * @divider: from the input clock to the shift clock
 * @hfront: shift clocks from a row's last data to its line pulse
 * @hsync: shift clocks in the line pulse
 * @hback: shift clocks from the line pulse to the next row's data
 * @flags: polarities; syncs are high and data changes on the rising edge
 *	unless a flag says otherwise
 */
struct simple_stn_mode {
	u32 width;
	u32 height;
	u32 divider;
	u32 hfront;
	u32 hsync;
	u32 hback;
	enum display_flags flags;
};

/**
 * struct simple_stn - What a controller is to show
 * @dev: its device
 * @regs: its registers
 * @clk: its input clock
 * @mode: never changes
 * @bpp: 16 or 8; changes only while the controller is stopped
 * @base: bus address of the top row
 * @palette: for 8 bpp, as 0x0RGB; 0x0BGR if the node has swap-red-blue
 */
struct simple_stn {
	struct device *dev;
	void __iomem *regs;
	struct clk *clk;
	struct simple_stn_mode mode;
	u32 bpp;
	dma_addr_t base;
	u16 palette[SIMPLE_STN_COLOURS];
};

/**
 * struct simple_stn_range - The values of a register field, as it takes effect
 * @min: least
 * @max: greatest
 */
struct simple_stn_range {
	u32 min;
	u32 max;
};

/**
 * struct simple_stn_controller - A controller, as its manual gives it
 * @name: the frame buffer's id; at most 15 characters
 * @clock: name of the clock that is divided down to the shift clock. It is
 *	switched on after @start, and off after @stop.
 * @bus_clocks: names of the clocks that the registers need
 * @divider: limits of &simple_stn_mode.divider
 * @hfront: limits of &simple_stn_mode.hfront
 * @hsync: limits of &simple_stn_mode.hsync
 * @hback: limits of &simple_stn_mode.hback
 * @spare_lines: line pulses that it adds to each frame
 * @red: place in a pixel at 16 bpp
 * @green: place in a pixel at 16 bpp
 * @blue: place in a pixel at 16 bpp
 * @start: programs all of &struct simple_stn, from any state, and starts the
 *	signals. If it fails, it leaves them stopped.
 * @stop: stops the signals and the DMA; NULL if the end of @clock does that
 * @set_base: shows &simple_stn.base from the next frame on
 * @set_palette: loads &simple_stn.palette. If NULL, a new palette restarts the
 *	controller.
 * @set_events: lets these events interrupt, and no others
 * @get_events: returns and clears the events that have happened, masked or not
 * @pan_margin_us: @set_base is not called this close to the end of a frame.
 *	0 if the controller takes a new base in one piece.
 *
 * The last four operations are called only between @start and @stop. Of these,
 * only @set_palette may sleep.
 */
struct simple_stn_controller {
	const char *name;
	const char *clock;
	const char *bus_clocks[SIMPLE_STN_BUS_CLOCKS];
	struct simple_stn_range divider;
	struct simple_stn_range hfront;
	struct simple_stn_range hsync;
	struct simple_stn_range hback;
	u32 spare_lines;
	struct fb_bitfield red;
	struct fb_bitfield green;
	struct fb_bitfield blue;

	int (*start)(const struct simple_stn *stn);
	void (*stop)(const struct simple_stn *stn);
	void (*set_base)(const struct simple_stn *stn);
	void (*set_palette)(const struct simple_stn *stn);
	void (*set_events)(const struct simple_stn *stn, u32 events);
	u32 (*get_events)(const struct simple_stn *stn);

	u32 pan_margin_us;
};

/* A shift clock carries 8 of a row's red, green and blue dots. */
static inline u32 simple_stn_row_clocks(u32 width)
{
	return width * 3 / 8;
}

static inline u32 simple_stn_pitch(const struct simple_stn *stn)
{
	return stn->mode.width * stn->bpp / 8;
}

/* For a platform driver whose match data is a &struct simple_stn_controller */
int simple_stn_probe(struct platform_device *pdev);
void simple_stn_shutdown(struct platform_device *pdev);
extern const struct dev_pm_ops simple_stn_pm_ops;

#endif /* SIMPLE_STN_H */
