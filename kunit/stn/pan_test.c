// SPDX-License-Identifier: GPL-2.0
/* Panning on a controller that must not get a new base as a frame ends. */

#include <linux/delay.h>
#include <linux/printk.h>

#include "fake.h"

/* Of a frame of 13.3 ms */
#define MARGIN_US	5000

static void start_with_margin(struct kunit *test)
{
	fake_start(test);
	fake->controller->pan_margin_us = MARGIN_US;
}

static u32 shown_row(void)
{
	return (u32)(fake->shown.base - fake->info->fix.smem_start) /
	       fake->info->fix.line_length;
}

/* With the frame's phase unknown, the last pan is written at the frame's end. */
static void stn_pan_waits_for_the_end_of_a_frame(struct kunit *test)
{
	start_with_margin(test);
	/* Nobody saw this one, so it may be old. */
	fake_interrupt(SIMPLE_STN_VSYNC);
	KUNIT_EXPECT_EQ(test, fake_pan(100), 0);
	KUNIT_EXPECT_EQ(test, fake_pan(240), 0);
	KUNIT_EXPECT_EQ(test, shown_row(), 0);

	fake_interrupt(SIMPLE_STN_VSYNC);
	KUNIT_EXPECT_EQ(test, shown_row(), 240);

	/* One more interrupt tells that the old page is free, and is the last. */
	KUNIT_EXPECT_TRUE(test, fake->mask & SIMPLE_STN_VSYNC);
	fake_interrupt(SIMPLE_STN_VSYNC);
	KUNIT_EXPECT_EQ(test, fake->mask, SIMPLE_STN_UNDERFLOW);
}

/* A pan early in a frame is written at once, and one within the margin is not. */
static void stn_pan_keeps_the_margin(struct kunit *test)
{
	start_with_margin(test);
	fake_pan(1);
	fake_interrupt(SIMPLE_STN_VSYNC);
	fake_pan(2);
	KUNIT_EXPECT_EQ(test, shown_row(), 2);

	mdelay(9);
	fake_pan(3);
	KUNIT_EXPECT_EQ(test, shown_row(), 2);
	fake_interrupt(SIMPLE_STN_VSYNC);
	KUNIT_EXPECT_EQ(test, shown_row(), 3);
}

/* A pan to the row that is shown costs no interrupt. */
static void stn_pan_in_place_is_free(struct kunit *test)
{
	start_with_margin(test);
	KUNIT_EXPECT_EQ(test, fake_pan(0), 0);
	KUNIT_EXPECT_EQ(test, fake->mask, SIMPLE_STN_UNDERFLOW);
}

/* A restart shows a pending pan, and forgets the phase of the old frames. */
static void stn_pan_across_a_restart(struct kunit *test)
{
	start_with_margin(test);
	fake_pan(240);
	KUNIT_ASSERT_EQ(test, fake_blank(true), 0);
	KUNIT_ASSERT_EQ(test, fake_blank(false), 0);
	KUNIT_EXPECT_EQ(test, shown_row(), 240);
	KUNIT_EXPECT_EQ(test, fake->mask, SIMPLE_STN_UNDERFLOW);

	fake_pan(1);
	fake_interrupt(SIMPLE_STN_VSYNC);
	KUNIT_ASSERT_EQ(test, fake_blank(true), 0);
	KUNIT_ASSERT_EQ(test, fake_blank(false), 0);
	fake_pan(2);
	KUNIT_EXPECT_EQ(test, shown_row(), 1);
}

static void pan_behind_start(void)
{
	struct fb_var_screeninfo var = { .yoffset = 240 };

	fake->info->fbops->fb_pan_display(&var, fake->info);
}

/* A pan that start() has just missed is not lost, with a margin or without. */
static void stn_pan_during_start(struct kunit *test)
{
	u32 margin;

	for (margin = 0; margin <= MARGIN_US; margin += MARGIN_US) {
		fake_start(test);
		fake->controller->pan_margin_us = margin;
		KUNIT_ASSERT_EQ(test, fake_blank(true), 0);
		fake->during_start = pan_behind_start;
		KUNIT_ASSERT_EQ(test, fake_blank(false), 0);
		KUNIT_EXPECT_EQ(test, shown_row(), margin ? 0 : 240);
		fake_interrupt(SIMPLE_STN_VSYNC);
		KUNIT_EXPECT_EQ(test, shown_row(), 240);
	}
}

/* The console's pan in an oops does not wait for an interrupt. */
static void stn_pan_in_an_oops(struct kunit *test)
{
	start_with_margin(test);
	oops_in_progress++;
	fake_pan(240);
	oops_in_progress--;
	KUNIT_EXPECT_EQ(test, shown_row(), 240);
}

static struct kunit_case stn_pan_cases[] = {
	KUNIT_CASE(stn_pan_waits_for_the_end_of_a_frame),
	KUNIT_CASE(stn_pan_keeps_the_margin),
	KUNIT_CASE(stn_pan_in_place_is_free),
	KUNIT_CASE(stn_pan_across_a_restart),
	KUNIT_CASE(stn_pan_during_start),
	KUNIT_CASE(stn_pan_in_an_oops),
	{ }
};

static struct kunit_suite stn_pan_suite = {
	.name = "simple-stn-pan",
	.exit = fake_exit,
	.test_cases = stn_pan_cases,
};

kunit_test_suite(stn_pan_suite);
