// SPDX-License-Identifier: GPL-2.0
/* A TFT's mode: the datasheet's own, or a panel-timing that it allows. */

#include <linux/device.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/of.h>

#include "kyocera-core.h"

/* One direction of a mode, as DRM and the device tree divide it. */
enum { ACTIVE, FRONT, SYNC, BACK, PARTS };

static const char * const kyo_part_names[2][PARTS] = {
	{ "hactive", "hfront-porch", "hsync-len", "hback-porch" },
	{ "vactive", "vfront-porch", "vsync-len", "vback-porch" },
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

static int kyo_check_range(struct kyo_panel *kp, const char *what, u32 value,
			   struct timing_entry range)
{
	if (value >= range.min && value <= range.max)
		return 0;

	if (range.min == range.max)
		return kyo_refuse(kp, "panel-timing: %s is %u; allowed: %u\n",
				  what, value, range.min);

	return kyo_refuse(kp, "panel-timing: %s is %u; allowed: %u to %u\n",
			  what, value, range.min, range.max);
}

/* of_get_display_timing() would log a bad field in three lines of its own. */
static int kyo_read_field(struct kyo_panel *kp, struct device_node *np,
			  const char *name, struct timing_entry range, u32 *value)
{
	u32 cells[3];
	int count;

	count = of_property_read_variable_u32_array(np, name, cells, 1, 3);
	if (count != 1 && count != 3)
		return kyo_refuse(kp,
				  "panel-timing: %s is missing or malformed; allowed: <value> or <min typ max>\n",
				  name);

	*value = cells[count / 2];

	return kyo_check_range(kp, name, *value, range);
}

static int kyo_read_axis(struct kyo_panel *kp, struct device_node *np,
			 bool vertical, u32 *parts)
{
	const struct kyo_axis *a = kyo_axis(kp, vertical);
	const char * const *names = kyo_part_names[vertical];
	char sum[56];
	int i, ret;

	/* Each part is bounded first, so that no sum can overflow. */
	for (i = 0; i < PARTS; i++) {
		ret = kyo_read_field(kp, np, names[i], kyo_part_range(a, i),
				     &parts[i]);
		if (ret)
			return ret;
	}

	snprintf(sum, sizeof(sum), "%s + %s", names[SYNC], names[BACK]);
	ret = kyo_check_range(kp, sum, parts[SYNC] + parts[BACK], a->start);
	if (ret)
		return ret;

	snprintf(sum, sizeof(sum), "%s + %s + %s + %s", names[ACTIVE],
		 names[FRONT], names[SYNC], names[BACK]);

	return kyo_check_range(kp, sum, parts[ACTIVE] + parts[FRONT] +
			       parts[SYNC] + parts[BACK], a->total);
}

static int kyo_check_flags(struct kyo_panel *kp, struct device_node *np)
{
	static const char * const never[] = {
		"interlaced", "doublescan", "doubleclk",
	};
	/* The two clock flags name the edge on which the controller drives. */
	const struct {
		const char *name;
		u32 level;
	} flags[] = {
		{ "hsync-active", 0 },
		{ "vsync-active", 0 },
		{ "de-active", 1 },
		{ "pixelclk-active", !kp->latch_rising },
		{ "syncclk-active", !kp->latch_rising },
	};
	unsigned int i;
	int ret;

	for (i = 0; i < ARRAY_SIZE(never); i++)
		if (of_property_present(np, never[i]))
			return kyo_refuse(kp,
					  "panel-timing: %s is set; not allowed on this panel\n",
					  never[i]);

	for (i = 0; i < ARRAY_SIZE(flags); i++) {
		u32 level = flags[i].level;
		struct timing_entry only = { level, level, level };

		ret = kyo_read_u32(kp->dev, np, flags[i].name, &level) ?:
		      kyo_check_range(kp, flags[i].name, level, only);
		if (ret)
			return ret;
	}

	return 0;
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

static int kyo_check_line_time(struct kyo_panel *kp, u32 clock_hz)
{
	struct timing_entry hz = kyo_timing_clock(kp);
	u32 line_ns = div_u64((u64)kp->mode.htotal * NSEC_PER_SEC, clock_hz);
	bool slow = clock_hz < hz.min;

	if (!slow && clock_hz <= hz.max) {
		/* Rounding to kHz must not have crossed a limit. */
		kp->mode.clock += kp->mode.clock * 1000 < hz.min;
		kp->mode.clock -= kp->mode.clock * 1000 > hz.max;
		return 0;
	}

	return kyo_refuse(kp,
			  "panel-timing: clock-frequency is %u, so a line of %u clocks takes %u ns; allowed: at %s %u ns\n",
			  clock_hz, kp->mode.htotal, line_ns + slow,
			  slow ? "most" : "least",
			  slow ? kp->desc->timing.line_max_ns :
				 kp->desc->timing.line_min_ns);
}

static void kyo_set_mode(struct kyo_panel *kp, u32 clock_hz, const u32 *h,
			 const u32 *v)
{
	struct drm_display_mode *mode = &kp->mode;

	mode->clock = DIV_ROUND_CLOSEST(clock_hz, 1000);
	mode->hdisplay = h[ACTIVE];
	mode->hsync_start = mode->hdisplay + h[FRONT];
	mode->hsync_end = mode->hsync_start + h[SYNC];
	mode->htotal = mode->hsync_end + h[BACK];
	mode->vdisplay = v[ACTIVE];
	mode->vsync_start = mode->vdisplay + v[FRONT];
	mode->vsync_end = mode->vsync_start + v[SYNC];
	mode->vtotal = mode->vsync_end + v[BACK];
	mode->flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC;
	mode->type = DRM_MODE_TYPE_DRIVER | DRM_MODE_TYPE_PREFERRED;
	mode->width_mm = kp->desc->width_mm;
	mode->height_mm = kp->desc->height_mm;
	drm_mode_set_name(mode);

	kp->frame_us = DIV_ROUND_UP(mode->htotal * mode->vtotal * 1000U,
				    mode->clock);
}

int kyo_timing_init(struct kyo_panel *kp)
{
	const struct kyo_timing *t = &kp->desc->timing;
	u32 clock_hz = t->clock_hz.typ;
	u32 h[PARTS], v[PARTS];
	struct device_node *np;
	int i, ret;

	for (i = 0; i < PARTS; i++) {
		h[i] = kyo_part_range(&t->h, i).typ;
		v[i] = kyo_part_range(&t->v, i).typ;
	}

	np = of_get_child_by_name(kp->dev->of_node, "panel-timing");
	if (np) {
		ret = kyo_read_field(kp, np, "clock-frequency", t->clock_hz,
				     &clock_hz) ?:
		      kyo_read_axis(kp, np, false, h) ?:
		      kyo_read_axis(kp, np, true, v) ?:
		      kyo_check_flags(kp, np);
		of_node_put(np);
		if (ret)
			return ret;
	}

	kyo_set_mode(kp, clock_hz, h, v);

	return kyo_check_line_time(kp, clock_hz);
}

/* The datasheet's limits around the mode in use. */
void kyo_timing_ranges(const struct kyo_panel *kp, struct display_timing *dt)
{
	struct timing_entry *entries[2][PARTS] = {
		{ &dt->hactive, &dt->hfront_porch, &dt->hsync_len, &dt->hback_porch },
		{ &dt->vactive, &dt->vfront_porch, &dt->vsync_len, &dt->vback_porch },
	};
	const struct drm_display_mode *m = &kp->mode;
	const u16 edges[2][PARTS + 1] = {
		{ 0, m->hdisplay, m->hsync_start, m->hsync_end, m->htotal },
		{ 0, m->vdisplay, m->vsync_start, m->vsync_end, m->vtotal },
	};
	int axis, i;

	dt->pixelclock = kp->desc->timing.clock_hz;
	dt->pixelclock.typ = m->clock * 1000;

	for (axis = 0; axis < 2; axis++) {
		for (i = 0; i < PARTS; i++) {
			*entries[axis][i] = kyo_part_range(kyo_axis(kp, axis), i);
			entries[axis][i]->typ = edges[axis][i + 1] - edges[axis][i];
		}
	}

	dt->flags = DISPLAY_FLAGS_HSYNC_LOW | DISPLAY_FLAGS_VSYNC_LOW |
		    DISPLAY_FLAGS_DE_HIGH;
	if (kp->latch_rising)
		dt->flags |= DISPLAY_FLAGS_PIXDATA_NEGEDGE |
			     DISPLAY_FLAGS_SYNC_NEGEDGE;
	else
		dt->flags |= DISPLAY_FLAGS_PIXDATA_POSEDGE |
			     DISPLAY_FLAGS_SYNC_POSEDGE;
}
