// SPDX-License-Identifier: GPL-2.0
/*
 * Kyocera KCG047QV1AA-G700, 4.7" colour STN, specification TQ3C-8EAC0-E1DEB23-00
 *
 * VCONT without a stable VDD and running signals puts DC on the crystal and
 * damages it (section 12). The core keeps that order; this file refuses the
 * boards and controllers on which it cannot.
 */

#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "kcg047qv.h"

#define WIDTH_MM	96
#define HEIGHT_MM	72

#define ROWS		240
#define ROW_CLOCKS	(320 * 3 / 8)
#define FRAME_CLOCKS	((ROW_CLOCKS + 3) * ROWS)

/* fFRM, section 5 */
#define FRAME_MIN_HZ	70
#define FRAME_TYP_HZ	75
#define FRAME_MAX_HZ	80

/*
 * The clock is CP, horizontal blanking is in its periods, and its range is
 * that of the frame rate at typical blanking.
 *
 * The largest blanking is ours, and keeps CP under 10 MHz (tCCL) at any
 * allowed frame rate. One clock is then enough for tCDLD, tWLPH and tLDCR.
 * The spare lines are for controllers that cannot do without.
 */
static const struct display_timing kcg047qv_timing = {
	.pixelclock = { FRAME_CLOCKS * FRAME_MIN_HZ, FRAME_CLOCKS * FRAME_TYP_HZ,
			FRAME_CLOCKS * FRAME_MAX_HZ },
	.hactive = { 320, 320, 320 },
	.hfront_porch = { 1, 1, 160 },
	.hsync_len = { 1, 1, 64 },
	.hback_porch = { 1, 1, 160 },
	.vactive = { ROWS, ROWS, ROWS },
	.vfront_porch = { 0, 0, 1 },
	.vsync_len = { 0, 0, 2 },
	.vback_porch = { 0, 0, 1 },
	.flags = DISPLAY_FLAGS_HSYNC_HIGH | DISPLAY_FLAGS_VSYNC_HIGH |
		 DISPLAY_FLAGS_PIXDATA_POSEDGE,
};

static struct kcg047qv *to_kcg047qv(struct drm_panel *panel)
{
	return to_kyo_panel(panel)->priv;
}

/* A passive controller asks for this; a DRM driver asks for modes instead. */
static int kcg047qv_get_timings(struct drm_panel *panel, unsigned int count,
				struct display_timing *timings)
{
	if (count && timings) {
		*timings = kcg047qv_timing;
		to_kcg047qv(panel)->passive_controller = true;
	}

	return 1;
}

static int kcg047qv_get_modes(struct drm_panel *panel,
			      struct drm_connector *connector)
{
	to_kcg047qv(panel)->passive_controller = false;

	return kyo_panel_connect(to_kyo_panel(panel), connector);
}

/* DRM makes up a mode for a panel that has none, and powers it all the same. */
static int kcg047qv_prepare(struct drm_panel *panel)
{
	if (!to_kcg047qv(panel)->passive_controller) {
		dev_err(panel->dev, "staying off: the controller sends TFT signals, and this passive panel needs a simple-stn controller\n");
		return -ENODEV;
	}

	return kyo_panel_prepare(panel);
}

/*
 * A controller keeps its signals running under a panel that counts as enabled.
 * So this one does for as long as VCONT is on, whatever else has failed.
 */
static bool kcg047qv_driven(struct drm_panel *panel)
{
	return to_kyo_panel(panel)->vcont.on;
}

static int kcg047qv_enable(struct drm_panel *panel)
{
	int ret = kyo_panel_enable(panel);

	return kcg047qv_driven(panel) ? 0 : ret;
}

static int kcg047qv_disable(struct drm_panel *panel)
{
	kyo_panel_disable(panel);

	return kcg047qv_driven(panel) ? -EIO : 0;
}

static const struct drm_panel_funcs kcg047qv_funcs = {
	.prepare = kcg047qv_prepare,
	.enable = kcg047qv_enable,
	.disable = kcg047qv_disable,
	.unprepare = kyo_panel_unprepare,
	.get_modes = kcg047qv_get_modes,
	.get_timings = kcg047qv_get_timings,
};

static void kcg047qv_refuse_always_on(struct kyo_panel *kp)
{
	kyo_panel_refuse(kp,
			 "vcont-supply is always on; it must be a regulator that only this panel switches");
}

static int kcg047qv_check_vcont_off(struct kyo_panel *kp)
{
	int ret = regulator_is_enabled(kp->vcont.regulator);

	if (ret < 0)
		return dev_err_probe(kp->dev, ret, "vcont-supply: cannot read its state\n");
	if (!ret)
		return 0;

	kcg047qv_refuse_always_on(kp);
	kcg047qv_contrast_check(kp);

	return -EINVAL;
}

static void kcg047qv_parse(struct kyo_panel *kp)
{
	struct device_node *np;

	kp->priv = devm_kzalloc(kp->dev, sizeof(struct kcg047qv), GFP_KERNEL);
	if (!kp->priv) {
		kyo_panel_report(kp, -ENOMEM, "cannot set up the contrast");
		return;
	}

	if (!of_property_present(kp->dev->of_node, "vcont-supply"))
		kyo_panel_refuse(kp,
				 "vcont-supply is missing; it must name a regulator that can switch VCONT off");

	/*
	 * VCONT is judged once a lit panel has been switched off. If probe will
	 * not get that far, say now what would stop the next one.
	 */
	if (!kp->error)
		return;

	np = of_parse_phandle(kp->dev->of_node, "vcont-supply", 0);
	if (of_property_present(np, "regulator-always-on"))
		kcg047qv_refuse_always_on(kp);
	of_node_put(np);

	kcg047qv_contrast_check(kp);
}

static const char * const kcg047qv_properties[] = { "kyo,vcont-microvolt", NULL };

static const struct kyo_panel_desc kcg047qv_desc = {
	.features = KYO_STN | KYO_DISP | KYO_INPUTS_NEED_VDD,
	.width_mm = WIDTH_MM,
	.height_mm = HEIGHT_MM,
	.vdd_uv = { { 3000000, 3600000 }, { 4750000, 5250000 } },
	/* Ours */
	.wait = { .vdd_us = 20000, .vcont_us = 20000, .light_frames = 2, .off_us = 100000 },
	.properties = kcg047qv_properties,
	.funcs = &kcg047qv_funcs,
	.parse = kcg047qv_parse,
	.check_vcont_off = kcg047qv_check_vcont_off,
};

static const struct property_entry kcg047qv_size[] = {
	PROPERTY_ENTRY_U32("width-mm", WIDTH_MM),
	PROPERTY_ENTRY_U32("height-mm", HEIGHT_MM),
	{ }
};

static void kcg047qv_remove_size(void *data)
{
	struct device *dev = data;
	struct fwnode_handle *fwnode = dev_fwnode(dev)->secondary;

	set_secondary_fwnode(dev, NULL);
	fwnode_remove_software_node(fwnode);
}

/*
 * A passive controller has no connector to be told the size through. In older
 * kernels, device_add_software_node() miscounts its node if sysfs lacks memory.
 */
static int kcg047qv_add_size(struct device *dev)
{
	struct fwnode_handle *fwnode;

	fwnode = fwnode_create_software_node(kcg047qv_size, NULL);
	if (IS_ERR(fwnode))
		return PTR_ERR(fwnode);

	set_secondary_fwnode(dev, fwnode);

	return devm_add_action_or_reset(dev, kcg047qv_remove_size, dev);
}

static int kcg047qv_probe(struct platform_device *pdev)
{
	struct kyo_panel *kp;
	int ret;

	kp = kyo_panel_create(&pdev->dev, &kcg047qv_desc);
	if (IS_ERR(kp))
		return PTR_ERR(kp);

	kp->frame_us = DIV_ROUND_UP(USEC_PER_SEC, FRAME_MIN_HZ);

	ret = kyo_panel_take_over(kp);
	if (ret)
		return ret;

	ret = kcg047qv_contrast_init(kp);
	if (ret)
		return ret;

	ret = kcg047qv_add_size(&pdev->dev);
	if (ret)
		return ret;

	return kyo_panel_add(kp);
}

static const struct of_device_id kcg047qv_of_match[] = {
	{ .compatible = "kyo,kcg047qv1aa-g700" },
	{ }
};
MODULE_DEVICE_TABLE(of, kcg047qv_of_match);

static const struct attribute_group *kcg047qv_groups[] = {
	&kyo_panel_group,
	&kcg047qv_contrast_group,
	NULL
};

static struct platform_driver kcg047qv_driver = {
	.probe = kcg047qv_probe,
	.shutdown = kyo_panel_platform_shutdown,
	.driver = {
		.name = "panel-kyocera-kcg047qv",
		.of_match_table = kcg047qv_of_match,
		.dev_groups = kcg047qv_groups,
		.pm = pm_sleep_ptr(&kyo_panel_pm_ops),
	},
};
module_platform_driver(kcg047qv_driver);

MODULE_DESCRIPTION("Kyocera KCG047QV1AA-G700 panel driver");
MODULE_LICENSE("GPL");
