// SPDX-License-Identifier: GPL-2.0
/*
 * How the board wires a panel: reads its node and claims supplies and pins.
 *
 * Nodes are often written for another driver. Only what could harm the panel,
 * or has no sensible reading, is refused; anything else draws a warning.
 */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/of.h>
#include <linux/pinctrl/consumer.h>

#include "kyocera-core.h"

static void kyo_rotation_read(struct kyo_panel *kp)
{
	u32 degrees;

	kp->orientation = DRM_MODE_PANEL_ORIENTATION_UNKNOWN;
	if (!kyo_panel_read_cell(kp, kp->dev->of_node, "rotation", &degrees, 0))
		return;

	switch (degrees) {
	case 0:
		kp->orientation = DRM_MODE_PANEL_ORIENTATION_NORMAL;
		break;
	case 90:
		kp->orientation = DRM_MODE_PANEL_ORIENTATION_RIGHT_UP;
		break;
	case 180:
		kp->flipped = (kp->desc->features & KYO_REGISTERS) ||
			      (kp->rl && kp->ud);
		kp->orientation = kp->flipped ?
				  DRM_MODE_PANEL_ORIENTATION_NORMAL :
				  DRM_MODE_PANEL_ORIENTATION_BOTTOM_UP;
		break;
	case 270:
		kp->orientation = DRM_MODE_PANEL_ORIENTATION_LEFT_UP;
		break;
	default:
		kyo_panel_warn(kp, "rotation is %u; allowed: 0, 90, 180 or 270; using 0",
			       degrees);
	}
}

/* The level stays as it is: the boot loader may have left the panel lit. */
static struct gpio_desc *kyo_line_get(struct kyo_panel *kp, const char *id)
{
	struct gpio_desc *line = devm_gpiod_get_optional(kp->dev, id, GPIOD_ASIS);

	if (IS_ERR(line)) {
		kyo_panel_report(kp, PTR_ERR(line), "%s-gpios: cannot get the line", id);
		return NULL;
	}

	if (line && gpiod_count(kp->dev, id) > 1)
		kyo_panel_warn(kp, "%s-gpios: only the first line is used", id);

	return line;
}

static void kyo_lines_get(struct kyo_panel *kp)
{
	unsigned int features = kp->desc->features;

	if (features & KYO_DISP)
		kp->disp = kyo_line_get(kp, "enable");
	else
		kp->enable = kyo_line_get(kp, "enable");

	if (features & KYO_REGISTERS)
		kp->reset = kyo_line_get(kp, "reset");
	if (kp->reset && !gpiod_is_active_low(kp->reset))
		kyo_panel_warn(kp,
			       "reset-gpios is active high, which holds the panel in reset unless the board inverts it; use GPIO_ACTIVE_LOW");

	if (features & KYO_SCAN_PINS) {
		kp->rl = kyo_line_get(kp, "rl");
		kp->ud = kyo_line_get(kp, "ud");
	}

	kp->buffer = kyo_line_get(kp, "buffer-enable");
}

/*
 * Other bindings use "default" and "sleep" for any pad, such as that of an enable
 * line. Those isolate nothing, and to count on them would cut VDD under the signals.
 */
static bool kyo_pads_are_others(struct kyo_panel *kp)
{
	struct device_node *controller;
	bool others;

	if (of_property_match_string(kp->dev->of_node, "pinctrl-names", PINCTRL_STATE_INIT) >= 0)
		return false;

	controller = kyo_port_controller(kp);
	others = of_property_count_u32_elems(controller, "pinctrl-0") > 0;
	if (others)
		kyo_panel_warn(kp,
			       "pinctrl-names: \"sleep\" is not used, as %pOF has the signals' pads",
			       controller);
	of_node_put(controller);

	return others;
}

static void kyo_pads_get(struct kyo_panel *kp)
{
	struct device_node *np = kp->dev->of_node;
	struct property *property;
	struct pinctrl *pads;
	const char *name;

	if (of_property_match_string(np, "pinctrl-names", PINCTRL_STATE_SLEEP) >= 0) {
		if (kyo_pads_are_others(kp))
			return;

		pads = devm_pinctrl_get(kp->dev);
		if (IS_ERR(pads)) {
			kyo_panel_report(kp, PTR_ERR(pads), "pinctrl-names: cannot get the pads");
			return;
		}

		kp->pads_live = pinctrl_lookup_state(pads, PINCTRL_STATE_DEFAULT);
		kp->pads_parked = pinctrl_lookup_state(pads, PINCTRL_STATE_SLEEP);
		if (!IS_ERR(kp->pads_live) && !IS_ERR(kp->pads_parked))
			kp->pads = pads;
	}

	of_property_for_each_string(np, "pinctrl-names", property, name) {
		if (!strcmp(name, PINCTRL_STATE_DEFAULT))
			continue;

		if (kp->pads && !strcmp(name, PINCTRL_STATE_INIT))
			kp->pads_start_parked = true;
		else if (!kp->pads || strcmp(name, PINCTRL_STATE_SLEEP))
			kyo_panel_warn(kp,
				       "pinctrl-names: \"%s\" is not used; signal isolation takes \"default\" and \"sleep\", each with its pinctrl-N",
				       name);
	}
}

int kyo_board_get(struct kyo_panel *kp)
{
	const struct kyo_panel_desc *desc = kp->desc;
	int ret;

	INIT_LIST_HEAD(&kp->findings);

	kyo_pads_get(kp);
	kyo_port_read(kp);
	kyo_vdd_get(kp);
	if (desc->features & KYO_STN)
		kyo_rail_get(kp, &kp->vcont, "vcont-supply", KYO_REQUIRED);
	kyo_lines_get(kp);
	kyo_light_claim(kp);

	if (kp->error != -EPROBE_DEFER) {
		kyo_rotation_read(kp);
		if (desc->features & KYO_TFT)
			kyo_timing_read(kp);
		kyo_vdd_check_blanking(kp);
		kyo_name_unused(kp, kp->dev->of_node, NULL);
		if (desc->parse)
			desc->parse(kp);
	}

	ret = kyo_report_flush(kp);

	/*
	 * Without an "init" state the driver core has made the pads live, and
	 * would leave them so. VCONT may be on, and then they have to stay.
	 */
	if (ret && kp->pads && !kp->pads_start_parked && !(desc->features & KYO_STN))
		pinctrl_select_state(kp->pads, kp->pads_parked);

	return ret;
}
