// SPDX-License-Identifier: GPL-2.0
/* Kyocera TCG057VGLCS-H50, 5.7" TFT, specification TQ3C-8EAF0-E1DEU25-02 */

#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>

#include "panel-kyocera.h"

static const struct kyo_panel_desc tcg057vg_desc = {
	.features = KYO_TFT | KYO_SCAN_PINS,
	.width_mm = 115,
	.height_mm = 86,
	.bpc = 6,
	.vdd_uv = { { 3000000, 3600000 } },
	/*
	 * Sections 8-1 and 8-2. The latching edge is inferred. We start at
	 * clock 104, where the panel does with ENAB tied low, and keep the sync
	 * pulse to the 64 clocks that an i.MX25 can give.
	 */
	.timing = {
		.clock_hz = { 22660000, 25180000, 27690000 },	/* 1/Tc */
		.line_min_ns = 30000,				/* TH */
		.h = {
			.active = 640,				/* THd */
			.total = { 770, 800, 850 },		/* TH */
			.sync = { 2, 64, 200 },			/* THp */
			.start = { 44, 104, 104 },		/* THe */
		},
		.v = {
			.active = 480,				/* TVd */
			.total = { 515, 525, 560 },		/* TV */
			.sync = { 2, 2, 34 },			/* TVp; typ is ours */
			.start = { 34, 34, 34 },		/* TVs */
			/* Ours: few controllers keep TVh, which can cost a line. */
			.start_slack = 1,
		},
	},
	/* IF, sections 9 and 4-1 */
	.led = { .even_ua = 15000, .rated_ua = 60000, .absolute_ua = 100000 },
	/* Ours. Section 5 has only upper limits: t2, 50 ms, and t3, 1 s. */
	.wait = { .vdd_us = 1000, .light_frames = 2, .off_us = 100000 },
};

static const struct of_device_id tcg057vg_of_match[] = {
	{ .compatible = "kyo,tcg057vglcs-h50", .data = &tcg057vg_desc },
	{ }
};
MODULE_DEVICE_TABLE(of, tcg057vg_of_match);

static struct platform_driver tcg057vg_driver = {
	.probe = kyo_panel_platform_probe,
	.shutdown = kyo_panel_platform_shutdown,
	.driver = {
		.name = "panel-kyocera-tcg057vg",
		.of_match_table = tcg057vg_of_match,
		.dev_groups = kyo_panel_groups,
		.pm = pm_sleep_ptr(&kyo_panel_pm_ops),
	},
};
module_platform_driver(tcg057vg_driver);

MODULE_DESCRIPTION("Kyocera TCG057VGLCS-H50 panel driver");
MODULE_LICENSE("GPL");
