// SPDX-License-Identifier: GPL-2.0
/*
 * Every call to a regulator, a line, the pads, the light or the bus fails in
 * its turn. The glass judges the order throughout, and the regulator core
 * warns of any count that is not balanced.
 */

#include <linux/delay.h>

#include "fixture.h"

static const struct wiring boards[] = {
	{ "tcg043wq, buffer, dimmer", &sheet_tcg043wq, GATE_BUFFER LIGHT_DIMMER(60000) },
	{ "tcg043wq, no gate", &sheet_tcg043wq, "" },
	{ "tcg057vg, pads", &sheet_tcg057vg, GATE_PADS },
	{ "tcg104vg, no gate, switch", &sheet_tcg104vg, LIGHT_SWITCH },
	{ "tcg035qv, both gates", &sheet_tcg035qv, GATE_PADS GATE_BUFFER },
	{ "kcg047qv, pads, switch", &sheet_kcg047qv, GATE_PADS LIGHT_SWITCH },
	{ "kcg047qv, buffer", &sheet_kcg047qv, GATE_BUFFER STEPLESS("vcont") },
	{ "kcg047qv, no gate", &sheet_kcg047qv, "" },
};

BENCH_ROWS(board, boards);

static void fail_call(struct bench *b, const char *what, unsigned int call)
{
	snprintf(b->glass->context, sizeof(b->glass->context), "call %u of %s fails",
		 call, what);
	bench_trace(b);
	bench_skip_log(b);
	b->board.fail_in = call;
}

/* False once the sweep has gone past the last call */
static bool has_failed(struct bench *b)
{
	bool failed = !b->board.fail_in;

	b->board.fail_in = 0;

	return failed;
}

static void assert_pins(struct bench *b, enum bench_state state)
{
	KUNIT_ASSERT_EQ_MSG(b->test, b->glass->levels, bench_pins(b, state),
			    "%s: \"%s\"", b->glass->context, b->glass->trace);
}

static void assert_next_attempt_succeeds(struct bench *b)
{
	bench_on(b);
	assert_pins(b, BENCH_ON);
	bench_off(b);
	assert_pins(b, BENCH_OFF);
}

/* A probe may get by without an answer; one that gives up must say why. */
static void sweep_probe(struct kunit *test, bool left_lit)
{
	const struct wiring *row = test->param_value;
	struct bench *b = bench_build(test, row->sheet, row->edits);
	unsigned int call, refusals = 0;
	bool failed = true;

	for (call = 1; failed; call++) {
		unsigned long found;
		int ret;

		if (left_lit)
			bench_leave_lit(b);
		found = b->glass->levels;

		fail_call(b, "probe", call);
		ret = bench_bind(b);
		failed = has_failed(b);
		if (ret) {
			refusals++;
			KUNIT_ASSERT_EQ_MSG(test, ret, -EIO, "%s", b->glass->context);
			KUNIT_EXPECT_STRNEQ_MSG(test, bench_log(b), "", "%s", b->glass->context);
			KUNIT_EXPECT_EQ(test, b->glass->levels & ~found, 0);
			msleep(100);
			KUNIT_ASSERT_EQ(test, bench_bind(b), 0);
		}

		assert_pins(b, BENCH_OFF);
		assert_next_attempt_succeeds(b);
		bench_unbind(b);
	}

	KUNIT_EXPECT_GT(test, refusals, 0);
}

static void in_probe(struct kunit *test)
{
	sweep_probe(test, false);
}

static void in_taking_over(struct kunit *test)
{
	sweep_probe(test, true);
}

static void in_switching_on(struct kunit *test)
{
	const struct wiring *row = test->param_value;
	struct bench *b = bench_start(test, row->sheet, row->edits);
	unsigned int call;

	for (call = 1; ; call++) {
		fail_call(b, "prepare and enable", call);
		bench_on(b);
		if (!has_failed(b))
			break;

		assert_pins(b, BENCH_OFF);
		KUNIT_EXPECT_NOT_NULL(test, strstr(bench_log(b), "cannot switch "));
		KUNIT_EXPECT_STREQ(test, bench_read(b, "state"), "off");
		bench_off(b);
		assert_next_attempt_succeeds(b);
	}

	KUNIT_EXPECT_GT(test, call, 2);
}

static void in_waking(struct kunit *test)
{
	const struct wiring *row = test->param_value;
	struct bench *b = bench_start(test, row->sheet, row->edits);
	unsigned int call;
	int ret;

	for (call = 1; ; call++) {
		bench_on(b);
		assert_pins(b, BENCH_ON);
		bench_suspend(b);

		fail_call(b, "resume", call);
		ret = bench_resume(b);
		if (!has_failed(b))
			break;

		KUNIT_EXPECT_EQ(test, ret, -EIO);
		assert_pins(b, BENCH_OFF);
		bench_off(b);
	}

	KUNIT_EXPECT_GT(test, call, 2);
}

/* Each call of each write fails, and the same write must then get there. */
static void sweep_write(struct bench *b, const char *file, long from, long to)
{
	unsigned int call;
	bool failed = true;

	for (call = 1; failed; call++) {
		unsigned long levels;
		u32 ua, uv;
		int ret;

		KUNIT_ASSERT_EQ(b->test, bench_set(b, file, from) ?: bench_set(b, file, to), 0);
		levels = b->glass->levels;
		ua = b->glass->led_ua;
		uv = b->glass->vcont_uv;
		KUNIT_ASSERT_EQ(b->test, bench_set(b, file, from), 0);

		fail_call(b, file, call);
		ret = bench_set(b, file, to);
		failed = has_failed(b);
		if (ret) {
			KUNIT_EXPECT_TRUE(b->test, failed);
			KUNIT_ASSERT_EQ(b->test, bench_set(b, file, to), 0);
		}

		KUNIT_EXPECT_TRUE_MSG(b->test, b->glass->levels == levels &&
				      b->glass->led_ua == ua && b->glass->vcont_uv == uv,
				      "%s", b->glass->context);
	}

	KUNIT_EXPECT_GT(b->test, call, 2);
}

static void in_brightness_and_contrast(struct kunit *test)
{
	const struct wiring *row = test->param_value;
	struct bench *b = bench_start(test, row->sheet, row->edits);

	bench_on(b);
	sweep_write(b, "backlight/brightness", 1, 0);
	sweep_write(b, "backlight/brightness", 0, bench_number(b, "backlight/max_brightness"));
	if (row->sheet->stn)
		sweep_write(b, "vcont_microvolt", 1500000, 2000000);

	assert_pins(b, BENCH_ON);
}

static void go_to_sleep(struct bench *b)
{
	KUNIT_EXPECT_EQ(b->test, bench_suspend(b), 0);
}

static void shut_down(struct bench *b)
{
	b->dev->bus->shutdown(b->dev);
}

/* Nobody would ask again, so one failure must not keep anything on. */
static void in_switching_off(struct kunit *test)
{
	static const struct {
		const char *name;
		void (*run)(struct bench *b);
	} ways[] = {
		{ "disable and unprepare", bench_off }, { "suspend", go_to_sleep },
		{ "shutdown", shut_down }, { "unbind", bench_unbind },
	};
	const struct wiring *row = test->param_value;
	struct bench *b = bench_start(test, row->sheet, row->edits);
	unsigned int way, call;

	for (way = 0; way < ARRAY_SIZE(ways); way++) {
		bool failed = true;

		for (call = 1; failed; call++) {
			bench_on(b);
			assert_pins(b, BENCH_ON);

			fail_call(b, ways[way].name, call);
			ways[way].run(b);
			failed = has_failed(b);

			if (!b->panel)
				KUNIT_ASSERT_EQ(test, bench_bind(b), 0);
			assert_pins(b, BENCH_OFF);
			if (ways[way].run == go_to_sleep)
				bench_resume(b);
			if (ways[way].run == go_to_sleep || ways[way].run == shut_down)
				bench_off(b);
		}

		KUNIT_EXPECT_GT(test, call, 3);
	}
}

static void stick(struct bench *b, unsigned int pin, const char *when)
{
	snprintf(b->glass->context, sizeof(b->glass->context), "%s sticks %s",
		 glass_pin_names[pin], when);
	bench_trace(b);
	bench_skip_log(b);
	b->board.stuck = BIT(pin);
}

static void pin_sticks_while_off(struct kunit *test)
{
	const struct wiring *row = test->param_value;
	struct bench *b = bench_start(test, row->sheet, row->edits);
	unsigned long pins = b->glass->wired & ~bench_pins(b, BENCH_OFF);
	unsigned int pin;

	for_each_set_bit(pin, &pins, PIN_COUNT) {
		stick(b, pin, "while off");
		bench_on(b);
		KUNIT_EXPECT_FALSE(test, glass_high(b->glass, PIN_LIGHT));
		KUNIT_EXPECT_NOT_NULL(test, strstr(bench_log(b), "cannot switch "));
		bench_off(b);

		b->board.stuck = 0;
		assert_next_attempt_succeeds(b);
	}
}

/* All else goes off, but for what the pin needs to do no harm. */
static void pin_sticks_while_on(struct kunit *test)
{
	const struct wiring *row = test->param_value;
	struct bench *b = bench_start(test, row->sheet, row->edits);
	unsigned long idle = bench_pins(b, BENCH_OFF);
	unsigned long pins = bench_pins(b, BENCH_ON) & ~idle & ~BIT(PIN_REGS);
	unsigned int pin;

	for_each_set_bit(pin, &pins, PIN_COUNT) {
		unsigned long held = idle | BIT(pin);

		if (pin != PIN_LIGHT)
			held |= BIT(PIN_VDD);
		if (pin == PIN_VCONT)
			held |= PINS_GATE & pins;

		bench_on(b);
		stick(b, pin, "while on");
		bench_off(b);
		KUNIT_EXPECT_EQ_MSG(test, b->glass->levels & ~BIT(PIN_REGS), held, "%s",
				    b->glass->context);
		KUNIT_EXPECT_NOT_NULL(test, strstr(bench_log(b), "cannot switch "));

		/* Only VCONT needs the signals, so only it makes the controller try again. */
		KUNIT_EXPECT_EQ(test, b->panel->funcs->disable(b->panel),
				pin == PIN_VCONT ? -EIO : 0);
		b->board.stuck = 0;
		if (pin == PIN_VCONT)
			bench_off(b);
		assert_next_attempt_succeeds(b);
	}
}

/* A controller stops its signals if enable() fails, and VCONT needs them. */
static void enable_keeps_the_signals_for_a_stuck_vcont(struct kunit *test)
{
	struct bench *b = bench_start(test, &sheet_kcg047qv, GATE_PADS);
	unsigned long held = BIT(PIN_VDD) | BIT(PIN_PADS) | BIT(PIN_VCONT);

	bench_on(b);
	stick(b, PIN_VCONT, "while on");
	KUNIT_ASSERT_EQ(test, b->panel->funcs->disable(b->panel), -EIO);

	KUNIT_EXPECT_EQ(test, b->panel->funcs->enable(b->panel), 0);
	KUNIT_EXPECT_EQ(test, b->glass->levels, held);

	b->board.stuck = 0;
	bench_off(b);
	assert_next_attempt_succeeds(b);
}

static struct kunit_case failure_cases[] = {
	KUNIT_CASE_PARAM(pin_sticks_while_off, board_gen_params),
	KUNIT_CASE_PARAM(pin_sticks_while_on, board_gen_params),
	KUNIT_CASE(enable_keeps_the_signals_for_a_stuck_vcont),
	KUNIT_CASE_PARAM(in_switching_on, board_gen_params),
	KUNIT_CASE_PARAM(in_waking, board_gen_params),
	KUNIT_CASE_PARAM(in_brightness_and_contrast, board_gen_params),
	KUNIT_CASE_PARAM(in_switching_off, board_gen_params),
	KUNIT_CASE_PARAM(in_probe, board_gen_params),
	KUNIT_CASE_PARAM(in_taking_over, board_gen_params),
	{ }
};

BENCH_SUITE("failures", failure_cases);
