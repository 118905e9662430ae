// SPDX-License-Identifier: GPL-2.0
/* What the real controllers' registers no longer show once the helper is done. */

#include <linux/clkdev.h>
#include <linux/kmod.h>
#include <linux/of.h>
#include <linux/sizes.h>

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

static const struct register_map {
	const char *name;
	unsigned int base, status, clear;
	u32 underflow;
	unsigned int end;	/* of the last register or the palette */
} register_maps[] = {
	{ "simple-stn-am335x", 0x44, 0x58, 0x5c, BIT(5), 0x74 },
	/* Reading its status clears it. */
	{ "simple-stn-imx", 0x00, 0x40, 0x40, BIT(3), 0xc00 },
	{ "simple-stn-pl111", 0x10, 0x20, 0x28, BIT(1), 0x400 },
};

TEST_ROWS(register_map, register_maps);

/* Every bit is set, which also answers each wait for a flag. */
static u32 *start_on_memory(struct kunit *test, const struct simple_stn_controller *controller)
{
	u32 *regs = kunit_kmalloc(test, SZ_4K, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, regs);
	memset(regs, 0xff, SZ_4K);

	fake_start(test);
	fake->shown.regs = (void __force __iomem *)regs;
	fake->shown.base = 0x87654000;
	KUNIT_ASSERT_EQ(test, controller->start(&fake->shown), 0);

	return regs;
}

/* start() writes the frame's address, and nothing beyond the last register. */
static void stn_start_gives_the_first_frame(struct kunit *test)
{
	const struct register_map *row = test->param_value;
	u32 *regs = start_on_memory(test, find_driver(test, row->name)->of_match_table->data);

	KUNIT_EXPECT_EQ(test, regs[row->base / 4], 0x87654000);
	KUNIT_EXPECT_NULL(test, memchr_inv(&regs[row->end / 4], 0xff, SZ_4K - row->end));
}

/* get_events() reports an underflow and acknowledges it. */
static void stn_event_is_cleared(struct kunit *test)
{
	const struct register_map *row = test->param_value;
	const struct simple_stn_controller *controller;
	u32 *regs;

	controller = find_driver(test, row->name)->of_match_table->data;
	regs = start_on_memory(test, controller);
	regs[row->clear / 4] = 0;
	regs[row->status / 4] = row->underflow;
	KUNIT_EXPECT_EQ(test, controller->get_events(&fake->shown), SIMPLE_STN_UNDERFLOW);
	KUNIT_EXPECT_EQ(test, regs[row->clear / 4], row->underflow);
}

/* If the clock that the i.MX driver enables itself fails, probe leaves all off. */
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
	fake_dt_set(&fake->tree, dev->of_node, "compatible", compatible, sizeof(compatible));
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
	KUNIT_CASE_PARAM(stn_start_gives_the_first_frame, register_map_gen_params),
	KUNIT_CASE_PARAM(stn_event_is_cleared, register_map_gen_params),
	KUNIT_CASE(stn_imx_clock_fails),
	{ }
};

static struct kunit_suite stn_controllers_suite = {
	.name = "simple-stn-controllers",
	.exit = fake_exit,
	.test_cases = stn_controllers_cases,
};

kunit_test_suite(stn_controllers_suite);
