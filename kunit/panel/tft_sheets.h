/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The datasheets of the TFTs. Nothing here comes from the drivers, and the
 * waits are the manual's.
 *
 * Append one entry for a new panel. The cases that take tft_gen_params then
 * check its mode, timing limits, bus, LED current and power sequence. The table
 * is in a header because KUNIT_ARRAY_PARAM() needs its size.
 */

#ifndef KUNIT_PANEL_TFT_SHEETS_H
#define KUNIT_PANEL_TFT_SHEETS_H

#include <linux/limits.h>

#include "datasheets.h"

/* Only a panel that some case picks by name needs a name here. */
enum { TCG043WQ, TCG057VG, TCG104VG, TCG035QV };

#define sheet_tcg043wq	(tft_sheets[TCG043WQ])
#define sheet_tcg057vg	(tft_sheets[TCG057VG])
#define sheet_tcg104vg	(tft_sheets[TCG104VG])
#define sheet_tcg035qv	(tft_sheets[TCG035QV])

#define ANY	{ 1, U32_MAX }

#define VGA_SHEET							\
	.data_pins = 18, .scan_pins = true,				\
	.typical_hz = 25180000, .hz = { 22660000, 27690000 },		\
	.line_ns = { 30000, U32_MAX },					\
	.h.active = 640, .h.total = { 770, 850 }, .h.sync = { 2, 200 },	\
	.h.front = ANY, .h.typical_total = 800, .h.typical_start = 104,	\
	.v = { 480, .total = { 515, 560 }, .sync = { 2, 34 },		\
	       .start = { 34, 34 }, .start_slack = 1, .front = ANY,	\
	       .typical_total = 525, .typical_start = 34 },		\
	.even_ua = 15000, .rated_ua = 60000, .absolute_ua = 100000,	\
	.vdd_us = 1000, .light_frames = 2, .off_us = 100000

static const struct sheet tft_sheets[] __maybe_unused = {
	[TCG043WQ] = {
		.name = "tcg043wq", .compatible = "kyo,tcg043wqlbaann-gn50",
		.width_mm = 95, .height_mm = 54, .data_pins = 24,
		.disp = true, .inputs_need_vdd = true,
		.typical_hz = 9000000, .hz = { 5000000, 12000000 },
		.line_ns = { 55000, 65000 },
		.h = { 480, .total = { 520, 800 }, .sync = ANY, .start = { 36, 255 },
		       .front = { 4, 65 }, .typical_total = 525, .typical_start = 40 },
		.v = { 272, .total = { 277, 400 }, .sync = ANY, .start = { 3, 31 },
		       .front = { 2, 97 }, .typical_total = 288, .typical_start = 8 },
		.even_ua = 15000, .rated_ua = 60000, .absolute_ua = 100000,
		.vdd_us = 1000, .light_frames = 10, .blank_frames = 5, .off_us = 100000,
		.typical_line_hz = { 8076924, 9545454 },
	},
	[TCG057VG] = {
		.name = "tcg057vg", .compatible = "kyo,tcg057vglcs-h50",
		.width_mm = 115, .height_mm = 86,
		VGA_SHEET,
		.h.start = { 44, 104 },
		.typical_line_hz = { 22660000, 26666666 },
	},
	[TCG104VG] = {
		.name = "tcg104vg", .compatible = "kyo,tcg104vglabann-an50",
		.width_mm = 211, .height_mm = 158,
		VGA_SHEET,
		.h.start = { 44, U32_MAX }, .h.start_before_end = 664,
		.typical_line_hz = { 22660000, 26666666 },
	},
	/* The lowest clock and the front porches are our choice, not Kyocera's. */
	[TCG035QV] = {
		.name = "tcg035qv", .compatible = "kyo,tcg035qvlpdann-gn50",
		.width_mm = 71, .height_mm = 53, .data_pins = 24,
		.spi = true, .rest = true, .latches_rising = true,
		.typical_hz = 6500000, .hz = { 3250000, 10000000 }, .line_ns = ANY,
		.h = { 320, .total = ANY, .sync = ANY, .start = { 68, 68 },
		       .front = { 1, 255 }, .typical_total = 408, .typical_start = 68 },
		.v = { 240, .total = ANY, .sync = ANY, .start = { 18, 18 },
		       .front = { 1, 255 }, .typical_total = 262, .typical_start = 18 },
		.even_ua = 5000, .rated_ua = 15000, .absolute_ua = 30000,
		.vdd_us = 1000, .light_frames = 10, .off_us = 100000,
		.typical_line_hz = { 3250000, 10000000 },
	},
};

#endif /* KUNIT_PANEL_TFT_SHEETS_H */
