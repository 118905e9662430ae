// SPDX-License-Identifier: GPL-2.0
/* The seed and the length of the random tests, as module parameters. */

#include <kunit/test.h>
#include <linux/moduleparam.h>

#include "rng.h"

static unsigned int seed = 1;
module_param(seed, uint, 0444);
MODULE_PARM_DESC(seed, "Seed of the random tests");

unsigned int rng_rounds = 300;
module_param_named(rounds, rng_rounds, uint, 0444);
MODULE_PARM_DESC(rounds, "Steps or timings in each random test");

/* Each row of a case gets numbers of its own. */
void rng_init(struct rng *rng, struct kunit *test)
{
	prandom_seed_state(&rng->state, (seed * 1000 + test->param_index) * 2654435761U);
}
