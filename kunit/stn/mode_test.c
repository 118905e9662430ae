// SPDX-License-Identifier: GPL-2.0
/* The divider search, against trying every divider with every line. */

#include <linux/math64.h>
#include <linux/time64.h>
#include <linux/units.h>

#include "../../drivers/stn/stn-mode.h"
#include "fake.h"

static const struct sweep {
	const char *name;
	struct simple_stn_range divider, hback;
	u32 spare_lines;
} sweeps[] = {
	{ "8-bit divider", { 3, 255 }, { 1, 256 }, 1 },
	{ "6-bit divider", { 1, 64 }, { 2, 257 }, 0 },
	{ "one divider, little room", { 8, 8 }, { 6, 9 }, 2 },
};

TEST_ROWS(sweep, sweeps);

static void init_limits(struct kunit *test, struct stn_limits *limits,
			const struct display_timing *timing,
			const struct simple_stn_controller *controller)
{
	char names[STN_MISFITS_SIZE];

	KUNIT_ASSERT_EQ(test, stn_limits_init(limits, timing, controller, names), 0);
}

static void expect_misfits(struct kunit *test, const struct display_timing *timing,
			   const char *expected)
{
	char names[STN_MISFITS_SIZE];
	struct stn_limits limits;

	KUNIT_EXPECT_EQ(test, stn_limits_init(&limits, timing, &fake_controller, names), -EINVAL);
	KUNIT_EXPECT_STREQ(test, &names[0], expected);
}

/* Whether some mode gives 70 to 80 Hz, and is within @millihertz of 75. */
static bool reachable(const struct sweep *row, u32 hz, u32 millihertz)
{
	u32 shortest = 120 + 1 + 1 + row->hback.min;
	u32 longest = 120 + 100 + 50 + min(row->hback.max, 100U);
	u32 divider, line;

	for (divider = row->divider.min; divider <= row->divider.max; divider++) {
		for (line = shortest; line <= longest; line++) {
			u64 clocks = divider * line * (240 + row->spare_lines);

			if (clocks * 70 > hz)
				break;
			if (clocks * 80 >= hz &&
			    abs((s64)(clocks * 75) - hz) * 1000 <= clocks * millihertz)
				return true;
		}
	}

	return false;
}

static bool within(u32 value, u32 least, u32 most)
{
	return value >= least && value <= most;
}

static bool check_clock(struct kunit *test, const struct stn_limits *limits, u32 hz)
{
	const struct sweep *row = test->param_value;
	struct fb_var_screeninfo var = { };
	struct simple_stn_mode mode;
	s64 rate = stn_mode_find(limits, hz, &mode);
	u32 line = 120 + mode.hfront + mode.hsync + mode.hback;
	u32 error = abs(rate - 75000);

	KUNIT_ASSERT_TRUE_MSG(test, within(mode.divider, row->divider.min, row->divider.max) &&
			      within(mode.hfront, 1, 100) && within(mode.hsync, 1, 50) &&
			      within(mode.hback, row->hback.min, min(row->hback.max, 100U)),
			      "%u Hz", hz);
	KUNIT_ASSERT_EQ_MSG(test, rate, div_u64(hz * 1000ULL, mode.divider * line *
						(240 + row->spare_lines)), "%u Hz", hz);
	KUNIT_ASSERT_EQ_MSG(test, stn_rate_allowed(limits, rate),
			    reachable(row, hz, 5000), "%u Hz", hz);
	if (!stn_rate_allowed(limits, rate))
		return false;

	KUNIT_ASSERT_FALSE_MSG(test, error > 100 && reachable(row, hz, error - 100),
			       "%u Hz can do better than %lld mHz", hz, rate);

	stn_mode_to_var(limits, &mode, hz, &var);
	KUNIT_ASSERT_LE_MSG(test, abs((s64)stn_var_rate(&var) - rate), 2, "%u Hz", hz);

	return true;
}

/* From 0.5 MHz to 4 GHz, the mode found is valid and none is clearly better. */
static void stn_sweep(struct kunit *test)
{
	const struct sweep *row = test->param_value;
	struct simple_stn_controller controller = fake_controller;
	unsigned int taken = 0, refused = 0;
	struct stn_limits limits;
	u32 hz;

	controller.divider = row->divider;
	controller.hback = row->hback;
	controller.spare_lines = row->spare_lines;
	init_limits(test, &limits, &fake_timing, &controller);

	for (hz = 500000; hz < 4000000000U; hz += hz / 11)
		check_clock(test, &limits, hz) ? taken++ : refused++;

	KUNIT_EXPECT_GT(test, taken, 5);
	KUNIT_EXPECT_GT(test, refused, 20);
	KUNIT_EXPECT_FALSE(test, check_clock(test, &limits, 0));
	KUNIT_EXPECT_FALSE(test, check_clock(test, &limits, U32_MAX));
	KUNIT_EXPECT_TRUE(test, check_clock(test, &limits, stn_ideal_clock(&limits)));
}

/* Of 4 x 300, 5 x 240, 6 x 200 and 8 x 150 clocks a line, all 75 Hz, the last wins. */
static void stn_slowest_shift_clock_wins(struct kunit *test)
{
	struct simple_stn_mode mode;
	struct stn_limits limits;

	init_limits(test, &limits, &fake_timing, &fake_controller);
	KUNIT_EXPECT_EQ(test, stn_mode_find(&limits, 1200 * 241 * 75, &mode), 75000);
	KUNIT_EXPECT_EQ(test, mode.divider, 8);
}

/* A frame of 2^64 + 2^34 ps has no rate, and does not wrap round to 58 Hz. */
static void stn_huge_timings_are_no_rate(struct kunit *test)
{
	struct fb_var_screeninfo var = {
		.xres = 1 << 17, .yres = 1 << 16, .pixclock = (1U << 31) + 2,
	};

	KUNIT_EXPECT_EQ(test, stn_var_rate(&var), 0);
}

/* The panel's sync polarities reach fb_var_screeninfo. */
static void stn_polarities_are_reported(struct kunit *test)
{
	struct display_timing timing = fake_timing;
	struct fb_var_screeninfo var = { };
	struct stn_limits limits;

	timing.flags = DISPLAY_FLAGS_HSYNC_LOW;
	init_limits(test, &limits, &timing, &fake_controller);
	stn_mode_to_var(&limits, &limits.least, 24000000, &var);
	KUNIT_EXPECT_EQ(test, var.sync, FB_SYNC_VERT_HIGH_ACT);
}

#define MISFIT(field, value, name) \
	{ #field " = " #value, offsetof(struct display_timing, field), value, name }

static const struct misfit {
	const char *name;
	size_t offset;
	u32 value;
	const char *fault;
} misfits[] = {
	MISFIT(hactive.typ, 0, "hactive"),
	MISFIT(hactive.typ, 328, "hactive"),
	MISFIT(hactive.typ, 1024, "hactive"),
	MISFIT(vactive.typ, 0, "vactive"),
	MISFIT(vactive.typ, 1024, "vactive"),
	MISFIT(vfront_porch.min, 1, "vertical porches"),
	MISFIT(vback_porch.min, 1, "vertical porches"),
	MISFIT(vsync_len.min, 2, "vsync-len"),
	MISFIT(vsync_len.max, 0, "vsync-len"),
	MISFIT(pixelclock.min, 0, "clock-frequency"),
	MISFIT(pixelclock.typ, 0, "clock-frequency"),
	MISFIT(hfront_porch.max, 0, "hfront-porch"),
	MISFIT(hsync_len.min, 65, "hsync-len"),
	MISFIT(hback_porch.max, 1, "hback-porch"),
};

TEST_ROWS(misfit, misfits);

/* A timing that passive mode cannot give is refused with the name of its field. */
static void stn_misfit_is_named(struct kunit *test)
{
	const struct misfit *row = test->param_value;
	struct display_timing timing = fake_timing;

	memcpy((char *)&timing + row->offset, &row->value, sizeof(row->value));
	expect_misfits(test, &timing, row->fault);
}

/* If every timing is wrong, every one is named. */
static void stn_all_misfits_are_named(struct kunit *test)
{
	const struct display_timing timing = { .hactive.typ = 8, .vback_porch = { 1, 1, 1 } };

	expect_misfits(test, &timing,
		       "hactive, vactive, vertical porches, vsync-len, clock-frequency, hfront-porch, hsync-len, hback-porch");
}

static struct kunit_case stn_mode_cases[] = {
	KUNIT_CASE_PARAM(stn_sweep, sweep_gen_params),
	KUNIT_CASE(stn_slowest_shift_clock_wins),
	KUNIT_CASE(stn_huge_timings_are_no_rate),
	KUNIT_CASE(stn_polarities_are_reported),
	KUNIT_CASE_PARAM(stn_misfit_is_named, misfit_gen_params),
	KUNIT_CASE(stn_all_misfits_are_named),
	{ }
};

static struct kunit_suite stn_mode_suite = {
	.name = "simple-stn-mode",
	.test_cases = stn_mode_cases,
};

kunit_test_suite(stn_mode_suite);
