// SPDX-License-Identifier: GPL-2.0
/* Binding and unbinding, on good boards and bad ones. */

#include <linux/clk.h>

#include <drm/drm_panel.h>

#include "fake.h"

static void expect_refusal(struct kunit *test, int error)
{
	KUNIT_EXPECT_EQ(test, fake_bind(), error);
	KUNIT_EXPECT_STREQ(test, fake_trace(), "");
}

/* Bind powers up in order; unbind powers down and drops its node references. */
static void stn_bind_and_unbind(struct kunit *test)
{
	unsigned int references;

	fake_build(test, "");
	references = fake_dt_references(&fake->tree);
	KUNIT_ASSERT_EQ(test, fake_bind(), 0);
	KUNIT_EXPECT_STREQ(test, fake_trace(), TRACE_ON);
	KUNIT_EXPECT_TRUE(test, fake_lit());
	KUNIT_EXPECT_EQ(test, fake->info->fbcon_rotate_hint, -1);
	KUNIT_EXPECT_STREQ(test, &fake->info->fix.id[0], "fake");

	fake_unbind();
	KUNIT_EXPECT_STREQ(test, fake_trace(), TRACE_OFF);
	KUNIT_EXPECT_EQ(test, fake_dt_references(&fake->tree), references);
}

/* Binding and unbinding leaks no reference to the device. */
static void stn_unbinding_lets_go_of_the_device(struct kunit *test)
{
	const struct kref *kref;
	unsigned int references;

	/* Count after one round, as the link to the panel outlives it. */
	fake_start(test);
	fake_unbind();
	kref = &fake->device->dev.kobj.kref;
	references = kref_read(kref);

	KUNIT_ASSERT_EQ(test, fake_bind(), 0);
	fake_unbind();
	KUNIT_EXPECT_EQ(test, kref_read(kref), references);
}

/* The controller is unbound before a panel that makes no device link of its own. */
static void stn_controller_goes_before_its_panel(struct kunit *test)
{
	fake_start(test);
	device_release_driver(&fake->panel_device->dev);
	KUNIT_EXPECT_STREQ(test, fake_trace(), TRACE_OFF);
	KUNIT_EXPECT_NULL(test, fake->device->dev.driver);
}

/* Probe is deferred until the panel has a driver. */
static void stn_waits_for_its_panel(struct kunit *test)
{
	fake_build(test, "");
	device_release_driver(&fake->panel_device->dev);
	expect_refusal(test, -EPROBE_DEFER);
}

/* A missing, disabled or unsuitable panel is refused before anything is touched. */
static void stn_needs_a_passive_panel(struct kunit *test)
{
	fake_build(test, "-lcdc/port");
	expect_refusal(test, -ENODEV);

	fake_build(test, "panel/status=disabled");
	expect_refusal(test, -ENODEV);

	fake_build(test, "");
	fake->panel_funcs->get_timings = NULL;
	expect_refusal(test, -EINVAL);

	fake_build(test, "");
	fake->timing.vback_porch.min = 3;
	expect_refusal(test, -EINVAL);
}

/* A missing clock or interrupt is refused before anything is touched. */
static void stn_needs_its_resources(struct kunit *test)
{
	fake_build(test, "");
	fake->controller->clock = "absent";
	expect_refusal(test, -ENOENT);

	fake_build(test, "");
	fake->controller->bus_clocks[1] = "absent";
	expect_refusal(test, -ENOENT);

	fake_build(test, "");
	fake->device->resource[1].flags = 0;
	expect_refusal(test, -ENXIO);
}

/* The clock rate changes only if no mode fits it, and is locked while bound. */
static void stn_clock_is_changed_only_if_it_must_be(struct kunit *test)
{
	const struct simple_stn_mode *mode;
	u32 line;

	fake_build(test, "");
	fake->tunable = true;
	KUNIT_ASSERT_EQ(test, fake_bind(), 0);
	KUNIT_EXPECT_EQ(test, fake->clock_hz, 24000000);

	/* Nor can anyone else change it under the panel. */
	clk_set_rate(fake->clock.hw.clk, 48000000);
	KUNIT_EXPECT_EQ(test, fake->clock_hz, 24000000);
	fake_unbind();

	KUNIT_EXPECT_EQ(test, clk_set_rate(fake->clock.hw.clk, 1000000), 0);
	KUNIT_EXPECT_EQ(test, fake->clock_hz, 1000000);
	fake_trace();
	fake->tunable = false;
	expect_refusal(test, -ERANGE);

	fake->tunable = true;
	KUNIT_ASSERT_EQ(test, fake_bind(), 0);
	mode = &fake->shown.mode;
	line = 120 + mode->hfront + mode->hsync + mode->hback;
	KUNIT_EXPECT_EQ(test, DIV_ROUND_CLOSEST(fake->clock_hz, mode->divider * line * 241), 75);
}

/* Whichever call fails in probe, the next probe lights the panel. */
static void stn_each_call_in_probe_fails(struct kunit *test)
{
	unsigned int call, refusals = 0;

	for (call = 1; call == 1 || fake->failed; call++) {
		fake_build(test, "");
		fake->tunable = true;
		fake->clock_hz = 1000000;
		fake->fail_in = call;

		/* The clock core gets over some of its own failures. */
		if (fake_bind()) {
			refusals++;
			KUNIT_EXPECT_EQ_MSG(test, fake_bind(), 0, "after %s", fake->failed);
		}
		KUNIT_EXPECT_TRUE(test, fake_lit());
	}

	/* The timings, two calls for the rate, and the seven of a power-up */
	KUNIT_EXPECT_GE(test, refusals, 10);
}

/* The panel's rotation property becomes the console's rotation hint. */
static void stn_console_follows_the_rotation(struct kunit *test)
{
	fake_build(test, "panel/rotation=270");
	KUNIT_ASSERT_EQ(test, fake_bind(), 0);
	KUNIT_EXPECT_EQ(test, fake->info->fbcon_rotate_hint, FB_ROTATE_CCW);
}

/* The frame buffer has the panel's size, also after a change of depth. */
static void stn_size_is_the_panels(struct kunit *test)
{
	fake_build(test, "panel/width-mm=115 panel/height-mm=86");
	KUNIT_ASSERT_EQ(test, fake_bind(), 0);
	KUNIT_EXPECT_EQ(test, fake->info->var.width, 115);
	KUNIT_EXPECT_EQ(test, fake_depth(8), 0);
	KUNIT_EXPECT_EQ(test, fake->info->var.width, 115);
	KUNIT_EXPECT_EQ(test, fake->info->var.height, 86);
}

/* The panel is found below "ports", and behind endpoints that are not in use. */
static void stn_any_form_of_graph(struct kunit *test)
{
	static const char * const graphs[] = {
		"-lcdc/port lcdc/ports/port/reg=0 lcdc/ports/port/endpoint/remote-endpoint=&panel/port/endpoint",
		"-lcdc/port/endpoint/remote-endpoint lcdc/port/endpoint@1/remote-endpoint=&panel/port/endpoint",
		"hdmi/status=disabled lcdc/port/endpoint/remote-endpoint=&hdmi/port/endpoint lcdc/port/endpoint@1/remote-endpoint=&panel/port/endpoint",
		"hdmi/status=disabled lcdc/port/endpoint@1/remote-endpoint=&hdmi/port/endpoint",
	};
	unsigned int references;
	int i;

	for (i = 0; i < ARRAY_SIZE(graphs); i++) {
		fake_build(test, graphs[i]);
		references = fake_dt_references(&fake->tree);
		KUNIT_ASSERT_EQ_MSG(test, fake_bind(), 0, "%s", graphs[i]);
		KUNIT_EXPECT_TRUE(test, fake_lit());
		fake_unbind();
		KUNIT_EXPECT_EQ(test, fake_dt_references(&fake->tree), references);
	}
}

/* swap-red-blue applies to the pixel format, the console's colours and the palette. */
static void stn_red_and_blue_can_be_swapped(struct kunit *test)
{
	fake_build(test, "lcdc/swap-red-blue");
	KUNIT_ASSERT_EQ(test, fake_bind(), 0);
	KUNIT_EXPECT_EQ(test, fake->info->var.red.offset, 11);
	KUNIT_EXPECT_EQ(test, fake->info->var.blue.offset, 0);

	KUNIT_EXPECT_EQ(test, fake_colour(15, 0xf81), 0);
	KUNIT_EXPECT_EQ(test, ((u32 *)fake->info->pseudo_palette)[15],
			0xf << 11 | 0x22 << 5 | 0x2);

	KUNIT_EXPECT_EQ(test, fake_depth(8), 0);
	KUNIT_EXPECT_EQ(test, fake_colour(200, 0x1e7), 0);
	KUNIT_EXPECT_EQ(test, fake->shown.palette[200], 0x7e1);
}

static struct kunit_case stn_probe_cases[] = {
	KUNIT_CASE(stn_bind_and_unbind),
	KUNIT_CASE(stn_unbinding_lets_go_of_the_device),
	KUNIT_CASE(stn_controller_goes_before_its_panel),
	KUNIT_CASE(stn_waits_for_its_panel),
	KUNIT_CASE(stn_needs_a_passive_panel),
	KUNIT_CASE(stn_needs_its_resources),
	KUNIT_CASE(stn_clock_is_changed_only_if_it_must_be),
	KUNIT_CASE(stn_each_call_in_probe_fails),
	KUNIT_CASE(stn_console_follows_the_rotation),
	KUNIT_CASE(stn_size_is_the_panels),
	KUNIT_CASE(stn_any_form_of_graph),
	KUNIT_CASE(stn_red_and_blue_can_be_swapped),
	{ }
};

static struct kunit_suite stn_probe_suite = {
	.name = "simple-stn-probe",
	.exit = fake_exit,
	.test_cases = stn_probe_cases,
};

kunit_test_suite(stn_probe_suite);
