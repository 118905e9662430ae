// SPDX-License-Identifier: GPL-2.0
/*
 * Random calls and failures, against a model of what they should leave.
 *
 * The calls go straight to the panel's functions, as on 6.1: later kernels
 * drop some of the repeated and misplaced ones before a driver sees them.
 */

#include "fixture.h"
#include "../helpers/rng.h"

/**
 * struct model - What the calls so far should have done
 * @b: the bench
 * @dice: picks the calls
 * @state: of the pins
 * @prepared: enable() is allowed
 * @asleep: between suspend and resume
 * @jammed: a pin has stuck, so that more may be left on than @state says
 * @dim_failed: the light may not have followed @brightness
 * @brightness: the last that was written
 * @vcont_uv: the last that was accepted
 * @failures: the board's count before this step
 * @lit_steps: how many steps have ended with the light on
 */
struct model {
	struct bench *b;
	struct dice dice;
	enum bench_state state;
	bool prepared, asleep, jammed, dim_failed;
	long brightness, vcont_uv;
	unsigned int failures, lit_steps;
};

static bool part_failed(struct model *m)
{
	return m->b->board.failures != m->failures;
}

/* A call may fail only if a part has. */
static bool succeeded(struct model *m, int ret)
{
	if (ret)
		KUNIT_ASSERT_TRUE_MSG(m->b->test, part_failed(m), "%s: error %d",
				      m->b->glass->context, ret);

	return !ret;
}

static void do_prepare(struct model *m)
{
	bool ok = succeeded(m, m->b->panel->funcs->prepare(m->b->panel));

	if (!m->prepared && ok) {
		m->state = BENCH_PREPARED;
		m->prepared = true;
		m->jammed = false;
	}
}

static void do_enable(struct model *m)
{
	int ret = m->b->panel->funcs->enable(m->b->panel);

	/* A dark panel may count as enabled only to keep VCONT's signals. */
	if (m->b->glass->levels & BIT(PIN_VCONT)) {
		KUNIT_EXPECT_EQ(m->b->test, ret, 0);
		if (strcmp(bench_read(m->b, "state"), "on"))
			ret = -EIO;
	}

	if (!m->prepared) {
		KUNIT_EXPECT_LT(m->b->test, ret, 0);
	} else if (succeeded(m, ret)) {
		m->state = BENCH_ON;
		m->jammed = false;
	} else {
		m->state = BENCH_OFF;
	}
}

static void do_disable(struct model *m)
{
	int ret = m->b->panel->funcs->disable(m->b->panel);

	KUNIT_EXPECT_EQ(m->b->test, ret, m->b->glass->levels & BIT(PIN_VCONT) ? -EIO : 0);
	if (m->state == BENCH_ON)
		m->state = BENCH_PREPARED;
}

static void do_unprepare(struct model *m)
{
	KUNIT_EXPECT_EQ(m->b->test, m->b->panel->funcs->unprepare(m->b->panel), 0);
	m->state = BENCH_OFF;
	m->prepared = false;
	m->jammed = false;
}

static void do_brightness(struct model *m)
{
	long levels = bench_number(m->b, "backlight/max_brightness");

	m->brightness = dice_roll(&m->dice, 4) ? 1 + dice_roll(&m->dice, levels) : 0;
	m->dim_failed = !succeeded(m, bench_set(m->b, "backlight/brightness", m->brightness));
}

/* From 0.3 to 3.2 V, on the rail's steps */
static void do_contrast(struct model *m)
{
	long uv = (3 + dice_roll(&m->dice, 30)) * 100000;
	int ret = bench_set(m->b, "vcont_microvolt", uv);

	if (!m->b->sheet->stn)
		KUNIT_EXPECT_EQ(m->b->test, ret, -EACCES);
	else if (uv < SHEET_VCONT_MIN_UV || uv > SHEET_VCONT_MAX_UV)
		KUNIT_EXPECT_EQ(m->b->test, ret, -ERANGE);
	else if (succeeded(m, ret))
		m->vcont_uv = uv;
}

static void do_sleep_or_wake(struct model *m)
{
	m->asleep = !m->asleep;
	if (m->asleep)
		KUNIT_EXPECT_EQ(m->b->test, bench_suspend(m->b), 0);
	else if (!succeeded(m, bench_resume(m->b)))
		m->state = BENCH_OFF;
}

/* The controller sleeps first and wakes last, so it makes no call between. */
#define WHILE_ASLEEP	3

static const struct {
	const char *name;
	void (*run)(struct model *m);
} calls[] = {
	{ "brightness", do_brightness }, { "contrast", do_contrast },
	{ "sleep or wake", do_sleep_or_wake },
	{ "prepare", do_prepare }, { "prepare", do_prepare },
	{ "enable", do_enable }, { "enable", do_enable }, { "enable", do_enable },
	{ "disable", do_disable }, { "unprepare", do_unprepare },
};

/* On the line from the even current to the limit, give or take a step of 2 mA */
static void check_current(struct model *m)
{
	struct glass *glass = m->b->glass;
	long even = m->b->sheet->even_ua, span = glass->led_max_ua - even;
	long ua = even + span * (m->brightness - 1) / 254;

	KUNIT_ASSERT_LE_MSG(m->b->test, abs((long)glass->led_ua - ua), 2000, "%s",
			    glass->context);
}

static void check(struct model *m)
{
	enum bench_state state = m->asleep ? BENCH_OFF : m->state;
	unsigned long expected = bench_pins(m->b, state), known = ~0UL;
	struct glass *glass = m->b->glass;
	struct kunit *test = m->b->test;

	if (m->b->board.stuck && part_failed(m))
		m->jammed = true;

	if (!m->brightness)
		expected &= ~BIT(PIN_LIGHT);
	if (m->jammed && state != BENCH_ON)
		known = BIT(PIN_LIGHT) & ~glass->jammed;
	if (m->dim_failed && state == BENCH_ON)
		known = ~BIT(PIN_LIGHT);

	KUNIT_ASSERT_EQ_MSG(test, glass->levels & known, expected & known,
			    "%s: \"%s\"", glass->context, glass->trace);
	if (glass->led_max_ua && state == BENCH_ON && m->brightness && !m->dim_failed)
		check_current(m);
	if (m->b->sheet->stn) {
		KUNIT_ASSERT_EQ(test, glass->vcont_uv, m->vcont_uv);
		KUNIT_ASSERT_EQ(test, bench_number(m->b, "vcont_microvolt"), m->vcont_uv);
	}

	m->lit_steps += glass_high(glass, PIN_LIGHT);
}

static void pick_failure(struct model *m)
{
	struct board *board = &m->b->board;

	m->failures = board->failures;
	board->fail_in = 0;

	switch (dice_roll(&m->dice, 12)) {
	case 0:
		board->stuck = BIT(dice_roll(&m->dice, PIN_COUNT));
		break;
	case 1 ... 2:
		board->stuck = 0;
		board->fail_in = 1 + dice_roll(&m->dice, 6);
		break;
	case 3 ... 4:
		board->stuck = 0;
		break;
	}
}

static const struct wiring boards[] = {
	{ "tcg043wq, pads, dimmer", &sheet_tcg043wq, GATE_PADS LIGHT_DIMMER(60000) },
	{ "tcg043wq, no gate", &sheet_tcg043wq, "" },
	{ "tcg057vg, buffer, switch", &sheet_tcg057vg, GATE_BUFFER LIGHT_SWITCH },
	{ "tcg104vg, no gate", &sheet_tcg104vg, "" },
	{ "tcg035qv, pads", &sheet_tcg035qv, GATE_PADS },
	{ "tcg035qv, no gate, dimmer", &sheet_tcg035qv, LIGHT_DIMMER(15000) },
	{ "kcg047qv, both gates, switch", &sheet_kcg047qv, GATE_PADS GATE_BUFFER LIGHT_SWITCH },
	{ "kcg047qv, no gate", &sheet_kcg047qv, STEPLESS("vcont") },
};

BENCH_ROWS(board, boards);

static void any_order_keeps_the_rules(struct kunit *test)
{
	const struct wiring *row = test->param_value;
	struct bench *b = bench_start(test, row->sheet, row->edits);
	struct model m = { .b = b, .vcont_uv = 1800000 };
	unsigned int step, call;

	m.brightness = bench_number(b, "backlight/brightness");
	dice_init(&m.dice, test);
	for (step = 0; step < dice_rounds; step++) {
		call = dice_roll(&m.dice, m.asleep ? WHILE_ASLEEP : ARRAY_SIZE(calls));
		snprintf(b->glass->context, sizeof(b->glass->context), "step %u, %s",
			 step, calls[call].name);
		pick_failure(&m);
		calls[call].run(&m);
		check(&m);
	}

	/* Or the dice would prove little. */
	KUNIT_EXPECT_GT(test, m.lit_steps, dice_rounds / 20);
	KUNIT_EXPECT_GT(test, b->board.failures, 0);
}

static struct kunit_case random_cases[] = {
	KUNIT_CASE_PARAM(any_order_keeps_the_rules, board_gen_params),
	{ }
};

BENCH_SUITE("random", random_cases);
