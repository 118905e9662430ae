// SPDX-License-Identifier: GPL-2.0
/* The KCG047QV's contrast, which is the level of VCONT and differs by unit. */

#include <linux/device.h>
#include <linux/kstrtox.h>
#include <linux/lcd.h>
#include <linux/minmax.h>
#include <linux/of.h>
#include <linux/regulator/consumer.h>

#include "kcg047qv.h"

/* Section 5, over the whole temperature range. All are below any VDD. */
#define VCONT_MIN_UV	800000
#define VCONT_TYP_UV	1800000
#define VCONT_MAX_UV	2800000

/* Resolution at which the limits of a stepless rail are looked for */
#define VCONT_GRID_UV	10000

#define CONTRAST_MAX	255

/* The rail's level nearest to @uv that the datasheet allows, or 0. */
static u32 vcont_nearest(struct regulator *rail, int uv)
{
	int i, steps = regulator_count_voltages(rail);
	int count = steps > 0 ? steps :
		    (VCONT_MAX_UV - VCONT_MIN_UV) / VCONT_GRID_UV + 1;
	int best = 0;

	if (steps <= 0 && regulator_is_supported_voltage(rail, uv, uv) > 0)
		return uv;

	for (i = 0; i < count; i++) {
		int level = steps > 0 ? regulator_list_voltage(rail, i) :
			    VCONT_MIN_UV + i * VCONT_GRID_UV;

		if (level < VCONT_MIN_UV || level > VCONT_MAX_UV ||
		    (best && abs(level - uv) >= abs(best - uv)))
			continue;

		if (regulator_is_supported_voltage(rail, level, level) > 0)
			best = level;
	}

	return best;
}

static int vcont_set(struct kyo_panel *kp, u32 uv)
{
	struct kcg047qv *lcd = kp->priv;
	int ret;

	if (uv < lcd->min_uv || uv > lcd->max_uv)
		return -ERANGE;

	if (lcd->min_uv < lcd->max_uv)
		uv = vcont_nearest(kp->vcont.regulator, uv);
	if (!uv)
		return -EIO;

	mutex_lock(&lcd->lock);
	ret = regulator_set_voltage(kp->vcont.regulator, uv, uv);
	if (!ret)
		WRITE_ONCE(lcd->uv, uv);
	mutex_unlock(&lcd->lock);

	return ret;
}

static struct kcg047qv *dev_to_kcg047qv(struct device *dev)
{
	struct kyo_panel *kp = dev_get_drvdata(dev);

	return kp->priv;
}

static ssize_t vcont_emit(char *buf, u32 uv)
{
	return uv ? sysfs_emit(buf, "%u\n", uv) : -ENODATA;
}

static ssize_t vcont_microvolt_show(struct device *dev,
				    struct device_attribute *attr, char *buf)
{
	return vcont_emit(buf, READ_ONCE(dev_to_kcg047qv(dev)->uv));
}

static ssize_t vcont_microvolt_store(struct device *dev,
				     struct device_attribute *attr,
				     const char *buf, size_t count)
{
	u32 uv;
	int ret;

	ret = kstrtou32(buf, 10, &uv);
	if (ret)
		return ret;

	ret = vcont_set(dev_get_drvdata(dev), uv);
	if (ret)
		return ret;

	return count;
}
static DEVICE_ATTR_RW(vcont_microvolt);

static ssize_t vcont_min_microvolt_show(struct device *dev,
					struct device_attribute *attr, char *buf)
{
	return vcont_emit(buf, dev_to_kcg047qv(dev)->min_uv);
}
static DEVICE_ATTR_RO(vcont_min_microvolt);

static ssize_t vcont_max_microvolt_show(struct device *dev,
					struct device_attribute *attr, char *buf)
{
	return vcont_emit(buf, dev_to_kcg047qv(dev)->max_uv);
}
static DEVICE_ATTR_RO(vcont_max_microvolt);

static struct attribute *vcont_attrs[] = {
	&dev_attr_vcont_microvolt.attr,
	&dev_attr_vcont_min_microvolt.attr,
	&dev_attr_vcont_max_microvolt.attr,
	NULL
};

static umode_t vcont_attr_mode(struct kobject *kobj, struct attribute *attr,
			       int index)
{
	const struct kcg047qv *lcd = dev_to_kcg047qv(kobj_to_dev(kobj));

	return lcd->min_uv == lcd->max_uv ? 0444 : attr->mode;
}

const struct attribute_group kcg047qv_contrast_group = {
	.attrs = vcont_attrs,
	.is_visible = vcont_attr_mode,
};

static int contrast_get(struct lcd_device *ld)
{
	const struct kyo_panel *kp = lcd_get_data(ld);
	const struct kcg047qv *lcd = kp->priv;

	return DIV_ROUND_CLOSEST((READ_ONCE(lcd->uv) - lcd->min_uv) * CONTRAST_MAX,
				 lcd->max_uv - lcd->min_uv);
}

static int contrast_set(struct lcd_device *ld, int contrast)
{
	struct kyo_panel *kp = lcd_get_data(ld);
	const struct kcg047qv *lcd = kp->priv;

	if (contrast < 0 || contrast > CONTRAST_MAX)
		return -ERANGE;

	return vcont_set(kp, lcd->min_uv +
			 (lcd->max_uv - lcd->min_uv) * contrast / CONTRAST_MAX);
}

static const struct lcd_ops contrast_ops = {
	.get_contrast = contrast_get,
	.set_contrast = contrast_set,
};

static int contrast_register(struct kyo_panel *kp)
{
	struct lcd_device *ld;

	if (!IS_REACHABLE(CONFIG_LCD_CLASS_DEVICE))
		return 0;

	/* Older kernels lack the const, though they write nothing. */
	ld = devm_lcd_device_register(kp->dev, dev_name(kp->dev), kp->dev, kp,
				      (void *)&contrast_ops);
	if (IS_ERR(ld))
		return PTR_ERR(ld);

	ld->props.max_contrast = CONTRAST_MAX;

	return 0;
}

static void vcont_find_range(struct kyo_panel *kp)
{
	struct regulator *rail = kp->vcont.regulator;
	struct kcg047qv *lcd = kp->priv;
	int uv;

	lcd->min_uv = vcont_nearest(rail, VCONT_MIN_UV);
	lcd->max_uv = vcont_nearest(rail, VCONT_MAX_UV);
	if (lcd->min_uv)
		return;

	/* A trimmer behind a switch need not know its voltage. */
	uv = regulator_get_voltage(rail);
	if (uv == -EINVAL && regulator_count_voltages(rail) <= 0)
		return;

	if (uv < 0) {
		kyo_panel_report(kp, uv, "vcont-supply: cannot read its voltage");
	} else if (uv < VCONT_MIN_UV || uv > VCONT_MAX_UV) {
		kyo_panel_refuse(kp, "vcont-supply is %d uV; allowed: %u to %u",
				 uv, VCONT_MIN_UV, VCONT_MAX_UV);
	} else {
		lcd->min_uv = uv;
		lcd->max_uv = uv;
	}
}

/* Reports what is wrong, sets nothing, and returns the level to start at. */
u32 kcg047qv_contrast_check(struct kyo_panel *kp)
{
	struct kcg047qv *lcd = kp->priv;
	u32 uv, min_uv, max_uv;

	if (kp->vcont.regulator)
		vcont_find_range(kp);

	min_uv = lcd->min_uv ?: VCONT_MIN_UV;
	max_uv = lcd->max_uv ?: VCONT_MAX_UV;
	uv = clamp_t(u32, VCONT_TYP_UV, min_uv, max_uv);

	kyo_panel_read_cell(kp, kp->dev->of_node, "kyo,vcont-microvolt", &uv, -EINVAL);
	if (uv < min_uv || uv > max_uv)
		kyo_panel_refuse(kp, "kyo,vcont-microvolt is %u; allowed: %u to %u",
				 uv, min_uv, max_uv);

	return uv;
}

int kcg047qv_contrast_init(struct kyo_panel *kp)
{
	struct kcg047qv *lcd = kp->priv;
	struct device *dev = kp->dev;
	u32 uv;
	int ret;

	mutex_init(&lcd->lock);

	uv = kcg047qv_contrast_check(kp);
	if (kp->error)
		return kp->error;

	/* A rail with one level in range may still be at another. */
	ret = lcd->min_uv ? vcont_set(kp, uv) : 0;
	if (ret)
		return dev_err_probe(dev, ret,
				     "vcont-supply: cannot set %u uV\n", uv);

	return lcd->min_uv < lcd->max_uv ? contrast_register(kp) : 0;
}
