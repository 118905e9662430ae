// SPDX-License-Identifier: GPL-2.0
/* What the driver knows, for tools that look for the cause of a dark screen. */

#include <linux/device.h>
#include <linux/export.h>

#include "kyocera-core.h"

static ssize_t state_show(struct device *dev, struct device_attribute *attr,
			  char *buf)
{
	return sysfs_emit(buf, "%s\n", kyo_power_state(dev_get_drvdata(dev)));
}
static DEVICE_ATTR_RO(state);

static ssize_t warnings_show(struct device *dev, struct device_attribute *attr,
			     char *buf)
{
	return kyo_report_show(dev_get_drvdata(dev), buf);
}
static DEVICE_ATTR_RO(warnings);

static ssize_t modeline_show(struct device *dev, struct device_attribute *attr,
			     char *buf)
{
	const struct kyo_panel *kp = dev_get_drvdata(dev);
	const struct drm_display_mode *m = &kp->mode;

	return sysfs_emit(buf, "%d %u %u %u %u %u %u %u %u\n", m->clock,
			  m->hdisplay, m->hsync_start, m->hsync_end, m->htotal,
			  m->vdisplay, m->vsync_start, m->vsync_end, m->vtotal);
}
static DEVICE_ATTR_RO(modeline);

static ssize_t clock_min_hz_show(struct device *dev,
				 struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", kyo_timing_clock(dev_get_drvdata(dev)).min);
}
static DEVICE_ATTR_RO(clock_min_hz);

static ssize_t clock_max_hz_show(struct device *dev,
				 struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", kyo_timing_clock(dev_get_drvdata(dev)).max);
}
static DEVICE_ATTR_RO(clock_max_hz);

static struct attribute *kyo_panel_attrs[] = {
	&dev_attr_state.attr,
	&dev_attr_warnings.attr,
	&dev_attr_modeline.attr,
	&dev_attr_clock_min_hz.attr,
	&dev_attr_clock_max_hz.attr,
	NULL
};

/* A passive panel has no mode of its own: its controller makes one. */
static umode_t kyo_panel_attr_mode(struct kobject *kobj, struct attribute *attr,
				   int index)
{
	const struct kyo_panel *kp = dev_get_drvdata(kobj_to_dev(kobj));

	if (attr == &dev_attr_state.attr || attr == &dev_attr_warnings.attr ||
	    (kp->desc->features & KYO_TFT))
		return attr->mode;

	return 0;
}

const struct attribute_group kyo_panel_group = {
	.attrs = kyo_panel_attrs,
	.is_visible = kyo_panel_attr_mode,
};
EXPORT_SYMBOL_GPL(kyo_panel_group);

const struct attribute_group *kyo_panel_groups[] = { &kyo_panel_group, NULL };
EXPORT_SYMBOL_GPL(kyo_panel_groups);
