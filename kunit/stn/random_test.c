// SPDX-License-Identifier: GPL-2.0
/* Requests and failures in any order; the fakes judge every call. */

#include <linux/delay.h>
#include <linux/moduleparam.h>

#include "../helpers/rng.h"
#include "fake.h"

static unsigned int seed = 1;
module_param(seed, uint, 0444);
MODULE_PARM_DESC(seed, "Seed of the random tests");

static unsigned int rounds = 300;
module_param(rounds, uint, 0444);
MODULE_PARM_DESC(rounds, "Steps in each random test");

enum { BLANK, SUSPEND, DEPTH, PAN, COLOUR, UNDERFLOW, REBIND, MOVES };

static const struct walk {
	const char *name;
	bool palette_port;
	u32 failure_odds;
} walks[] = {
	{ "palette port, rare failures", true, 10 },
	{ "palette port, many failures", true, 2 },
	{ "palette by restart, rare failures", false, 10 },
	{ "palette by restart, many failures", false, 2 },
};

TEST_ROWS(walk, walks);

/* @off has a bit for BLANK and one for SUSPEND. */
static int move(struct rnd_state *rng, u32 which, unsigned long *off)
{
	bool on = rng_below(rng, 3);
	int ret;

	switch (which) {
	case BLANK:
	case SUSPEND:
		ret = which == BLANK ? fake_blank(!on) : fake_suspend(!on);
		__assign_bit(which, off, !on && !ret);
		return ret;
	case DEPTH:
		return fake_depth(on ? 8 : 16);
	case PAN:
		return fake_pan(rng_below(rng, 241));
	case COLOUR:
		return fake_colour(rng_below(rng, 256), rng_below(rng, 0x1000));
	case UNDERFLOW:
		fake_underflow();
		return fake->failed ? -EIO : 0;
	default:
		fake->fail_in = 0;
		*off = 0;
		fake_unbind();
		return fake_bind();
	}
}

/* After each random request or failure, the panel is lit exactly if it should be. */
static void stn_any_order(struct kunit *test)
{
	const struct walk *row = test->param_value;
	unsigned int round, failures = 0, rests = 0;
	unsigned long off = 0;
	struct rnd_state rng;
	bool lit = true;

	rng_init(&rng, test, seed);
	fake_start(test);
	if (!row->palette_port)
		fake->controller->set_palette = NULL;

	for (round = 0; round < rounds; round++) {
		/* Binding is slow, so it comes up less often. */
		u32 which = rng_below(&rng, rng_below(&rng, 8) ? REBIND : MOVES);
		bool resting = lit && !rng_below(&rng, 10);
		bool must_light;
		int ret;

		fake_trace();
		fake->failed = NULL;
		fake->fail_in = 0;
		if (resting)
			fake_rest();

		fake->fail_in = rng_below(&rng, row->failure_odds) ? 0 :
				1 + rng_below(&rng, 7);
		ret = move(&rng, which, &off);
		failures += !!ret;
		rests += resting;

		/* The rest ends, and its restart holds. */
		fake->fail_in = 0;
		if (resting)
			msleep(2400);

		/* After a resume the console redraws, and keeps its errors to itself. */
		if (ret || which != SUSPEND)
			KUNIT_ASSERT_EQ_MSG(test, !!ret, !!fake->failed, "round %u", round);

		must_light = !off && !fake->failed &&
			     (lit || which == BLANK || which == SUSPEND || which == REBIND);
		lit = fake_lit() && fake->lamp;
		KUNIT_ASSERT_TRUE_MSG(test, (lit || !must_light) && !(fake->enabled && off),
				      "round %u: move %u gave %d after \"%s\"",
				      round, which, ret, fake->trace);
	}

	KUNIT_EXPECT_GT(test, failures, 0);
	KUNIT_EXPECT_GT(test, rests, 0);
}

static struct kunit_case stn_random_cases[] = {
	KUNIT_CASE_PARAM(stn_any_order, walk_gen_params),
	{ }
};

static struct kunit_suite stn_random_suite = {
	.name = "simple-stn-random",
	.exit = fake_exit,
	.test_cases = stn_random_cases,
};

kunit_test_suite(stn_random_suite);
