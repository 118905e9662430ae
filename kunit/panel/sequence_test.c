// SPDX-License-Identifier: GPL-2.0
/*
 * The power sequence. The fake LCD holds each edge to its least wait; these cases
 * add the exact order, and that nothing takes longer than it must.
 */

#include <linux/delay.h>
#include <linux/sched.h>
#include <linux/device.h>

#include "fixture.h"

/* For the instructions between the waits, even under KASAN */
#define RUNNING_US	8000

/* Frames of the typical modes */
#define FRAME_035	16445
#define FRAME_043	16800
#define FRAME_VGA	16679
#define FRAME_STN	14285

static const struct sequence {
	const char *name;
	const struct sheet *sheet;
	const char *edits;
	const char *probe, *prepare, *enable, *disable, *unprepare;
	u32 on_us, off_us;
	const char *log;
} sequences[] = {
	{ "tcg043wq, pads", &sheet_tcg043wq, GATE_PADS,
	  "", "+VDD +PADS", "+DISP +LIGHT", "-LIGHT -DISP", "-PADS -VDD",
	  1000 + 10 * FRAME_043, 5 * FRAME_043 },
	{ "tcg043wq, buffer", &sheet_tcg043wq, GATE_BUFFER,
	  "", "+VDD +BUFFER", "+DISP +LIGHT", "-LIGHT -DISP", "-BUFFER -VDD",
	  1000 + 10 * FRAME_043, 5 * FRAME_043 },
	{ "tcg043wq, both gates", &sheet_tcg043wq, GATE_PADS GATE_BUFFER,
	  "", "+VDD +PADS +BUFFER", "+DISP +LIGHT", "-LIGHT -DISP", "-BUFFER -PADS -VDD",
	  1000 + 10 * FRAME_043, 5 * FRAME_043 },
	{ "tcg043wq, no gate", &sheet_tcg043wq, "",
	  "+VDD", "", "+DISP +LIGHT", "-LIGHT -DISP", "",
	  10 * FRAME_043, 5 * FRAME_043 },
	{ "tcg043wq, default pads are no gate", &sheet_tcg043wq,
	  "pinctrl-names=default pinctrl-0=&board/live",
	  "+VDD", "", "+DISP +LIGHT", "-LIGHT -DISP", "",
	  10 * FRAME_043, 5 * FRAME_043 },
	{ "tcg043wq, DISP strapped", &sheet_tcg043wq, GATE_PADS "-enable-gpios",
	  "", "+VDD +PADS", "+LIGHT", "-LIGHT", "-PADS -VDD",
	  1000 + 10 * FRAME_043, 0 },
	{ "tcg043wq, only a port", &sheet_tcg043wq,
	  "-power-supply -enable-gpios -backlight",
	  "", "", "", "", "", 10 * FRAME_043, 0, DO_NOT_BLANK("always on") },
	{ "tcg057vg, pads", &sheet_tcg057vg, GATE_PADS,
	  "", "+VDD +UD +PADS", "+LIGHT", "-LIGHT", "-PADS -UD -VDD",
	  1000 + 2 * FRAME_VGA, 0 },
	{ "tcg057vg, buffer", &sheet_tcg057vg, GATE_BUFFER,
	  "", "+VDD +UD +BUFFER", "+LIGHT", "-LIGHT", "-BUFFER -UD -VDD",
	  1000 + 2 * FRAME_VGA, 0 },
	{ "tcg057vg, no gate", &sheet_tcg057vg, "",
	  "", "+VDD +UD", "+LIGHT", "-LIGHT", "-UD -VDD",
	  1000 + 2 * FRAME_VGA, 0 },
	{ "tcg057vg, VDD always on", &sheet_tcg057vg, GATE_PADS "/vdd/regulator-always-on",
	  "", "+UD +PADS", "+LIGHT", "-LIGHT", "-PADS -UD",
	  1000 + 2 * FRAME_VGA, 0, DO_NOT_BLANK("always on") },
	{ "tcg057vg, display enable", &sheet_tcg057vg, GATE_PADS WIRE_ENABLE,
	  "", "+VDD +ENABLE +UD +PADS", "+LIGHT", "-LIGHT", "-PADS -UD -ENABLE -VDD",
	  2000 + 2 * FRAME_VGA, 0 },
	{ "tcg057vg, pads without init", &sheet_tcg057vg, GATE_PADS_NO_INIT,
	  "+PADS -PADS", "+VDD +UD +PADS", "+LIGHT", "-LIGHT", "-PADS -UD -VDD",
	  1000 + 2 * FRAME_VGA, 0 },
	{ "tcg035qv, display enable", &sheet_tcg035qv, WIRE_ENABLE,
	  "", "+VDD +ENABLE", "+REST +REGS +LIGHT", "-LIGHT -REST", "-ENABLE -VDD",
	  2000 + 10 * FRAME_035, 0 },
	{ "tcg104vg, pads", &sheet_tcg104vg, GATE_PADS,
	  "", "+VDD +UD +PADS", "+LIGHT", "-LIGHT", "-PADS -UD -VDD",
	  1000 + 2 * FRAME_VGA, 0 },
	{ "tcg104vg, buffer, scan pins strapped", &sheet_tcg104vg,
	  GATE_BUFFER "-rl-gpios -ud-gpios",
	  "", "+VDD +BUFFER", "+LIGHT", "-LIGHT", "-BUFFER -VDD",
	  1000 + 2 * FRAME_VGA, 0 },
	{ "tcg104vg, no gate, switched light", &sheet_tcg104vg, LIGHT_SWITCH,
	  "", "+VDD +UD", "+LIGHT", "-LIGHT", "-UD -VDD",
	  1000 + 2 * FRAME_VGA, 0 },
	{ "tcg035qv, pads", &sheet_tcg035qv, GATE_PADS,
	  "", "+VDD +PADS", "+REST +REGS +LIGHT", "-LIGHT -REST", "-PADS -VDD",
	  1000 + 10 * FRAME_035, 0 },
	{ "tcg035qv, buffer", &sheet_tcg035qv, GATE_BUFFER,
	  "", "+VDD +BUFFER", "+REST +REGS +LIGHT", "-LIGHT -REST", "-BUFFER -VDD",
	  1000 + 10 * FRAME_035, 0 },
	{ "tcg035qv, no gate", &sheet_tcg035qv, "",
	  "", "+VDD", "+REST +REGS +LIGHT", "-LIGHT -REST", "-VDD",
	  1000 + 10 * FRAME_035, 0 },
	{ "tcg035qv, REST strapped", &sheet_tcg035qv, GATE_PADS "-reset-gpios",
	  "", "+VDD +PADS", "+REGS +LIGHT", "-LIGHT", "-PADS -VDD",
	  1000 + 10 * FRAME_035, 0 },
	{ "kcg047qv, pads", &sheet_kcg047qv, GATE_PADS LIGHT_SWITCH,
	  "", "+VDD +PADS", "+VCONT +DISP +LIGHT", "-LIGHT -DISP -VCONT", "-PADS -VDD",
	  60000 + 2 * FRAME_STN, 60000 },
	{ "kcg047qv, buffer", &sheet_kcg047qv, GATE_BUFFER,
	  "", "+VDD +BUFFER", "+VCONT +DISP +LIGHT", "-LIGHT -DISP -VCONT", "-BUFFER -VDD",
	  60000 + 2 * FRAME_STN, 60000 },
	{ "kcg047qv, no gate", &sheet_kcg047qv, "",
	  "+VDD", "", "+VCONT +DISP +LIGHT", "-LIGHT -DISP -VCONT", "",
	  60000 + 2 * FRAME_STN, 40000 },
	{ "kcg047qv, VDD and DISP strapped", &sheet_kcg047qv, "-power-supply -enable-gpios",
	  "", "", "+VCONT +LIGHT", "-LIGHT -VCONT", "",
	  60000 + 2 * FRAME_STN, 40000 },
};

TEST_ROWS(sequence, sequences);

static void expect_within(struct kunit *test, ktime_t start, u32 floor_us)
{
	KUNIT_EXPECT_LE(test, ktime_us_delta(ktime_get(), start),
			floor_us * 11 / 10 + RUNNING_US);
}

static void expect_step(struct fixture *f, const char *edges, const char *state)
{
	KUNIT_EXPECT_STREQ(f->test, fixture_trace(f), edges);
	KUNIT_EXPECT_STREQ(f->test, fixture_read(f, "state"), state);
}

/* Each call makes exactly its edges, and takes little more than its waits. */
static void on_and_off_twice(struct kunit *test)
{
	const struct sequence *row = test->param_value;
	struct fixture *f = fixture_build(test, row->sheet, row->edits);
	ktime_t start;
	int cycle;

	KUNIT_ASSERT_EQ(test, fixture_bind(f), 0);
	expect_step(f, row->probe, "off");

	for (cycle = 0; cycle < 2; cycle++) {
		start = ktime_get();
		drm_panel_prepare(f->panel);
		expect_step(f, row->prepare, "prepared");
		drm_panel_enable(f->panel);
		expect_step(f, row->enable, "on");
		expect_within(test, start, row->on_us);

		start = ktime_get();
		drm_panel_disable(f->panel);
		expect_step(f, row->disable, "prepared");
		drm_panel_unprepare(f->panel);
		expect_step(f, row->unprepare, "off");
		expect_within(test, start, row->off_us);

		msleep(row->sheet->off_us / 1000);
	}

	KUNIT_EXPECT_STREQ(test, fixture_log(f), row->log ?: "");
}

static const struct wiring boards[] = {
	{ "tcg043wq, pads", &sheet_tcg043wq, GATE_PADS },
	{ "tcg043wq, buffer", &sheet_tcg043wq, GATE_BUFFER LIGHT_DIMMER(60000) },
	{ "tcg043wq, no gate", &sheet_tcg043wq, LIGHT_SWITCH },
	{ "tcg043wq, pads without init", &sheet_tcg043wq, GATE_PADS_NO_INIT },
	{ "tcg057vg, buffer", &sheet_tcg057vg, GATE_BUFFER },
	{ "tcg057vg, display enable", &sheet_tcg057vg, GATE_PADS WIRE_ENABLE },
	{ "tcg104vg, no gate", &sheet_tcg104vg, "" },
	{ "tcg035qv, pads", &sheet_tcg035qv, GATE_PADS },
	{ "kcg047qv, pads", &sheet_kcg047qv, GATE_PADS },
	{ "kcg047qv, buffer", &sheet_kcg047qv, GATE_BUFFER LIGHT_SWITCH },
	{ "kcg047qv, no gate", &sheet_kcg047qv, "" },
	{ "kcg047qv, straps", &sheet_kcg047qv, GATE_BUFFER "-power-supply -enable-gpios" },
};

TEST_ROWS(board, boards);

static void expect_pins(struct fixture *f, enum panel_state state)
{
	KUNIT_EXPECT_EQ_MSG(f->test, f->lcd->levels, fixture_pins(f, state),
			    "after \"%s\"", f->lcd->trace);
}

TEST_ROWS(tft, tft_sheets);

/* Every TFT goes on and off, with the fake LCD checking its datasheet's waits. */
static void keeps_the_datasheets_waits(struct kunit *test)
{
	struct fixture *f = fixture_start(test, test->param_value, GATE_BUFFER);

	fixture_on(f);
	expect_pins(f, PANEL_ON);
	fixture_off(f);
	expect_pins(f, PANEL_OFF);
}

static void sleep_and_wake(struct fixture *f, enum panel_state state)
{
	KUNIT_EXPECT_EQ(f->test, fixture_suspend(f), 0);
	expect_pins(f, PANEL_OFF);
	KUNIT_EXPECT_STREQ(f->test, fixture_read(f, "state"), "off");
	KUNIT_EXPECT_EQ(f->test, fixture_resume(f), 0);
	expect_pins(f, state);
}

/* Suspend, shutdown and unbind power down even if the controller does not ask. */
static void switches_itself_off(struct kunit *test)
{
	const struct wiring *row = test->param_value;
	struct fixture *f = fixture_start(test, row->sheet, row->edits);

	sleep_and_wake(f, PANEL_OFF);
	drm_panel_prepare(f->panel);
	sleep_and_wake(f, PANEL_PREPARED);
	drm_panel_enable(f->panel);
	sleep_and_wake(f, PANEL_ON);

	f->dev->bus->shutdown(f->dev);
	expect_pins(f, PANEL_OFF);
	fixture_unbind(f);

	KUNIT_ASSERT_EQ(test, fixture_bind(f), 0);
	fixture_on(f);
	expect_pins(f, PANEL_ON);
	fixture_unbind(f);
}

/* Probe powers down a panel that the boot loader left lit, and raises no pin. */
static void takes_over_a_lit_panel(struct kunit *test)
{
	const struct wiring *row = test->param_value;
	struct fixture *f = fixture_build(test, row->sheet, row->edits);

	fixture_leave_lit(f);
	KUNIT_ASSERT_EQ(test, fixture_bind(f), 0);
	expect_pins(f, PANEL_OFF);
	KUNIT_EXPECT_NULL_MSG(test, strchr(f->lcd->trace, '+'), "%s", f->lcd->trace);

	fixture_on(f);
	expect_pins(f, PANEL_ON);
}

/* Once the driver core has idled the pads, VCONT goes at once: a wait would be DC. */
static void hurries_vcont_off_behind_parked_pads(struct kunit *test)
{
	struct fixture *f = fixture_build(test, &sheet_kcg047qv, GATE_PADS);
	const ktime_t *changed = f->lcd->changed;

	fixture_leave_lit(f);
	KUNIT_ASSERT_EQ(test, fixture_bind(f), 0);
	KUNIT_EXPECT_STREQ(test, fixture_trace(f), "-PADS -LIGHT -DISP -VCONT -VDD");
	KUNIT_EXPECT_LT(test, ktime_us_delta(changed[PIN_VCONT], changed[PIN_LIGHT]),
			RUNNING_US);
}

static const struct dark_board {
	const char *name;
	const struct sheet *sheet;
	unsigned long high, outputs;
} dark_boards[] = {
	{ "tcg043wq, all off", &sheet_tcg043wq },
	{ "tcg043wq, VDD on, DISP floats", &sheet_tcg043wq, BIT(PIN_VDD) },
	{ "tcg043wq, VDD on, DISP low", &sheet_tcg043wq, BIT(PIN_VDD), BIT(PIN_DISP) },
	{ "tcg043wq, VDD off, DISP high", &sheet_tcg043wq, BIT(PIN_DISP), BIT(PIN_DISP) },
	{ "kcg047qv, all off", &sheet_kcg047qv },
	{ "kcg047qv, VDD on", &sheet_kcg047qv, BIT(PIN_VDD) },
};

TEST_ROWS(dark_board, dark_boards);

/* A clock that stands still while we compute, which is slow on a debug kernel */
static ktime_t time_asleep(void)
{
	/* This brings the run time up to date. */
	usleep_range(1, 2);

	return ktime_sub_ns(ktime_get(), current->se.sum_exec_runtime);
}

/* Probing a dark panel makes none of the waits, of which the shortest is 20 ms. */
static void probe_does_not_sleep(struct kunit *test)
{
	const struct dark_board *row = test->param_value;
	struct fixture *f = fixture_start(test, row->sheet, GATE_BUFFER);
	ktime_t start;

	/* That has loaded the module. */
	fixture_unbind(f);
	fixture_leave_lit(f);
	fake_lcd_preset(f->lcd, row->high);
	f->board.outputs = row->outputs;

	start = time_asleep();
	KUNIT_ASSERT_EQ(test, fixture_bind(f), 0);
	KUNIT_EXPECT_LT(test, ktime_us_delta(time_asleep(), start), 19000);
	expect_pins(f, PANEL_OFF);
}

/* prepare() does not wait for a VDD that has been on for long enough. */
static void settled_vdd_is_not_waited_for(struct kunit *test)
{
	struct fixture *f = fixture_start(test, &sheet_kcg047qv, "");
	ktime_t start;

	msleep(20);
	start = ktime_get();
	drm_panel_prepare(f->panel);
	expect_within(test, start, 0);
}

/* Only what is left of the off time is waited for; the fake LCD checks the rest. */
static void off_time_runs_from_the_edge(struct kunit *test)
{
	struct fixture *f = fixture_start(test, test->param_value, GATE_BUFFER);
	ktime_t fell;

	drm_panel_prepare(f->panel);
	drm_panel_unprepare(f->panel);
	fell = f->lcd->changed[PIN_VDD];

	msleep(50);
	drm_panel_prepare(f->panel);
	expect_within(test, fell, f->sheet->off_us);

	fixture_unbind(f);
	KUNIT_ASSERT_EQ(test, fixture_bind(f), 0);
	fixture_on(f);
	expect_pins(f, PANEL_ON);
}

/* The fake LCD checks the off time, also after the boot loader's picture. */
static void display_enable_rests_like_vdd(struct kunit *test)
{
	struct fixture *f = fixture_build(test, &sheet_tcg057vg, WIRE_ENABLE "-power-supply");
	ktime_t start;

	fixture_leave_lit(f);
	KUNIT_ASSERT_EQ(test, fixture_bind(f), 0);
	fixture_on(f);
	fixture_off(f);
	fixture_on(f);
	expect_pins(f, PANEL_ON);

	/* A line that was low already has had its rest. */
	fixture_unbind(f);
	KUNIT_ASSERT_EQ(test, fixture_bind(f), 0);
	start = ktime_get();
	drm_panel_prepare(f->panel);
	expect_within(test, start, 2 * f->sheet->vdd_us);
}

/* If VCONT fails to rise, there is one wait before it and one before VDD falls. */
static void vcont_that_stayed_off_is_not_waited_for(struct kunit *test)
{
	struct fixture *f = fixture_start(test, &sheet_kcg047qv, GATE_BUFFER);
	ktime_t start;

	drm_panel_prepare(f->panel);
	f->board.stuck = BIT(PIN_VCONT);
	start = ktime_get();
	drm_panel_enable(f->panel);
	expect_within(test, start, 40000);
	expect_pins(f, PANEL_OFF);
}

static struct kunit_case sequence_cases[] = {
	KUNIT_CASE_PARAM(on_and_off_twice, sequence_gen_params),
	KUNIT_CASE_PARAM(keeps_the_datasheets_waits, tft_gen_params),
	KUNIT_CASE_PARAM(switches_itself_off, board_gen_params),
	KUNIT_CASE_PARAM(takes_over_a_lit_panel, board_gen_params),
	KUNIT_CASE(hurries_vcont_off_behind_parked_pads),
	KUNIT_CASE_PARAM(probe_does_not_sleep, dark_board_gen_params),
	KUNIT_CASE(settled_vdd_is_not_waited_for),
	KUNIT_CASE_PARAM(off_time_runs_from_the_edge, tft_gen_params),
	KUNIT_CASE(display_enable_rests_like_vdd),
	KUNIT_CASE(vcont_that_stayed_off_is_not_waited_for),
	{ }
};

PANEL_SUITE("sequence", sequence_cases);
