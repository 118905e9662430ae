// SPDX-License-Identifier: GPL-2.0
/* Boards that are refused in one line, boards that must wait, and the link. */

#include "fixture.h"

#define ENDPOINT	"port/endpoint/"
#define FOREIGN		" is set; not allowed on this panel"
#define NO_PORT		"port is missing or empty; it needs an endpoint that leads to the controller"
#define STATES		"; allowed: \"default\" alone or with both \"init\" and \"sleep\""
#define NO_CURRENT(ua)	", but backlight-supply can set no current from " #ua " up to that"
#define TFT_VDD		" uV; allowed: 3000000 to 3600000"
#define STN_VDD		TFT_VDD " or 4750000 to 5250000"

static const struct refusal {
	const char *name;
	const struct sheet *sheet;
	const char *edits;
	const char *line;
} refusals[] = {
	{ "bus-width on the panel", &sheet_tcg057vg, "bus-width=24",
	  "bus-width belongs in the endpoint" },
	{ "pclk-sample on the panel", &sheet_tcg035qv, "pclk-sample=0",
	  "pclk-sample belongs in the endpoint" },
	{ "no port", &sheet_tcg043wq, "-port", NO_PORT },
	{ "no endpoint", &sheet_tcg035qv, "-port/endpoint", NO_PORT },
	{ "endpoint to nowhere", &sheet_kcg047qv, ENDPOINT "remote-endpoint=0xdead",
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

	{ "bus-width 20", &sheet_tcg057vg, ENDPOINT "bus-width=20",
	  "bus-width is 20; allowed: 16, 18 or 24" },
	{ "bus-width 0", &sheet_tcg035qv, ENDPOINT "bus-width=0",
	  "bus-width is 0; allowed: 16, 18 or 24" },
	{ "bus-width of two cells", &sheet_tcg043wq, ENDPOINT "bus-width=16,24",
	  "bus-width has 8 bytes; allowed: one cell" },
	{ "pclk-sample 2", &sheet_tcg035qv, ENDPOINT "pclk-sample=2",
	  "pclk-sample is 2; allowed: 0 or 1" },
	{ "pclk-sample on a fixed edge", &sheet_tcg043wq, ENDPOINT "pclk-sample=1",
	  "pclk-sample is 1; allowed: 0" },
	{ "pclk-sample empty", &sheet_tcg035qv, ENDPOINT "pclk-sample",
	  "pclk-sample has 0 bytes; allowed: one cell" },
	{ "rotation 45", &sheet_tcg057vg, "rotation=45",
	  "rotation is 45; allowed: 0, 90, 180 or 270" },
	{ "rotation 360", &sheet_kcg047qv, "rotation=360",
	  "rotation is 360; allowed: 0, 90, 180 or 270" },
	{ "rotation as a string", &sheet_tcg104vg, "rotation=left",
	  "rotation has 5 bytes; allowed: one cell" },

	{ "bus-width on the STN", &sheet_kcg047qv, ENDPOINT "bus-width=16", "bus-width" FOREIGN },
	{ "LED current on the STN", &sheet_kcg047qv, LIGHT_DIMMER(5000),
	  "led-max-microamp" FOREIGN },
	{ "timing on the STN", &sheet_kcg047qv, "panel-timing/hactive=320",
	  "panel-timing" FOREIGN },
	{ "DISP on the tcg057vg", &sheet_tcg057vg, WIRE_DISP, "enable-gpios" FOREIGN },
	{ "REST on the tcg104vg", &sheet_tcg104vg, WIRE_REST, "reset-gpios" FOREIGN },
	{ "R/L on the tcg035qv", &sheet_tcg035qv, WIRE_SCAN, "rl-gpios" FOREIGN },
	{ "U/D on the tcg043wq", &sheet_tcg043wq, WIRE_SCAN "-rl-gpios", "ud-gpios" FOREIGN },
	{ "SPI id on the tcg043wq", &sheet_tcg043wq, "kyo,spi-device-id=0",
	  "kyo,spi-device-id" FOREIGN },
	{ "VCONT on a TFT", &sheet_tcg043wq, "vcont-supply=&vcont", "vcont-supply" FOREIGN },
	{ "VCONT level on a TFT", &sheet_tcg043wq, "kyo,vcont-microvolt=1800000",
	  "kyo,vcont-microvolt" FOREIGN },

	{ "VDD too low", &sheet_tcg043wq, VDD_UV(2999999), "power-supply is 2999999" TFT_VDD },
	{ "VDD too high", &sheet_tcg035qv, VDD_UV(3600001), "power-supply is 3600001" TFT_VDD },
	{ "5 V on a TFT", &sheet_tcg057vg, VDD_UV(5000000), "power-supply is 5000000" TFT_VDD },
	{ "STN below 5 V", &sheet_kcg047qv, VDD_UV(4749999), "power-supply is 4749999" STN_VDD },
	{ "STN above 5 V", &sheet_kcg047qv, VDD_UV(5250001), "power-supply is 5250001" STN_VDD },
	{ "supply to nowhere", &sheet_tcg104vg, "power-supply=0xdead",
	  "power-supply points nowhere; it must name a regulator" },
	{ "line without its flags", &sheet_tcg043wq, "enable-gpios=&board,0",
	  "enable-gpios: cannot get the line" },

	{ "pads without init", &sheet_tcg043wq,
	  "pinctrl-names=default,sleep pinctrl-0=&board/live pinctrl-1=&board/parked",
	  "pinctrl-names lacks \"init\"" STATES },
	{ "pads without sleep", &sheet_kcg047qv,
	  "pinctrl-names=init,default pinctrl-0=&board/init pinctrl-1=&board/live",
	  "pinctrl-names lacks \"sleep\"" STATES },
	{ "a state without pads", &sheet_tcg057vg, GATE_PADS "-pinctrl-2",
	  "pinctrl-names has a name without its pinctrl-N" },

	{ "two backlights", &sheet_tcg043wq, "backlight-supply=&led",
	  "backlight and backlight-supply are both set; allowed: one of them" },
	{ "backlight to nowhere", &sheet_tcg057vg, "backlight=0xdead",
	  "backlight points nowhere; it must name a backlight device" },
	{ "LED current without a source", &sheet_tcg104vg, "led-max-microamp=60000",
	  "led-max-microamp is 60000; allowed only with backlight-supply" },
	{ "LED current empty", &sheet_tcg104vg, LIGHT_SWITCH "led-max-microamp",
	  "led-max-microamp has 0 bytes; allowed: one cell" },
	{ "LED current on a switch", &sheet_tcg043wq, LIGHT_SWITCH "led-max-microamp=60000",
	  "led-max-microamp is 60000" NO_CURRENT(15000) },
	{ "source has no step in range", &sheet_tcg035qv, LIGHT_DIMMER(15000) "/led/step=20000",
	  "led-max-microamp is 15000" NO_CURRENT(5000) },
	{ "source starts above the limit", &sheet_tcg035qv,
	  LIGHT_DIMMER(15000) "/led/regulator-min-microamp=16000",
	  "led-max-microamp is 15000" NO_CURRENT(5000) },

	{ "SPI id 2", &sheet_tcg035qv, "kyo,spi-device-id=2",
	  "kyo,spi-device-id is 2; allowed: 0 or 1" },
	{ "SPI id empty", &sheet_tcg035qv, "kyo,spi-device-id",
	  "kyo,spi-device-id has 0 bytes; allowed: one cell" },
	{ "SPI too fast", &sheet_tcg035qv, "spi-max-frequency=20000001",
	  "spi-max-frequency is 20000001; allowed: at most 20000000" },
	{ "SPI speed of two cells", &sheet_tcg035qv, "spi-max-frequency=1000,2000",
	  "spi-max-frequency has 8 bytes; allowed: one cell" },
	{ "SPI mode 1", &sheet_tcg035qv, "spi-cpha",
	  "spi-cpha is set alone; allowed: both spi-cpol and spi-cpha, or neither" },
	{ "SPI mode 2", &sheet_tcg035qv, "spi-cpol",
	  "spi-cpol is set alone; allowed: both spi-cpol and spi-cpha, or neither" },
	{ "SPI select high", &sheet_tcg035qv, "spi-cs-high", "spi-cs-high" FOREIGN },
	{ "SPI low bit first", &sheet_tcg035qv, "spi-lsb-first", "spi-lsb-first" FOREIGN },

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
	{ "VCONT level empty", &sheet_kcg047qv, "kyo,vcont-microvolt",
	  "kyo,vcont-microvolt has 0 bytes; allowed: one cell" },
};

TEST_ROWS(refusal, refusals);

/* A bad device tree fails probe with one exact message, and moves no pin. */
static void is_refused_in_one_line(struct kunit *test)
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

/* Only the first bind, which makes the link, takes a reference to the controller. */
static void controller_is_not_held_again(struct kunit *test)
{
	struct fixture *f = fixture_start(test, &sheet_tcg057vg, "");
	const struct kref *kref = &f->controller->kobj.kref;
	unsigned int references;

	wait_for_device_probe();
	references = kref_read(kref);

	fixture_unbind(f);
	KUNIT_ASSERT_EQ(test, fixture_bind(f), 0);
	wait_for_device_probe();
	KUNIT_EXPECT_EQ(test, kref_read(kref), references);
}

static struct kunit_case probe_cases[] = {
	KUNIT_CASE_PARAM(is_refused_in_one_line, refusal_gen_params),
	KUNIT_CASE_PARAM(vdd_is_accepted, supply_gen_params),
	KUNIT_CASE_PARAM(waits_quietly_for, deferral_gen_params),
	KUNIT_CASE(controller_leaves_first_and_comes_back),
	KUNIT_CASE(controller_is_not_held_again),
	{ }
};

PANEL_SUITE("probe", probe_cases);
