// SPDX-License-Identifier: GPL-2.0
/* What the core does about a controller's habits: on unbind, and with HSYNC. */

#include <linux/device.h>

#include <drm/drm_crtc.h>
#include <drm/drm_drv.h>
#include <drm/drm_modeset_helper_vtables.h>

#include <video/display_timing.h>

#include "fixture.h"

/* The fake controller never switches its panel off. */
static void careless_controller_is_rebound(struct kunit *test)
{
	struct fixture *f = fixture_start(test, &sheet_tcg043wq, GATE_PADS);
	int i;

	fixture_bind_controller(f);
	for (i = 0; i < 2; i++) {
		wait_for_device_probe();
		device_release_driver(f->controller);
		KUNIT_EXPECT_EQ(test, f->lcd->levels, fixture_pins(f, PANEL_OFF));

		KUNIT_ASSERT_EQ(test, device_attach(f->controller), 1);
		KUNIT_EXPECT_EQ(test, f->lcd->levels, fixture_pins(f, PANEL_ON));
	}
	KUNIT_EXPECT_STREQ(test, fixture_log(f), "");
}

static int probe_without_panel(struct platform_device *pdev)
{
	return 0;
}

/* One that was bound before its panel is watched all the same. */
static void early_controller_leaves_the_panel_off(struct kunit *test)
{
	struct fixture *f = fixture_build(test, &sheet_tcg043wq, GATE_PADS);

	fixture_bind_controller(f);
	wait_for_device_probe();
	f->controller_driver.probe = probe_without_panel;
	KUNIT_ASSERT_EQ(test, device_attach(f->controller), 1);
	KUNIT_ASSERT_EQ(test, fixture_bind(f), 0);

	fixture_on(f);
	KUNIT_EXPECT_EQ(test, f->lcd->levels, fixture_pins(f, PANEL_ON));
	device_release_driver(f->controller);
	KUNIT_EXPECT_EQ(test, f->lcd->levels, fixture_pins(f, PANEL_OFF));
}

#define HSYNC_FLAGS	(DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_PHSYNC)
#define INVERTER	"kyo,hsync-inverted"

static bool keep_hsync(struct drm_crtc *crtc, const struct drm_display_mode *mode,
		       struct drm_display_mode *adjusted)
{
	return true;
}

static bool flip_hsync(struct drm_crtc *crtc, const struct drm_display_mode *mode,
		       struct drm_display_mode *adjusted)
{
	adjusted->flags = mode->flags ^ HSYNC_FLAGS;

	return true;
}

static const struct hsync {
	const char *name;
	struct drm_driver driver;
	struct drm_crtc_helper_funcs crtc;
	const char *edits;
	u32 offered;
} hsync_rows[] = {
	{ "tilcdc without a fix-up", { .name = "tilcdc" }, { },
	  "", DRM_MODE_FLAG_NHSYNC },
	{ "tilcdc that keeps it", { .name = "tilcdc" }, { .mode_fixup = keep_hsync },
	  "", DRM_MODE_FLAG_NHSYNC },
	{ "tilcdc that flips it", { .name = "tilcdc" }, { .mode_fixup = flip_hsync },
	  "", DRM_MODE_FLAG_PHSYNC },
	{ "another driver's fix-up", { .name = "other" }, { .mode_fixup = flip_hsync },
	  "", DRM_MODE_FLAG_NHSYNC },
	{ "inverter", { .name = "other" }, { },
	  INVERTER, DRM_MODE_FLAG_PHSYNC },
	{ "inverter, tilcdc that keeps it", { .name = "tilcdc" }, { .mode_fixup = keep_hsync },
	  INVERTER, DRM_MODE_FLAG_PHSYNC },
	{ "inverter, tilcdc that flips it", { .name = "tilcdc" }, { .mode_fixup = flip_hsync },
	  INVERTER, DRM_MODE_FLAG_NHSYNC },
};

TEST_ROWS(hsync, hsync_rows);

/* The mode makes up for tilcdc and for an inverter; the timings know no CRTC. */
static void hsync_reaches_the_panel_active_low(struct kunit *test)
{
	const struct hsync *row = test->param_value;
	struct fixture *f = fixture_start(test, &sheet_tcg043wq, row->edits);
	struct drm_crtc *crtc = kunit_kzalloc(test, sizeof(*crtc), GFP_KERNEL);
	struct display_timing timing;

	KUNIT_ASSERT_NOT_NULL(test, crtc);
	crtc->helper_private = &row->crtc;
	fixture_add_drm(f, &row->driver);
	list_add(&crtc->head, &f->drm->mode_config.crtc_list);

	KUNIT_EXPECT_EQ(test, fixture_get_modes(f)->mode.flags,
			row->offered | DRM_MODE_FLAG_NVSYNC);

	f->panel->funcs->get_timings(f->panel, 1, &timing);
	KUNIT_EXPECT_EQ(test, timing.flags & (DISPLAY_FLAGS_HSYNC_LOW | DISPLAY_FLAGS_HSYNC_HIGH),
			*row->edits ? DISPLAY_FLAGS_HSYNC_HIGH : DISPLAY_FLAGS_HSYNC_LOW);
}

static struct kunit_case controller_cases[] = {
	KUNIT_CASE(careless_controller_is_rebound),
	KUNIT_CASE(early_controller_leaves_the_panel_off),
	KUNIT_CASE_PARAM(hsync_reaches_the_panel_active_low, hsync_gen_params),
	{ }
};

PANEL_SUITE("controller", controller_cases);
