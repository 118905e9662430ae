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
static int kyo_light_find_lowest(struct kyo_panel *kp)
{
	struct kyo_light *light = &kp->light;
	u32 floor = 0, low, high = light->max_ua;
	struct device_node *np;
	int ret = -EINVAL;

	/* The regulator core logs each request that is below this. */
	np = of_parse_phandle(kp->dev->of_node, "backlight-supply", 0);
	of_property_read_u32(np, "regulator-min-microamp", &floor);
	of_node_put(np);

	floor = max(floor, kp->desc->led.even_ua);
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
		return dev_err_probe(kp->dev, ret,
				     "led-max-microamp is %u, but backlight-supply can set no current from %u up to that\n",
				     light->max_ua, kp->desc->led.even_ua);

	light->min_ua = high;

	return 0;
}

static int kyo_light_get_dimmer(struct kyo_panel *kp)
{
	const struct kyo_panel_desc *desc = kp->desc;
	u32 ua = 0;
	int ret;

	ret = kyo_read_u32(kp->dev, kp->dev->of_node, "led-max-microamp", &ua);
	if (ret)
		return ret;

	if (!kp->light.supply.regulator)
		return kyo_refuse(kp,
				  "led-max-microamp is %u; allowed only with backlight-supply\n",
				  ua);

	if (ua < desc->led.even_ua || ua > desc->led.absolute_ua)
		return kyo_refuse(kp, "led-max-microamp is %u; allowed: %u to %u\n",
				  ua, desc->led.even_ua, desc->led.absolute_ua);

	if (ua > desc->led.rated_ua)
		dev_warn(kp->dev, "led-max-microamp is %u; above the rated %u, the LEDs age faster\n",
			 ua, desc->led.rated_ua);

	kp->light.max_ua = ua;

	return kyo_light_find_lowest(kp);
}

static int kyo_light_find(struct kyo_panel *kp)
{
	struct device_node *np = of_parse_phandle(kp->dev->of_node, "backlight", 0);
	struct device *supplier;
	int ret;

	if (!np)
		return kyo_refuse(kp,
				  "backlight points nowhere; it must name a backlight device\n");

	kp->light.device = devm_of_find_backlight(kp->dev);
	ret = PTR_ERR_OR_ZERO(kp->light.device);
	if (ret)
		dev_err_probe(kp->dev, ret, "backlight: cannot get %pOF\n", np);

	of_node_put(np);
	if (ret || !kp->light.device)
		return ret;

	/* A backlight that is unbound stays lit, so the panel must go first. */
	supplier = kp->light.device->dev.parent;
	if (supplier && supplier->driver && !kyo_link(kp->dev, supplier))
		return -ENOMEM;

	return 0;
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

int kyo_light_get(struct kyo_panel *kp)
{
	struct device_node *np = kp->dev->of_node;
	bool standard = of_property_present(np, "backlight");
	int ret;

	if (standard && of_property_present(np, "backlight-supply"))
		return kyo_refuse(kp,
				  "backlight and backlight-supply are both set; allowed: one of them\n");

	ret = kyo_rail_get(kp, &kp->light.supply, "backlight");
	if (!ret && of_property_present(np, "led-max-microamp"))
		ret = kyo_light_get_dimmer(kp);
	if (ret)
		return ret;

	if (standard)
		return kyo_light_find(kp);

	return kp->light.supply.regulator ? kyo_light_register(kp) : 0;
}
