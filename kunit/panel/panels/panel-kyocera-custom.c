// SPDX-License-Identifier: GPL-2.0
/* A panel with code of its own, as release 0.1.0 had them. Do not update it. */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>

#include "../../../drivers/panel/panel-kyocera.h"

static int custom_configure(struct kyo_panel *kp)
{
	const u32 *reset_us = kp->priv;

	fsleep(*reset_us);

	return kp->reset ? gpiod_direction_output(kp->reset, 0) : 0;
}

static int custom_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	struct kyo_panel *kp = to_kyo_panel(panel);
	struct drm_display_mode *mode;
	int ret;

	ret = kyo_panel_connect(kp, connector);
	if (ret)
		return ret;

	mode = drm_mode_duplicate(connector->dev, &kp->mode);
	if (!mode)
		return -ENOMEM;

	drm_mode_probed_add(connector, mode);

	return 1;
}

static const struct drm_panel_funcs custom_funcs = {
	.prepare = kyo_panel_prepare,
	.enable = kyo_panel_enable,
	.disable = kyo_panel_disable,
	.unprepare = kyo_panel_unprepare,
	.get_modes = custom_get_modes,
};

static const struct kyo_panel_desc custom_desc = {
	.features = KYO_TFT | KYO_SCAN_PINS | KYO_REGISTERS,
	.width_mm = 115,
	.height_mm = 86,
	.bpc = 6,
	.timing = {
		.clock_hz = { 22660000, 25180000, 27690000 },
		.line_min_ns = 30000,
		.h = {
			.active = 640,
			.total = { 770, 800, 850 },
			.sync = { 2, 64, 200 },
			.start = { 44, 104, 104 },
		},
		.v = {
			.active = 480,
			.total = { 515, 525, 560 },
			.sync = { 2, 2, 34 },
			.start = { 34, 34, 34 },
		},
	},
	.led = { .even_ua = 15000, .rated_ua = 60000, .absolute_ua = 100000 },
	.wait = { .vdd_us = 1000, .light_frames = 2 },
	.funcs = &custom_funcs,
	.configure = custom_configure,
};

static int custom_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct kyo_panel *kp;
	u32 *reset_us;
	int ret;

	reset_us = devm_kzalloc(dev, sizeof(*reset_us), GFP_KERNEL);
	if (!reset_us)
		return -ENOMEM;

	ret = kyo_read_u32(dev, dev->of_node, "kyo,reset-us", reset_us);
	if (ret)
		return ret;

	kp = kyo_panel_create(dev, &custom_desc);
	if (IS_ERR(kp))
		return PTR_ERR(kp);

	kp->priv = reset_us;

	return kyo_panel_take_over(kp) ?: kyo_panel_add(kp);
}

static const struct of_device_id custom_of_match[] = {
	{ .compatible = "test,custom" },
	{ }
};

static struct platform_driver custom_driver = {
	.probe = custom_probe,
	.shutdown = kyo_panel_platform_shutdown,
	.driver = {
		.name = "panel-kyocera-custom",
		.of_match_table = custom_of_match,
		.dev_groups = kyo_panel_groups,
		.pm = pm_sleep_ptr(&kyo_panel_pm_ops),
	},
};
module_platform_driver(custom_driver);

MODULE_DESCRIPTION("A made-up panel for the KUnit tests of the Kyocera core");
MODULE_LICENSE("GPL");
