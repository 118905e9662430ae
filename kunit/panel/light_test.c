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

TEST_ROWS(kind, kinds);

static bool lit(struct fixture *f)
{
	return fake_lcd_high(f->lcd, PIN_LIGHT);
}

/* The backlight is on only while the panel is enabled and brightness is not 0. */
static void brightness_waits_for_the_picture(struct kunit *test)
{
	const struct wiring *row = test->param_value;
	struct fixture *f = fixture_start(test, row->sheet, row->edits);

	KUNIT_EXPECT_EQ(test, fixture_set(f, BRIGHTNESS, 1), 0);
	drm_panel_prepare(f->panel);
	KUNIT_EXPECT_EQ(test, fixture_set(f, BRIGHTNESS, 1), 0);
	KUNIT_EXPECT_FALSE(test, lit(f));
	drm_panel_enable(f->panel);
	KUNIT_EXPECT_TRUE(test, lit(f));

	KUNIT_EXPECT_EQ(test, fixture_set(f, BRIGHTNESS, 0), 0);
	KUNIT_EXPECT_FALSE(test, lit(f));
	fixture_off(f);
	fixture_on(f);
	KUNIT_EXPECT_FALSE(test, lit(f));
	KUNIT_EXPECT_EQ(test, fixture_set(f, BRIGHTNESS, 1), 0);
	KUNIT_EXPECT_TRUE(test, lit(f));
}

/* It stays off when unblanked from outside, as older kernels do for any fbdev. */
static void own_light_cannot_be_unblanked_from_outside(struct kunit *test)
{
	struct fixture *f = fixture_start(test, &sheet_tcg057vg, LIGHT_SWITCH);
	struct backlight_device *bd = backlight_device_get_by_name(dev_name(f->dev));

	KUNIT_ASSERT_NOT_NULL(test, bd);
	KUNIT_EXPECT_EQ(test, bd->props.max_brightness, 1);
	KUNIT_EXPECT_EQ(test, backlight_enable(bd), 0);
	KUNIT_EXPECT_FALSE(test, lit(f));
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

TEST_ROWS(dimmer, dimmers);

/* Brightness runs from the minimum uniform current to the board's limit. */
static void current_rises_from_even_to_the_limit(struct kunit *test)
{
	const struct dimmer *row = test->param_value;
	struct fixture *f = fixture_start(test, row->sheet, row->edits);
	long level, levels = fixture_number(f, "backlight/max_brightness");
	const u32 *ua = &f->lcd->led_ua;
	u32 before = row->lowest_ua;

	fixture_on(f);
	KUNIT_EXPECT_EQ(test, *ua, row->highest_ua);

	KUNIT_ASSERT_EQ(test, levels, 255);
	for (level = 1; level <= levels; level += level < 8 ? 1 : 13) {
		KUNIT_ASSERT_EQ(test, fixture_set(f, BRIGHTNESS, level), 0);
		KUNIT_EXPECT_TRUE(test, lit(f));
		KUNIT_EXPECT_GE(test, *ua, before);
		if (level == 1)
			KUNIT_EXPECT_EQ(test, *ua, row->lowest_ua);
		before = *ua;
	}

	KUNIT_EXPECT_EQ(test, fixture_set(f, BRIGHTNESS, levels + 1), -EINVAL);
	KUNIT_EXPECT_EQ(test, *ua, row->highest_ua);
}

/* Half brightness, set while blanked, gives the middle current with no flash. */
static void scale_is_linear_and_kept_while_blanked(struct kunit *test)
{
	struct fixture *f = fixture_start(test, &sheet_tcg043wq,
					  LIGHT_DIMMER(60000) STEPLESS("led"));

	KUNIT_EXPECT_STREQ(test, fixture_read(f, "backlight/scale"), "linear");
	KUNIT_EXPECT_EQ(test, fixture_set(f, BRIGHTNESS, 128), 0);
	fixture_on(f);
	KUNIT_EXPECT_EQ(test, f->lcd->led_ua, (15000 + 60000) / 2);
	KUNIT_EXPECT_EQ_MSG(test, f->lcd->led_first_ua, f->lcd->led_ua, "a flash");
}

TEST_ROWS(tft, tft_sheets);

static void set_limit(struct fixture *f, u32 ua)
{
	__be32 cell = cpu_to_be32(ua);

	fake_dt_set(&f->tree, f->node, "led-max-microamp", &cell, sizeof(cell));
	f->lcd->led_max_ua = ua;
}

static void expect_accepted(struct fixture *f, u32 ua)
{
	char line[96] = "";

	if (ua > f->sheet->rated_ua)
		snprintf(line, sizeof(line),
			 "led-max-microamp is %u; above the rated %u, the LEDs age faster",
			 ua, f->sheet->rated_ua);
	if (ua < f->sheet->even_ua)
		snprintf(line, sizeof(line),
			 "led-max-microamp is %u; below %u, the backlight may be uneven",
			 ua, f->sheet->even_ua);

	set_limit(f, ua);
	KUNIT_ASSERT_EQ(f->test, fixture_bind(f), 0);
	KUNIT_EXPECT_STREQ(f->test, fixture_log(f), &line[0]);
	fixture_on(f);
	KUNIT_EXPECT_EQ(f->test, f->lcd->led_ua, ua);
	fixture_unbind(f);
}

static void expect_refused(struct fixture *f, u32 ua)
{
	char line[96];

	snprintf(line, sizeof(line), "led-max-microamp is %u; allowed: %u to %u",
		 ua, f->sheet->even_ua, f->sheet->absolute_ua);
	set_limit(f, ua);
	fixture_expect_refusal(f, line);
}

/* led-max-microamp is refused above the maximum, and warns outside the rated range. */
static void limit_is_held_to_the_datasheet(struct kunit *test)
{
	const struct sheet *sheet = test->param_value;
	struct fixture *f = fixture_build(test, sheet, LIGHT_DIMMER(0) STEPLESS("led"));

	expect_refused(f, 0);
	expect_accepted(f, sheet->even_ua - 1);
	expect_accepted(f, sheet->even_ua);
	expect_accepted(f, sheet->rated_ua);
	expect_accepted(f, sheet->rated_ua + 1);
	expect_accepted(f, sheet->absolute_ua);
	expect_refused(f, sheet->absolute_ua + 1);
	expect_refused(f, U32_MAX);
}

static struct kunit_case light_cases[] = {
	KUNIT_CASE_PARAM(brightness_waits_for_the_picture, kind_gen_params),
	KUNIT_CASE(own_light_cannot_be_unblanked_from_outside),
	KUNIT_CASE_PARAM(current_rises_from_even_to_the_limit, dimmer_gen_params),
	KUNIT_CASE(scale_is_linear_and_kept_while_blanked),
	KUNIT_CASE_PARAM(limit_is_held_to_the_datasheet, tft_gen_params),
	{ }
};

PANEL_SUITE("light", light_cases);
