// SPDX-License-Identifier: GPL-2.0
/* Boards that are refused, boards that must wait, and the link. */

#include <linux/delay.h>

#include "fixture.h"

#define ENDPOINT	"port/endpoint/"
#define NO_PORT		"port is missing or empty; it needs an endpoint that leads to the controller"
#define NO_CURRENT(ua)	", but backlight-supply can set no current from " #ua " up to that"
#define TFT_VDD		" uV; allowed: 3000000 to 3600000"
#define STN_VDD		TFT_VDD " or 4750000 to 5250000"

static const struct refusal {
	const char *name;
	const struct sheet *sheet;
	const char *edits;
	const char *line;
} refusals[] = {
	{ "no port", &sheet_tcg043wq, "-port", NO_PORT },
	{ "no endpoint", &sheet_tcg035qv, "-port/endpoint", NO_PORT },
	{ "endpoint to nowhere", &sheet_kcg047qv,
	  ENDPOINT "remote-endpoint=0xdead -/lcdc/port/endpoint/remote-endpoint",
	  "port: remote-endpoint points nowhere; it must name the controller's endpoint" },
	{ "one-way graph", &sheet_tcg057vg, "-/lcdc/port/endpoint/remote-endpoint",
	  "port: remote-endpoint is /fixture/lcdc/port/endpoint, which must point back and does not"
	},
	{ "disabled controller", &sheet_tcg104vg, "/lcdc/status=disabled",
	  "port: /fixture/lcdc is disabled; its status must be \"okay\"" },
	{ "panel below its controller", &sheet_tcg043wq,
	  ENDPOINT "remote-endpoint=&board/port/endpoint /board/"
	  ENDPOINT "remote-endpoint=&panel/port/endpoint",
	  "port: cannot link to /fixture/board" },

	{ "VDD too low", &sheet_tcg043wq, VDD_UV(2999999), "power-supply is 2999999" TFT_VDD },
	{ "VDD too high", &sheet_tcg035qv, VDD_UV(3600001), "power-supply is 3600001" TFT_VDD },
	{ "5 V on a TFT", &sheet_tcg057vg, VDD_UV(5000000), "power-supply is 5000000" TFT_VDD },
	{ "1.8 V, as on the ccimx6ulsbcpro", &sheet_tcg057vg, VDD_UV(1800000),
	  "power-supply is 1800000" TFT_VDD },
	{ "12 V always on, as on the phytec-mira", &sheet_tcg043wq,
	  VDD_UV(12000000) "/vdd/regulator-always-on", "power-supply is 12000000" TFT_VDD },
	{ "5 V as vdd-supply", &sheet_tcg057vg, VDD_UV(5000000) "-power-supply vdd-supply=&vdd",
	  "vdd-supply is 5000000" TFT_VDD
	  "\nvdd-supply is taken as VDD; rename it to power-supply" },
	{ "STN below 5 V", &sheet_kcg047qv, VDD_UV(4749999), "power-supply is 4749999" STN_VDD },
	{ "STN above 5 V", &sheet_kcg047qv, VDD_UV(5250001), "power-supply is 5250001" STN_VDD },
	{ "supply to nowhere", &sheet_tcg043wq, "power-supply=0xdead",
	  "power-supply points nowhere; it must name a regulator" },
	{ "line without its flags", &sheet_tcg043wq, GATE_BUFFER "enable-gpios=&board,0",
	  "enable-gpios: cannot get the line" },

	{ "LED current too high, without a source", &sheet_tcg035qv, "led-max-microamp=30001",
	  "led-max-microamp is 30001; allowed: 5000 to 30000" },
	{ "LED current empty", &sheet_tcg104vg, LIGHT_SWITCH "led-max-microamp",
	  "led-max-microamp has 0 bytes; allowed: one cell" },
	{ "LED current on a switch", &sheet_tcg043wq, LIGHT_SWITCH "led-max-microamp=60000",
	  "led-max-microamp is 60000" NO_CURRENT(15000) },
	{ "source has no step in range", &sheet_tcg035qv, LIGHT_DIMMER(15000) "/led/step=20000",
	  "led-max-microamp is 15000" NO_CURRENT(5000) },
	{ "source starts above the limit", &sheet_tcg035qv,
	  LIGHT_DIMMER(15000) "/led/regulator-min-microamp=16000",
	  "led-max-microamp is 15000" NO_CURRENT(5000) },

	{ "no VCONT", &sheet_kcg047qv, "-vcont-supply",
	  "vcont-supply is missing; it must name a regulator that can switch VCONT off" },
	{ "VCONT always on", &sheet_kcg047qv, "/vcont/regulator-always-on",
	  "vcont-supply is always on; it must be a regulator that only this panel switches" },
	{ "VCONT fixed too low", &sheet_kcg047qv, VCONT_UV(799999, 799999),
	  "vcont-supply is 799999 uV; allowed: 800000 to 2800000" },
	{ "VCONT fixed too high", &sheet_kcg047qv, VCONT_UV(2800001, 2800001),
	  "vcont-supply is 2800001 uV; allowed: 800000 to 2800000" },
	{ "VCONT range too high", &sheet_kcg047qv, VCONT_UV(2900000, 3300000),
	  "vcont-supply is 3300000 uV; allowed: 800000 to 2800000" },
	{ "VCONT level too low", &sheet_kcg047qv, "kyo,vcont-microvolt=799999",
	  "kyo,vcont-microvolt is 799999; allowed: 800000 to 2800000" },
	{ "VCONT level too high", &sheet_kcg047qv, "kyo,vcont-microvolt=2800001",
	  "kyo,vcont-microvolt is 2800001; allowed: 800000 to 2800000" },
	{ "VCONT level beyond the rail", &sheet_kcg047qv,
	  VCONT_UV(1300000, 2300000) "kyo,vcont-microvolt=2400000",
	  "kyo,vcont-microvolt is 2400000; allowed: 1300000 to 2300000" },
	{ "VDD and VCONT both wrong", &sheet_kcg047qv, VDD_UV(4000000) "kyo,vcont-microvolt=1",
	  "power-supply is 4000000" STN_VDD
	  "\nkyo,vcont-microvolt is 1; allowed: 800000 to 2800000" },
	{ "VCONT level empty", &sheet_kcg047qv, "kyo,vcont-microvolt",
	  "kyo,vcont-microvolt has 0 bytes; allowed: one cell" },
};

TEST_ROWS(refusal, refusals);

/* A bad device tree fails probe with exactly these lines, and moves no pin. */
static void is_refused(struct kunit *test)
{
	const struct refusal *row = test->param_value;
	struct fixture *f = fixture_build(test, row->sheet, row->edits);

	fixture_expect_refusal(f, row->line);
	KUNIT_EXPECT_STREQ(test, fixture_trace(f), "");
}

static const struct wiring supplies[] = {
	{ "3.0 V", &sheet_tcg043wq, VDD_UV(3000000) },
	{ "3.6 V", &sheet_tcg035qv, VDD_UV(3600000) },
	{ "4.75 V on the STN", &sheet_kcg047qv, VDD_UV(4750000) },
	{ "5.25 V on the STN", &sheet_kcg047qv, VDD_UV(5250000) },
	{ "a switch of unknown voltage", &sheet_tcg057vg, VDD_UNKNOWN },
};

TEST_ROWS(supply, supplies);

/* A supply at either end of its range, or of unknown voltage, lights the panel. */
static void vdd_is_accepted(struct kunit *test)
{
	const struct wiring *row = test->param_value;
	struct fixture *f = fixture_start(test, row->sheet, row->edits);

	fixture_on(f);
	KUNIT_EXPECT_EQ(test, f->lcd->levels, fixture_pins(f, PANEL_ON));
}

#define LATE_LINE	"=&late,0,0 /late/gpio-controller /late/#gpio-cells=2"

static const struct wiring deferrals[] = {
	{ "power-supply", &sheet_tcg043wq, "power-supply=&late" },
	{ "vcont-supply", &sheet_kcg047qv, "vcont-supply=&late" },
	{ "backlight-supply", &sheet_tcg043wq, "-backlight backlight-supply=&late" },
	{ "backlight", &sheet_tcg043wq, "backlight=&late" },
	{ "enable-gpios", &sheet_kcg047qv, "enable-gpios" LATE_LINE },
	{ "reset-gpios", &sheet_tcg035qv, "reset-gpios" LATE_LINE },
	{ "rl-gpios", &sheet_tcg057vg, "rl-gpios" LATE_LINE },
	{ "ud-gpios", &sheet_tcg104vg, "ud-gpios" LATE_LINE },
	{ "buffer-enable-gpios", &sheet_tcg043wq, "buffer-enable-gpios" LATE_LINE },
	{ "the controller's device", &sheet_tcg043wq, "/lcdc/no-device" },
};

TEST_ROWS(deferral, deferrals);

/* A provider that is not there yet defers probe, with no message and no edge. */
static void waits_quietly_for(struct kunit *test)
{
	const struct wiring *row = test->param_value;
	struct fixture *f = fixture_build(test, row->sheet, row->edits);

	KUNIT_EXPECT_EQ(test, fixture_bind(f), -EAGAIN);
	KUNIT_EXPECT_STREQ(test, fixture_log(f), "");
	KUNIT_EXPECT_STREQ(test, fixture_trace(f), "");
}

/* Unbinding the panel unbinds its controller first; binding brings both back. */
static void controller_leaves_first_and_comes_back(struct kunit *test)
{
	struct fixture *f = fixture_start(test, &sheet_tcg057vg, GATE_PADS);

	fixture_bind_controller(f);
	KUNIT_EXPECT_EQ(test, f->lcd->levels, fixture_pins(f, PANEL_ON));

	fixture_unbind(f);
	KUNIT_EXPECT_NULL(test, f->controller->driver);

	KUNIT_ASSERT_EQ(test, fixture_bind(f), 0);
	wait_for_device_probe();
	KUNIT_EXPECT_EQ(test, f->lcd->levels, fixture_pins(f, PANEL_ON));
}

/* Binding the panel again leaves no further reference to the controller. */
static void controller_is_not_held_again(struct kunit *test)
{
	struct fixture *f = fixture_start(test, &sheet_tcg057vg, "");
	const struct kref *kref = &f->controller->kobj.kref;
	unsigned int references;

	wait_for_device_probe();
	references = kref_read(kref);

	fixture_unbind(f);
	KUNIT_ASSERT_EQ(test, fixture_bind(f), 0);
	/* A deleted link drops its references from a work queue. */
	ssleep(1);
	KUNIT_EXPECT_EQ(test, kref_read(kref), references);
}

static struct kunit_case probe_cases[] = {
	KUNIT_CASE_PARAM(is_refused, refusal_gen_params),
	KUNIT_CASE_PARAM(vdd_is_accepted, supply_gen_params),
	KUNIT_CASE_PARAM(waits_quietly_for, deferral_gen_params),
	KUNIT_CASE(controller_leaves_first_and_comes_back),
	KUNIT_CASE(controller_is_not_held_again),
	{ }
};

PANEL_SUITE("probe", probe_cases);
