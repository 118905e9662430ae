// SPDX-License-Identifier: GPL-2.0
/*
 * Every call to a regulator, a line, the pads, the light or the bus fails in
 * its turn. The fake LCD judges the order throughout, and the regulator core
 * warns of any count that is not balanced.
 */

#include <linux/delay.h>

#include "fixture.h"

static const struct wiring boards[] = {
	{ "tcg043wq, buffer, dimmer", &sheet_tcg043wq, GATE_BUFFER LIGHT_DIMMER(60000) },
	{ "tcg043wq, no gate", &sheet_tcg043wq, "" },
	{ "tcg057vg, pads", &sheet_tcg057vg, GATE_PADS },
	{ "tcg104vg, no gate, switch", &sheet_tcg104vg, LIGHT_SWITCH },
	{ "tcg104vg, display enable", &sheet_tcg104vg, WIRE_ENABLE },
	{ "tcg035qv, both gates", &sheet_tcg035qv, GATE_PADS GATE_BUFFER },
	{ "kcg047qv, pads, switch", &sheet_kcg047qv, GATE_PADS LIGHT_SWITCH },
	{ "kcg047qv, buffer", &sheet_kcg047qv, GATE_BUFFER STEPLESS("vcont") },
	{ "kcg047qv, no gate", &sheet_kcg047qv, "" },
};

TEST_ROWS(board, boards);

static void fail_call(struct fixture *f, const char *what, unsigned int call)
{
	snprintf(f->lcd->context, sizeof(f->lcd->context), "call %u of %s fails",
		 call, what);
	fixture_trace(f);
	fixture_skip_log(f);
	f->board.fail_in = call;
}

/* False once the sweep has gone past the last call */
static bool has_failed(struct fixture *f)
{
	bool failed = !f->board.fail_in;

	f->board.fail_in = 0;

	return failed;
}

static void assert_pins(struct fixture *f, enum panel_state state)
{
	KUNIT_ASSERT_EQ_MSG(f->test, f->lcd->levels, fixture_pins(f, state),
			    "%s: \"%s\"", f->lcd->context, f->lcd->trace);
}

static void assert_next_attempt_succeeds(struct fixture *f)
{
	fixture_on(f);
	assert_pins(f, PANEL_ON);
	fixture_off(f);
	assert_pins(f, PANEL_OFF);
}

/* A probe may get by without an answer; one that gives up must say why. */
static void sweep_probe(struct kunit *test, bool left_lit)
{
	const struct wiring *row = test->param_value;
	struct fixture *f = fixture_build(test, row->sheet, row->edits);
	unsigned int call, refusals = 0;
	bool failed = true;

	for (call = 1; failed; call++) {
		unsigned long found;
		int ret;

		if (left_lit)
			fixture_leave_lit(f);
		found = f->lcd->levels;

		fail_call(f, "probe", call);
		ret = fixture_bind(f);
		failed = has_failed(f);
		if (ret) {
			refusals++;
			KUNIT_ASSERT_EQ_MSG(test, ret, -EIO, "%s", f->lcd->context);
			KUNIT_EXPECT_STRNEQ_MSG(test, fixture_log(f), "", "%s", f->lcd->context);
			KUNIT_EXPECT_EQ(test, f->lcd->levels & ~found, 0);
			msleep(100);
			KUNIT_ASSERT_EQ(test, fixture_bind(f), 0);
		}

		assert_pins(f, PANEL_OFF);
		assert_next_attempt_succeeds(f);
		fixture_unbind(f);
	}

	KUNIT_EXPECT_GT(test, refusals, 0);
}

/* Whichever call fails in probing a dark panel, it ends off and can be bound. */
static void in_probe(struct kunit *test)
{
	sweep_probe(test, false);
}

/* The same for a panel that the boot loader has left lit. */
static void in_taking_over(struct kunit *test)
{
	sweep_probe(test, true);
}

/* Whichever call fails in power-up, the panel ends off and the log says why. */
static void in_switching_on(struct kunit *test)
{
	const struct wiring *row = test->param_value;
	struct fixture *f = fixture_start(test, row->sheet, row->edits);
	unsigned int call;

	for (call = 1; ; call++) {
		fail_call(f, "prepare and enable", call);
		fixture_on(f);
		if (!has_failed(f))
			break;

		assert_pins(f, PANEL_OFF);
		KUNIT_EXPECT_NOT_NULL(test, strstr(fixture_log(f), "cannot switch "));
		KUNIT_EXPECT_STREQ(test, fixture_read(f, "state"), "off");
		fixture_off(f);
		assert_next_attempt_succeeds(f);
	}

	KUNIT_EXPECT_GT(test, call, 2);
}

/* Whichever call fails in resume, the error is returned and the panel is off. */
static void in_waking(struct kunit *test)
{
	const struct wiring *row = test->param_value;
	struct fixture *f = fixture_start(test, row->sheet, row->edits);
	unsigned int call;
	int ret;

	for (call = 1; ; call++) {
		fixture_on(f);
		assert_pins(f, PANEL_ON);
		fixture_suspend(f);

		fail_call(f, "resume", call);
		ret = fixture_resume(f);
		if (!has_failed(f))
			break;

		KUNIT_EXPECT_EQ(test, ret, -EIO);
		assert_pins(f, PANEL_OFF);
		fixture_off(f);
	}

	KUNIT_EXPECT_GT(test, call, 2);
}

/* Each call of each write fails, and the same write must then get there. */
static void sweep_write(struct fixture *f, const char *file, long from, long to)
{
	unsigned int call;
	bool failed = true;

	for (call = 1; failed; call++) {
		unsigned long levels;
		u32 ua, uv;
		int ret;

		KUNIT_ASSERT_EQ(f->test, fixture_set(f, file, from) ?: fixture_set(f, file, to), 0);
		levels = f->lcd->levels;
		ua = f->lcd->led_ua;
		uv = f->lcd->vcont_uv;
		KUNIT_ASSERT_EQ(f->test, fixture_set(f, file, from), 0);

		fail_call(f, file, call);
		ret = fixture_set(f, file, to);
		failed = has_failed(f);
		if (ret) {
			KUNIT_EXPECT_TRUE(f->test, failed);
			KUNIT_ASSERT_EQ(f->test, fixture_set(f, file, to), 0);
		}

		KUNIT_EXPECT_TRUE_MSG(f->test, f->lcd->levels == levels &&
				      f->lcd->led_ua == ua && f->lcd->vcont_uv == uv,
				      "%s", f->lcd->context);
	}

	KUNIT_EXPECT_GT(f->test, call, 2);
}

/* Whichever call fails in a sysfs write, repeating the write succeeds. */
static void in_brightness_and_contrast(struct kunit *test)
{
	const struct wiring *row = test->param_value;
	struct fixture *f = fixture_start(test, row->sheet, row->edits);

	fixture_on(f);
	sweep_write(f, "backlight/brightness", 1, 0);
	sweep_write(f, "backlight/brightness", 0, fixture_number(f, "backlight/max_brightness"));
	if (row->sheet->stn)
		sweep_write(f, "vcont_microvolt", 1500000, 2000000);

	assert_pins(f, PANEL_ON);
}

static void go_to_sleep(struct fixture *f)
{
	KUNIT_EXPECT_EQ(f->test, fixture_suspend(f), 0);
}

static void shut_down(struct fixture *f)
{
	f->dev->bus->shutdown(f->dev);
}

/* One failure in any way of powering down leaves nothing on: nobody would retry. */
static void in_switching_off(struct kunit *test)
{
	static const struct {
		const char *name;
		void (*run)(struct fixture *f);
	} ways[] = {
		{ "disable and unprepare", fixture_off }, { "suspend", go_to_sleep },
		{ "shutdown", shut_down }, { "unbind", fixture_unbind },
	};
	const struct wiring *row = test->param_value;
	struct fixture *f = fixture_start(test, row->sheet, row->edits);
	unsigned int way, call;

	for (way = 0; way < ARRAY_SIZE(ways); way++) {
		bool failed = true;

		for (call = 1; failed; call++) {
			fixture_on(f);
			assert_pins(f, PANEL_ON);

			fail_call(f, ways[way].name, call);
			ways[way].run(f);
			failed = has_failed(f);

			if (!f->panel)
				KUNIT_ASSERT_EQ(test, fixture_bind(f), 0);
			assert_pins(f, PANEL_OFF);
			if (ways[way].run == go_to_sleep)
				fixture_resume(f);
			if (ways[way].run == go_to_sleep || ways[way].run == shut_down)
				fixture_off(f);
		}

		KUNIT_EXPECT_GT(test, call, 3);
	}
}

static void stick(struct fixture *f, unsigned int pin, const char *when)
{
	snprintf(f->lcd->context, sizeof(f->lcd->context), "%s sticks %s",
		 lcd_pin_names[pin], when);
	fixture_trace(f);
	fixture_skip_log(f);
	f->board.stuck = BIT(pin);
}

/* A pin that will not rise keeps the backlight off, until it works again. */
static void pin_sticks_while_off(struct kunit *test)
{
	const struct wiring *row = test->param_value;
	struct fixture *f = fixture_start(test, row->sheet, row->edits);
	unsigned long pins = f->lcd->wired & ~fixture_pins(f, PANEL_OFF);
	unsigned int pin;

	for_each_set_bit(pin, &pins, PIN_COUNT) {
		stick(f, pin, "while off");
		fixture_on(f);
		KUNIT_EXPECT_FALSE(test, fake_lcd_high(f->lcd, PIN_LIGHT));
		KUNIT_EXPECT_NOT_NULL(test, strstr(fixture_log(f), "cannot switch "));
		fixture_off(f);

		f->board.stuck = 0;
		assert_next_attempt_succeeds(f);
	}
}

/* If a pin will not fall, all else goes off but what it needs to do no harm. */
static void pin_sticks_while_on(struct kunit *test)
{
	const struct wiring *row = test->param_value;
	struct fixture *f = fixture_start(test, row->sheet, row->edits);
	unsigned long idle = fixture_pins(f, PANEL_OFF);
	unsigned long pins = fixture_pins(f, PANEL_ON) & ~idle & ~BIT(PIN_REGS);
	unsigned int pin;

	for_each_set_bit(pin, &pins, PIN_COUNT) {
		unsigned long held = idle | BIT(pin);

		if (pin != PIN_LIGHT)
			held |= BIT(PIN_VDD) | (pin == PIN_VDD ? 0 : pins & BIT(PIN_ENABLE));
		if (pin == PIN_VCONT)
			held |= PINS_GATE & pins;

		fixture_on(f);
		stick(f, pin, "while on");
		fixture_off(f);
		KUNIT_EXPECT_EQ_MSG(test, f->lcd->levels & ~BIT(PIN_REGS), held, "%s",
				    f->lcd->context);
		KUNIT_EXPECT_NOT_NULL(test, strstr(fixture_log(f), "cannot switch "));

		/* Only VCONT needs the signals, so only it makes the controller try again. */
		KUNIT_EXPECT_EQ(test, f->panel->funcs->disable(f->panel),
				pin == PIN_VCONT ? -EIO : 0);
		f->board.stuck = 0;
		if (pin == PIN_VCONT)
			fixture_off(f);
		assert_next_attempt_succeeds(f);
	}
}

/* enable() succeeds with VCONT stuck on, or the controller would stop its signals. */
static void enable_keeps_the_signals_for_a_stuck_vcont(struct kunit *test)
{
	struct fixture *f = fixture_start(test, &sheet_kcg047qv, GATE_PADS);
	unsigned long held = BIT(PIN_VDD) | BIT(PIN_PADS) | BIT(PIN_VCONT);

	fixture_on(f);
	stick(f, PIN_VCONT, "while on");
	KUNIT_ASSERT_EQ(test, f->panel->funcs->disable(f->panel), -EIO);

	KUNIT_EXPECT_EQ(test, f->panel->funcs->enable(f->panel), 0);
	KUNIT_EXPECT_EQ(test, f->lcd->levels, held);

	f->board.stuck = 0;
	fixture_off(f);
	assert_next_attempt_succeeds(f);
}

/* A supply that will not go off at unbind is switched off by a later probe. */
static void supply_sticks_at_unbind(struct kunit *test)
{
	const struct wiring *row = test->param_value;
	struct fixture *f = fixture_start(test, row->sheet, row->edits);
	unsigned long pins = f->lcd->wired & (BIT(PIN_VCONT) | BIT(PIN_LIGHT));
	unsigned int pin;

	for_each_set_bit(pin, &pins, PIN_COUNT) {
		fixture_on(f);
		stick(f, pin, "at unbind");
		f->lcd->bound = false;
		device_release_driver(f->dev);
		KUNIT_EXPECT_TRUE(test, fake_lcd_high(f->lcd, pin));

		KUNIT_EXPECT_EQ(test, fixture_bind(f), -EIO);
		KUNIT_EXPECT_EQ(test, fake_lcd_high(f->lcd, PIN_VDD),
				pin == PIN_VCONT);

		f->board.stuck = 0;
		KUNIT_ASSERT_EQ_MSG(test, fixture_bind(f), 0, "%s", fixture_log(f));
		assert_pins(f, PANEL_OFF);
		assert_next_attempt_succeeds(f);
	}
}

static struct kunit_case failure_cases[] = {
	KUNIT_CASE_PARAM(pin_sticks_while_off, board_gen_params),
	KUNIT_CASE_PARAM(pin_sticks_while_on, board_gen_params),
	KUNIT_CASE_PARAM(supply_sticks_at_unbind, board_gen_params),
	KUNIT_CASE(enable_keeps_the_signals_for_a_stuck_vcont),
	KUNIT_CASE_PARAM(in_switching_on, board_gen_params),
	KUNIT_CASE_PARAM(in_waking, board_gen_params),
	KUNIT_CASE_PARAM(in_brightness_and_contrast, board_gen_params),
	KUNIT_CASE_PARAM(in_switching_off, board_gen_params),
	KUNIT_CASE_PARAM(in_probe, board_gen_params),
	KUNIT_CASE_PARAM(in_taking_over, board_gen_params),
	{ }
};

PANEL_SUITE("failures", failure_cases);
