// SPDX-License-Identifier: GPL-2.0
/* Puts a board together, binds the panel's driver, and takes it all apart. */

#include <linux/delay.h>
#include <linux/kmod.h>
#include <linux/module.h>
#include <linux/of_device.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>

#include <drm/drm_drv.h>

#include <video/display_timing.h>

#include "../compat.h"
#include "fixture.h"

/* The panel has this outside fixture_bind(), so that nothing else binds it. */
#define NO_DRIVER	"test,unbound"

unsigned int fixture_seed = 1;
module_param_named(seed, fixture_seed, uint, 0444);
MODULE_PARM_DESC(seed, "Seed of the random tests");

unsigned int fixture_rounds = 300;
module_param_named(rounds, fixture_rounds, uint, 0444);
MODULE_PARM_DESC(rounds, "Steps or timings in each random test");

static void set_compatible(struct fixture *f, const char *name)
{
	fake_dt_set(&f->tree, f->node, "compatible", name, strlen(name) + 1);
}

static void describe(struct fixture *f, const char *edits)
{
	const struct sheet *sheet = f->sheet;
	struct fake_dt *tree = &f->tree;

	fake_dt_init(tree, f->test);
	f->node = fake_dt_node(tree, NULL, sheet->spi ? "spi/panel" : "panel");
	set_compatible(f, NO_DRIVER);

	fake_dt_edit(tree, f->node, "/board/gpio-controller /board/#gpio-cells=2");
	fake_dt_edit(tree, f->node, "power-supply=&vdd" VDD_UV(3300000));
	fake_dt_edit(tree, f->node, "backlight=&board");
	fake_dt_edit(tree, f->node, "port/endpoint/remote-endpoint=&lcdc/port/endpoint");
	fake_dt_edit(tree, NULL, sheet->spi ?
		     "lcdc/port/endpoint/remote-endpoint=&spi/panel/port/endpoint" :
		     "lcdc/port/endpoint/remote-endpoint=&panel/port/endpoint");

	if (sheet->disp)
		fake_dt_edit(tree, f->node, WIRE_DISP);
	if (sheet->scan_pins)
		fake_dt_edit(tree, f->node, WIRE_SCAN);
	if (sheet->spi)
		fake_dt_edit(tree, f->node, WIRE_REST "reg=0 spi-max-frequency=1000000");
	if (sheet->stn)
		fake_dt_edit(tree, f->node, "vcont-supply=&vcont /vcont/step=100000"
			     VCONT_UV(500000, 3300000));

	fake_dt_edit(tree, f->node, edits);
	fake_dt_attach(tree);
}

static bool has(const struct device_node *np, const char *property)
{
	return of_find_property(np, property, NULL);
}

/* Whatever the property is called */
static bool uses_vdd(struct fixture *f)
{
	u32 vdd = fake_dt_node(&f->tree, NULL, "vdd")->phandle;
	struct property *property;

	for_each_property_of_node(f->node, property)
		if (strstr(property->name, "-supply") && be32_to_cpup(property->value) == vdd)
			return true;

	return false;
}

static bool has_pad_gate(struct fixture *f)
{
	char name[24];

	if (has(fake_dt_node(&f->tree, NULL, "lcdc"), "pinctrl-0"))
		return false;

	snprintf(name, sizeof(name), "pinctrl-%d",
		 of_property_match_string(f->node, "pinctrl-names", "sleep"));

	return has(f->node, name);
}

static bool has_backlight(struct fixture *f)
{
	struct device_node *np = of_parse_phandle(f->node, "backlight", 0);

	of_node_put(np);

	return np;
}

static void wire_lcd(struct fixture *f)
{
	const struct sheet *sheet = f->sheet;
	const struct device_node *np = f->node;
	const bool wired[PIN_COUNT] = {
		[PIN_VDD] = uses_vdd(f),
		[PIN_RL] = sheet->scan_pins && has(np, "rl-gpios"),
		[PIN_UD] = sheet->scan_pins && has(np, "ud-gpios"),
		[PIN_PADS] = has_pad_gate(f),
		[PIN_BUFFER] = has(np, "buffer-enable-gpios"),
		[PIN_REST] = sheet->rest && has(np, "reset-gpios"),
		[PIN_REGS] = sheet->spi,
		[PIN_VCONT] = sheet->stn && has(np, "vcont-supply"),
		[PIN_DISP] = sheet->disp && has(np, "enable-gpios"),
		[PIN_LIGHT] = has_backlight(f) || has(np, "backlight-supply"),
		[PIN_ENABLE] = !sheet->disp && has(np, "enable-gpios"),
	};
	struct fake_lcd *lcd = f->lcd;
	unsigned int pin;

	lcd->test = f->test;
	lcd->sheet = f->sheet;
	lcd->frame_us = sheet_frame_us(f->sheet);
	lcd->vcont_uv = 1800000;
	strscpy(lcd->context, f->sheet->name, sizeof(lcd->context));
	if (!sheet->stn && !has_backlight(f))
		of_property_read_u32(np, "led-max-microamp", &lcd->led_max_ua);

	for (pin = 0; pin < PIN_COUNT; pin++)
		if (wired[pin])
			lcd->wired |= BIT(pin);
}

/* NULL if the tree lacks the node, disables it or marks it "no-device" */
static struct device *add_device(struct fixture *f, const char *node,
				 const char *name, struct device *parent)
{
	struct device_node *np = fake_dt_node(&f->tree, NULL, node);
	struct platform_device *pdev;

	if (has(np, "no-device"))
		return NULL;

	pdev = of_platform_device_create(np, name, parent);

	return pdev ? &pdev->dev : NULL;
}

static void add_supply(struct fixture *f, const char *node, enum lcd_pin pin)
{
	struct device_node *np = of_get_child_by_name(f->tree.nodes[0], node);

	/* The tree holds it. */
	of_node_put(np);
	if (!np)
		return;

	if (has(np, "regulator-always-on"))
		f->idle_pins |= BIT(pin);
	fake_lcd_preset(f->lcd, f->idle_pins);

	KUNIT_ASSERT_EQ(f->test, board_add_supply(&f->board, np, pin), 0);
}

static void add_parts(struct fixture *f)
{
	struct board *board = &f->board;
	struct kunit *test = f->test;

	board->dev = add_device(f, "board", "fixture-board", NULL);
	KUNIT_ASSERT_NOT_NULL(test, board->dev);
	KUNIT_ASSERT_NOT_NULL(test, devres_open_group(board->dev, board, GFP_KERNEL));

	add_supply(f, "vdd", PIN_VDD);
	add_supply(f, "vcont", PIN_VCONT);
	add_supply(f, "led", PIN_LIGHT);
	KUNIT_ASSERT_EQ(test, board_add_lines(board), 0);
	if (has(f->node, "pinctrl-names"))
		KUNIT_ASSERT_EQ(test, board_add_pads(board), 0);
	if (has(f->node, "backlight"))
		KUNIT_ASSERT_EQ(test, board_add_backlight(board), 0);

	f->controller = add_device(f, "lcdc", "fixture-controller", NULL);

	if (f->sheet->spi) {
		KUNIT_ASSERT_EQ(test, board_add_spi(board, f->node->parent), 0);
		f->dev = f->node->fwnode.dev;
	} else {
		f->dev = add_device(f, "panel", "fixture-panel", board->dev);
	}
	KUNIT_ASSERT_NOT_NULL(test, f->dev);
}

/* A board whose panel has no driver yet */
struct fixture *fixture_build(struct kunit *test, const struct sheet *sheet,
			      const char *edits)
{
	struct fixture *f;

	fixture_exit(test);

	f = kunit_kzalloc(test, sizeof(*f), GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, f);
	f->text = (char *)__get_free_page(GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, f->text);

	test->priv = f;
	f->test = test;
	f->sheet = sheet;
	f->lcd = &f->board.lcd;

	describe(f, edits);
	wire_lcd(f);
	add_parts(f);

	return f;
}

/* The same with the driver bound, and the trace cleared */
struct fixture *fixture_start(struct kunit *test, const struct sheet *sheet,
			      const char *edits)
{
	struct fixture *f = fixture_build(test, sheet, edits);
	int ret = fixture_bind(f);

	KUNIT_ASSERT_EQ_MSG(test, ret, 0, "%s", fixture_log(f));
	fixture_trace(f);

	return f;
}

/* The pins that are high in a state, with the picture the right way up */
unsigned long fixture_pins(struct fixture *f, enum panel_state state)
{
	unsigned long wired = f->lcd->wired, pins = f->idle_pins;

	if (f->sheet->inputs_need_vdd && !(wired & PINS_GATE))
		pins |= BIT(PIN_VDD);
	if (state == PANEL_PREPARED)
		pins |= BIT(PIN_VDD) | BIT(PIN_ENABLE) | BIT(PIN_UD) | PINS_GATE;
	if (state == PANEL_ON)
		pins = ~BIT(PIN_RL);

	return pins & wired;
}

/* As a boot loader with a splash screen does */
void fixture_leave_lit(struct fixture *f)
{
	static bool swept;

	/* Once, 30 s after boot, the regulator core switches unused rails off. */
	if (!swept)
		ssleep(31);
	swept = true;

	f->board.outputs = ~0UL;
	f->lcd->vcont_uv = 1800000;
	f->lcd->led_ua = f->lcd->led_max_ua;
	fake_lcd_preset(f->lcd, fixture_pins(f, PANEL_ON));
}

static struct device_driver *find_driver(struct fixture *f)
{
	struct device_driver *driver;
	char name[32];

	snprintf(name, sizeof(name), "panel-kyocera-%s", f->sheet->name);
	if (!driver_find(name, f->dev->bus))
		request_module("%s", name);

	driver = driver_find(name, f->dev->bus);
	KUNIT_ASSERT_NOT_NULL_MSG(f->test, driver, "%s is not there", name);

	return driver;
}

static void expect_released(struct fixture *f)
{
	KUNIT_EXPECT_TRUE(f->test, IS_ERR(fixture_find_panel(f)));
	KUNIT_EXPECT_EQ_MSG(f->test, fake_dt_references(&f->tree), f->references,
			    "%s: references to nodes", f->lcd->context);
}

/* Returns what probe returned, or -EAGAIN for a deferral. */
int fixture_bind(struct fixture *f)
{
	struct device_driver *driver = find_driver(f);
	struct fake_lcd *lcd = f->lcd;
	struct display_timing timing;
	int ret;

	wait_for_device_probe();
	fixture_skip_log(f);
	f->references = fake_dt_references(&f->tree);

	set_compatible(f, f->sheet->compatible);
	KUNIT_ASSERT_TRUE(f->test, of_driver_match_device(f->dev, driver));

	lcd->found_dark = !(lcd->levels & (BIT(PIN_VCONT) | BIT(PIN_DISP)));
	f->board.before_probe = true;
	ret = device_driver_attach(driver, f->dev);
	/* The driver core frees the reason only for a device that it has queued. */
	if (ret == -EAGAIN) {
		f->board.before_probe = true;
		KUNIT_EXPECT_LE(f->test, device_attach(f->dev), 0);
	}
	lcd->found_dark = false;
	set_compatible(f, NO_DRIVER);

	if (ret) {
		expect_released(f);
		return ret;
	}

	lcd->bound = true;
	f->panel = fixture_find_panel(f);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(f->test, f->panel);

	/* As a passive controller does when it finds its panel */
	if (f->sheet->stn)
		f->panel->funcs->get_timings(f->panel, 1, &timing);

	return 0;
}

/* In whatever state the driver is unbound, it must leave nothing on. */
void fixture_unbind(struct fixture *f)
{
	f->lcd->bound = false;
	device_release_driver(f->dev);
	f->panel = NULL;

	KUNIT_EXPECT_EQ_MSG(f->test, f->lcd->levels,
			    f->idle_pins & f->lcd->wired,
			    "%s: pins left high by \"%s\"", f->lcd->context,
			    f->lcd->trace);
	expect_released(f);
}

void fixture_exit(struct kunit *test)
{
	struct fixture *f = test->priv;

	if (!f)
		return;

	test->priv = NULL;
	f->board.fail_in = 0;
	f->board.stuck = 0;

	drm_dev_put(f->drm);
	if (f->controller_driver.probe)
		platform_driver_unregister(&f->controller_driver);
	if (f->lcd->bound)
		fixture_unbind(f);
	if (f->dev && !f->sheet->spi)
		of_platform_device_destroy(f->dev, NULL);
	if (f->controller)
		of_platform_device_destroy(f->controller, NULL);
	if (f->board.dev) {
		devres_release_group(f->board.dev, &f->board);
		of_platform_device_destroy(f->board.dev, NULL);
	}

	fake_dt_destroy(&f->tree);
	free_page((unsigned long)f->text);
}

MODULE_IMPORT_NS("EXPORTED_FOR_KUNIT_TESTING");
MODULE_DESCRIPTION("KUnit tests of the Kyocera panel drivers");
MODULE_LICENSE("GPL");
