// SPDX-License-Identifier: GPL-2.0
/* Puts the parts together, and uses the frame buffer as fbdev's callers do. */

#include <linux/console.h>
#include <linux/delay.h>
#include <linux/module.h>
#include <linux/pm_runtime.h>

#include "../compat.h"
#include "fake.h"

static struct simple_stn_controller controller;

static const struct of_device_id fake_of_match[] = {
	{ .compatible = "test,stn", .data = &controller },
	{ }
};

static int fake_probe(struct platform_device *pdev)
{
	fake->probed = simple_stn_probe(pdev);

	return fake->probed;
}

static struct platform_driver fake_driver = {
	.probe = fake_probe,
	.driver = { .name = "fake-stn", .of_match_table = fake_of_match },
};

static struct platform_device *add_device(const char *name, struct device_node *np,
					  const struct resource *res, int count)
{
	const struct platform_device_info info = {
		.name = name, .id = PLATFORM_DEVID_NONE, .fwnode = of_fwnode_handle(np),
		.res = res, .num_res = count,
	};
	struct platform_device *pdev = platform_device_register_full(&info);

	KUNIT_ASSERT_NOT_ERR_OR_NULL(fake->test, pdev);

	return pdev;
}

/* With no owner: some kernels run the tests before the module is in sysfs. */
static void add_driver(struct platform_driver *driver)
{
	driver->driver.bus = &platform_bus_type;
	KUNIT_ASSERT_EQ(fake->test, driver_register(&driver->driver), 0);
}

/* A board whose panel has a driver. @edits are words for its device tree. */
void fake_build(struct kunit *test, const char *edits)
{
	struct resource res[2] = { DEFINE_RES_MEM(0, 0), DEFINE_RES_IRQ(0) };
	struct fake_dt *tree;

	fake_exit(test);
	fake = kunit_kzalloc(test, sizeof(*fake), GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, fake);
	fake->test = test;
	fake->controller = &controller;
	fake_parts_add();

	tree = &fake->tree;
	fake_dt_init(tree, test);
	fake_dt_edit(tree, NULL, "lcdc/port/endpoint/remote-endpoint=&panel/port/endpoint");
	fake_dt_edit(tree, NULL, edits);
	fake_dt_set(tree, fake_dt_node(tree, NULL, "lcdc"), "compatible", "test,stn",
		    sizeof("test,stn"));
	fake_dt_attach(tree);

	/* Any free addresses will do for registers that are never touched. */
	KUNIT_ASSERT_EQ(test, 0, allocate_resource(&iomem_resource, res, PAGE_SIZE,
						   PAGE_SIZE, U32_MAX, PAGE_SIZE, NULL, NULL));
	release_resource(res);
	res[1].start = fake->irq;
	res[1].end = fake->irq;

	fake->panel_device = add_device(fake_panel_driver.driver.name,
					fake_dt_node(tree, NULL, "panel"), NULL, 0);
	fake->device = add_device(fake_driver.driver.name,
				  fake_dt_node(tree, NULL, "lcdc"), res, ARRAY_SIZE(res));

	add_driver(&fake_panel_driver);
	fake->panel_bound = true;
}

/* Whether all is on, and shows what fbdev says; if not, all must be off. */
bool fake_lit(void)
{
	const struct fb_info *info = fake->info;
	struct kunit *test = fake->test;
	bool lit = fake->enabled;
	int i;

	KUNIT_EXPECT_TRUE_MSG(test, fake->prepared == lit && fake->started == lit &&
			      fake->clock.on == lit && fake->clock.prepared == lit &&
			      fake->bus.on == lit && fake->bus.prepared == lit,
			      "left half on by \"%s\"", fake->trace);
	KUNIT_EXPECT_EQ(test, atomic_read(&fake->device->dev.power.usage_count), lit);
	if (!info)
		return lit;

	KUNIT_EXPECT_EQ(test, info->fix.line_length, 320 * info->var.bits_per_pixel / 8);
	KUNIT_EXPECT_EQ(test, info->fix.visual == FB_VISUAL_PSEUDOCOLOR,
			info->var.bits_per_pixel == 8);
	if (!lit)
		return false;

	KUNIT_EXPECT_EQ(test, fake->shown.bpp, info->var.bits_per_pixel);
	KUNIT_EXPECT_EQ(test, fake->shown.base, info->fix.smem_start +
			info->var.yoffset * info->fix.line_length);
	for (i = 0; fake->shown.bpp == 8 && i < 256; i++)
		KUNIT_ASSERT_EQ_MSG(test, fake->shown.palette[i],
				    info->cmap.red[i] / 0x1000 * 0x100 +
				    info->cmap.green[i] / 0x1000 * 0x10 +
				    info->cmap.blue[i] / 0x1000, "colour %d", i);

	return true;
}

/* Returns what probe returned. */
int fake_bind(void)
{
	struct device *child;

	fake->probed = -ENXIO;
	add_driver(&fake_driver);
	fake->registered = true;

	if (fake->probed) {
		fake_unbind();
		return fake->probed;
	}

	child = device_find_any_child(&fake->device->dev);
	KUNIT_ASSERT_NOT_NULL(fake->test, child);
	fake->info = dev_get_drvdata(child);
	put_device(child);

	return 0;
}

/* A lit board with an empty trace */
void fake_start(struct kunit *test)
{
	fake_build(test, "");
	KUNIT_ASSERT_EQ(test, fake_bind(), 0);
	fake_trace();
}

void fake_unbind(void)
{
	fake->leaving = true;
	platform_driver_unregister(&fake_driver);
	fake->leaving = false;
	fake->registered = false;
	fake->info = NULL;

	KUNIT_EXPECT_FALSE(fake->test, fake_lit());
	KUNIT_EXPECT_FALSE(fake->test, pm_runtime_enabled(&fake->device->dev));
}

void fake_exit(struct kunit *test)
{
	if (!fake)
		return;

	fake->fail_in = 0;
	if (fake->registered)
		fake_unbind();
	if (fake->panel_bound)
		platform_driver_unregister(&fake_panel_driver);
	platform_device_unregister(fake->device);
	platform_device_unregister(fake->panel_device);
	fake_parts_remove();
	if (fake->tree.test)
		fake_dt_destroy(&fake->tree);
	fake = NULL;
}

int fake_blank(bool blank)
{
	int ret;

	console_lock();
	ret = fb_blank(fake->info, blank ? FB_BLANK_NORMAL : FB_BLANK_UNBLANK);
	console_unlock();

	return ret;
}

int fake_suspend(bool suspend)
{
	struct device *dev = &fake->device->dev;

	return suspend ? simple_stn_pm_ops.suspend(dev) : simple_stn_pm_ops.resume(dev);
}

int fake_depth(u32 bpp)
{
	struct fb_var_screeninfo var = fake->info->var;
	int ret;

	var.bits_per_pixel = bpp;
	var.activate = FB_ACTIVATE_FORCE;
	console_lock();
	ret = fb_set_var(fake->info, &var);
	console_unlock();

	return ret;
}

int fake_pan(u32 row)
{
	struct fb_var_screeninfo var = { .yoffset = row };
	int ret;

	console_lock();
	ret = fb_pan_display(fake->info, &var);
	console_unlock();

	return ret;
}

int fake_colour(u32 index, u16 rgb)
{
	u16 red = (rgb >> 8) * 0x1111, green = (rgb >> 4 & 0xf) * 0x1111;
	u16 blue = (rgb & 0xf) * 0x1111;
	struct fb_cmap cmap = { index, 1, &red, &green, &blue };
	int ret;

	console_lock();
	ret = fb_set_cmap(&cmap, fake->info);
	console_unlock();

	return ret;
}

/* Returns when the restart, and any rest before it, has held for its second. */
void fake_underflow(void)
{
	fake_interrupt(SIMPLE_STN_UNDERFLOW);
	msleep(1200);
	if (fake->failed)
		msleep(1200);
}

/* The fakes take no time, so a short sleep sees each underflow through. */
void fake_rest(void)
{
	int i;

	for (i = 0; i < 2; i++) {
		fake_interrupt(SIMPLE_STN_UNDERFLOW);
		msleep(200);
	}

	KUNIT_ASSERT_FALSE(fake->test, fake_lit());
	fake_trace();
}

MODULE_IMPORT_NS("EXPORTED_FOR_KUNIT_TESTING");
MODULE_DESCRIPTION("KUnit tests of simple-stn");
MODULE_LICENSE("GPL");
