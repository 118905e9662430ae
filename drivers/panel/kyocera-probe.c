// SPDX-License-Identifier: GPL-2.0
/*
 * Core of the Kyocera panel drivers: makes a drm_panel out of a datasheet and
 * a device-tree node.
 */

#include <linux/media-bus-format.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/string.h>

#include <drm/drm_crtc.h>
#include <drm/drm_drv.h>
#include <drm/drm_modeset_helper_vtables.h>

#include "../compat.h"
#include "kyocera-core.h"

/* The panels need HSYNC active low, but a board may invert it on the way. */
static bool kyo_board_inverts_hsync(struct kyo_panel *kp)
{
	return of_property_present(kp->dev->of_node, "kyo,hsync-inverted");
}

/*
 * tilcdc has a fix-up for an HDMI encoder that inverts HSYNC, and some kernels
 * apply it to panels too. So try it on a copy of the mode. Other drivers are
 * not asked, as their fix-ups may need the state of a real commit.
 */
static bool kyo_crtc_inverts_hsync(struct drm_device *drm,
				   const struct drm_display_mode *mode)
{
	struct drm_display_mode adjusted;
	struct drm_crtc *crtc;

	if (strcmp(drm->driver->name, "tilcdc"))
		return false;

	drm_mode_init(&adjusted, mode);
	drm_for_each_crtc(crtc, drm) {
		const struct drm_crtc_helper_funcs *funcs = crtc->helper_private;

		if (funcs && funcs->mode_fixup)
			funcs->mode_fixup(crtc, mode, &adjusted);
	}

	return (mode->flags ^ adjusted.flags) & DRM_MODE_FLAG_NHSYNC;
}

static int kyo_panel_get_modes(struct drm_panel *panel,
			       struct drm_connector *connector)
{
	struct drm_display_info *info = &connector->display_info;
	struct kyo_panel *kp = to_kyo_panel(panel);
	u32 format = MEDIA_BUS_FMT_RGB888_1X24;
	struct drm_display_mode *mode;
	int ret;

	ret = kyo_panel_connect(kp, connector);
	if (ret)
		return ret;

	if (kp->bus_width == 18)
		format = MEDIA_BUS_FMT_RGB666_1X18;
	else if (kp->bus_width == 16)
		format = MEDIA_BUS_FMT_RGB565_1X16;

	ret = drm_display_info_set_bus_formats(info, &format, 1);
	if (ret)
		return ret;

	info->bpc = kp->bus_width == 24 ? kp->desc->bpc : 6;

	/* Controllers disagree about the defaults, so leave none to them. */
	info->bus_flags = kp->desc->timing.de_low ? DRM_BUS_FLAG_DE_LOW :
						    DRM_BUS_FLAG_DE_HIGH;
	if (kp->latch_rising)
		info->bus_flags |= DRM_BUS_FLAG_PIXDATA_SAMPLE_POSEDGE |
				   DRM_BUS_FLAG_SYNC_SAMPLE_POSEDGE;
	else
		info->bus_flags |= DRM_BUS_FLAG_PIXDATA_SAMPLE_NEGEDGE |
				   DRM_BUS_FLAG_SYNC_SAMPLE_NEGEDGE;

	/*
	 * Where the bridge does not ask get_orientation(), it is too late to
	 * add the connector's property, but this still turns the console.
	 * An orientation from the command line replaces the device tree's, so
	 * the panel must not turn the picture as well.
	 */
	if (info->panel_orientation == DRM_MODE_PANEL_ORIENTATION_UNKNOWN)
		info->panel_orientation = kp->orientation;
	else if (info->panel_orientation != kp->orientation)
		kp->flipped = false;

	mode = drm_mode_duplicate(connector->dev, &kp->mode);
	if (!mode)
		return -ENOMEM;

	if (kyo_board_inverts_hsync(kp) != kyo_crtc_inverts_hsync(connector->dev, mode))
		mode->flags ^= DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_PHSYNC;

	drm_mode_probed_add(connector, mode);

	return 1;
}

static int kyo_panel_get_timings(struct drm_panel *panel, unsigned int count,
				 struct display_timing *timings)
{
	if (!count || !timings)
		return 1;

	kyo_timing_ranges(to_kyo_panel(panel), timings);
	if (kyo_board_inverts_hsync(to_kyo_panel(panel)))
		timings->flags ^= DISPLAY_FLAGS_HSYNC_LOW | DISPLAY_FLAGS_HSYNC_HIGH;

	return 1;
}

static enum drm_panel_orientation
kyo_panel_get_orientation(struct drm_panel *panel)
{
	return to_kyo_panel(panel)->orientation;
}

static const struct drm_panel_funcs kyo_panel_funcs = {
	.prepare = kyo_panel_prepare,
	.enable = kyo_panel_enable,
	.disable = kyo_panel_disable,
	.unprepare = kyo_panel_unprepare,
	.get_modes = kyo_panel_get_modes,
	.get_timings = kyo_panel_get_timings,
	.get_orientation = kyo_panel_get_orientation,
};

/**
 * kyo_panel_create() - Check a panel's node and claim what it names
 * @dev: the panel's device, which owns the result
 * @desc: its datasheet
 *
 * Switches nothing on or off, though it may set the LED current.
 *
 * Return: the panel, or an error pointer whose cause has been logged.
 */
struct kyo_panel *kyo_panel_create(struct device *dev,
				   const struct kyo_panel_desc *desc)
{
	struct kyo_panel *kp;
	int ret;

	if (!desc)
		return ERR_PTR(-ENODEV);

	kp = devm_drm_panel_alloc(dev, struct kyo_panel, panel,
				  desc->funcs ?: &kyo_panel_funcs,
				  DRM_MODE_CONNECTOR_DPI);
	if (IS_ERR(kp))
		return kp;

	kp->dev = dev;
	kp->desc = desc;
	mutex_init(&kp->lock);
	dev_set_drvdata(dev, kp);

	ret = kyo_board_get(kp);
	if (ret)
		return ERR_PTR(ret);

	if (desc->features & KYO_TFT) {
		ret = kyo_timing_init(kp);
		if (ret)
			return ERR_PTR(ret);
	}

	ret = kyo_light_get(kp);
	if (ret)
		return ERR_PTR(ret);

	return kp;
}
EXPORT_SYMBOL_GPL(kyo_panel_create);

static void kyo_panel_remove(void *panel)
{
	drm_panel_remove(panel);
}

/**
 * kyo_panel_add() - Offer a panel to its controller
 * @kp: a panel that has been taken over
 *
 * Return: 0, or a negative error code.
 */
int kyo_panel_add(struct kyo_panel *kp)
{
	int ret;

	ret = kyo_controller_link(kp);
	if (ret)
		return ret;

	ret = kyo_power_idle(kp);
	if (ret)
		return ret;

	drm_panel_add(&kp->panel);

	return devm_add_action_or_reset(kp->dev, kyo_panel_remove, &kp->panel);
}
EXPORT_SYMBOL_GPL(kyo_panel_add);

/**
 * kyo_panel_platform_probe() - Probe a panel that is only data
 * @pdev: device whose match data is a &struct kyo_panel_desc
 *
 * Return: 0, or a negative error code.
 */
int kyo_panel_platform_probe(struct platform_device *pdev)
{
	struct kyo_panel *kp;
	int ret;

	kp = kyo_panel_create(&pdev->dev, device_get_match_data(&pdev->dev));
	if (IS_ERR(kp))
		return PTR_ERR(kp);

	ret = kyo_panel_take_over(kp);
	if (ret)
		return ret;

	return kyo_panel_add(kp);
}
EXPORT_SYMBOL_GPL(kyo_panel_platform_probe);

/**
 * kyo_panel_platform_shutdown() - Switch a panel off for reboot or power-off
 * @pdev: the panel's device
 *
 * Not every controller does, and losing power is no power sequence.
 */
void kyo_panel_platform_shutdown(struct platform_device *pdev)
{
	struct kyo_panel *kp = platform_get_drvdata(pdev);

	kyo_panel_unprepare(&kp->panel);
}
EXPORT_SYMBOL_GPL(kyo_panel_platform_shutdown);

MODULE_DESCRIPTION("Core of the Kyocera LCD panel drivers");
MODULE_LICENSE("GPL");
