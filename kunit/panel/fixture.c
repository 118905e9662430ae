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

#include "fixture.h"

/* The panel has this outside bench_bind(), so that nothing else binds it. */
#define NO_DRIVER	"test,unbound"

const struct wiring bench_tfts[] = {
	{ "tcg043wq", &sheet_tcg043wq }, { "tcg057vg", &sheet_tcg057vg },
	{ "tcg104vg", &sheet_tcg104vg }, { "tcg035qv", &sheet_tcg035qv },
};

static void set_compatible(struct bench *b, const char *name)
{
	tree_set(&b->tree, b->node, "compatible", name, strlen(name) + 1);
}

static void describe(struct bench *b, const char *edits)
{
	const struct sheet *sheet = b->sheet;
	struct tree *tree = &b->tree;

	tree_init(tree, b->test);
	b->node = tree_node(tree, NULL, sheet->spi ? "spi/panel" : "panel");
	set_compatible(b, NO_DRIVER);

	tree_edit(tree, b->node, "/board/gpio-controller /board/#gpio-cells=2");
	tree_edit(tree, b->node, "power-supply=&vdd" VDD_UV(3300000));
	tree_edit(tree, b->node, "backlight=&board");
	tree_edit(tree, b->node, "port/endpoint/remote-endpoint=&lcdc/port/endpoint");
	tree_edit(tree, NULL, sheet->spi ?
		  "lcdc/port/endpoint/remote-endpoint=&spi/panel/port/endpoint" :
		  "lcdc/port/endpoint/remote-endpoint=&panel/port/endpoint");

	if (sheet->disp)
		tree_edit(tree, b->node, WIRE_DISP);
	if (sheet->scan_pins)
		tree_edit(tree, b->node, WIRE_SCAN);
	if (sheet->spi)
		tree_edit(tree, b->node, WIRE_REST "reg=0 spi-max-frequency=1000000");
	if (sheet->stn)
		tree_edit(tree, b->node, "vcont-supply=&vcont /vcont/step=100000"
			  VCONT_UV(500000, 3300000));

	tree_edit(tree, b->node, edits);
	tree_attach(tree);
}

static bool has(const struct device_node *np, const char *property)
{
	return of_find_property(np, property, NULL);
}

static void wire_glass(struct bench *b)
{
	static const char * const properties[PIN_COUNT] = {
		[PIN_VDD] = "power-supply", [PIN_RL] = "rl-gpios",
		[PIN_UD] = "ud-gpios", [PIN_PADS] = "pinctrl-2",
		[PIN_BUFFER] = "buffer-enable-gpios", [PIN_REST] = "reset-gpios",
		[PIN_REGS] = "reg", [PIN_VCONT] = "vcont-supply",
		[PIN_DISP] = "enable-gpios", [PIN_LIGHT] = "backlight",
	};
	struct glass *glass = b->glass;
	unsigned int pin;

	glass->test = b->test;
	glass->sheet = b->sheet;
	glass->frame_us = sheet_frame_us(b->sheet);
	glass->vcont_uv = 1800000;
	strscpy(glass->context, b->sheet->name, sizeof(glass->context));
	of_property_read_u32(b->node, "led-max-microamp", &glass->led_max_ua);

	for (pin = 0; pin < PIN_COUNT; pin++)
		if (has(b->node, properties[pin]))
			glass->wired |= BIT(pin);
	if (has(b->node, "backlight-supply"))
		glass->wired |= BIT(PIN_LIGHT);
}

/* NULL if the tree lacks the node, disables it or marks it "no-device" */
static struct device *add_device(struct bench *b, const char *node,
				 const char *name, struct device *parent)
{
	struct device_node *np = tree_node(&b->tree, NULL, node);
	struct platform_device *pdev;

	if (has(np, "no-device"))
		return NULL;

	pdev = of_platform_device_create(np, name, parent);

	return pdev ? &pdev->dev : NULL;
}

static void add_supply(struct bench *b, const char *node, enum glass_pin pin)
{
	struct device_node *np = of_get_child_by_name(b->tree.nodes[0], node);

	/* The tree holds it. */
	of_node_put(np);
	if (!np)
		return;

	if (has(np, "regulator-always-on"))
		b->idle_pins |= BIT(pin);
	glass_preset(b->glass, b->idle_pins);

	KUNIT_ASSERT_EQ(b->test, board_add_supply(&b->board, np, pin), 0);
}

static void add_parts(struct bench *b)
{
	struct board *board = &b->board;
	struct kunit *test = b->test;

	board->dev = add_device(b, "board", "bench-board", NULL);
	KUNIT_ASSERT_NOT_NULL(test, board->dev);
	KUNIT_ASSERT_NOT_NULL(test, devres_open_group(board->dev, board, GFP_KERNEL));

	add_supply(b, "vdd", PIN_VDD);
	add_supply(b, "vcont", PIN_VCONT);
	add_supply(b, "led", PIN_LIGHT);
	KUNIT_ASSERT_EQ(test, board_add_lines(board), 0);
	if (has(b->node, "pinctrl-names"))
		KUNIT_ASSERT_EQ(test, board_add_pads(board), 0);
	if (has(b->node, "backlight"))
		KUNIT_ASSERT_EQ(test, board_add_backlight(board), 0);

	b->controller = add_device(b, "lcdc", "bench-controller", NULL);

	if (b->sheet->spi) {
		KUNIT_ASSERT_EQ(test, board_add_spi(board, b->node->parent), 0);
		b->dev = b->node->fwnode.dev;
	} else {
		b->dev = add_device(b, "panel", "bench-panel", board->dev);
	}
	KUNIT_ASSERT_NOT_NULL(test, b->dev);
}

/* A board whose panel has no driver yet */
struct bench *bench_build(struct kunit *test, const struct sheet *sheet,
			  const char *edits)
{
	struct bench *b;

	bench_exit(test);

	b = kunit_kzalloc(test, sizeof(*b), GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, b);
	b->text = (char *)__get_free_page(GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, b->text);

	test->priv = b;
	b->test = test;
	b->sheet = sheet;
	b->glass = &b->board.glass;

	describe(b, edits);
	wire_glass(b);
	add_parts(b);

	return b;
}

/* The same with the driver bound, and the trace cleared */
struct bench *bench_start(struct kunit *test, const struct sheet *sheet,
			  const char *edits)
{
	struct bench *b = bench_build(test, sheet, edits);
	int ret = bench_bind(b);

	KUNIT_ASSERT_EQ_MSG(test, ret, 0, "%s", bench_log(b));
	bench_trace(b);

	return b;
}

/* The pins that are high in a state, with the picture the right way up */
unsigned long bench_pins(struct bench *b, enum bench_state state)
{
	unsigned long wired = b->glass->wired, pins = b->idle_pins;

	if (b->sheet->inputs_need_vdd && !(wired & PINS_GATE))
		pins |= BIT(PIN_VDD);
	if (state == BENCH_PREPARED)
		pins |= BIT(PIN_VDD) | BIT(PIN_UD) | PINS_GATE;
	if (state == BENCH_ON)
		pins = ~BIT(PIN_RL);

	return pins & wired;
}

/* As a boot loader with a splash screen does */
void bench_leave_lit(struct bench *b)
{
	static bool swept;

	/* Once, 30 s after boot, the regulator core switches unused rails off. */
	if (!swept)
		ssleep(31);
	swept = true;

	b->board.outputs = ~0UL;
	b->glass->vcont_uv = 1800000;
	b->glass->led_ua = b->glass->led_max_ua;
	glass_preset(b->glass, bench_pins(b, BENCH_ON));
}

static struct device_driver *find_driver(struct bench *b)
{
	struct device_driver *driver;
	char name[32];

	snprintf(name, sizeof(name), "panel-kyocera-%s", b->sheet->name);
	if (!driver_find(name, b->dev->bus))
		request_module("%s", name);

	driver = driver_find(name, b->dev->bus);
	KUNIT_ASSERT_NOT_NULL_MSG(b->test, driver, "%s is not there", name);

	return driver;
}

static void expect_released(struct bench *b)
{
	KUNIT_EXPECT_TRUE(b->test, IS_ERR(bench_find_panel(b)));
	KUNIT_EXPECT_EQ_MSG(b->test, tree_references(&b->tree), b->references,
			    "%s: references to nodes", b->glass->context);
}

/* Returns what probe returned, or -EAGAIN for a deferral. */
int bench_bind(struct bench *b)
{
	struct device_driver *driver = find_driver(b);
	struct glass *glass = b->glass;
	struct display_timing timing;
	int ret;

	wait_for_device_probe();
	bench_skip_log(b);
	b->references = tree_references(&b->tree);

	set_compatible(b, b->sheet->compatible);
	KUNIT_ASSERT_TRUE(b->test, of_driver_match_device(b->dev, driver));

	glass->found_dark = !(glass->levels & (BIT(PIN_VCONT) | BIT(PIN_DISP)));
	ret = device_driver_attach(driver, b->dev);
	/* The driver core frees the reason only for a device that it has queued. */
	if (ret == -EAGAIN)
		KUNIT_EXPECT_LE(b->test, device_attach(b->dev), 0);
	glass->found_dark = false;
	set_compatible(b, NO_DRIVER);

	if (ret) {
		expect_released(b);
		return ret;
	}

	glass->bound = true;
	b->panel = bench_find_panel(b);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(b->test, b->panel);

	/* As a passive controller does when it finds its panel */
	if (b->sheet->stn)
		b->panel->funcs->get_timings(b->panel, 1, &timing);

	return 0;
}

/* In whatever state the driver is unbound, it must leave nothing on. */
void bench_unbind(struct bench *b)
{
	b->glass->bound = false;
	device_release_driver(b->dev);
	b->panel = NULL;

	KUNIT_EXPECT_EQ_MSG(b->test, b->glass->levels,
			    b->idle_pins & b->glass->wired,
			    "%s: pins left high by \"%s\"", b->glass->context,
			    b->glass->trace);
	expect_released(b);
}

void bench_exit(struct kunit *test)
{
	struct bench *b = test->priv;

	if (!b)
		return;

	test->priv = NULL;
	b->board.fail_in = 0;
	b->board.stuck = 0;

	drm_dev_put(b->drm);
	if (b->controller_driver.probe)
		platform_driver_unregister(&b->controller_driver);
	if (b->glass->bound)
		bench_unbind(b);
	if (b->dev && !b->sheet->spi)
		of_platform_device_destroy(b->dev, NULL);
	if (b->controller)
		of_platform_device_destroy(b->controller, NULL);
	if (b->board.dev) {
		devres_release_group(b->board.dev, &b->board);
		of_platform_device_destroy(b->board.dev, NULL);
	}

	tree_destroy(&b->tree);
	free_page((unsigned long)b->text);
}

MODULE_DESCRIPTION("KUnit tests of the Kyocera panel drivers");
MODULE_LICENSE("GPL");
