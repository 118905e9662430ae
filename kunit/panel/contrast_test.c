// SPDX-License-Identifier: GPL-2.0
/* The KCG047QV's VCONT: its level, and the boards on which it must stay off. */

#include <video/display_timing.h>

#include "fixture.h"

#define VCONT		"vcont_microvolt"
#define CONTRAST	"lcd/contrast"
#define HAS_LCD_CLASS	IS_REACHABLE(CONFIG_LCD_CLASS_DEVICE)

static const struct rail {
	const char *name;
	const char *edits;
	long min_uv, start_uv, max_uv;
} rails[] = {
	{ "stepped", "", 800000, 1800000, 2800000 },
	{ "steps that miss the limits", "/vcont/step=350000", 1050000, 1750000, 2800000 },
	{ "stepped and narrow", VCONT_UV(1300000, 2300000), 1300000, 1800000, 2300000 },
	{ "stepped, above typical", VCONT_UV(2000000, 3300000), 2000000, 2000000, 2800000 },
	{ "stepped, unit's own level", "kyo,vcont-microvolt=2130000", 800000, 2100000, 2800000 },
	{ "starts at the lowest", "kyo,vcont-microvolt=800000", 800000, 800000, 2800000 },
	{ "starts at the highest", "kyo,vcont-microvolt=2800000", 800000, 2800000, 2800000 },
	{ "stepless", STEPLESS("vcont"), 800000, 1800000, 2800000 },
	{ "stepless and narrow", STEPLESS("vcont") VCONT_UV(1000000, 1500000),
	  1000000, 1500000, 1500000 },
	{ "stepless, unit's own level", STEPLESS("vcont") "kyo,vcont-microvolt=1912345",
	  800000, 1912345, 2800000 },
};

TEST_ROWS(rail, rails);

static void expect_level(struct fixture *f, long uv)
{
	KUNIT_EXPECT_EQ(f->test, f->lcd->vcont_uv, uv);
	KUNIT_EXPECT_EQ(f->test, fixture_number(f, VCONT), uv);
}

/* VCONT can be set to what both datasheet and regulator allow, and no further. */
static void is_bounded_by_datasheet_and_rail(struct kunit *test)
{
	const struct rail *row = test->param_value;
	struct fixture *f = fixture_start(test, &sheet_kcg047qv, row->edits);

	KUNIT_EXPECT_EQ(test, fixture_file_mode(f, VCONT), 0644);
	KUNIT_EXPECT_EQ(test, fixture_number(f, "vcont_min_microvolt"), row->min_uv);
	KUNIT_EXPECT_EQ(test, fixture_number(f, "vcont_max_microvolt"), row->max_uv);
	fixture_on(f);
	expect_level(f, row->start_uv);

	KUNIT_EXPECT_EQ(test, fixture_set(f, VCONT, row->min_uv - 1), -ERANGE);
	KUNIT_EXPECT_EQ(test, fixture_set(f, VCONT, row->max_uv + 1), -ERANGE);
	expect_level(f, row->start_uv);

	KUNIT_EXPECT_EQ(test, fixture_set(f, VCONT, row->min_uv), 0);
	expect_level(f, row->min_uv);
	KUNIT_EXPECT_EQ(test, fixture_set(f, VCONT, row->max_uv), 0);
	expect_level(f, row->max_uv);

	if (!HAS_LCD_CLASS)
		return;

	KUNIT_EXPECT_EQ(test, fixture_number(f, "lcd/max_contrast"), 255);
	KUNIT_EXPECT_EQ(test, fixture_number(f, CONTRAST), 255);
	fixture_set(f, CONTRAST, 0);
	expect_level(f, row->min_uv);
	KUNIT_EXPECT_EQ(test, fixture_number(f, CONTRAST), 0);
	fixture_set(f, CONTRAST, 255);
	expect_level(f, row->max_uv);
}

/* A level between two of the regulator's steps goes to the nearer one. */
static void takes_the_nearest_step(struct kunit *test)
{
	struct fixture *f = fixture_start(test, &sheet_kcg047qv, "");

	KUNIT_EXPECT_EQ(test, fixture_set(f, VCONT, 2049999), 0);
	expect_level(f, 2000000);
	KUNIT_EXPECT_EQ(test, fixture_set(f, VCONT, 2050001), 0);
	expect_level(f, 2100000);
}

/* Each contrast from 0 to 255 reads back as it was written. */
static void lcd_class_reads_back_each_value(struct kunit *test)
{
	struct fixture *f = fixture_start(test, &sheet_kcg047qv, STEPLESS("vcont"));
	int value;

	if (!HAS_LCD_CLASS)
		kunit_skip(test, "needs CONFIG_LCD_CLASS_DEVICE");

	for (value = 0; value <= 255; value++) {
		fixture_set(f, CONTRAST, value);
		KUNIT_ASSERT_EQ(test, fixture_number(f, CONTRAST), value);
	}

	fixture_set(f, CONTRAST, 51);
	expect_level(f, 1200000);
}

/* Malformed text, a value out of range or a failing regulator leaves VCONT alone. */
static void bad_writes_change_nothing(struct kunit *test)
{
	static const char * const texts[] = {
		"", "\n", "0", "-1", "-1800000", "1.9", "1900000 uV", "high",
		"2147483648", "4294967295", "4296867296", "99999999999999999999999",
	};
	/* The last overflows to a level in range when it is scaled. */
	static const char * const contrasts[] = {
		"256", "-1", "2147483648", "4294967295", "2148",
	};
	struct fixture *f = fixture_start(test, &sheet_kcg047qv, "");
	unsigned int i;

	fixture_on(f);
	for (i = 0; i < ARRAY_SIZE(texts); i++) {
		KUNIT_EXPECT_LT_MSG(test, fixture_write(f, VCONT, texts[i]), 0, "%s", texts[i]);
		expect_level(f, 1800000);
	}

	/* The lcd class does not pass the error on. */
	for (i = 0; HAS_LCD_CLASS && i < ARRAY_SIZE(contrasts); i++) {
		fixture_write(f, CONTRAST, contrasts[i]);
		expect_level(f, 1800000);
	}

	f->board.stuck = BIT(PIN_VCONT);
	KUNIT_EXPECT_EQ(test, fixture_set(f, VCONT, 2000000), -EIO);
	expect_level(f, 1800000);
}

/* A level written while the panel is off applies, and survives blank and suspend. */
static void is_kept_across_blanking_and_sleep(struct kunit *test)
{
	struct fixture *f = fixture_start(test, &sheet_kcg047qv, GATE_PADS);

	KUNIT_EXPECT_EQ(test, fixture_set(f, VCONT, 2200000), 0);
	KUNIT_EXPECT_STREQ(test, fixture_trace(f), "");
	fixture_on(f);
	expect_level(f, 2200000);

	fixture_off(f);
	fixture_on(f);
	fixture_suspend(f);
	fixture_resume(f);
	KUNIT_EXPECT_TRUE(test, fake_lcd_high(f->lcd, PIN_VCONT));
	expect_level(f, 2200000);
}

static const struct rail fixed_rails[] = {
	{ "lowest", VCONT_UV(800000, 800000), .start_uv = 800000 },
	{ "highest", VCONT_UV(2800000, 2800000), .start_uv = 2800000 },
	{ "restated", VCONT_UV(1925000, 1925000) "kyo,vcont-microvolt=1925000",
	  .start_uv = 1925000 },
	{ "one step in range", "/vcont/step=1500000", .start_uv = 1500000 },
	{ "preset to the lowest", VCONT_UNKNOWN "/vcont/preset=800000", .start_uv = 800000 },
	{ "preset to the highest", VCONT_UNKNOWN "/vcont/preset=2800000", .start_uv = 2800000 },
	{ "a trimmer of unknown level", VCONT_UNKNOWN, .start_uv = -ENODATA },
};

TEST_ROWS(fixed_rail, fixed_rails);

/* With a regulator that cannot be adjusted, the panel works and has no contrast. */
static void fixed_rail_is_read_only(struct kunit *test)
{
	const struct rail *row = test->param_value;
	struct fixture *f = fixture_start(test, &sheet_kcg047qv, row->edits);

	KUNIT_EXPECT_EQ(test, fixture_file_mode(f, VCONT), 0444);
	KUNIT_EXPECT_EQ(test, fixture_file_mode(f, CONTRAST), 0);
	KUNIT_EXPECT_EQ(test, fixture_number(f, VCONT), row->start_uv);

	fixture_on(f);
	KUNIT_EXPECT_EQ(test, f->lcd->levels, fixture_pins(f, PANEL_ON));
	if (row->start_uv > 0)
		expect_level(f, row->start_uv);
}

/* The panel gets no power until a passive controller has taken its timings. */
static void stays_off_behind_a_tft_controller(struct kunit *test)
{
	struct fixture *f = fixture_start(test, &sheet_kcg047qv, GATE_PADS);
	struct display_timing timing;

	/* To count the timings is not to take them. */
	fixture_get_modes(f);
	f->panel->funcs->get_timings(f->panel, 0, NULL);
	fixture_on(f);
	KUNIT_EXPECT_STREQ(test, fixture_trace(f), "");
	KUNIT_EXPECT_STREQ(test, fixture_log(f),
			   "staying off: the controller sends TFT signals, and this passive panel needs a simple-stn controller");

	f->panel->funcs->get_timings(f->panel, 1, &timing);
	fixture_on(f);
	KUNIT_EXPECT_EQ(test, f->lcd->levels, fixture_pins(f, PANEL_ON));
}

/* Refusing an always-on VCONT leaves VDD on, as VCONT without VDD does damage. */
static void permanent_vcont_keeps_its_vdd(struct kunit *test)
{
	struct fixture *f = fixture_build(test, &sheet_kcg047qv,
					  GATE_BUFFER "/vcont/regulator-always-on");

	fixture_leave_lit(f);
	KUNIT_EXPECT_EQ(test, fixture_bind(f), -EINVAL);
	KUNIT_EXPECT_STREQ(test, fixture_trace(f), "-LIGHT -DISP");
}

/* A probe that refuses the VCONT level still powers a lit panel down in order. */
static void refused_level_leaves_a_lit_panel_off(struct kunit *test)
{
	struct fixture *f = fixture_build(test, &sheet_kcg047qv, "kyo,vcont-microvolt=3000000");

	fixture_leave_lit(f);
	KUNIT_EXPECT_EQ(test, fixture_bind(f), -EINVAL);
	KUNIT_EXPECT_STREQ(test, fixture_trace(f), "-LIGHT -DISP -VCONT -VDD");
}

static struct kunit_case contrast_cases[] = {
	KUNIT_CASE_PARAM(is_bounded_by_datasheet_and_rail, rail_gen_params),
	KUNIT_CASE(takes_the_nearest_step),
	KUNIT_CASE(lcd_class_reads_back_each_value),
	KUNIT_CASE(bad_writes_change_nothing),
	KUNIT_CASE(is_kept_across_blanking_and_sleep),
	KUNIT_CASE_PARAM(fixed_rail_is_read_only, fixed_rail_gen_params),
	KUNIT_CASE(stays_off_behind_a_tft_controller),
	KUNIT_CASE(permanent_vcont_keeps_its_vdd),
	KUNIT_CASE(refused_level_leaves_a_lit_panel_off),
	{ }
};

PANEL_SUITE("contrast", contrast_cases);
