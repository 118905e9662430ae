/* SPDX-License-Identifier: GPL-2.0 */
/* Random numbers that are the same in every run with the same seed. */

#ifndef KYOCERA_KUNIT_RNG_H
#define KYOCERA_KUNIT_RNG_H

#include <linux/prandom.h>

struct kunit;

struct rng {
	struct rnd_state state;
};

extern unsigned int rng_rounds;

void rng_init(struct rng *rng, struct kunit *test);

/* From 0 to @sides - 1 */
static inline u32 rng_below(struct rng *rng, u32 sides)
{
	return prandom_u32_state(&rng->state) % sides;
}

#endif /* KYOCERA_KUNIT_RNG_H */
