/* SPDX-License-Identifier: GPL-2.0 */
/* Shared by the files of simple-stn. */

#ifndef STN_CORE_H
#define STN_CORE_H

#include <linux/clk.h>
#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/spinlock.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "simple-stn.h"
#include "stn-mode.h"

enum stn_level {
	STN_OFF,
	STN_PREPARED,	/* the panel's logic has power */
	STN_RUNNING,	/* and the controller sends it signals */
	STN_ON,		/* and the crystal is driven */
};

/* Reasons to be off */
#define STN_BLANKED	BIT(0)
#define STN_SUSPENDED	BIT(1)
#define STN_GONE	BIT(2)

/**
 * struct stn_fb - A frame buffer, which an open file keeps beyond unbinding
 * @stn: the controller's view of it
 * @info: fbdev's view of it, which holds this structure
 * @controller: not to be used after %STN_GONE, like all else of the device's
 * @panel: at the other end of the graph
 * @bus_clocks: see &simple_stn_controller.bus_clocks
 * @num_bus_clocks: how many of them there are
 * @irq: enabled only while the controller runs
 * @limits: of panel and controller together
 * @var: the one mode, at 16 bpp
 * @frame_us: length of a frame in that mode
 * @swap_red_blue: the controller sends blue where its manual says red
 * @dma_dev: owns the pixels' memory, with the controller's view of the bus
 * @dma: bus address of the pixels
 * @console_colours: fbcon's palette at 16 bpp
 * @lock: serialises the power sequence; guards depth, palette and the next five
 * @level: how far up the power sequence is
 * @stuck: the panel would not be disabled, so it is at %STN_ON but may be dark
 * @off: set of reasons to be off
 * @steady: an underflow before this time shows that the last restart was in vain
 * @rest_s: how long the panel was left off before that restart
 * @event_lock: guards the base and the fields below, and is held for the
 *	controller's operations on them
 * @running: the controller's registers may be used
 * @events: those that may interrupt. Each does once, and is then masked.
 * @frames: counts the ends of frames that were waited for, and the stops
 * @pan_pending: the controller has not been given the base yet
 * @pan_until: before this time, the end of the frame is known to be far off
 * @vsync: woken when @frames changes
 * @recovery: stops the controller after an underflow, and restarts it or rests
 * @rest: restarts it when the rest is over
 */
struct stn_fb {
	struct simple_stn stn;
	struct fb_info *info;
	const struct simple_stn_controller *controller;
	struct drm_panel *panel;
	struct clk_bulk_data bus_clocks[SIMPLE_STN_BUS_CLOCKS];
	int num_bus_clocks;
	int irq;
	struct stn_limits limits;
	struct fb_var_screeninfo var;
	u32 frame_us;
	bool swap_red_blue;
	struct device *dma_dev;
	dma_addr_t dma;
	u32 console_colours[16];

	struct mutex lock; /* see above */
	enum stn_level level;
	bool stuck;
	unsigned int off;
	ktime_t steady;
	unsigned int rest_s;

	spinlock_t event_lock; /* see above */
	bool running;
	u32 events;
	unsigned int frames;
	bool pan_pending;
	ktime_t pan_until;
	wait_queue_head_t vsync;
	struct work_struct recovery;
	struct delayed_work rest;
};

/* stn-fbdev.c */
struct stn_fb *stn_fbdev_create(struct device *dev);
int stn_fbdev_init(struct stn_fb *fb);
int stn_fbdev_register(struct stn_fb *fb);

/* stn-power.c */
int stn_power_init(struct stn_fb *fb);
int stn_power_set(struct stn_fb *fb, unsigned int reason, bool off);
int stn_power_pause(struct stn_fb *fb);
int stn_power_update(struct stn_fb *fb);
void stn_set_base(struct stn_fb *fb, u32 row);
int stn_wait_for_vsync(struct stn_fb *fb);

#endif /* STN_CORE_H */
