/* SPDX-License-Identifier: GPL-2.0 */
/* The panels as Kyocera and the manual state them, apart from the drivers. */

#ifndef KUNIT_PANEL_DATASHEETS_H
#define KUNIT_PANEL_DATASHEETS_H

#include <linux/types.h>

/* Both ends are allowed. */
struct span {
	u32 min, max;
};

/* A start is counted from the leading edge of the sync pulse. */
struct sheet_axis {
	u32 active;
	struct span total, sync, start, front;
	u32 start_before_end;
	u32 typical_total, typical_start;
	/* How far the manual lets a board go beyond @start */
	u32 start_slack;
};

struct sheet {
	const char *name;
	const char *compatible;
	u32 width_mm, height_mm, data_pins;
	bool disp, rest, scan_pins, spi, stn;
	bool inputs_need_vdd, latches_rising;

	u32 typical_hz;
	struct span hz, line_ns;
	struct sheet_axis h, v;
	/* What @hz and @line_ns leave for a line of the typical length */
	struct span typical_line_hz;

	u32 even_ua, rated_ua, absolute_ua;

	/* Least times */
	u32 vdd_us, step_us, light_frames, blank_frames, off_us;
};

/* The others are in tft_sheets.h. */
extern const struct sheet sheet_kcg047qv;

#define SHEET_VCONT_MIN_UV	800000
#define SHEET_VCONT_MAX_UV	2800000
#define SHEET_RESET_US		10
#define SHEET_REGISTERS		25

/* The TCG035QV's, as 0xIIVVVV: index and value */
extern const u32 sheet_registers[SHEET_REGISTERS];

/* A mode, divided as a panel-timing node divides it */
struct raster {
	u32 hz;
	struct raster_axis {
		u32 active, front, sync, back;
	} h, v;
};

bool sheet_allows_axis(const struct sheet_axis *limits,
		       const struct raster_axis *axis);
bool sheet_allows(const struct sheet *sheet, const struct raster *raster);
u32 sheet_frame_us(const struct sheet *sheet);

#endif /* KUNIT_PANEL_DATASHEETS_H */
