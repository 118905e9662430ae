// SPDX-License-Identifier: GPL-2.0
/* A panel that is only data, as release 0.1.0 had them. Do not update it. */

#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>

#include "../../../drivers/panel/panel-kyocera.h"

static const struct kyo_panel_desc plain_desc = {
	.features = KYO_TFT | KYO_SCAN_PINS,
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
};

static const struct of_device_id plain_of_match[] = {
	{ .compatible = "test,plain", .data = &plain_desc },
	{ }
};

static struct platform_driver plain_driver = {
	.probe = kyo_panel_platform_probe,
	.shutdown = kyo_panel_platform_shutdown,
	.driver = {
		.name = "panel-kyocera-plain",
		.of_match_table = plain_of_match,
		.dev_groups = kyo_panel_groups,
		.pm = pm_sleep_ptr(&kyo_panel_pm_ops),
	},
};
module_platform_driver(plain_driver);

MODULE_DESCRIPTION("A made-up panel for the KUnit tests of the Kyocera core");
MODULE_LICENSE("GPL");
