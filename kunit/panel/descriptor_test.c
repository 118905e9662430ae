// SPDX-License-Identifier: GPL-2.0
/* The core under the made-up panel files of panels/. */

#include <video/display_timing.h>

#include "fixture.h"

/* All of them have the TCG057VG's timing, and no minimum off time. */
static struct sheet *sheet_of(struct kunit *test, const char *compatible)
{
	struct sheet *sheet = kunit_kmalloc(test, sizeof(*sheet), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, sheet);
	*sheet = sheet_tcg057vg;
	sheet->compatible = compatible;
	sheet->name = strchr(compatible, ',') + 1;
	sheet->off_us = 0;

	return sheet;
}

static void expect_picture(struct fixture *f)
{
	const struct fixture_modes *found;

	KUNIT_EXPECT_STREQ(f->test, fixture_log(f), "");
	found = fixture_get_modes(f);
	KUNIT_EXPECT_TRUE(f->test, sheet_allows(f->sheet, &found->raster));
	KUNIT_EXPECT_EQ(f->test, found->mode.flags, DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC);

	fixture_on(f);
	KUNIT_EXPECT_EQ(f->test, f->lcd->levels, fixture_pins(f, PANEL_ON));
	fixture_off(f);
	KUNIT_EXPECT_EQ(f->test, f->lcd->levels, 0);
}

/* A released file that is only data lights, and keeps the VDD range it had. */
static void released_plain_file_lights(struct kunit *test)
{
	const struct sheet *sheet = sheet_of(test, "test,plain");

	expect_picture(fixture_start(test, sheet, GATE_PADS));
	fixture_expect_refusal(fixture_build(test, sheet, VDD_UV(5000000)),
			       "power-supply is 5000000 uV; allowed: 3000000 to 3600000");
}

/* One with configure, funcs and a property of its own lights without a warning. */
static void released_file_with_code_lights(struct kunit *test)
{
	struct sheet *sheet = sheet_of(test, "test,custom");
	struct fixture *f;

	sheet->rest = true;
	f = fixture_start(test, sheet, GATE_BUFFER WIRE_REST "kyo,reset-us=20");
	expect_picture(f);
	KUNIT_EXPECT_STREQ(test, fixture_trace(f),
			   "+VDD +UD +BUFFER +REST +LIGHT -LIGHT -REST -BUFFER -UD -VDD");
}

/* The range of VDD and the polarities are the descriptor's. */
static void descriptor_gives_vdd_and_polarities(struct kunit *test)
{
	const struct sheet *sheet = sheet_of(test, "test,inverse");
	struct display_timing timing;
	struct fixture *f;

	fixture_expect_refusal(fixture_build(test, sheet, ""),
			       "power-supply is 3300000 uV; allowed: 1700000 to 1900000");

	f = fixture_start(test, sheet, VDD_UV(1800000));
	KUNIT_EXPECT_EQ(test, fixture_get_modes(f)->mode.flags,
			DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_PVSYNC);
	KUNIT_EXPECT_TRUE(test, fixture_get_modes(f)->info.bus_flags & DRM_BUS_FLAG_DE_LOW);
	f->panel->funcs->get_timings(f->panel, 1, &timing);
	KUNIT_EXPECT_EQ(test, timing.flags,
			DISPLAY_FLAGS_HSYNC_HIGH | DISPLAY_FLAGS_VSYNC_HIGH | DISPLAY_FLAGS_DE_LOW |
			DISPLAY_FLAGS_PIXDATA_POSEDGE | DISPLAY_FLAGS_SYNC_POSEDGE);
}

static struct kunit_case descriptor_cases[] = {
	KUNIT_CASE(released_plain_file_lights),
	KUNIT_CASE(released_file_with_code_lights),
	KUNIT_CASE(descriptor_gives_vdd_and_polarities),
	{ }
};

PANEL_SUITE("descriptor", descriptor_cases);
