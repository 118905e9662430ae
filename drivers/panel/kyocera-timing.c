// SPDX-License-Identifier: GPL-2.0
/* A TFT's mode: the board's timing if the datasheet allows it, else its own. */

#include <linux/device.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/of.h>

#include "kyocera-core.h"

/* One direction of a mode, as DRM and the device tree divide it. */
enum { ACTIVE, FRONT, SYNC, BACK, PARTS };

/* Where each kind of property begins in kyo_names[] */
enum { NAME_H, NAME_V = PARTS, NAME_CLOCK = 2 * PARTS, NAME_LEVELS, NAME_NEVER = NAME_LEVELS + 5 };

static const char * const kyo_names[] = {
	[NAME_H] = "hactive", "hfront-porch", "hsync-len", "hback-porch",
	[NAME_V] = "vactive", "vfront-porch", "vsync-len", "vback-porch",
	[NAME_CLOCK] = "clock-frequency",
	[NAME_LEVELS] = "hsync-active", "vsync-active", "de-active",
			"pixelclk-active", "syncclk-active",
	[NAME_NEVER] = "interlaced", "doublescan", "doubleclk",
	NULL
};

/**
 * struct kyo_reader - A timing node on its way through the datasheet's limits
 * @kp: the panel
 * @np: the node
 * @title: what messages call it
 * @broken: it has broken a limit
 */
struct kyo_reader {
	struct kyo_panel *kp;
	struct device_node *np;
	const char *title;
	bool broken;
};

static const struct kyo_axis *kyo_axis(const struct kyo_panel *kp, bool vertical)
{
	return vertical ? &kp->desc->timing.v : &kp->desc->timing.h;
}

/*
 * The values that one part can take in some allowed mode. None is ever 0:
 * tilcdc drops such a mode without a word, and others wrap around.
 */
static struct timing_entry kyo_part_range(const struct kyo_axis *a, int part)
{
	int low = a->active, typ = a->active, high = a->active;

	switch (part) {
	case FRONT:
		low = max_t(int, a->front.min,
			    a->total.min - a->active - a->start.max);
		typ = a->total.typ - a->active - a->start.typ;
		high = min_not_zero(a->front.max,
				    a->total.max - a->active - a->start.min);
		break;
	case SYNC:
		low = a->sync.min;
		typ = a->sync.typ;
		high = min_not_zero(a->sync.max, a->start.max - 1);
		break;
	case BACK:
		low = a->sync.max ? a->start.min - a->sync.max : 1;
		typ = a->start.typ - a->sync.typ;
		high = a->start.max - a->sync.min;
		break;
	}

	return (struct timing_entry){ max(low, 1), typ, high };
}

static void kyo_check_range(struct kyo_reader *r, const char *what, u64 value,
			    u32 min, u32 max)
{
	if (value >= min && value <= max)
		return;

	r->broken = true;
	if (min == max)
		kyo_panel_warn(r->kp, "%s: %s is %llu; allowed: %u", r->title, what,
			       value, min);
	else
		kyo_panel_warn(r->kp, "%s: %s is %llu; allowed: %u to %u", r->title,
			       what, value, min, max);
}

/* of_get_display_timing() would stop at a bad field, with three lines of its own. */
static bool kyo_read_field(struct kyo_reader *r, const char *name,
			   const struct timing_entry *range, u32 *value)
{
	u32 cells[3];
	int count;

	count = of_property_read_variable_u32_array(r->np, name, cells, 1, 3);
	if (count != 1 && count != 3) {
		r->broken = true;
		kyo_panel_warn(r->kp,
			       "%s: %s is missing or malformed; allowed: <value> or <min typ max>",
			       r->title, name);
		return false;
	}

	*value = cells[count / 2];
	kyo_check_range(r, name, *value, range->min, range->max);

	return true;
}

/* Returns the whole period, or 0 if a part cannot be read. */
static u64 kyo_read_axis(struct kyo_reader *r, bool vertical, u32 *parts)
{
	const char * const *names = &kyo_names[vertical ? NAME_V : NAME_H];
	const struct kyo_axis *sheet = kyo_axis(r->kp, vertical);
	struct kyo_axis a = *sheet;
	unsigned int i, missing = 0;
	u64 start, total;
	char sum[56];

	a.start.min -= a.start_slack;
	a.start.max += a.start_slack;

	for (i = 0; i < PARTS; i++) {
		struct timing_entry range = kyo_part_range(&a, i);

		if (!kyo_read_field(r, names[i], &range, &parts[i]))
			missing |= BIT(i);
	}
	if (missing & (BIT(SYNC) | BIT(BACK)))
		return 0;

	start = (u64)parts[SYNC] + parts[BACK];
	snprintf(sum, sizeof(sum), "%s + %s", names[SYNC], names[BACK]);
	if (start < a.start.min || start > a.start.max)
		kyo_check_range(r, sum, start, a.start.min, a.start.max);
	else if (start < sheet->start.min || start > sheet->start.max)
		kyo_panel_warn(r->kp, "%s: %s is %llu; tolerated, but the datasheet has %u",
			       r->title, sum, start, sheet->start.typ);
	if (missing)
		return 0;

	total = start + parts[ACTIVE] + parts[FRONT];
	snprintf(sum, sizeof(sum), "%s + %s + %s + %s", names[ACTIVE],
		 names[FRONT], names[SYNC], names[BACK]);
	kyo_check_range(r, sum, total, a.total.min, a.total.max);

	return total;
}

static void kyo_check_line_time(struct kyo_reader *r, u32 clock_hz, u32 clocks)
{
	const struct kyo_timing *t = &r->kp->desc->timing;
	u64 line = (u64)clocks * NSEC_PER_SEC;
	bool slow = t->line_max_ns && line > (u64)clock_hz * t->line_max_ns;

	if (!slow && line >= (u64)clock_hz * t->line_min_ns)
		return;

	r->broken = true;
	kyo_panel_warn(r->kp,
		       "%s: clock-frequency is %u, so a line of %u clocks takes %llu ns; allowed: at %s %u ns",
		       r->title, clock_hz, clocks, div_u64(line, clock_hz) + slow,
		       slow ? "most" : "least", slow ? t->line_max_ns : t->line_min_ns);
}

static void kyo_check_flags(struct kyo_reader *r)
{
	const struct kyo_timing *t = &r->kp->desc->timing;
	/* The two clock flags name the edge on which the controller drives. */
	const bool levels[NAME_NEVER - NAME_LEVELS] = {
		t->hsync_high, t->vsync_high, !t->de_low,
		!r->kp->latch_rising, !r->kp->latch_rising,
	};
	unsigned int i;
	u32 level;

	for (i = 0; i < ARRAY_SIZE(levels); i++) {
		const char *name = kyo_names[NAME_LEVELS + i];

		if (kyo_panel_read_cell(r->kp, r->np, name, &level, 0))
			kyo_check_range(r, name, level, levels[i], levels[i]);
	}

	for (i = NAME_NEVER; kyo_names[i]; i++) {
		if (of_property_present(r->np, kyo_names[i])) {
			r->broken = true;
			kyo_panel_warn(r->kp, "%s: %s is set; not allowed on this panel",
				       r->title, kyo_names[i]);
		}
	}
}

/* panel-timing, or else the native mode of display-timings, or else its first */
static void kyo_find_timing(struct kyo_reader *r)
{
	struct device_node *panel = r->kp->dev->of_node, *list, *np;

	r->title = "panel-timing";
	r->np = of_get_child_by_name(panel, r->title);

	list = of_get_child_by_name(panel, "display-timings");
	if (!list)
		return;

	if (!r->np) {
		r->title = "display-timings";
		r->np = of_parse_phandle(list, "native-mode", 0);
	}
	if (!r->np)
		r->np = of_get_next_child(list, NULL);
	if (!r->np)
		kyo_panel_warn(r->kp, "display-timings is empty, and is not used");

	for_each_child_of_node(list, np)
		if (np != r->np)
			kyo_panel_warn(r->kp, "display-timings: %s is not used", np->full_name);

	of_node_put(list);
}

/* The clock's own limits, narrowed by the line time of the mode in use. */
struct timing_entry kyo_timing_clock(const struct kyo_panel *kp)
{
	const struct kyo_timing *t = &kp->desc->timing;
	u64 line = (u64)kp->mode.htotal * NSEC_PER_SEC;
	struct timing_entry hz = t->clock_hz;

	if (t->line_max_ns)
		hz.min = max_t(u32, hz.min, div_u64(line - 1, t->line_max_ns) + 1);
	if (t->line_min_ns)
		hz.max = min_t(u32, hz.max, div_u64(line, t->line_min_ns));

	return hz;
}

static void kyo_set_mode(struct kyo_panel *kp, u32 clock_hz, const u32 *h,
			 const u32 *v)
{
	struct drm_display_mode *mode = &kp->mode;
	struct timing_entry hz;

	mode->clock = DIV_ROUND_CLOSEST(clock_hz, 1000);
	mode->hdisplay = h[ACTIVE];
	mode->hsync_start = mode->hdisplay + h[FRONT];
	mode->hsync_end = mode->hsync_start + h[SYNC];
	mode->htotal = mode->hsync_end + h[BACK];
	mode->vdisplay = v[ACTIVE];
	mode->vsync_start = mode->vdisplay + v[FRONT];
	mode->vsync_end = mode->vsync_start + v[SYNC];
	mode->vtotal = mode->vsync_end + v[BACK];

	/* Rounding to kHz must not have crossed a limit. */
	hz = kyo_timing_clock(kp);
	if (mode->clock * 1000 < hz.min)
		mode->clock++;
	if (mode->clock * 1000 > hz.max)
		mode->clock--;
}

/* Sets the mode if the board has a timing that breaks no limit. */
static bool kyo_read_override(struct kyo_panel *kp)
{
	struct kyo_reader r = { .kp = kp };
	u32 clock_hz = 0, h[PARTS], v[PARTS];
	u64 clocks;

	kyo_find_timing(&r);
	if (!r.np)
		return false;

	kyo_read_field(&r, kyo_names[NAME_CLOCK], &kp->desc->timing.clock_hz, &clock_hz);
	clocks = kyo_read_axis(&r, false, h);
	if (clock_hz && clocks && clocks <= U32_MAX)
		kyo_check_line_time(&r, clock_hz, clocks);
	kyo_read_axis(&r, true, v);
	kyo_check_flags(&r);
	kyo_name_unused(kp, r.np, kyo_names);
	of_node_put(r.np);

	if (r.broken)
		kyo_panel_warn(kp, "%s is not used; using the datasheet's mode", r.title);
	else
		kyo_set_mode(kp, clock_hz, h, v);

	return !r.broken;
}

/* Chooses the mode's clock and raster. */
void kyo_timing_read(struct kyo_panel *kp)
{
	const struct kyo_timing *t = &kp->desc->timing;
	u32 h[PARTS], v[PARTS];
	int i;

	if (kyo_read_override(kp))
		return;

	for (i = 0; i < PARTS; i++) {
		h[i] = kyo_part_range(&t->h, i).typ;
		v[i] = kyo_part_range(&t->v, i).typ;
	}
	kyo_set_mode(kp, t->clock_hz.typ, h, v);
}

/* Adds to the mode what no board can change. */
int kyo_timing_init(struct kyo_panel *kp)
{
	const struct kyo_timing *t = &kp->desc->timing;
	struct drm_display_mode *mode = &kp->mode;

	mode->flags = t->hsync_high ? DRM_MODE_FLAG_PHSYNC : DRM_MODE_FLAG_NHSYNC;
	mode->flags |= t->vsync_high ? DRM_MODE_FLAG_PVSYNC : DRM_MODE_FLAG_NVSYNC;
	mode->type = DRM_MODE_TYPE_DRIVER | DRM_MODE_TYPE_PREFERRED;
	mode->width_mm = kp->desc->width_mm;
	mode->height_mm = kp->desc->height_mm;
	drm_mode_set_name(mode);

	kp->frame_us = DIV_ROUND_UP(mode->htotal * mode->vtotal * 1000U,
				    mode->clock);

	return 0;
}

/* The datasheet's limits around the mode in use. */
void kyo_timing_ranges(const struct kyo_panel *kp, struct display_timing *dt)
{
	struct timing_entry *entries[2][PARTS] = {
		{ &dt->hactive, &dt->hfront_porch, &dt->hsync_len, &dt->hback_porch },
		{ &dt->vactive, &dt->vfront_porch, &dt->vsync_len, &dt->vback_porch },
	};
	const struct kyo_timing *t = &kp->desc->timing;
	const struct drm_display_mode *m = &kp->mode;
	const u16 edges[2][PARTS + 1] = {
		{ 0, m->hdisplay, m->hsync_start, m->hsync_end, m->htotal },
		{ 0, m->vdisplay, m->vsync_start, m->vsync_end, m->vtotal },
	};
	int axis, i;

	dt->pixelclock = t->clock_hz;
	dt->pixelclock.typ = m->clock * 1000;

	for (axis = 0; axis < 2; axis++) {
		for (i = 0; i < PARTS; i++) {
			struct timing_entry *entry = entries[axis][i];

			*entry = kyo_part_range(kyo_axis(kp, axis), i);
			entry->typ = edges[axis][i + 1] - edges[axis][i];
			/* A start that is only tolerated may lie outside. */
			entry->min = min(entry->min, entry->typ);
			entry->max = max(entry->max, entry->typ);
		}
	}

	dt->flags = t->hsync_high ? DISPLAY_FLAGS_HSYNC_HIGH : DISPLAY_FLAGS_HSYNC_LOW;
	dt->flags |= t->vsync_high ? DISPLAY_FLAGS_VSYNC_HIGH : DISPLAY_FLAGS_VSYNC_LOW;
	dt->flags |= t->de_low ? DISPLAY_FLAGS_DE_LOW : DISPLAY_FLAGS_DE_HIGH;
	if (kp->latch_rising)
		dt->flags |= DISPLAY_FLAGS_PIXDATA_NEGEDGE |
			     DISPLAY_FLAGS_SYNC_NEGEDGE;
	else
		dt->flags |= DISPLAY_FLAGS_PIXDATA_POSEDGE |
			     DISPLAY_FLAGS_SYNC_POSEDGE;
}
