// SPDX-License-Identifier: GPL-2.0
/* What the real controllers' registers no longer show once the helper is done. */

#include <linux/clkdev.h>
#include <linux/kmod.h>
#include <linux/of.h>
#include <linux/sizes.h>

#include "../panel/fakes/bench.h"
#include "fake.h"

static struct device_driver *find_driver(struct kunit *test, const char *name)
{
	struct device_driver *driver;

	request_module("%s", name);
	driver = driver_find(name, &platform_bus_type);
	if (!driver)
		kunit_skip(test, "needs %s", name);

	return driver;
}

static const struct base_register {
	const char *name;
	unsigned int offset;
} base_registers[] = {
	{ "simple-stn-am335x", 0x44 },	/* LCDDMA_FB0_BASE */
	{ "simple-stn-imx", 0x00 },	/* LSSAR */
	{ "simple-stn-pl111", 0x10 },	/* LCDUPBASE */
};

BENCH_ROWS(base_register, base_registers);

static void stn_first_frame_is_from_the_buffer(struct kunit *test)
{
	const struct base_register *row = test->param_value;
	const struct simple_stn_controller *controller;
	u32 *regs = kunit_kmalloc(test, SZ_4K, GFP_KERNEL);

	controller = find_driver(test, row->name)->of_match_table->data;
	KUNIT_ASSERT_NOT_NULL(test, regs);
	/* This also answers each wait for a flag. */
	memset(regs, 0xff, SZ_4K);

	fake_start(test);
	fake->shown.regs = (void __force __iomem *)regs;
	fake->shown.base = 0x87654000;
	KUNIT_EXPECT_EQ(test, controller->start(&fake->shown), 0);
	KUNIT_EXPECT_EQ(test, regs[row->offset / 4], 0x87654000);
}

/* Of the controllers, only this one makes a call itself, before any register. */
static void stn_imx_clock_fails(struct kunit *test)
{
	static const char compatible[] = "fsl,imx25-lcdc-stn";
	static const char * const names[] = { "per", "ipg", "ahb" };
	struct device_driver *driver = find_driver(test, "simple-stn-imx");
	struct clk_lookup *lookups[ARRAY_SIZE(names)];
	struct device *dev;
	int i;

	fake_build(test, "");
	dev = &fake->device->dev;
	wait_for_device_probe();
	tree_set(&fake->tree, dev->of_node, "compatible", compatible, sizeof(compatible));
	for (i = 0; i < ARRAY_SIZE(names); i++)
		lookups[i] = clkdev_hw_create(i ? &fake->bus.hw : &fake->clock.hw,
					      names[i], "fake-stn");

	/* After the timings, the panel and the two calls for the bus clock */
	for (i = 5; i <= 6; i++) {
		fake->fail_in = i;
		KUNIT_EXPECT_EQ(test, device_driver_attach(driver, dev), -EIO);
		KUNIT_EXPECT_STREQ(test, fake_trace(), "prepare bus -bus unprepare");
		KUNIT_EXPECT_FALSE(test, fake_lit());
	}

	for (i = 0; i < ARRAY_SIZE(names); i++)
		clkdev_drop(lookups[i]);
}

static struct kunit_case stn_controllers_cases[] = {
	KUNIT_CASE_PARAM(stn_first_frame_is_from_the_buffer, base_register_gen_params),
	KUNIT_CASE(stn_imx_clock_fails),
	{ }
};

static struct kunit_suite stn_controllers_suite = {
	.name = "simple-stn-controllers",
	.exit = fake_exit,
	.test_cases = stn_controllers_cases,
};

kunit_test_suite(stn_controllers_suite);
