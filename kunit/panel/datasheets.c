// SPDX-License-Identifier: GPL-2.0
/* Nothing here comes from the drivers. The waits are the manual's. */

#include <linux/math64.h>
#include <linux/time64.h>

#include "datasheets.h"

const struct sheet sheet_kcg047qv = {
	.name = "kcg047qv", .compatible = "kyo,kcg047qv1aa-g700",
	.width_mm = 96, .height_mm = 72, .data_pins = 8,
	.stn = true, .disp = true, .inputs_need_vdd = true,
	.vdd_us = 20000, .step_us = 20000, .light_frames = 2, .off_us = 100000,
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
	struct span starts = {
		limits->start.min - limits->start_slack,
		limits->start.max + limits->start_slack,
	};

	return axis->active == limits->active && axis->back &&
	       in_span(axis->front, limits->front) &&
	       in_span(axis->sync, limits->sync) &&
	       in_span(start, starts) &&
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
