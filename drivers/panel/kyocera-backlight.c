// SPDX-License-Identifier: GPL-2.0
/*
 * The light: a standard backlight device, or one of our own in front of a
 * regulator that is a switch or a current source.
 *
 * It is not handed to drm_panel, so that it is part of the sequence on the
 * paths where DRM is not: probe, unbind, shutdown and system sleep.
 */

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/minmax.h>
#include <linux/of.h>
#include <linux/regulator/consumer.h>

#include "kyocera-core.h"

#define DIMMER_LEVELS	255

/* Calls are serialised by the backlight core. */
static int kyo_light_update(struct backlight_device *bd)
{
	struct kyo_light *light = bl_get_data(bd);
	int level = READ_ONCE(light->allowed) ? backlight_get_brightness(bd) : 0;
	int ret;

	if (level && light->max_ua) {
		u32 span = light->max_ua - light->min_ua;
		u32 ua = light->min_ua + span * (level - 1) / (DIMMER_LEVELS - 1);

		/* A regulator takes its highest step within the range. */
		ret = regulator_set_current_limit(light->supply.regulator,
						  light->min_ua, ua);
		if (ret)
			return ret;
	}

	return kyo_rail_set(&light->supply, level);
}

static const struct backlight_ops kyo_light_ops = {
	.update_status = kyo_light_update,
};

int kyo_light_set(struct kyo_light *light, bool on)
{
	WRITE_ONCE(light->allowed, on);

	return on ? backlight_enable(light->device) :
		    backlight_disable(light->device);
}

/*
 * A current source has steps, and cannot list them. Find the lowest that gives
 * an even light by narrowing the range until the source rejects it.
 */
static void kyo_light_find_lowest(struct kyo_panel *kp)
{
	struct kyo_light *light = &kp->light;
	u32 wanted = min(kp->desc->led.even_ua, light->max_ua);
	u32 floor = 0, low, high = light->max_ua;
	struct device_node *np;
	int ret = -EINVAL;

	/* The regulator core logs each request that is below this. */
	np = of_parse_phandle(kp->dev->of_node, "backlight-supply", 0);
	of_property_read_u32(np, "regulator-min-microamp", &floor);
	of_node_put(np);

	floor = max(floor, wanted);
	if (floor <= high)
		ret = regulator_set_current_limit(light->supply.regulator,
						  floor, high);

	for (low = floor; !ret && low < high;) {
		u32 middle = low + (high - low) / 2;

		ret = regulator_set_current_limit(light->supply.regulator,
						  floor, middle);
		if (ret == -EINVAL) {
			low = middle + 1;
			ret = 0;
		} else {
			high = middle;
		}
	}

	if (ret)
		kyo_panel_report(kp, ret,
				 "led-max-microamp is %u, but backlight-supply can set no current from %u up to that",
				 light->max_ua, wanted);

	light->min_ua = high;
}

static void kyo_light_read_limit(struct kyo_panel *kp)
{
	const struct kyo_panel_desc *desc = kp->desc;
	u32 ua;

	if (!kyo_panel_read_cell(kp, kp->dev->of_node, "led-max-microamp", &ua, -EINVAL))
		return;

	if (!ua || ua > desc->led.absolute_ua) {
		kyo_panel_refuse(kp, "led-max-microamp is %u; allowed: %u to %u",
				 ua, desc->led.even_ua, desc->led.absolute_ua);
		return;
	}

	if (!kp->light.supply.regulator) {
		kyo_panel_warn(kp,
			       "led-max-microamp is not used without backlight-supply; the board must limit the current");
		return;
	}

	if (ua < desc->led.even_ua)
		kyo_panel_warn(kp, "led-max-microamp is %u; below %u, the backlight may be uneven",
			       ua, desc->led.even_ua);
	if (ua > desc->led.rated_ua)
		kyo_panel_warn(kp, "led-max-microamp is %u; above the rated %u, the LEDs age faster",
			       ua, desc->led.rated_ua);

	kp->light.max_ua = ua;
	kyo_light_find_lowest(kp);
}

static void kyo_light_find(struct kyo_panel *kp, struct device_node *np)
{
	struct backlight_device *device = devm_of_find_backlight(kp->dev);

	if (IS_ERR(device))
		kyo_panel_report(kp, PTR_ERR(device), "backlight: cannot get %pOF", np);
	else
		kp->light.device = device;

	if (of_property_present(kp->dev->of_node, "backlight-supply"))
		kyo_panel_warn(kp, "backlight-supply is not used, as backlight is set");
}

void kyo_light_claim(struct kyo_panel *kp)
{
	struct device_node *np = of_parse_phandle(kp->dev->of_node, "backlight", 0);

	if (np) {
		kyo_light_find(kp, np);
		of_node_put(np);
	} else {
		if (of_property_present(kp->dev->of_node, "backlight"))
			kyo_panel_warn(kp, "backlight points nowhere, and is not used");
		kyo_rail_get(kp, &kp->light.supply, "backlight-supply", KYO_REQUIRED);
	}

	if ((kp->desc->features & KYO_TFT) && kp->error != -EPROBE_DEFER)
		kyo_light_read_limit(kp);
}

static int kyo_light_register(struct kyo_panel *kp)
{
	struct kyo_light *light = &kp->light;
	int levels = light->max_ua ? DIMMER_LEVELS : 1;
	const struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_LINEAR,
		.brightness = levels,
		.max_brightness = levels,
	};

	light->device = devm_backlight_device_register(kp->dev, dev_name(kp->dev),
						       kp->dev, light,
						       &kyo_light_ops, &props);

	return PTR_ERR_OR_ZERO(light->device);
}

/* Puts what kyo_light_claim() has found to work. */
int kyo_light_get(struct kyo_panel *kp)
{
	struct device *supplier;

	if (kp->light.supply.regulator)
		return kyo_light_register(kp);

	if (!kp->light.device)
		return 0;

	/* A backlight that is unbound stays lit, so the panel must go first. */
	supplier = kp->light.device->dev.parent;
	if (supplier && supplier->driver && !kyo_link(kp->dev, supplier))
		return -ENOMEM;

	return 0;
}
