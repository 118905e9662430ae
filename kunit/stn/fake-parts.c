// SPDX-License-Identifier: GPL-2.0
/* The hardware: it notes each call, judges its order, and fails on demand. */

#include <linux/clkdev.h>
#include <linux/delay.h>
#include <linux/irq.h>
#include <linux/irqdesc.h>
#include <linux/pm_runtime.h>

#include <drm/drm_mode.h>

#include "../../drivers/compat.h"
#include "fake.h"

struct fake *fake;

/* 320x240 at 70, 75 or 80 Hz */
const struct display_timing fake_timing = {
	.pixelclock = { 123 * 240 * 70, 123 * 240 * 75, 123 * 240 * 80 },
	.hactive = { 320, 320, 320 },
	.hfront_porch = { 1, 1, 100 },
	.hsync_len = { 1, 1, 50 },
	.hback_porch = { 1, 1, 100 },
	.vactive = { 240, 240, 240 },
	.vsync_len = { 0, 0, 2 },
};

static void note(const char *prefix, const char *word)
{
	size_t used = strlen(fake->trace);

	snprintf(fake->trace + used, sizeof(fake->trace) - used, "%s%s%s",
		 used ? " " : "", prefix, word);
}

/* The calls since the last look */
const char *fake_trace(void)
{
	static char copy[sizeof(fake->trace)];

	strscpy(copy, fake->trace, sizeof(copy));
	fake->trace[0] = '\0';

	return copy;
}

static bool fails(const char *call)
{
	if (!fake->fail_in || --fake->fail_in)
		return false;

	fake->failed = call;

	return true;
}

static void need(bool condition, const char *call)
{
	KUNIT_EXPECT_TRUE_MSG(fake->test, condition, "%s is out of order after \"%s\"",
			      call, fake->trace);
}

static int step(const char *call, bool allowed, bool *state, bool value)
{
	need(allowed && *state != value, call);
	if (fails(call))
		return -EIO;

	note("", call);
	*state = value;

	return 0;
}

static int panel_prepare(struct drm_panel *panel)
{
	return step("prepare", !fake->started, &fake->prepared, true);
}

static int panel_enable(struct drm_panel *panel)
{
	int ret = step("enable", fake->prepared && fake->started && fake->clock.on,
		       &fake->enabled, true);

	fake->lamp = !ret;

	return ret;
}

static int panel_disable(struct drm_panel *panel)
{
	int ret;

	if (fake->abandoned && !fake->prepared)
		return fails("disable") ? -EIO : 0;

	ret = step("disable", fake->started && fake->clock.on, &fake->enabled, false);
	fake->lamp = false;
	/* A driver that is going away cannot keep the signals up. */
	fake->abandoned = ret && fake->leaving;
	if (fake->abandoned)
		fake->enabled = false;
	if (fake->disable_ms)
		msleep(fake->disable_ms);

	return ret;
}

static int panel_unprepare(struct drm_panel *panel)
{
	need(fake->prepared && !fake->started && !fake->clock.on, "unprepare");
	note("", "unprepare");
	fake->prepared = false;

	return 0;
}

static int panel_get_timings(struct drm_panel *panel, unsigned int count,
			     struct display_timing *timings)
{
	*timings = fake->timing;

	return fails("get_timings") ? -EIO : 1;
}

static struct drm_panel_funcs panel_funcs;

static void panel_remove(void *panel)
{
	need(!fake->prepared, "the panel's removal");
	drm_panel_remove(panel);
}

static int panel_probe(struct platform_device *pdev)
{
	struct fake_panel {
		struct drm_panel panel;
	} *part;

	part = devm_drm_panel_alloc(&pdev->dev, struct fake_panel, panel,
				    &panel_funcs, DRM_MODE_CONNECTOR_DPI);
	if (IS_ERR(part))
		return PTR_ERR(part);

	drm_panel_add(&part->panel);

	return devm_add_action_or_reset(&pdev->dev, panel_remove, &part->panel);
}

struct platform_driver fake_panel_driver = {
	.probe = panel_probe,
	.driver.name = "fake-stn-panel",
};

static int controller_start(const struct simple_stn *stn)
{
	fake->shown = *stn;
	if (fake->during_start)
		fake->during_start();

	return step("start", fake->prepared && fake->bus.on && !fake->clock.on &&
		    pm_runtime_active(stn->dev), &fake->started, true);
}

static void need_registers(const char *call)
{
	need(fake->started && fake->bus.on, call);
}

static void controller_stop(const struct simple_stn *stn)
{
	need_registers("stop");
	need(!fake->enabled && !fake->mask, "stop");
	note("", "stop");
	fake->started = false;
}

static void controller_set_base(const struct simple_stn *stn)
{
	need_registers("set_base");
	fake->shown.base = stn->base;
}

static void controller_set_palette(const struct simple_stn *stn)
{
	need_registers("set_palette");
	note("", "palette");
	memcpy(fake->shown.palette, stn->palette, sizeof(stn->palette));
}

static void controller_set_events(const struct simple_stn *stn, u32 events)
{
	need_registers("set_events");
	fake->mask = events;
}

static u32 controller_get_events(const struct simple_stn *stn)
{
	need_registers("get_events");

	return xchg(&fake->events, 0);
}

const struct simple_stn_controller fake_controller = {
	.name = "fake",
	.clock = "clock",
	.bus_clocks = { "bus" },
	.divider = { 3, 255 },
	.hfront = { 1, 256 },
	.hsync = { 1, 64 },
	.hback = { 2, 256 },
	.spare_lines = 1,
	.red = { .offset = 0, .length = 5 },
	.green = { .offset = 5, .length = 6 },
	.blue = { .offset = 11, .length = 4 },
	.start = controller_start,
	.stop = controller_stop,
	.set_base = controller_set_base,
	.set_palette = controller_set_palette,
	.set_events = controller_set_events,
	.get_events = controller_get_events,
};

void fake_interrupt(u32 events)
{
	fake->events |= events;
	if (fake->events & fake->mask)
		generic_handle_irq_safe(fake->irq);
}

static struct fake_clock *to_fake_clock(struct clk_hw *hw)
{
	return container_of(hw, struct fake_clock, hw);
}

static int clock_prepare(struct clk_hw *hw)
{
	to_fake_clock(hw)->prepared = !fails("clk_prepare");

	return to_fake_clock(hw)->prepared ? 0 : -EIO;
}

static void clock_unprepare(struct clk_hw *hw)
{
	to_fake_clock(hw)->prepared = false;
}

static int clock_enable(struct clk_hw *hw)
{
	struct fake_clock *clock = to_fake_clock(hw);

	return step(clock->name, fake->prepared, &clock->on, true);
}

static void clock_disable(struct clk_hw *hw)
{
	struct fake_clock *clock = to_fake_clock(hw);

	need(!fake->enabled && !fake->started, clock->name);
	note("-", clock->name);
	clock->on = false;
}

static unsigned long clock_recalc_rate(struct clk_hw *hw, unsigned long parent_hz)
{
	return fake->clock_hz;
}

/* In steps of 1 MHz */
static int clock_determine_rate(struct clk_hw *hw, struct clk_rate_request *request)
{
	request->rate = fake->tunable ? rounddown(request->rate, 1000000) :
					fake->clock_hz;

	return fails("clk_round_rate") ? -EIO : 0;
}

static int clock_set_rate(struct clk_hw *hw, unsigned long hz, unsigned long parent_hz)
{
	if (fails("clk_set_rate"))
		return -EIO;

	fake->clock_hz = hz;

	return 0;
}

static const struct clk_ops clock_ops = {
	.prepare = clock_prepare,
	.unprepare = clock_unprepare,
	.enable = clock_enable,
	.disable = clock_disable,
	.recalc_rate = clock_recalc_rate,
	.determine_rate = clock_determine_rate,
	.set_rate = clock_set_rate,
};

/* Found by name and not by phandle, as the AM335x's is. */
static void add_clock(struct fake_clock *clock, const char *name)
{
	const struct clk_init_data init = {
		.name = name, .ops = &clock_ops, .flags = CLK_GET_RATE_NOCACHE,
	};

	clock->name = name;
	clock->hw.init = &init;
	KUNIT_ASSERT_EQ(fake->test, clk_hw_register(NULL, &clock->hw), 0);
	clock->lookup = clkdev_hw_create(&clock->hw, name, "fake-stn");
	KUNIT_ASSERT_NOT_NULL(fake->test, clock->lookup);
}

static void remove_clock(struct fake_clock *clock)
{
	if (!clock->lookup)
		return;

	clkdev_drop(clock->lookup);
	clk_hw_unregister(&clock->hw);
}

void fake_parts_add(void)
{
	panel_funcs = (struct drm_panel_funcs){
		.prepare = panel_prepare,
		.enable = panel_enable,
		.disable = panel_disable,
		.unprepare = panel_unprepare,
		.get_timings = panel_get_timings,
	};
	fake->panel_funcs = &panel_funcs;
	*fake->controller = fake_controller;
	fake->timing = fake_timing;
	fake->clock_hz = 24000000;

	add_clock(&fake->clock, "clock");
	add_clock(&fake->bus, "bus");

	fake->irq = irq_alloc_desc_from(1, NUMA_NO_NODE);
	KUNIT_ASSERT_GT(fake->test, fake->irq, 0);
	irq_set_chip_and_handler(fake->irq, &dummy_irq_chip, handle_simple_irq);
	irq_clear_status_flags(fake->irq, IRQ_NOREQUEST);
}

void fake_parts_remove(void)
{
	if (fake->irq > 0)
		irq_free_desc(fake->irq);
	remove_clock(&fake->bus);
	remove_clock(&fake->clock);
}
