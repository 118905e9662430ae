// SPDX-License-Identifier: GPL-2.0
/* Nodes that were written for another driver, or are wrong and do no harm. */

#include <linux/delay.h>

#include "fixture.h"

#define ENDPOINT	" port/endpoint/"
#define UNUSED		" is not used"
#define NOT_BUS		UNUSED "; set bus-width in the endpoint instead"
#define NOT_ROTATION	UNUSED "; set rotation instead"
#define AS_VDD		" is taken as VDD; rename it to power-supply"
#define NO_GATE(name)	"pinctrl-names: \"" name "\" is not used; signal isolation takes " \
			"\"default\" and \"sleep\", each with its pinctrl-N"
#define ALWAYS_ON	" /vdd/regulator-always-on "
#define OTHER_RAIL(uv)	" /led/regulator-min-microvolt=" #uv " /led/regulator-max-microvolt=" #uv

#define TO_LCDC		"/remote-endpoint=&lcdc/port/endpoint "
#define ONE_WAY		"port: remote-endpoint must name /fixture/lcdc/port/endpoint, " \
			"which leads here"
#define FROM_LCDC	" -port /lcdc/port/endpoint/remote-endpoint=&panel/"

#define TIMING(node, hz, ha, hf, hs, hb, va, vf, vs, vb)		\
	" {" node " clock-frequency=" #hz				\
	" hactive=" #ha " hfront-porch=" #hf " hsync-len=" #hs " hback-porch=" #hb \
	" vactive=" #va " vfront-porch=" #vf " vsync-len=" #vs " vback-porch=" #vb " } "
#define VGA(node, hz)	TIMING(node, hz, 640, 56, 64, 40, 480, 11, 2, 32)

struct input {
	const char *name;
	const struct sheet *sheet;
	const char *edits;
	const char *log;
	/* Where it is not the datasheet's */
	u32 hz;
};

/* Each property and shape in the panel nodes of Linux 6.12's i.MX and AMx3x boards */
static const struct input board_nodes[] = {
	{ "imx53-kp: power-supply always on", &sheet_tcg057vg, ALWAYS_ON,
	  DO_NOT_BLANK("always on") },
	{ "imx6ul-14x14-evk: no supply", &sheet_tcg057vg, "-power-supply",
	  DO_NOT_BLANK("always on") },
	{ "phytec-mira: a fixed supply without a switch", &sheet_tcg104vg,
	  "/vdd/compatible=regulator-fixed", DO_NOT_BLANK("always on") },
	{ "imx6dl-mamoj: a fixed supply with a switch", &sheet_tcg104vg,
	  "/vdd/compatible=regulator-fixed /vdd/gpio=&board,7,0", "" },
	{ "yapp4: an adjustable supply, always on", &sheet_tcg043wq,
	  "/vdd/regulator-min-microvolt=800000" ALWAYS_ON, "" },
	{ "imx23-evk: dvdd and a 5 V avdd", &sheet_tcg057vg,
	  "-power-supply avdd-supply=&led dvdd-supply=&vdd" OTHER_RAIL(5000000),
	  "dvdd-supply" AS_VDD "\navdd-supply" UNUSED },
	{ "imx6sl-evk: dvdd of unknown voltage", &sheet_tcg043wq,
	  "-power-supply dvdd-supply=&vdd" VDD_UNKNOWN, "dvdd-supply" AS_VDD },
	{ "am437x-sk-evm: enable-gpios", &sheet_tcg057vg, WIRE_ENABLE "-power-supply", "" },
	{ "phytec-mira: enable-gpios, active low", &sheet_tcg057vg,
	  "enable-gpios=&board,6,1", "" },
	{ "am437x-sbc-t43: two enable-gpios", &sheet_tcg043wq,
	  "enable-gpios=&board,0,0,&board,5,0", "enable-gpios: only the first line is used" },
	{ "am437x-sbc-t43: no backlight", &sheet_tcg043wq, "-backlight", "" },
	{ "am437x-sbc-t43: data-lines", &sheet_tcg057vg, ENDPOINT "data-lines=24",
	  "endpoint: data-lines" NOT_BUS },
	{ "am437x-sbc-t43: another panel's panel-timing", &sheet_tcg057vg,
	  TIMING("panel-timing", 25180000, 480, 56, 64, 40, 480, 11, 2, 32)
	  "{panel-timing hsync-active=0 vsync-active=0 de-active=1 pixelclk-active=1 }",
	  "panel-timing: hactive is 480; allowed: 640\n"
	  "panel-timing: hactive + hfront-porch + hsync-len + hback-porch is 640; allowed: 770 to 850\n"
	  "panel-timing: clock-frequency is 25180000, so a line of 640 clocks takes 25416 ns; allowed: at least 30000 ns\n"
	  "panel-timing" DATASHEET_MODE },
	{ "aristainetos2: display-timings with high syncs", &sheet_tcg057vg,
	  "display-timings/native-mode=&panel/display-timings/t" VGA("display-timings/t", 24000000)
	  "{display-timings/t hsync-active=1 vsync-active=1 }",
	  "display-timings: hsync-active is 1; allowed: 0\n"
	  "display-timings: vsync-active is 1; allowed: 0\n"
	  "display-timings" DATASHEET_MODE },
	{ "am437x-gp-evm: label", &sheet_tcg043wq, "label=lcd", "label" UNUSED },
	{ "emcon-avari: status", &sheet_tcg043wq, "status=okay", "" },
	{ "am335x-evm: default pads", &sheet_tcg057vg,
	  "pinctrl-names=default pinctrl-0=&board/live", "" },
	{ "am335x-evmsk: default and sleep pads", &sheet_tcg043wq, GATE_PADS_NO_INIT, "" },
	{ "tx6s-8034-mb7: pixelclk-active on the panel", &sheet_tcg057vg, "pixelclk-active=0",
	  "pixelclk-active" UNUSED },
	{ "uti260b: SPI mode 3, no receive line", &sheet_tcg035qv,
	  "spi-cpol spi-cpha spi-rx-bus-width=0", "" },
};

static const struct input other_nodes[] = {
	{ "vdd-supply", &sheet_tcg043wq, GATE_PADS "-power-supply vdd-supply=&vdd",
	  "vdd-supply" AS_VDD },
	{ "a supply of any name", &sheet_tcg035qv, "-power-supply lcd-3v3-supply=&vdd",
	  "lcd-3v3-supply" AS_VDD },
	{ "vcc-supply beside VCONT and the lamp", &sheet_kcg047qv,
	  LIGHT_SWITCH "-power-supply vcc-supply=&vdd", "vcc-supply" AS_VDD },
	{ "a supply beside power-supply", &sheet_tcg057vg, "vdd-supply=&late",
	  "vdd-supply" UNUSED },
	{ "a lone supply that cannot be VDD", &sheet_tcg043wq,
	  "-power-supply vled-supply=&led" OTHER_RAIL(12000000),
	  "vled-supply is 12000000 uV; allowed for VDD: 3000000 to 3600000\nvled-supply" UNUSED },
	{ "a lone supply that is disabled", &sheet_tcg043wq,
	  "-power-supply vdd-supply=&late /late/status=disabled", "vdd-supply" UNUSED },
	{ "a lone supply on a disabled bus", &sheet_tcg043wq,
	  "-power-supply vdd-supply=&i2c/pmic/ldo /i2c/status=disabled", "vdd-supply" UNUSED },
	{ "a 5 V vdd-supply that is on whatever we do", &sheet_tcg043wq,
	  "-power-supply vdd-supply=&led /led/regulator-always-on" OTHER_RAIL(5000000)
	  " -backlight",
	  "vdd-supply is 5000000 uV; allowed for VDD: 3000000 to 3600000\nvdd-supply" UNUSED },
	{ "VDD shared below its switch", &sheet_tcg057vg,
	  "/vdd/compatible=regulator-fixed /vdd/vin-supply=&led /touch/vcc-supply=&vdd",
	  DO_NOT_BLANK("shared") },
	{ "VDD shared at its switch", &sheet_tcg057vg,
	  "/vdd/compatible=regulator-fixed /vdd/vin-supply=&led /touch/vcc-supply=&led",
	  DO_NOT_BLANK("shared") },
	{ "VDD behind a switch of its own", &sheet_tcg057vg,
	  "/vdd/compatible=regulator-fixed /vdd/vin-supply=&led", "" },
	{ "VDD shared", &sheet_tcg057vg, "/touch/vcc-supply=&vdd", DO_NOT_BLANK("shared") },
	{ "VDD shared with a disabled device", &sheet_tcg057vg,
	  "/touch/vcc-supply=&vdd /touch/status=disabled", "" },
	{ "VDD shared, with DISP", &sheet_tcg043wq, "/touch/vcc-supply=&vdd", "" },
	{ "VDD always on, with REST", &sheet_tcg035qv, ALWAYS_ON, "" },
	{ "VDD always on, REST strapped", &sheet_tcg035qv, ALWAYS_ON "-reset-gpios",
	  DO_NOT_BLANK("always on") },
	{ "no gate, DISP strapped", &sheet_tcg043wq, "-enable-gpios",
	  DO_NOT_BLANK("kept on as the signals are not isolated") },

	{ "ports", &sheet_tcg057vg,
	  "ports/port@0/endpoint" TO_LCDC FROM_LCDC "ports/port@0/endpoint", "" },
	{ "port@0 and endpoint@0", &sheet_tcg043wq,
	  "#address-cells=1 #size-cells=0 port@0/reg=0 port@0/endpoint@0/reg=0"
	  FROM_LCDC "port@0/endpoint@0 port@0/endpoint@0" TO_LCDC, "" },
	{ "a second endpoint", &sheet_tcg043wq,
	  "port@0/endpoint@1/reg=1" FROM_LCDC "port@0/endpoint@0 port@0/endpoint@0" TO_LCDC,
	  "port: /fixture/panel/port@0/endpoint@1" UNUSED },
	{ "a link from the controller alone", &sheet_tcg057vg, "-port/endpoint/remote-endpoint",
	  ONE_WAY },
	{ "a link back to nowhere", &sheet_kcg047qv, ENDPOINT "remote-endpoint=0xdead", ONE_WAY },

	{ "display-timings, native-mode", &sheet_tcg057vg,
	  "display-timings/b/hactive=1" VGA("display-timings/a", 24000000)
	  "{display-timings c/hactive=1 native-mode=&panel/display-timings/a }",
	  "display-timings: c" UNUSED "\ndisplay-timings: b" UNUSED, 24000000 },
	{ "display-timings, no native-mode", &sheet_tcg104vg, VGA("display-timings/a", 24000000),
	  "", 24000000 },
	{ "both kinds of timing", &sheet_tcg057vg,
	  VGA("panel-timing", 26000000) "display-timings/a/hactive=1",
	  "display-timings: a" UNUSED, 26000000 },
	{ "a stray property in a timing", &sheet_tcg057vg,
	  VGA("panel-timing", 26000000) "panel-timing/hsync-actve=1",
	  "panel-timing: hsync-actve" UNUSED, 26000000 },
	{ "a monitor's VGA", &sheet_tcg057vg,
	  TIMING("panel-timing", 25175000, 640, 16, 96, 48, 480, 10, 2, 33)
	  "panel-timing/pixelclk-active=0",
	  "panel-timing: hfront-porch is 16; allowed: 26 to 166\n"
	  "panel-timing: hsync-len + hback-porch is 144; allowed: 44 to 104\n"
	  "panel-timing: vsync-len + vback-porch is 35; tolerated, but the datasheet has 34\n"
	  "panel-timing: pixelclk-active is 0; allowed: 1\n"
	  "panel-timing" DATASHEET_MODE },
	{ "V start 33", &sheet_tcg104vg,
	  VGA("panel-timing", 26000000) "panel-timing/vback-porch=31",
	  "panel-timing: vsync-len + vback-porch is 33; tolerated, but the datasheet has 34",
	  26000000 },

	{ "data-mapping", &sheet_tcg057vg, "data-mapping=rgb24", "data-mapping" NOT_BUS },
	{ "bus-format", &sheet_tcg057vg, "bus-format=0x100a", "bus-format" NOT_BUS },
	{ "interface-pix-fmt", &sheet_tcg043wq, "interface-pix-fmt=rgb666",
	  "interface-pix-fmt" NOT_BUS },
	{ "rotate", &sheet_tcg043wq, "rotate=180", "rotate" NOT_ROTATION },
	{ "panel-orientation", &sheet_tcg043wq, "panel-orientation=upside_down",
	  "panel-orientation" NOT_ROTATION },
	{ "a child of another binding", &sheet_tcg043wq, "panel-info/bpp=16", "panel-info" UNUSED },
	{ "an inverter in HSYNC", &sheet_tcg043wq, "kyo,hsync-inverted", "" },

	{ "bus-width 20", &sheet_tcg057vg, ENDPOINT "bus-width=20",
	  "bus-width is 20; allowed: 16, 18 or 24; using 18" },
	{ "bus-width 0", &sheet_tcg035qv, ENDPOINT "bus-width=0",
	  "bus-width is 0; allowed: 16, 18 or 24; using 24" },
	{ "bus-width of two cells", &sheet_tcg043wq, ENDPOINT "bus-width=16,24",
	  "bus-width has 8 bytes; allowed: one cell" },
	{ "bus-width on the panel", &sheet_tcg057vg, "bus-width=24",
	  "bus-width belongs in the endpoint" },
	{ "pclk-sample on the panel", &sheet_tcg035qv, "pclk-sample=0",
	  "pclk-sample belongs in the endpoint" },
	{ "pclk-sample 2", &sheet_tcg035qv, ENDPOINT "pclk-sample=2",
	  "pclk-sample is 2; allowed: 0 or 1; using 1" },
	{ "pclk-sample on a fixed edge", &sheet_tcg043wq, ENDPOINT "pclk-sample=1",
	  "pclk-sample is 1; allowed: 0; using 0" },
	{ "pclk-sample empty", &sheet_tcg035qv, ENDPOINT "pclk-sample",
	  "pclk-sample has 0 bytes; allowed: one cell" },
	{ "rotation 45", &sheet_tcg057vg, "rotation=45",
	  "rotation is 45; allowed: 0, 90, 180 or 270; using 0" },
	{ "rotation 360", &sheet_kcg047qv, "rotation=360",
	  "rotation is 360; allowed: 0, 90, 180 or 270; using 0" },
	{ "rotation as a string", &sheet_tcg104vg, "rotation=left",
	  "rotation has 5 bytes; allowed: one cell" },

	{ "bus-width on the STN", &sheet_kcg047qv, ENDPOINT "bus-width=16",
	  "endpoint: bus-width" UNUSED },
	{ "LED current on the STN", &sheet_kcg047qv, LIGHT_DIMMER(5000),
	  "led-max-microamp" UNUSED },
	{ "timing on the STN", &sheet_kcg047qv, "panel-timing/hactive=320", "panel-timing" UNUSED },
	{ "REST on the tcg104vg", &sheet_tcg104vg, WIRE_REST, "reset-gpios" UNUSED },
	{ "scan pins on the tcg035qv", &sheet_tcg035qv, WIRE_SCAN,
	  "rl-gpios" UNUSED "\nud-gpios" UNUSED },
	{ "SPI id on the tcg043wq", &sheet_tcg043wq, "kyo,spi-device-id=0",
	  "kyo,spi-device-id" UNUSED },
	{ "VCONT on a TFT", &sheet_tcg043wq, "vcont-supply=&vcont", "vcont-supply" UNUSED },
	{ "VCONT level on a TFT", &sheet_tcg035qv, "kyo,vcont-microvolt=1800000",
	  "kyo,vcont-microvolt" UNUSED },

	{ "pads without sleep", &sheet_kcg047qv,
	  "pinctrl-names=init,default pinctrl-0=&board/init pinctrl-1=&board/live",
	  NO_GATE("init") },
	{ "sleep pads that are not the signals'", &sheet_tcg043wq,
	  GATE_PADS_NO_INIT "/lcdc/pinctrl-0=&board/live",
	  "pinctrl-names: \"sleep\" is not used, as /fixture/lcdc has the signals' pads" },
	{ "a state without pads", &sheet_tcg057vg, GATE_PADS "-pinctrl-2",
	  NO_GATE("init") "\n" NO_GATE("sleep") },

	{ "two backlights", &sheet_tcg043wq, "backlight-supply=&led",
	  "backlight-supply is not used, as backlight is set" },
	{ "backlight to nowhere", &sheet_tcg057vg, "backlight=0xdead",
	  "backlight points nowhere, and is not used" },
	{ "LED current without a source", &sheet_tcg104vg, "led-max-microamp=60000",
	  "led-max-microamp is not used without backlight-supply; the board must limit the current"
	},

	{ "SPI id 2", &sheet_tcg035qv, "kyo,spi-device-id=2",
	  "kyo,spi-device-id is 2; allowed: 0 or 1; using 0" },
	{ "SPI id empty", &sheet_tcg035qv, "kyo,spi-device-id",
	  "kyo,spi-device-id has 0 bytes; allowed: one cell" },
	{ "SPI at its limit", &sheet_tcg035qv, "spi-max-frequency=20000000", "" },
	{ "SPI too fast", &sheet_tcg035qv, "spi-max-frequency=20000001",
	  "spi-max-frequency is 20000001; using the panel's limit of 20000000" },
	{ "SPI speed of two cells", &sheet_tcg035qv, "spi-max-frequency=1000,2000",
	  "spi-max-frequency has 8 bytes; allowed: one cell" },
	{ "SPI mode 1", &sheet_tcg035qv, "spi-cpha",
	  "spi-cpha is set alone; allowed: both spi-cpol and spi-cpha, or neither; using neither" },
	{ "SPI mode 2", &sheet_tcg035qv, "spi-cpol",
	  "spi-cpol is set alone; allowed: both spi-cpol and spi-cpha, or neither; using neither" },
	{ "SPI select high", &sheet_tcg035qv, "spi-cs-high",
	  "spi-cs-high is set, so the panel hears nothing unless the board inverts CSB" },
	{ "SPI low bit first", &sheet_tcg035qv, "spi-lsb-first",
	  "spi-lsb-first is not used; the panel takes the high bit first" },
	{ "REST active high, behind an inverter", &sheet_tcg035qv, "reset-gpios=&board,7,0",
	  "reset-gpios is active high, which holds the panel in reset unless the board inverts it; use GPIO_ACTIVE_LOW"
	},
};

TEST_ROWS(board_node, board_nodes);
TEST_ROWS(other_node, other_nodes);

/* The panel lights and goes off in order, and log and sysfs have just these lines. */
static void lights_and_says_what_is_wrong(struct kunit *test)
{
	const struct input *row = test->param_value;
	struct fixture *f = fixture_start(test, row->sheet, row->edits);

	KUNIT_EXPECT_STREQ(test, fixture_log(f), row->log);
	if (*row->log)
		KUNIT_EXPECT_STREQ(test, fixture_read(f, "warnings"), row->log);
	KUNIT_EXPECT_EQ(test, f->lcd->levels, fixture_pins(f, PANEL_OFF));

	if (!row->sheet->stn)
		KUNIT_EXPECT_EQ(test, fixture_get_modes(f)->raster.hz,
				row->hz ?: row->sheet->typical_hz);

	fixture_on(f);
	KUNIT_EXPECT_EQ(test, f->lcd->levels, fixture_pins(f, PANEL_ON));
	fixture_off(f);

	/* Registers last until VDD or REST falls. */
	if ((f->idle_pins & BIT(PIN_VDD)) && !(f->lcd->wired & BIT(PIN_REST)))
		f->idle_pins |= BIT(PIN_REGS);
	KUNIT_EXPECT_EQ(test, f->lcd->levels, fixture_pins(f, PANEL_OFF));
}

/* The same for the nodes of real boards. */
static void board_node_lights(struct kunit *test)
{
	lights_and_says_what_is_wrong(test);
}

#define MANY_FAULTS	VDD_UV(5000000) LIGHT_DIMMER(100001) "rotate=90 rotation=45 " \
			VGA("panel-timing", 28000000) "panel-timing/hfront-porch=106"

/* A refusal names every fault, and a probe that must wait names none. */
static void all_faults_come_at_once(struct kunit *test)
{
	struct fixture *f = fixture_build(test, &sheet_tcg057vg, MANY_FAULTS " /lcdc/no-device");

	KUNIT_EXPECT_EQ(test, fixture_bind(f), -EAGAIN);
	KUNIT_EXPECT_STREQ(test, fixture_log(f), "");

	f = fixture_build(test, &sheet_tcg057vg, MANY_FAULTS " backlight-supply=&late");
	KUNIT_EXPECT_EQ(test, fixture_bind(f), -EAGAIN);
	KUNIT_EXPECT_STREQ(test, fixture_log(f), "");

	f = fixture_build(test, &sheet_tcg057vg, MANY_FAULTS);
	fixture_expect_refusal(f,
			       "power-supply is 5000000 uV; allowed: 3000000 to 3600000\n"
			       "led-max-microamp is 100001; allowed: 15000 to 100000\n"
			       "rotation is 45; allowed: 0, 90, 180 or 270; using 0\n"
			       "panel-timing: clock-frequency is 28000000; allowed: 22660000 to 27690000\n"
			       "panel-timing" DATASHEET_MODE "\nrotate" NOT_ROTATION);
}

/* A supply that has no driver is waited for to the end only if it must be VDD's switch. */
static void supply_without_a_driver(struct kunit *test)
{
	struct fixture *f = fixture_build(test, &sheet_tcg043wq, "-power-supply vdd-supply=&late");

	/* The kernel's default for deferred_probe_timeout */
	ssleep(11);
	if (driver_deferred_probe_check_state(f->dev) == -EPROBE_DEFER)
		kunit_skip(test, "needs deferred_probe_timeout to have passed");
	KUNIT_EXPECT_EQ(test, fixture_bind(f), -EAGAIN);

	f = fixture_start(test, &sheet_tcg043wq, "-power-supply avdd-supply=&late");
	KUNIT_EXPECT_STREQ(test, fixture_read(f, "warnings"), "avdd-supply" UNUSED);
	fixture_on(f);
	KUNIT_EXPECT_EQ(test, f->lcd->levels, fixture_pins(f, PANEL_ON));
}

/* Pads with no "init" state are idle after a probe that must wait, too. */
static void pads_are_idle_while_probe_waits(struct kunit *test)
{
	struct fixture *f = fixture_build(test, &sheet_tcg043wq,
					  GATE_PADS_NO_INIT "backlight=&late");

	KUNIT_EXPECT_EQ(test, fixture_bind(f), -EAGAIN);
	KUNIT_EXPECT_NOT_NULL(test, strstr(f->lcd->trace, "+PADS"));
	KUNIT_EXPECT_EQ(test, f->lcd->levels, 0);
}

static struct kunit_case input_cases[] = {
	KUNIT_CASE_PARAM(board_node_lights, board_node_gen_params),
	KUNIT_CASE_PARAM(lights_and_says_what_is_wrong, other_node_gen_params),
	KUNIT_CASE(all_faults_come_at_once),
	KUNIT_CASE(supply_without_a_driver),
	KUNIT_CASE(pads_are_idle_while_probe_waits),
	{ }
};

PANEL_SUITE("input", input_cases);
