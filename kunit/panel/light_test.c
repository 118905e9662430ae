// SPDX-License-Identifier: GPL-2.0
/* The three kinds of backlight, and the limits of the LED current. */

#include <linux/backlight.h>

#include "fixture.h"

#define BRIGHTNESS	"backlight/brightness"

static const struct wiring kinds[] = {
	{ "backlight device", &sheet_tcg057vg, "" },
	{ "switch", &sheet_tcg057vg, LIGHT_SWITCH },
	{ "current source", &sheet_tcg057vg, LIGHT_DIMMER(60000) },
	{ "lamp inverter", &sheet_kcg047qv, LIGHT_SWITCH },
};

BENCH_ROWS(kind, kinds);

static bool lit(struct bench *b)
{
	return glass_high(b->glass, PIN_LIGHT);
}

static void brightness_waits_for_the_picture(struct kunit *test)
{
	const struct wiring *row = test->param_value;
	struct bench *b = bench_start(test, row->sheet, row->edits);

	KUNIT_EXPECT_EQ(test, bench_set(b, BRIGHTNESS, 1), 0);
	drm_panel_prepare(b->panel);
	KUNIT_EXPECT_EQ(test, bench_set(b, BRIGHTNESS, 1), 0);
	KUNIT_EXPECT_FALSE(test, lit(b));
	drm_panel_enable(b->panel);
	KUNIT_EXPECT_TRUE(test, lit(b));

	KUNIT_EXPECT_EQ(test, bench_set(b, BRIGHTNESS, 0), 0);
	KUNIT_EXPECT_FALSE(test, lit(b));
	bench_off(b);
	bench_on(b);
	KUNIT_EXPECT_FALSE(test, lit(b));
	KUNIT_EXPECT_EQ(test, bench_set(b, BRIGHTNESS, 1), 0);
	KUNIT_EXPECT_TRUE(test, lit(b));
}

/* Older kernels also unblank every backlight when any frame buffer is. */
static void own_light_cannot_be_unblanked_from_outside(struct kunit *test)
{
	struct bench *b = bench_start(test, &sheet_tcg057vg, LIGHT_SWITCH);
	struct backlight_device *bd = backlight_device_get_by_name(dev_name(b->dev));

	KUNIT_ASSERT_NOT_NULL(test, bd);
	KUNIT_EXPECT_EQ(test, bd->props.max_brightness, 1);
	KUNIT_EXPECT_EQ(test, backlight_enable(bd), 0);
	KUNIT_EXPECT_FALSE(test, lit(b));
	put_device(&bd->dev);
}

static const struct dimmer {
	const char *name;
	const struct sheet *sheet;
	const char *edits;
	u32 lowest_ua, highest_ua;
} dimmers[] = {
	{ "stepless", &sheet_tcg043wq, LIGHT_DIMMER(60000) STEPLESS("led"), 15000, 60000 },
	{ "stepless, tcg035qv", &sheet_tcg035qv, LIGHT_DIMMER(15000) STEPLESS("led"), 5000, 15000 },
	{ "limits between steps", &sheet_tcg057vg, LIGHT_DIMMER(59000), 16000, 58000 },
	{ "limits on steps", &sheet_tcg104vg, LIGHT_DIMMER(60000) "/led/step=15000", 15000, 60000 },
	{ "one step fits", &sheet_tcg104vg, LIGHT_DIMMER(60000) "/led/step=40000", 40000, 40000 },
	{ "the source is narrower", &sheet_tcg043wq, LIGHT_DIMMER(60000)
	  "/led/regulator-min-microamp=20000 /led/regulator-max-microamp=50000", 20000, 50000 },
};

BENCH_ROWS(dimmer, dimmers);

static void current_rises_from_even_to_the_limit(struct kunit *test)
{
	const struct dimmer *row = test->param_value;
	struct bench *b = bench_start(test, row->sheet, row->edits);
	long level, levels = bench_number(b, "backlight/max_brightness");
	const u32 *ua = &b->glass->led_ua;
	u32 before = row->lowest_ua;

	bench_on(b);
	KUNIT_EXPECT_EQ(test, *ua, row->highest_ua);

	KUNIT_ASSERT_EQ(test, levels, 255);
	for (level = 1; level <= levels; level += level < 8 ? 1 : 13) {
		KUNIT_ASSERT_EQ(test, bench_set(b, BRIGHTNESS, level), 0);
		KUNIT_EXPECT_TRUE(test, lit(b));
		KUNIT_EXPECT_GE(test, *ua, before);
		if (level == 1)
			KUNIT_EXPECT_EQ(test, *ua, row->lowest_ua);
		before = *ua;
	}

	KUNIT_EXPECT_EQ(test, bench_set(b, BRIGHTNESS, levels + 1), -EINVAL);
	KUNIT_EXPECT_EQ(test, *ua, row->highest_ua);
}

static void scale_is_linear_and_kept_while_blanked(struct kunit *test)
{
	struct bench *b = bench_start(test, &sheet_tcg043wq,
				      LIGHT_DIMMER(60000) STEPLESS("led"));

	KUNIT_EXPECT_STREQ(test, bench_read(b, "backlight/scale"), "linear");
	KUNIT_EXPECT_EQ(test, bench_set(b, BRIGHTNESS, 128), 0);
	bench_on(b);
	KUNIT_EXPECT_EQ(test, b->glass->led_ua, (15000 + 60000) / 2);
	KUNIT_EXPECT_EQ_MSG(test, b->glass->led_first_ua, b->glass->led_ua, "a flash");
}

BENCH_ROWS(tft, bench_tfts);

static void set_limit(struct bench *b, u32 ua)
{
	__be32 cell = cpu_to_be32(ua);

	tree_set(&b->tree, b->node, "led-max-microamp", &cell, sizeof(cell));
	b->glass->led_max_ua = ua;
}

static void expect_accepted(struct bench *b, u32 ua)
{
	char line[96] = "";

	if (ua > b->sheet->rated_ua)
		snprintf(line, sizeof(line),
			 "led-max-microamp is %u; above the rated %u, the LEDs age faster",
			 ua, b->sheet->rated_ua);

	set_limit(b, ua);
	KUNIT_ASSERT_EQ(b->test, bench_bind(b), 0);
	KUNIT_EXPECT_STREQ(b->test, bench_log(b), &line[0]);
	bench_on(b);
	KUNIT_EXPECT_EQ(b->test, b->glass->led_ua, ua);
	bench_unbind(b);
}

static void expect_refused(struct bench *b, u32 ua)
{
	char line[96];

	snprintf(line, sizeof(line), "led-max-microamp is %u; allowed: %u to %u",
		 ua, b->sheet->even_ua, b->sheet->absolute_ua);
	set_limit(b, ua);
	bench_expect_refusal(b, line);
}

static void limit_is_held_to_the_datasheet(struct kunit *test)
{
	const struct sheet *sheet = ((const struct wiring *)test->param_value)->sheet;
	struct bench *b = bench_build(test, sheet, LIGHT_DIMMER(0) STEPLESS("led"));

	expect_refused(b, 0);
	expect_refused(b, sheet->even_ua - 1);
	expect_accepted(b, sheet->even_ua);
	expect_accepted(b, sheet->rated_ua);
	expect_accepted(b, sheet->rated_ua + 1);
	expect_accepted(b, sheet->absolute_ua);
	expect_refused(b, sheet->absolute_ua + 1);
	expect_refused(b, U32_MAX);
}

static struct kunit_case light_cases[] = {
	KUNIT_CASE_PARAM(brightness_waits_for_the_picture, kind_gen_params),
	KUNIT_CASE(own_light_cannot_be_unblanked_from_outside),
	KUNIT_CASE_PARAM(current_rises_from_even_to_the_limit, dimmer_gen_params),
	KUNIT_CASE(scale_is_linear_and_kept_while_blanked),
	KUNIT_CASE_PARAM(limit_is_held_to_the_datasheet, tft_gen_params),
	{ }
};

BENCH_SUITE("light", light_cases);
