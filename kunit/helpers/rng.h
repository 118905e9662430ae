/* SPDX-License-Identifier: GPL-2.0 */
/* Random numbers that are the same in every run with the same seed. */

#ifndef KYOCERA_KUNIT_RNG_H
#define KYOCERA_KUNIT_RNG_H

#include <kunit/test.h>
#include <linux/prandom.h>

/* Each row of a case gets numbers of its own. */
static inline void rng_init(struct rnd_state *rng, struct kunit *test,
			    unsigned int seed)
{
	prandom_seed_state(rng, (seed * 1000 + test->param_index) * 2654435761U);
}

static inline u32 rng_below(struct rnd_state *rng, u32 limit)
{
	return prandom_u32_state(rng) % limit;
}

#endif /* KYOCERA_KUNIT_RNG_H */
