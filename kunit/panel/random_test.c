// SPDX-License-Identifier: GPL-2.0
/*
 * Random calls and failures, against a model of what they should leave.
 *
 * The calls go straight to the panel's functions, as on 6.1: later kernels
 * drop some of the repeated and misplaced ones before a driver sees them.
 */

#include "../helpers/rng.h"
#include "fixture.h"

/**
 * struct model - What the calls so far should have done
 * @f: the fixture
 * @rng: picks the calls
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
	struct fixture *f;
	struct rnd_state rng;
	enum panel_state state;
	bool prepared, asleep, jammed, dim_failed;
	long brightness, vcont_uv;
	unsigned int failures, lit_steps;
};

static bool part_failed(struct model *m)
{
	return m->f->board.failures != m->failures;
}

/* A call may fail only if a part has. */
static bool succeeded(struct model *m, int ret)
{
	if (ret)
		KUNIT_ASSERT_TRUE_MSG(m->f->test, part_failed(m), "%s: error %d",
				      m->f->lcd->context, ret);

	return !ret;
}

static void do_prepare(struct model *m)
{
	bool ok = succeeded(m, m->f->panel->funcs->prepare(m->f->panel));

	if (!m->prepared && ok) {
		m->state = PANEL_PREPARED;
		m->prepared = true;
		m->jammed = false;
	}
}

static void do_enable(struct model *m)
{
	int ret = m->f->panel->funcs->enable(m->f->panel);

	/* A dark panel may count as enabled only to keep VCONT's signals. */
	if (m->f->lcd->levels & BIT(PIN_VCONT)) {
		KUNIT_EXPECT_EQ(m->f->test, ret, 0);
		if (strcmp(fixture_read(m->f, "state"), "on"))
			ret = -EIO;
	}

	if (!m->prepared) {
		KUNIT_EXPECT_LT(m->f->test, ret, 0);
	} else if (succeeded(m, ret)) {
		m->state = PANEL_ON;
		m->jammed = false;
	} else {
		m->state = PANEL_OFF;
	}
}

static void do_disable(struct model *m)
{
	int ret = m->f->panel->funcs->disable(m->f->panel);

	KUNIT_EXPECT_EQ(m->f->test, ret, m->f->lcd->levels & BIT(PIN_VCONT) ? -EIO : 0);
	if (m->state == PANEL_ON)
		m->state = PANEL_PREPARED;
}

static void do_unprepare(struct model *m)
{
	KUNIT_EXPECT_EQ(m->f->test, m->f->panel->funcs->unprepare(m->f->panel), 0);
	m->state = PANEL_OFF;
	m->prepared = false;
	m->jammed = false;
}

static void do_brightness(struct model *m)
{
	long levels = fixture_number(m->f, "backlight/max_brightness");

	m->brightness = rng_below(&m->rng, 4) ? 1 + rng_below(&m->rng, levels) : 0;
	m->dim_failed = !succeeded(m, fixture_set(m->f, "backlight/brightness", m->brightness));
}

/* From 0.3 to 3.2 V, on the rail's steps */
static void do_contrast(struct model *m)
{
	long uv = (3 + rng_below(&m->rng, 30)) * 100000;
	int ret = fixture_set(m->f, "vcont_microvolt", uv);

	if (!m->f->sheet->stn)
		KUNIT_EXPECT_EQ(m->f->test, ret, -EACCES);
	else if (uv < SHEET_VCONT_MIN_UV || uv > SHEET_VCONT_MAX_UV)
		KUNIT_EXPECT_EQ(m->f->test, ret, -ERANGE);
	else if (succeeded(m, ret))
		m->vcont_uv = uv;
}

static void do_sleep_or_wake(struct model *m)
{
	m->asleep = !m->asleep;
	if (m->asleep)
		KUNIT_EXPECT_EQ(m->f->test, fixture_suspend(m->f), 0);
	else if (!succeeded(m, fixture_resume(m->f)))
		m->state = PANEL_OFF;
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
	struct fake_lcd *lcd = m->f->lcd;
	long even = m->f->sheet->even_ua, span = lcd->led_max_ua - even;
	long ua = even + span * (m->brightness - 1) / 254;

	KUNIT_ASSERT_LE_MSG(m->f->test, abs((long)lcd->led_ua - ua), 2000, "%s",
			    lcd->context);
}

static void check(struct model *m)
{
	enum panel_state state = m->asleep ? PANEL_OFF : m->state;
	unsigned long expected = fixture_pins(m->f, state), known = ~0UL;
	struct fake_lcd *lcd = m->f->lcd;
	struct kunit *test = m->f->test;

	if (m->f->board.stuck && part_failed(m))
		m->jammed = true;

	if (!m->brightness)
		expected &= ~BIT(PIN_LIGHT);
	if (m->jammed && state != PANEL_ON)
		known = BIT(PIN_LIGHT) & ~lcd->jammed;
	if (m->dim_failed && state == PANEL_ON)
		known = ~BIT(PIN_LIGHT);

	KUNIT_ASSERT_EQ_MSG(test, lcd->levels & known, expected & known,
			    "%s: \"%s\"", lcd->context, lcd->trace);
	if (lcd->led_max_ua && state == PANEL_ON && m->brightness && !m->dim_failed)
		check_current(m);
	if (m->f->sheet->stn) {
		KUNIT_ASSERT_EQ(test, lcd->vcont_uv, m->vcont_uv);
		KUNIT_ASSERT_EQ(test, fixture_number(m->f, "vcont_microvolt"), m->vcont_uv);
	}

	m->lit_steps += fake_lcd_high(lcd, PIN_LIGHT);
}

static void pick_failure(struct model *m)
{
	struct board *board = &m->f->board;

	m->failures = board->failures;
	board->fail_in = 0;

	switch (rng_below(&m->rng, 12)) {
	case 0:
		board->stuck = BIT(rng_below(&m->rng, PIN_COUNT));
		break;
	case 1 ... 2:
		board->stuck = 0;
		board->fail_in = 1 + rng_below(&m->rng, 6);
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

TEST_ROWS(board, boards);

/* After each random call or failure, pins, current and VCONT match the model. */
static void any_order_keeps_the_rules(struct kunit *test)
{
	const struct wiring *row = test->param_value;
	struct fixture *f = fixture_start(test, row->sheet, row->edits);
	struct model m = { .f = f, .vcont_uv = 1800000 };
	unsigned int step, call;

	m.brightness = fixture_number(f, "backlight/brightness");
	rng_init(&m.rng, test, fixture_seed);
	for (step = 0; step < fixture_rounds; step++) {
		call = rng_below(&m.rng, m.asleep ? WHILE_ASLEEP : ARRAY_SIZE(calls));
		snprintf(f->lcd->context, sizeof(f->lcd->context), "step %u, %s",
			 step, calls[call].name);
		pick_failure(&m);
		calls[call].run(&m);
		check(&m);
	}

	/* Or the random rounds would prove little. */
	KUNIT_EXPECT_GT(test, m.lit_steps, fixture_rounds / 20);
	KUNIT_EXPECT_GT(test, f->board.failures, 0);
}

static struct kunit_case random_cases[] = {
	KUNIT_CASE_PARAM(any_order_keeps_the_rules, board_gen_params),
	{ }
};

PANEL_SUITE("random", random_cases);
