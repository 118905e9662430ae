// SPDX-License-Identifier: GPL-2.0
/* What each request does to the hardware, and each call in it failing in turn. */

#include <linux/delay.h>
#include <linux/pm_runtime.h>
#include <linux/printk.h>

#include "../../drivers/stn/stn-core.h"
#include "fake.h"

static int nothing(void)
{
	return 0;
}

static int blank(void)
{
	return fake_blank(true);
}

static int unblank(void)
{
	return fake_blank(false);
}

static int suspend(void)
{
	return fake_suspend(true);
}

static int resume(void)
{
	return fake_suspend(false);
}

static int blank_and_suspend(void)
{
	int ret = blank();

	if (ret)
		return ret;

	return suspend();
}

static int depth_8(void)
{
	return fake_depth(8);
}

static int depth_16(void)
{
	return fake_depth(16);
}

static int depth_8_without_palette_port(void)
{
	fake->controller->set_palette = NULL;

	return depth_8();
}

static int pan(void)
{
	return fake_pan(240);
}

static int new_colour(void)
{
	return fake_colour(200, 0x1e7);
}

static int same_colour(void)
{
	return fake_colour(200, 0);
}

static int underflow(void)
{
	fake_underflow();

	return fake->failed ? -EIO : 0;
}

static const struct request {
	const char *name;
	int (*before)(void);
	int (*make)(void);
	const char *trace;
	unsigned int calls;	/* that can fail */
} requests[] = {
	{ "blank", nothing, blank, TRACE_OFF, 1 },
	{ "blank twice", blank, blank, "" },
	{ "unblank", blank, unblank, TRACE_ON, 7 },
	{ "unblank while lit", nothing, unblank, "" },
	{ "suspend", nothing, suspend, TRACE_OFF, 1 },
	{ "resume", suspend, resume, TRACE_ON, 7 },
	{ "resume while blanked", blank_and_suspend, resume, "" },
	{ "new depth", pan, depth_8, TRACE_RESTART, 7 },
	{ "same depth", nothing, depth_16, "" },
	{ "new depth while blanked", blank, depth_8, "" },
	{ "pan", nothing, pan, "" },
	{ "pan while blanked", blank, pan, "" },
	{ "colour at 16 bpp", nothing, new_colour, "" },
	{ "colour at 8 bpp", depth_8, new_colour, "palette" },
	{ "colour by restart", depth_8_without_palette_port, new_colour, TRACE_RESTART, 7 },
	{ "same colour", depth_8_without_palette_port, same_colour, "" },
	{ "underflow", pan, underflow, TRACE_RESTART, 7 },
	{ "underflow while blanked", blank, underflow, "" },
};

TEST_ROWS(request, requests);

/* Each request makes exactly its calls, and recovers from a failure of any one. */
static void stn_request(struct kunit *test)
{
	const struct request *row = test->param_value;
	unsigned int call;

	/* The last round is past the last call, and fails none. */
	for (call = 1; call <= row->calls + 1; call++) {
		int ret;

		fake_start(test);
		KUNIT_ASSERT_EQ(test, row->before(), 0);
		fake_trace();

		fake->fail_in = call;
		ret = row->make();
		fake->fail_in = 0;
		KUNIT_ASSERT_EQ(test, !!fake->failed, call <= row->calls);
		KUNIT_EXPECT_EQ(test, ret, fake->failed ? -EIO : 0);

		/* Only a panel that will not let go is left with its signals. */
		if (fake->failed)
			KUNIT_EXPECT_EQ(test, fake_lit(), !strcmp(fake->failed, "disable"));
		else
			KUNIT_EXPECT_STREQ(test, fake_trace(), row->trace);
		fake_lit();

		/* The same request again gets there. Only a running controller underflows. */
		if (fake->failed && row->make != underflow) {
			KUNIT_EXPECT_EQ(test, row->make(), 0);
			KUNIT_EXPECT_EQ(test, fake_lit(), !strstr(row->trace, "unprepare"));
		}

		KUNIT_EXPECT_EQ(test, resume(), 0);
		KUNIT_EXPECT_EQ(test, unblank(), 0);
		KUNIT_EXPECT_TRUE(test, fake_lit() && fake->lamp);
		KUNIT_EXPECT_EQ(test, fake->mask, SIMPLE_STN_UNDERFLOW);
		/* An underflow left pending would restart the panel at once. */
		KUNIT_EXPECT_EQ(test, fake->events, 0);
	}
}

/* Returns the whole seconds for which the panel is then dark. */
static unsigned int rest_after_underflow(void)
{
	ktime_t start = ktime_get();

	fake_interrupt(SIMPLE_STN_UNDERFLOW);
	do {
		msleep(200);
	} while (!fake->enabled && ktime_ms_delta(ktime_get(), start) < 80000);

	return ktime_divns(ktime_get() - start, NSEC_PER_SEC);
}

/* The back-off doubles up to 64 s, and starts afresh once a restart has held. */
static void stn_endless_underflows_get_rare_restarts(struct kunit *test)
{
	static const unsigned int rests[] = { 0, 1, 2, 4, 8, 16, 32, 64, 64 };
	int i;

	fake_start(test);
	for (i = 0; i < ARRAY_SIZE(rests); i++) {
		unsigned int seconds = rest_after_underflow();

		/* A timer may be an eighth late. */
		KUNIT_EXPECT_GE(test, seconds, rests[i]);
		KUNIT_EXPECT_LE(test, seconds, rests[i] * 9 / 8);
		KUNIT_EXPECT_STREQ(test, fake_trace(), i ? TRACE_OFF " " TRACE_ON : TRACE_RESTART);
	}

	ssleep(1);
	KUNIT_EXPECT_EQ(test, rest_after_underflow(), 0);
	KUNIT_EXPECT_EQ(test, rest_after_underflow(), 1);
}

/* Unblank, blank and unbind each cancel a back-off. */
static void stn_requests_overrule_a_rest(struct kunit *test)
{
	int i;

	/* Nothing is left of a rest of 8 s. */
	fake_start(test);
	for (i = 0; i < 4; i++)
		rest_after_underflow();
	fake_rest();
	ssleep(1);
	KUNIT_EXPECT_EQ(test, unblank(), 0);
	KUNIT_EXPECT_TRUE(test, fake_lit());
	KUNIT_EXPECT_EQ(test, rest_after_underflow(), 0);
	KUNIT_EXPECT_EQ(test, rest_after_underflow(), 1);

	fake_start(test);
	fake_rest();
	KUNIT_EXPECT_EQ(test, blank(), 0);
	ssleep(2);
	KUNIT_EXPECT_STREQ(test, fake_trace(), "");

	fake_start(test);
	fake_rest();
	fake_unbind();
	ssleep(2);
	KUNIT_EXPECT_STREQ(test, fake_trace(), "");
}

/* Shutdown cancels the back-off timer. Unbinding does the same, and then frees it. */
static void stn_shutdown_leaves_no_timer(struct kunit *test)
{
	struct stn_fb *fb;

	fake_start(test);
	fb = fake->info->par;
	fake_rest();
	KUNIT_EXPECT_TRUE(test, delayed_work_pending(&fb->rest));
	simple_stn_shutdown(fake->device);
	KUNIT_EXPECT_FALSE(test, cancel_delayed_work_sync(&fb->rest));
}

/* A blank that comes during a restart runs after it, not inside it. */
static void stn_blank_waits_for_a_restart(struct kunit *test)
{
	fake_start(test);
	fake->disable_ms = 400;
	fake_interrupt(SIMPLE_STN_UNDERFLOW);
	msleep(200);
	KUNIT_EXPECT_STREQ(test, fake_trace(), "disable");

	KUNIT_EXPECT_EQ(test, blank(), 0);
	KUNIT_EXPECT_STREQ(test, fake_trace(), "stop -clock -bus " TRACE_START " " TRACE_OFF);
}

/* Neither an underflow nor the end of a back-off runs while the lock is held. */
static void stn_restarts_wait_for_a_request(struct kunit *test)
{
	struct stn_fb *fb;
	int resting;

	for (resting = 0; resting < 2; resting++) {
		fake_start(test);
		fb = fake->info->par;
		if (resting)
			fake_rest();

		mutex_lock(&fb->lock);
		if (!resting)
			fake_interrupt(SIMPLE_STN_UNDERFLOW);
		ssleep(2);
		KUNIT_EXPECT_STREQ(test, fake_trace(), "");
		mutex_unlock(&fb->lock);

		msleep(200);
		KUNIT_EXPECT_STREQ(test, fake_trace(), resting ? TRACE_ON : TRACE_RESTART);
	}
}

/* After a blank has failed half way, unblank restarts the panel. */
static void stn_unblank_mends_a_failed_blank(struct kunit *test)
{
	fake_start(test);
	fake->fail_in = 1;
	KUNIT_EXPECT_EQ(test, blank(), -EIO);
	fake->fail_in = 1;
	KUNIT_EXPECT_EQ(test, unblank(), -EIO);
	KUNIT_EXPECT_STREQ(test, fake_trace(), "");

	KUNIT_EXPECT_EQ(test, unblank(), 0);
	KUNIT_EXPECT_STREQ(test, fake_trace(), TRACE_RESTART);
}

/* After shutdown, no request reaches the hardware. */
static void stn_nothing_lights_after_shutdown(struct kunit *test)
{
	fake_start(test);
	simple_stn_shutdown(fake->device);
	KUNIT_EXPECT_STREQ(test, fake_trace(), TRACE_OFF);

	KUNIT_EXPECT_EQ(test, unblank(), -ENODEV);
	KUNIT_EXPECT_EQ(test, depth_8(), 0);
	KUNIT_EXPECT_EQ(test, pan(), 0);
	KUNIT_EXPECT_EQ(test, new_colour(), 0);
	KUNIT_EXPECT_EQ(test, underflow(), 0);
	KUNIT_EXPECT_STREQ(test, fake_trace(), "");
}

/* Unbind stops the controller even if the panel fails, and a later bind recovers. */
static void stn_unbinding_stops_the_dma_in_any_case(struct kunit *test)
{
	fake_start(test);
	fake->fail_in = 1;
	fake_unbind();
	KUNIT_EXPECT_STREQ(test, fake_trace(), "stop -clock -bus unprepare");

	/* After the timings comes the call that would mend the panel. */
	fake->fail_in = 2;
	KUNIT_EXPECT_EQ(test, fake_bind(), -EIO);
	KUNIT_EXPECT_STREQ(test, fake_trace(), "");
	KUNIT_ASSERT_EQ(test, fake_bind(), 0);
	KUNIT_EXPECT_STREQ(test, fake_trace(), TRACE_ON);
}

/* If runtime PM cannot resume the controller, unblank fails and all stays off. */
static void stn_controller_without_power_stays_off(struct kunit *test)
{
	fake_start(test);
	KUNIT_ASSERT_EQ(test, blank(), 0);
	pm_runtime_disable(&fake->device->dev);
	KUNIT_EXPECT_EQ(test, unblank(), -EACCES);
	KUNIT_EXPECT_FALSE(test, fake_lit());

	pm_runtime_enable(&fake->device->dev);
	KUNIT_EXPECT_EQ(test, unblank(), 0);
	KUNIT_EXPECT_TRUE(test, fake_lit());
}

/* The console's colours are packed in the controller's own bit fields. */
static void stn_console_gets_the_controllers_layout(struct kunit *test)
{
	fake_start(test);
	KUNIT_EXPECT_EQ(test, fake_colour(15, 0xf81), 0);
	KUNIT_EXPECT_EQ(test, ((u32 *)fake->info->pseudo_palette)[15],
			0x1f | 0x22 << 5 | 0x1 << 11);
}

/* During an oops, requests that would sleep are refused. */
static void stn_nothing_sleeps_in_an_oops(struct kunit *test)
{
	int results[3];

	fake_start(test);
	oops_in_progress++;
	results[0] = blank();
	results[1] = depth_8();
	results[2] = new_colour();
	oops_in_progress--;

	KUNIT_EXPECT_TRUE(test, results[0] == -EBUSY && results[1] == -EBUSY &&
			  results[2] == -EBUSY);
	KUNIT_EXPECT_EQ(test, fake->info->fbops->fb_blank(-1, fake->info), -EINVAL);
	KUNIT_EXPECT_STREQ(test, fake_trace(), "");
}

static struct kunit_case stn_order_cases[] = {
	KUNIT_CASE_PARAM(stn_request, request_gen_params),
	KUNIT_CASE(stn_endless_underflows_get_rare_restarts),
	KUNIT_CASE(stn_requests_overrule_a_rest),
	KUNIT_CASE(stn_shutdown_leaves_no_timer),
	KUNIT_CASE(stn_blank_waits_for_a_restart),
	KUNIT_CASE(stn_restarts_wait_for_a_request),
	KUNIT_CASE(stn_unblank_mends_a_failed_blank),
	KUNIT_CASE(stn_nothing_lights_after_shutdown),
	KUNIT_CASE(stn_unbinding_stops_the_dma_in_any_case),
	KUNIT_CASE(stn_controller_without_power_stays_off),
	KUNIT_CASE(stn_console_gets_the_controllers_layout),
	KUNIT_CASE(stn_nothing_sleeps_in_an_oops),
	{ }
};

static struct kunit_suite stn_order_suite = {
	.name = "simple-stn-order",
	.exit = fake_exit,
	.test_cases = stn_order_cases,
};

kunit_test_suite(stn_order_suite);
