// SPDX-License-Identifier: GPL-2.0
/* Names each property and child node that nothing reads. */

#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/string.h>

#include "kyocera-core.h"

/* A pattern that ends in '*' stands for all names that begin like it. */
static bool kyo_matches(const char *name, const char *pattern)
{
	while (*name && *name == *pattern) {
		name++;
		pattern++;
	}

	return *pattern == '*' || *name == *pattern;
}

static bool kyo_listed(const char *name, const char * const *patterns)
{
	for (; patterns && *patterns; patterns++)
		if (kyo_matches(name, *patterns))
			return true;

	return false;
}

static bool kyo_is_data_only(struct device *dev)
{
	return dev_is_platform(dev) &&
	       to_platform_driver(dev->driver)->probe == kyo_panel_platform_probe;
}

/* For the panel's own node. A line may be spelt -gpio as well as -gpios. */
static bool kyo_panel_uses(struct kyo_panel *kp, const char *name)
{
	static const struct {
		const char *pattern;
		unsigned int needs;
	} names[] = {
		{ "assigned-clock*" },
		{ "backlight" },
		{ "backlight-supply" },
		{ "buffer-enable-gpio*" },
		{ "bus-width", KYO_TFT },
		{ "compatible" },
		{ "display-timings", KYO_TFT },
		{ "enable-gpio*" },
		{ "kyo,hsync-inverted", KYO_TFT },
		{ "led-max-microamp", KYO_TFT },
		{ "panel-timing", KYO_TFT },
		{ "pclk-sample" },
		{ "pinctrl-*" },
		{ "port" },
		{ "ports" },
		{ "power-domains" },
		{ "reset-gpio*", KYO_REGISTERS },
		{ "rl-gpio*", KYO_SCAN_PINS },
		{ "rotation" },
		{ "status" },
		{ "ud-gpio*", KYO_SCAN_PINS },
		{ "vcont-supply", KYO_STN },
	};
	const struct kyo_panel_desc *desc = kp->desc;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(names); i++)
		if (kyo_matches(name, names[i].pattern))
			return !(names[i].needs & ~desc->features);

	if (kp->vdd_name && !strcmp(name, kp->vdd_name))
		return true;

	if (!dev_is_platform(kp->dev) && kyo_matches(name, "spi-*"))
		return true;

	/* A file with a probe of its own and no list may read any of ours. */
	if (!desc->properties && !kyo_is_data_only(kp->dev))
		return kyo_matches(name, "kyo,*");

	return kyo_listed(name, desc->properties);
}

/* Other bindings have many names for these two, and not always our meaning. */
static const char *kyo_hint(struct kyo_panel *kp, const char *name)
{
	static const char * const bus[] = {
		"bits-per-*", "bpp", "bus-*", "data-*", "interface-pix-fmt", NULL
	};

	if (strstr(name, "rotat") || strstr(name, "orient") || strstr(name, "flip"))
		return "; set rotation instead";

	if ((kp->desc->features & KYO_TFT) && kyo_listed(name, bus))
		return "; set bus-width in the endpoint instead";

	return "";
}

static void kyo_check_name(struct kyo_panel *kp, struct device_node *np,
			   const char *name, const char * const *used)
{
	static const char * const any_node[] = {
		"name", "phandle", "linux,phandle", "reg", "#*", "bootph-*", NULL
	};

	if (kyo_listed(name, any_node) || kyo_listed(name, used))
		return;

	if (np != kp->dev->of_node)
		kyo_panel_warn(kp, "%pOFn: %s is not used%s", np, name,
			       kyo_hint(kp, name));
	else if (!kyo_panel_uses(kp, name))
		kyo_panel_warn(kp, "%s is not used%s", name, kyo_hint(kp, name));
}

/* @used ends with NULL. The panel's own node needs none. */
void kyo_name_unused(struct kyo_panel *kp, struct device_node *np,
		     const char * const *used)
{
	struct device_node *child;
	struct property *property;

	for_each_property_of_node(np, property)
		kyo_check_name(kp, np, property->name, used);

	for_each_child_of_node(np, child)
		kyo_check_name(kp, np, child->name, used);
}
