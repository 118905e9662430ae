/* SPDX-License-Identifier: GPL-2.0 */
/* Random numbers that are the same in every run with the same seed. */

#ifndef KUNIT_PANEL_DICE_H
#define KUNIT_PANEL_DICE_H

#include <linux/prandom.h>

struct kunit;

struct dice {
	struct rnd_state state;
};

extern unsigned int dice_rounds;

void dice_init(struct dice *dice, struct kunit *test);

/* From 0 to @sides - 1 */
static inline u32 dice_roll(struct dice *dice, u32 sides)
{
	return prandom_u32_state(&dice->state) % sides;
}

#endif /* KUNIT_PANEL_DICE_H */
