// SPDX-License-Identifier: GPL-2.0
/* Kyocera TCG043WQLBAANN-GN50, 4.3" TFT, specification TQ3C-8EAF0-E1DFF31-01 */

#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>

#include "panel-kyocera.h"

static const struct kyo_panel_desc tcg043wq_desc = {
	.features = KYO_TFT | KYO_DISP | KYO_INPUTS_NEED_VDD,
	.width_mm = 95,
	.height_mm = 54,
	.bpc = 8,
	.vdd_uv = { { 3000000, 3600000 } },
	/* Sections 8-2 and 8-4. Polarities and latching edge are inferred. */
	.timing = {
		.clock_hz = { 5000000, 9000000, 12000000 },	/* Fclk */
		.line_min_ns = 55000,				/* Th */
		.line_max_ns = 65000,
		.h = {
			.active = 480,				/* Thd */
			.total = { 520, 525, 800 },		/* Th */
			.sync = { .min = 1, .typ = 4 },		/* Thw; typ is ours */
			.start = { 36, 40, 255 },		/* Thbp */
			.front = { .min = 4, .max = 65 },	/* Thfp */
		},
		.v = {
			.active = 272,				/* Tvd */
			.total = { 277, 288, 400 },		/* Tv */
			.sync = { .min = 1, .typ = 2 },		/* Tvw; typ is ours */
			.start = { 3, 8, 31 },			/* Tvbp */
			.front = { .min = 2, .max = 97 },	/* Tvfp */
		},
	},
	/* IF, sections 9 and 4-1 */
	.led = { .even_ua = 15000, .rated_ua = 60000, .absolute_ua = 100000 },
	/* Ours */
	.wait = { .vdd_us = 1000, .light_frames = 10, .blank_frames = 5, .off_us = 100000 },
};

static const struct of_device_id tcg043wq_of_match[] = {
	{ .compatible = "kyo,tcg043wqlbaann-gn50", .data = &tcg043wq_desc },
	{ }
};
MODULE_DEVICE_TABLE(of, tcg043wq_of_match);

static struct platform_driver tcg043wq_driver = {
	.probe = kyo_panel_platform_probe,
	.shutdown = kyo_panel_platform_shutdown,
	.driver = {
		.name = "panel-kyocera-tcg043wq",
		.of_match_table = tcg043wq_of_match,
		.dev_groups = kyo_panel_groups,
		.pm = pm_sleep_ptr(&kyo_panel_pm_ops),
	},
};
module_platform_driver(tcg043wq_driver);

MODULE_DESCRIPTION("Kyocera TCG043WQLBAANN-GN50 panel driver");
MODULE_LICENSE("GPL");
