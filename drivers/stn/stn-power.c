// SPDX-License-Identifier: GPL-2.0
/*
 * Runs the controller and the panel in order.
 *
 * A passive panel that is driven while its signals stand still has DC on its
 * crystal. So the controller stops, for whatever reason, only in stn_down(),
 * after the panel has been disabled.
 */

#include <linux/console.h>
#include <linux/delay.h>
#include <linux/export.h>
#include <linux/interrupt.h>
#include <linux/platform_device.h>
#include <linux/pm_runtime.h>

#include "../compat.h"
#include "stn-core.h"

/* Ours: several frames of any passive panel */
#define VSYNC_TIMEOUT_MS	100

/* A wait for vsync spans this many ends of frames, if it finds a pan pending. */
#define VSYNC_FRAMES_MAX	2

/* Ours: how long a restart must last to have helped, and the longest rest */
#define STEADY_MS		1000
#define REST_MAX_S		64U

static void stn_set_events(struct stn_fb *fb, u32 events)
{
	fb->events = events;
	fb->controller->set_events(&fb->stn, events);
}

static void stn_write_base(struct stn_fb *fb)
{
	fb->pan_pending = false;
	fb->controller->set_base(&fb->stn);
}

static void stn_frame_ended(struct stn_fb *fb)
{
	fb->pan_until = ktime_add_us(ktime_get(), fb->frame_us);
	fb->pan_until = ktime_sub_us(fb->pan_until, fb->controller->pan_margin_us);

	/* The frame that has just begun is still the old page's. */
	if (fb->pan_pending) {
		stn_write_base(fb);
		stn_set_events(fb, fb->events | SIMPLE_STN_VSYNC);
	}

	fb->frames++;
	wake_up_all(&fb->vsync);
}

static bool stn_handle_events(struct stn_fb *fb)
{
	u32 happened = fb->controller->get_events(&fb->stn);
	u32 events = happened & fb->events;

	if (events)
		stn_set_events(fb, fb->events & ~events);

	if (events & SIMPLE_STN_VSYNC)
		stn_frame_ended(fb);

	if (events & SIMPLE_STN_UNDERFLOW)
		schedule_work(&fb->recovery);

	return happened;
}

/* What happened while the event was masked does not count. */
static void stn_await(struct stn_fb *fb, u32 event)
{
	stn_handle_events(fb);
	stn_set_events(fb, fb->events | event);
}

static irqreturn_t stn_interrupt(int irq, void *data)
{
	struct stn_fb *fb = data;
	unsigned long flags;
	bool handled;

	spin_lock_irqsave(&fb->event_lock, flags);
	handled = stn_handle_events(fb);
	spin_unlock_irqrestore(&fb->event_lock, flags);

	return IRQ_RETVAL(handled);
}

int stn_wait_for_vsync(struct stn_fb *fb)
{
	unsigned int frames, wanted;
	bool running;
	long ret;

	spin_lock_irq(&fb->event_lock);
	running = fb->running;
	if (running)
		stn_await(fb, SIMPLE_STN_VSYNC);
	frames = fb->frames;
	wanted = fb->pan_pending ? VSYNC_FRAMES_MAX : 1;
	spin_unlock_irq(&fb->event_lock);

	/* A program that draws in step with the frames should keep its pace. */
	if (!running) {
		usleep_range(fb->frame_us, fb->frame_us + 100);
		return 0;
	}

	ret = wait_event_interruptible_timeout(fb->vsync,
					       READ_ONCE(fb->frames) - frames >= wanted,
					       msecs_to_jiffies(VSYNC_TIMEOUT_MS));
	if (ret < 0)
		return ret;
	if (!ret)
		return -ETIMEDOUT;

	return 0;
}

/*
 * A static picture takes no interrupts, so the controller's place in its frame
 * is known only just after a wait for vsync or a pan. At any other time, a base
 * that needs a margin is left for the end of the frame. After an oops, that
 * interrupt may never be served.
 */
static void stn_pan(struct stn_fb *fb)
{
	if (!fb->controller->pan_margin_us || oops_in_progress ||
	    ktime_before(ktime_get(), fb->pan_until))
		stn_write_base(fb);
	else
		stn_await(fb, SIMPLE_STN_VSYNC);
}

/* The console may pan in any context. */
void stn_set_base(struct stn_fb *fb, u32 row)
{
	dma_addr_t base = fb->dma + row * simple_stn_pitch(&fb->stn);
	unsigned long flags;

	spin_lock_irqsave(&fb->event_lock, flags);
	if (base != fb->stn.base) {
		fb->stn.base = base;
		fb->pan_pending = true;
	}
	if (fb->running && fb->pan_pending)
		stn_pan(fb);
	spin_unlock_irqrestore(&fb->event_lock, flags);
}

static int stn_start(struct stn_fb *fb)
{
	struct simple_stn *stn = &fb->stn;
	int ret;

	ret = pm_runtime_resume_and_get(stn->dev);
	if (ret)
		return ret;

	ret = clk_bulk_prepare_enable(fb->num_bus_clocks, fb->bus_clocks);
	if (ret)
		goto put;

	spin_lock_irq(&fb->event_lock);
	fb->pan_pending = false;
	fb->pan_until = 0;
	spin_unlock_irq(&fb->event_lock);

	ret = fb->controller->start(stn);
	if (ret)
		goto disable_bus;

	ret = clk_prepare_enable(stn->clk);
	if (ret)
		goto stop;

	spin_lock_irq(&fb->event_lock);
	fb->running = true;
	/* There may have been a pan since start() read the base. */
	if (fb->pan_pending)
		stn_pan(fb);
	stn_await(fb, SIMPLE_STN_UNDERFLOW);
	spin_unlock_irq(&fb->event_lock);
	enable_irq(fb->irq);

	return 0;

stop:
	if (fb->controller->stop)
		fb->controller->stop(stn);
disable_bus:
	clk_bulk_disable_unprepare(fb->num_bus_clocks, fb->bus_clocks);
put:
	pm_runtime_put_sync(stn->dev);

	return ret;
}

static void stn_stop(struct stn_fb *fb)
{
	disable_irq(fb->irq);
	spin_lock_irq(&fb->event_lock);
	fb->running = false;
	stn_set_events(fb, 0);
	fb->frames += VSYNC_FRAMES_MAX;
	spin_unlock_irq(&fb->event_lock);
	wake_up_all(&fb->vsync);

	if (fb->controller->stop)
		fb->controller->stop(&fb->stn);
	clk_disable_unprepare(fb->stn.clk);
	clk_bulk_disable_unprepare(fb->num_bus_clocks, fb->bus_clocks);
	pm_runtime_put_sync(fb->stn.dev);
}

static int stn_down(struct stn_fb *fb, enum stn_level level)
{
	if (fb->level == STN_ON) {
		int ret = compat_panel_disable(fb->panel);

		fb->stuck = ret;
		if (ret) {
			dev_err(fb->stn.dev, "cannot disable the panel: %pe\n",
				ERR_PTR(ret));
			/* It keeps its signals for as long as there is a driver. */
			if (!(fb->off & STN_GONE))
				return ret;
		}
	}

	if (fb->level >= STN_RUNNING)
		stn_stop(fb);

	if (fb->level >= STN_PREPARED && level == STN_OFF)
		drm_panel_unprepare(fb->panel);

	fb->level = min(fb->level, level);

	return 0;
}

static int stn_up(struct stn_fb *fb)
{
	int ret;

	if (fb->stuck) {
		ret = stn_down(fb, STN_PREPARED);
		if (ret)
			return ret;
	}

	while (fb->level < STN_ON) {
		const char *step;

		if (fb->level == STN_OFF) {
			step = "prepare the panel";
			ret = compat_panel_prepare(fb->panel);
		} else if (fb->level == STN_PREPARED) {
			step = "start the controller";
			ret = stn_start(fb);
		} else {
			step = "enable the panel";
			ret = compat_panel_enable(fb->panel);
		}

		if (ret) {
			dev_err(fb->stn.dev, "cannot %s: %pe\n", step, ERR_PTR(ret));
			stn_down(fb, STN_OFF);
			return ret;
		}

		fb->level++;
	}

	cancel_delayed_work(&fb->rest);

	return 0;
}

/* Stops the controller until stn_power_update(); the panel stays prepared. */
int stn_power_pause(struct stn_fb *fb)
{
	lockdep_assert_held(&fb->lock);

	return stn_down(fb, STN_PREPARED);
}

/* Switches on, unless there is a reason to be off. */
int stn_power_update(struct stn_fb *fb)
{
	lockdep_assert_held(&fb->lock);

	if (fb->off)
		return stn_down(fb, STN_OFF);

	return stn_up(fb);
}

/* Adds or takes away a reason to be off. */
int stn_power_set(struct stn_fb *fb, unsigned int reason, bool off)
{
	int ret = -ENODEV;

	mutex_lock(&fb->lock);
	if (!(fb->off & STN_GONE)) {
		fb->off = off ? fb->off | reason : fb->off & ~reason;
		ret = stn_power_update(fb);
		/* A reason that the panel would not follow is dropped. */
		if (ret)
			fb->off &= ~reason;
	}
	mutex_unlock(&fb->lock);

	return ret;
}

static void stn_restart(struct stn_fb *fb)
{
	stn_power_update(fb);
	fb->steady = ktime_add_ms(ktime_get(), STEADY_MS);
}

static void stn_end_rest(struct work_struct *work)
{
	struct stn_fb *fb = container_of(work, struct stn_fb, rest.work);

	mutex_lock(&fb->lock);
	stn_restart(fb);
	mutex_unlock(&fb->lock);
}

/* Each start wears the lamp, so while restarts do not help, they get rarer. */
static void stn_rest(struct stn_fb *fb)
{
	fb->rest_s = clamp(2 * fb->rest_s, 1U, REST_MAX_S);
	dev_warn_ratelimited(fb->stn.dev, "FIFO underflow; off for %u s\n",
			     fb->rest_s);
	stn_down(fb, STN_OFF);
	schedule_delayed_work(&fb->rest, fb->rest_s * HZ);
}

static void stn_recover(struct work_struct *work)
{
	struct stn_fb *fb = container_of(work, struct stn_fb, recovery);

	mutex_lock(&fb->lock);
	/* A restart for another reason has unmasked the event again. */
	if (fb->level == STN_ON && !(READ_ONCE(fb->events) & SIMPLE_STN_UNDERFLOW)) {
		if (ktime_before(ktime_get(), fb->steady) || stn_power_pause(fb)) {
			stn_rest(fb);
		} else {
			dev_warn_ratelimited(fb->stn.dev, "FIFO underflow; restarting\n");
			fb->rest_s = 0;
			stn_restart(fb);
		}
	}
	mutex_unlock(&fb->lock);
}

static void stn_power_release(void *data)
{
	struct stn_fb *fb = data;

	stn_power_set(fb, STN_GONE, true);
	cancel_work_sync(&fb->recovery);
	cancel_delayed_work_sync(&fb->rest);
}

/* Switches on. From here on, unbinding the device switches off for good. */
int stn_power_init(struct stn_fb *fb)
{
	struct device *dev = fb->stn.dev;
	int ret;

	init_waitqueue_head(&fb->vsync);
	INIT_WORK(&fb->recovery, stn_recover);
	INIT_DELAYED_WORK(&fb->rest, stn_end_rest);

	/* After an unbinding in which disable() failed, DRM would skip enable(). */
	if (compat_panel_enabled(fb->panel) && compat_panel_disable(fb->panel))
		return dev_err_probe(dev, -EIO, "cannot disable the panel\n");

	ret = devm_pm_runtime_enable(dev);
	if (ret)
		return ret;

	ret = devm_request_irq(dev, fb->irq, stn_interrupt, IRQF_NO_AUTOEN,
			       dev_name(dev), fb);
	if (ret)
		return ret;

	ret = devm_add_action(dev, stn_power_release, fb);
	if (ret)
		return ret;

	return stn_power_set(fb, STN_BLANKED, false);
}

/**
 * simple_stn_shutdown() - Switch off for reboot or power-off
 * @pdev: the controller's device
 */
void simple_stn_shutdown(struct platform_device *pdev)
{
	stn_power_release(platform_get_drvdata(pdev));
}
EXPORT_SYMBOL_GPL(simple_stn_shutdown);

static int stn_set_suspended(struct device *dev, bool suspended)
{
	struct stn_fb *fb = dev_get_drvdata(dev);
	int ret;

	console_lock();
	ret = stn_power_set(fb, STN_SUSPENDED, suspended);
	if (!ret || !suspended)
		fb_set_suspend(fb->info, suspended);
	console_unlock();

	return ret;
}

static int stn_suspend(struct device *dev)
{
	return stn_set_suspended(dev, true);
}

static int stn_resume(struct device *dev)
{
	return stn_set_suspended(dev, false);
}

const struct dev_pm_ops simple_stn_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(stn_suspend, stn_resume)
};
EXPORT_SYMBOL_GPL(simple_stn_pm_ops);
