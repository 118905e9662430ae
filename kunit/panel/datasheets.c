// SPDX-License-Identifier: GPL-2.0
/* Nothing here comes from the drivers. The waits are the manual's. */

#include <linux/limits.h>
#include <linux/math64.h>
#include <linux/time64.h>

#include "datasheets.h"

#define ANY	{ 1, U32_MAX }

const struct sheet sheet_tcg043wq = {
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
	.vdd_us = 1000, .light_frames = 10, .blank_frames = 5,
};

#define VGA_SHEET							\
	.data_pins = 18, .scan_pins = true,				\
	.typical_hz = 25180000, .hz = { 22660000, 27690000 },		\
	.line_ns = { 30000, U32_MAX },					\
	.h.active = 640, .h.total = { 770, 850 }, .h.sync = { 2, 200 },	\
	.h.front = ANY, .h.typical_total = 800, .h.typical_start = 104,	\
	.v = { 480, .total = { 515, 560 }, .sync = { 2, 34 },		\
	       .start = { 34, 34 }, .front = ANY,			\
	       .typical_total = 525, .typical_start = 34 },		\
	.even_ua = 15000, .rated_ua = 60000, .absolute_ua = 100000,	\
	.vdd_us = 1000, .light_frames = 2

const struct sheet sheet_tcg057vg = {
	.name = "tcg057vg", .compatible = "kyo,tcg057vglcs-h50",
	.width_mm = 115, .height_mm = 86,
	VGA_SHEET,
	.h.start = { 44, 104 },
};

const struct sheet sheet_tcg104vg = {
	.name = "tcg104vg", .compatible = "kyo,tcg104vglabann-an50",
	.width_mm = 211, .height_mm = 158,
	VGA_SHEET,
	.h.start = { 44, U32_MAX }, .h.start_before_end = 664,
};

/* The lowest clock and the front porches are our choice, not Kyocera's. */
const struct sheet sheet_tcg035qv = {
	.name = "tcg035qv", .compatible = "kyo,tcg035qvlpdann-gn50",
	.width_mm = 71, .height_mm = 53, .data_pins = 24,
	.spi = true, .latches_rising = true,
	.typical_hz = 6500000, .hz = { 3250000, 10000000 }, .line_ns = ANY,
	.h = { 320, .total = ANY, .sync = ANY, .start = { 68, 68 },
	       .front = { 1, 255 }, .typical_total = 408, .typical_start = 68 },
	.v = { 240, .total = ANY, .sync = ANY, .start = { 18, 18 },
	       .front = { 1, 255 }, .typical_total = 262, .typical_start = 18 },
	.even_ua = 5000, .rated_ua = 15000, .absolute_ua = 30000,
	.vdd_us = 1000, .light_frames = 10,
};

const struct sheet sheet_kcg047qv = {
	.name = "kcg047qv", .compatible = "kyo,kcg047qv1aa-g700",
	.width_mm = 96, .height_mm = 72, .data_pins = 8,
	.stn = true, .disp = true, .inputs_need_vdd = true,
	.vdd_us = 20000, .step_us = 20000, .light_frames = 2,
};

const u32 sheet_registers[SHEET_REGISTERS] = {
	0x017300, 0x020200, 0x036464, 0x0404c7, 0x05f444, 0x06e860, 0x0806ff,
	0x0a4008, 0x0bd400, 0x0d422c, 0x0e2d00, 0x0f0000, 0x169f80, 0x172212,
	0x1e006d, 0x300001, 0x310105, 0x320000, 0x330102, 0x340707, 0x350206,
	0x360607, 0x370201, 0x3a1400, 0x3b1400,
};

static bool in_span(u64 value, struct span span)
{
	return value >= span.min && value <= span.max;
}

static u64 total_of(const struct raster_axis *axis)
{
	return (u64)axis->active + axis->front + axis->sync + axis->back;
}

/* No porch may be 0, which controllers cannot do. */
bool sheet_allows_axis(const struct sheet_axis *limits,
		       const struct raster_axis *axis)
{
	u64 start = (u64)axis->sync + axis->back;

	return axis->active == limits->active && axis->back &&
	       in_span(axis->front, limits->front) &&
	       in_span(axis->sync, limits->sync) &&
	       in_span(start, limits->start) &&
	       in_span(total_of(axis), limits->total) &&
	       start + limits->start_before_end <= total_of(axis);
}

bool sheet_allows(const struct sheet *sheet, const struct raster *raster)
{
	u64 hz = raster->hz, line = total_of(&raster->h) * NSEC_PER_SEC;

	return in_span(hz, sheet->hz) &&
	       sheet_allows_axis(&sheet->h, &raster->h) &&
	       sheet_allows_axis(&sheet->v, &raster->v) &&
	       line >= hz * sheet->line_ns.min && line <= hz * sheet->line_ns.max;
}

/* Of the typical mode; the STN's controller may be as slow as 70 Hz. */
u32 sheet_frame_us(const struct sheet *sheet)
{
	u64 clocks = sheet->h.typical_total * sheet->v.typical_total;

	return sheet->stn ? USEC_PER_SEC / 70 :
			    div_u64(clocks * USEC_PER_SEC, sheet->typical_hz);
}
