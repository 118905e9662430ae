// SPDX-License-Identifier: GPL-2.0
/* What a controller is told: mode, bus, timing ranges and orientation. */

#include <linux/media-bus-format.h>

#include <video/display_timing.h>

#include "fixture.h"

#define SAMPLES_RISING	(DRM_BUS_FLAG_DE_HIGH | DRM_BUS_FLAG_PIXDATA_SAMPLE_POSEDGE | \
			 DRM_BUS_FLAG_SYNC_SAMPLE_POSEDGE)
#define SAMPLES_FALLING	(DRM_BUS_FLAG_DE_HIGH | DRM_BUS_FLAG_PIXDATA_SAMPLE_NEGEDGE | \
			 DRM_BUS_FLAG_SYNC_SAMPLE_NEGEDGE)

TEST_ROWS(tft, tft_sheets);

/* Without panel-timing, the connector and sysfs show the datasheet's typical mode. */
static void default_mode_is_the_typical_one(struct kunit *test)
{
	const struct sheet *sheet = test->param_value;
	struct fixture *f = fixture_start(test, sheet, "");
	const struct fixture_modes *found = fixture_get_modes(f);
	const struct drm_display_mode *m = &found->mode;
	char line[64];

	KUNIT_ASSERT_EQ(test, found->count, 1);
	KUNIT_EXPECT_TRUE(test, sheet_allows(sheet, &found->raster));
	KUNIT_EXPECT_EQ(test, found->raster.hz, sheet->typical_hz);
	KUNIT_EXPECT_EQ(test, m->htotal, sheet->h.typical_total);
	KUNIT_EXPECT_EQ(test, m->vtotal, sheet->v.typical_total);
	KUNIT_EXPECT_EQ(test, m->htotal - m->hsync_start, sheet->h.typical_start);
	KUNIT_EXPECT_EQ(test, m->vtotal - m->vsync_start, sheet->v.typical_start);
	KUNIT_EXPECT_LE_MSG(test, found->raster.h.sync, 64, "too long for an i.MX25");

	KUNIT_EXPECT_EQ(test, m->flags, DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC);
	KUNIT_EXPECT_EQ(test, m->type, DRM_MODE_TYPE_DRIVER | DRM_MODE_TYPE_PREFERRED);
	snprintf(line, sizeof(line), "%ux%u", sheet->h.active, sheet->v.active);
	KUNIT_EXPECT_STREQ(test, &m->name[0], &line[0]);
	KUNIT_EXPECT_EQ(test, m->width_mm, sheet->width_mm);
	KUNIT_EXPECT_EQ(test, m->height_mm, sheet->height_mm);
	KUNIT_EXPECT_EQ(test, found->info.width_mm, sheet->width_mm);
	KUNIT_EXPECT_EQ(test, found->info.height_mm, sheet->height_mm);
	KUNIT_EXPECT_EQ(test, f->panel->connector_type, DRM_MODE_CONNECTOR_DPI);

	snprintf(line, sizeof(line), "%d %u %u %u %u %u %u %u %u", m->clock,
		 m->hdisplay, m->hsync_start, m->hsync_end, m->htotal,
		 m->vdisplay, m->vsync_start, m->vsync_end, m->vtotal);
	KUNIT_EXPECT_STREQ(test, fixture_read(f, "modeline"), &line[0]);
	KUNIT_EXPECT_EQ(test, fixture_number(f, "clock_min_hz"), sheet->typical_line_hz.min);
	KUNIT_EXPECT_EQ(test, fixture_number(f, "clock_max_hz"), sheet->typical_line_hz.max);
}

static void widen(struct span *span, u32 value)
{
	span->min = min_not_zero(span->min, value);
	span->max = max(span->max, value);
}

static void expect_entry(struct kunit *test, const struct timing_entry *entry,
			 struct span span, u32 typical, const char *name)
{
	KUNIT_EXPECT_EQ_MSG(test, entry->min, span.min, "%s", name);
	KUNIT_EXPECT_EQ_MSG(test, entry->typ, typical, "%s", name);
	KUNIT_EXPECT_EQ_MSG(test, entry->max, span.max, "%s", name);
}

/* Tries every start with every front porch, then every way to divide it. */
static void expect_axis(struct kunit *test, const struct sheet_axis *limits,
			const struct raster_axis *used,
			const struct timing_entry *entries[4])
{
	struct span active = { limits->active, limits->active };
	struct span front = { }, sync = { }, back = { };
	struct raster_axis axis = { .active = limits->active };
	u32 start, porch;

	for (start = limits->start.min; start <= min(limits->start.max, 300U); start++) {
		axis.sync = limits->sync.min;
		axis.back = start - axis.sync;
		for (axis.front = 0, porch = 0; axis.front <= 300; axis.front++) {
			if (sheet_allows_axis(limits, &axis)) {
				porch = axis.front;
				widen(&front, porch);
			}
		}

		for (axis.front = porch; axis.back; axis.sync++, axis.back--) {
			if (sheet_allows_axis(limits, &axis)) {
				widen(&sync, axis.sync);
				widen(&back, axis.back);
			}
		}
	}

	expect_entry(test, entries[0], active, used->active, "active");
	expect_entry(test, entries[1], front, used->front, "front porch");
	expect_entry(test, entries[2], sync, used->sync, "sync");
	expect_entry(test, entries[3], back, used->back, "back porch");
}

/* get_timings() gives exactly the ranges that the datasheet allows. */
static void timings_span_the_datasheet(struct kunit *test)
{
	const struct sheet *sheet = test->param_value;
	struct fixture *f = fixture_start(test, sheet, "");
	const struct raster *used = &fixture_get_modes(f)->raster;
	struct display_timing t = { };
	const struct timing_entry *h[] = {
		&t.hactive, &t.hfront_porch, &t.hsync_len, &t.hback_porch,
	}, *v[] = {
		&t.vactive, &t.vfront_porch, &t.vsync_len, &t.vback_porch,
	};
	u32 drives_on = sheet->latches_rising ?
			DISPLAY_FLAGS_PIXDATA_NEGEDGE | DISPLAY_FLAGS_SYNC_NEGEDGE :
			DISPLAY_FLAGS_PIXDATA_POSEDGE | DISPLAY_FLAGS_SYNC_POSEDGE;

	KUNIT_EXPECT_EQ(test, f->panel->funcs->get_timings(f->panel, 1, NULL), 1);
	KUNIT_EXPECT_EQ(test, f->panel->funcs->get_timings(f->panel, 0, &t), 1);
	KUNIT_EXPECT_EQ(test, t.hactive.typ, 0);

	KUNIT_EXPECT_EQ(test, f->panel->funcs->get_timings(f->panel, 1, &t), 1);
	expect_entry(test, &t.pixelclock, sheet->hz, sheet->typical_hz, "clock");
	expect_axis(test, &sheet->h, &used->h, h);
	expect_axis(test, &sheet->v, &used->v, v);
	KUNIT_EXPECT_EQ(test, t.flags, DISPLAY_FLAGS_HSYNC_LOW | DISPLAY_FLAGS_VSYNC_LOW |
				       DISPLAY_FLAGS_DE_HIGH | drives_on);
}

/* The STN gives DRM no mode, and a passive controller timings for 70 to 80 Hz. */
static void stn_offers_timings_and_no_mode(struct kunit *test)
{
	struct fixture *f = fixture_start(test, &sheet_kcg047qv, "");
	struct display_timing t = { };
	u32 typical, longest;

	KUNIT_EXPECT_EQ(test, fixture_get_modes(f)->count, 0);
	KUNIT_EXPECT_EQ(test, fixture_file_mode(f, "modeline"), 0);
	KUNIT_EXPECT_EQ(test, f->panel->funcs->get_timings(f->panel, 0, &t), 1);
	KUNIT_ASSERT_EQ(test, t.hactive.typ, 0);
	KUNIT_EXPECT_EQ(test, f->panel->funcs->get_timings(f->panel, 1, NULL), 1);
	KUNIT_ASSERT_EQ(test, f->panel->funcs->get_timings(f->panel, 1, &t), 1);

	expect_entry(test, &t.hactive, (struct span){ 320, 320 }, 320, "hactive");
	expect_entry(test, &t.vactive, (struct span){ 240, 240 }, 240, "vactive");
	KUNIT_EXPECT_EQ(test, t.flags, DISPLAY_FLAGS_HSYNC_HIGH | DISPLAY_FLAGS_VSYNC_HIGH |
				       DISPLAY_FLAGS_PIXDATA_POSEDGE);

	/* A row is 120 CP and its blanking; 70, 75 and 80 frames a second */
	typical = (120 + t.hfront_porch.typ + t.hsync_len.typ + t.hback_porch.typ) *
		  (240 + t.vfront_porch.typ + t.vsync_len.typ + t.vback_porch.typ);
	expect_entry(test, &t.pixelclock, (struct span){ 70 * typical, 80 * typical },
		     75 * typical, "CP");

	/* At 10 MHz or less, one CP is enough for LOAD and for each gap. */
	longest = (120 + t.hfront_porch.max + t.hsync_len.max + t.hback_porch.max) *
		  (240 + t.vfront_porch.max + t.vsync_len.max + t.vback_porch.max);
	KUNIT_EXPECT_LE(test, 80 * longest, 10000000);
	KUNIT_EXPECT_GE(test, min3(t.hfront_porch.min, t.hsync_len.min, t.hback_porch.min), 1);
}

/* Unless the endpoint says otherwise, the bus is the panel's own pins and edge. */
static void default_bus_is_the_panels_own(struct kunit *test)
{
	const struct sheet *sheet = test->param_value;
	const struct fixture_modes *found;

	found = fixture_get_modes(fixture_start(test, sheet, ""));
	KUNIT_EXPECT_EQ(test, found->bus_format, sheet->data_pins == 24 ?
			MEDIA_BUS_FMT_RGB888_1X24 : MEDIA_BUS_FMT_RGB666_1X18);
	KUNIT_EXPECT_EQ(test, found->info.bpc, sheet->data_pins / 3);
	KUNIT_EXPECT_EQ(test, found->info.bus_flags,
			sheet->latches_rising ? SAMPLES_RISING : SAMPLES_FALLING);
}

#define ENDPOINT	"port/endpoint/"

static const struct bus {
	const char *name;
	const struct sheet *sheet;
	const char *edits;
	u32 format, bpc, flags;
} buses[] = {
	{ "24-bit panel on 18 lines", &sheet_tcg043wq, ENDPOINT "bus-width=18",
	  MEDIA_BUS_FMT_RGB666_1X18, 6, SAMPLES_FALLING },
	{ "24-bit panel on 16 lines", &sheet_tcg043wq, ENDPOINT "bus-width=16",
	  MEDIA_BUS_FMT_RGB565_1X16, 6, SAMPLES_FALLING },
	{ "18-bit panel on 24 lines", &sheet_tcg057vg, ENDPOINT "bus-width=24",
	  MEDIA_BUS_FMT_RGB888_1X24, 6, SAMPLES_FALLING },
	{ "bus-width on the panel's node", &sheet_tcg057vg, "bus-width=24",
	  MEDIA_BUS_FMT_RGB888_1X24, 6, SAMPLES_FALLING },
	{ "wrong values give the panel's own", &sheet_tcg057vg,
	  ENDPOINT "bus-width=20 " ENDPOINT "pclk-sample=1",
	  MEDIA_BUS_FMT_RGB666_1X18, 6, SAMPLES_FALLING },
	{ "a fixed edge may be restated", &sheet_tcg104vg, ENDPOINT "pclk-sample=0",
	  MEDIA_BUS_FMT_RGB666_1X18, 6, SAMPLES_FALLING },
	{ "tcg035qv, falling edge", &sheet_tcg035qv, ENDPOINT "pclk-sample=0",
	  MEDIA_BUS_FMT_RGB888_1X24, 8, SAMPLES_FALLING },
	{ "tcg035qv, rising edge", &sheet_tcg035qv, ENDPOINT "pclk-sample=1",
	  MEDIA_BUS_FMT_RGB888_1X24, 8, SAMPLES_RISING },
};

TEST_ROWS(bus, buses);

/* bus-width and pclk-sample decide the bus format, the depth and the clock edge. */
static void bus_follows_the_endpoint(struct kunit *test)
{
	const struct bus *row = test->param_value;
	const struct fixture_modes *found;

	found = fixture_get_modes(fixture_start(test, row->sheet, row->edits));
	KUNIT_EXPECT_EQ(test, found->bus_format, row->format);
	KUNIT_EXPECT_EQ(test, found->info.bpc, row->bpc);
	KUNIT_EXPECT_EQ(test, found->info.bus_flags, row->flags);
}

static const struct rotation {
	const char *name;
	const struct sheet *sheet;
	const char *edits;
	int reported;
	unsigned long scan_pins;
} rotations[] = {
	{ "none", &sheet_tcg057vg, "", DRM_MODE_PANEL_ORIENTATION_UNKNOWN, BIT(PIN_UD) },
	{ "0", &sheet_tcg057vg, "rotation=0", DRM_MODE_PANEL_ORIENTATION_NORMAL, BIT(PIN_UD) },
	{ "90", &sheet_tcg057vg, "rotation=90", DRM_MODE_PANEL_ORIENTATION_RIGHT_UP, BIT(PIN_UD) },
	{ "270", &sheet_tcg057vg, "rotation=270", DRM_MODE_PANEL_ORIENTATION_LEFT_UP, BIT(PIN_UD) },
	{ "180 by the tcg057vg's pins", &sheet_tcg057vg, "rotation=180",
	  DRM_MODE_PANEL_ORIENTATION_NORMAL, BIT(PIN_RL) },
	{ "180 by the tcg104vg's pins", &sheet_tcg104vg, "rotation=180",
	  DRM_MODE_PANEL_ORIENTATION_NORMAL, BIT(PIN_RL) },
	{ "180 with R/L strapped", &sheet_tcg104vg, "rotation=180 -rl-gpios",
	  DRM_MODE_PANEL_ORIENTATION_BOTTOM_UP, BIT(PIN_UD) },
	{ "180 with U/D strapped", &sheet_tcg104vg, "rotation=180 -ud-gpios",
	  DRM_MODE_PANEL_ORIENTATION_BOTTOM_UP },
	{ "180 by the tcg035qv's register", &sheet_tcg035qv, "rotation=180",
	  DRM_MODE_PANEL_ORIENTATION_NORMAL },
	{ "180 on the tcg043wq, which cannot", &sheet_tcg043wq, "rotation=180",
	  DRM_MODE_PANEL_ORIENTATION_BOTTOM_UP },
};

TEST_ROWS(rotation, rotations);

/* Either the panel turns the picture or DRM is told to, never both. */
static void picture_is_turned_exactly_once(struct kunit *test)
{
	const struct rotation *row = test->param_value;
	struct fixture *f = fixture_start(test, row->sheet, row->edits);

	KUNIT_EXPECT_EQ(test, f->panel->funcs->get_orientation(f->panel), row->reported);
	KUNIT_EXPECT_EQ(test, fixture_get_modes(f)->info.panel_orientation, row->reported);

	fixture_on(f);
	KUNIT_EXPECT_EQ(test, f->lcd->levels & (BIT(PIN_RL) | BIT(PIN_UD)), row->scan_pins);
}

static struct kunit_case mode_cases[] = {
	KUNIT_CASE_PARAM(default_mode_is_the_typical_one, tft_gen_params),
	KUNIT_CASE_PARAM(timings_span_the_datasheet, tft_gen_params),
	KUNIT_CASE(stn_offers_timings_and_no_mode),
	KUNIT_CASE_PARAM(default_bus_is_the_panels_own, tft_gen_params),
	KUNIT_CASE_PARAM(bus_follows_the_endpoint, bus_gen_params),
	KUNIT_CASE_PARAM(picture_is_turned_exactly_once, rotation_gen_params),
	{ }
};

PANEL_SUITE("modes", mode_cases);
