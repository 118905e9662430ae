// SPDX-License-Identifier: GPL-2.0
/* How the board wires a panel: reads its node and claims supplies and pins. */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/gpio/consumer.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/pinctrl/consumer.h>
#include <linux/regulator/consumer.h>

#include "kyocera-core.h"

/**
 * kyo_read_u32() - Read an optional property of one cell
 * @dev: the panel's device
 * @np: its node, or one below
 * @name: the property
 * @value: holds the default, and keeps it if the property is absent
 *
 * Return: 0, or -EINVAL with the cause logged.
 */
int kyo_read_u32(struct device *dev, const struct device_node *np,
		 const char *name, u32 *value)
{
	int length;

	if (!of_find_property(np, name, &length))
		return 0;

	if (length != sizeof(*value))
		return dev_err_probe(dev, -EINVAL,
				     "%s has %d bytes; allowed: one cell\n",
				     name, length);

	return of_property_read_u32(np, name, value);
}
EXPORT_SYMBOL_GPL(kyo_read_u32);

/* A property meant for a sibling is a sign of the wrong compatible. */
static int kyo_check_foreign(struct kyo_panel *kp, struct device_node *np)
{
	static const struct {
		const char *name;
		unsigned int needs;
	} properties[] = {
		{ "bus-width", KYO_TFT },
		{ "enable-gpios", KYO_DISP },
		{ "kyo,spi-device-id", KYO_REGISTERS },
		{ "kyo,vcont-microvolt", KYO_STN },
		{ "led-max-microamp", KYO_TFT },
		{ "panel-timing", KYO_TFT },
		{ "reset-gpios", KYO_REGISTERS },
		{ "rl-gpios", KYO_SCAN_PINS },
		{ "ud-gpios", KYO_SCAN_PINS },
		{ "vcont-supply", KYO_STN },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(properties); i++) {
		const char *name = properties[i].name;
		struct device_node *child;

		if (kp->desc->features & properties[i].needs)
			continue;

		child = of_get_child_by_name(np, name);
		of_node_put(child);
		if (child || of_property_present(np, name))
			return kyo_refuse(kp, "%s is set; not allowed on this panel\n",
					  name);
	}

	return 0;
}

static int kyo_check_remote(struct kyo_panel *kp, struct device_node *endpoint)
{
	struct device_node *remote, *back, *controller;
	int ret = 0;

	remote = of_graph_get_remote_endpoint(endpoint);
	if (!remote)
		return kyo_refuse(kp,
				  "port: remote-endpoint points nowhere; it must name the controller's endpoint\n");

	back = of_graph_get_remote_endpoint(remote);
	controller = of_graph_get_port_parent(remote);

	if (back != endpoint)
		ret = kyo_refuse(kp,
				 "port: remote-endpoint is %pOF, which must point back and does not\n",
				 remote);
	else if (!of_device_is_available(controller))
		ret = kyo_refuse(kp, "port: %pOF is disabled; its status must be \"okay\"\n",
				 controller);

	of_node_put(controller);
	of_node_put(back);
	of_node_put(remote);

	return ret;
}

static int kyo_parse_endpoint(struct kyo_panel *kp, struct device_node *np)
{
	const struct kyo_panel_desc *desc = kp->desc;
	bool settable = desc->features & KYO_REGISTERS;
	u32 edge = desc->timing.latch_rising;
	int ret;

	kp->bus_width = 3 * desc->bpc;

	ret = kyo_check_remote(kp, np) ?:
	      kyo_check_foreign(kp, np) ?:
	      kyo_read_u32(kp->dev, np, "bus-width", &kp->bus_width) ?:
	      kyo_read_u32(kp->dev, np, "pclk-sample", &edge);
	if (ret)
		return ret;

	if ((desc->features & KYO_TFT) &&
	    kp->bus_width != 16 && kp->bus_width != 18 && kp->bus_width != 24)
		return kyo_refuse(kp, "bus-width is %u; allowed: 16, 18 or 24\n",
				  kp->bus_width);

	if (settable ? edge > 1 : edge != desc->timing.latch_rising)
		return kyo_refuse(kp, "pclk-sample is %u; allowed: %u%s\n", edge,
				  !settable && desc->timing.latch_rising,
				  settable ? " or 1" : "");

	kp->latch_rising = edge;

	return 0;
}

static int kyo_parse_port(struct kyo_panel *kp)
{
	static const char * const misplaced[] = { "bus-width", "pclk-sample" };
	struct device_node *port, *endpoint;
	int i, ret;

	for (i = 0; i < ARRAY_SIZE(misplaced); i++)
		if (of_property_present(kp->dev->of_node, misplaced[i]))
			return kyo_refuse(kp, "%s belongs in the endpoint\n", misplaced[i]);

	port = of_get_child_by_name(kp->dev->of_node, "port");
	endpoint = of_get_child_by_name(port, "endpoint");
	of_node_put(port);
	if (!endpoint)
		return kyo_refuse(kp,
				  "port is missing or empty; it needs an endpoint that leads to the controller\n");

	ret = kyo_parse_endpoint(kp, endpoint);
	of_node_put(endpoint);

	return ret;
}

static int kyo_parse_rotation(struct kyo_panel *kp)
{
	struct device_node *np = kp->dev->of_node;
	u32 degrees = 0;
	int ret;

	ret = kyo_read_u32(kp->dev, np, "rotation", &degrees);
	if (ret)
		return ret;

	switch (degrees) {
	case 0:
		kp->orientation = of_property_present(np, "rotation") ?
				  DRM_MODE_PANEL_ORIENTATION_NORMAL :
				  DRM_MODE_PANEL_ORIENTATION_UNKNOWN;
		return 0;
	case 90:
		kp->orientation = DRM_MODE_PANEL_ORIENTATION_RIGHT_UP;
		return 0;
	case 180:
		kp->flipped = (kp->desc->features & KYO_REGISTERS) ||
			      (kp->rl && kp->ud);
		kp->orientation = kp->flipped ?
				  DRM_MODE_PANEL_ORIENTATION_NORMAL :
				  DRM_MODE_PANEL_ORIENTATION_BOTTOM_UP;
		return 0;
	case 270:
		kp->orientation = DRM_MODE_PANEL_ORIENTATION_LEFT_UP;
		return 0;
	}

	return kyo_refuse(kp, "rotation is %u; allowed: 0, 90, 180 or 270\n",
			  degrees);
}

int kyo_rail_get(struct kyo_panel *kp, struct kyo_rail *rail, const char *id)
{
	struct regulator *regulator;
	struct device_node *np;
	char name[24];
	int ret = 0;

	snprintf(name, sizeof(name), "%s-supply", id);
	if (!of_property_present(kp->dev->of_node, name))
		return 0;

	np = of_parse_phandle(kp->dev->of_node, name, 0);
	if (!np)
		return kyo_refuse(kp, "%s points nowhere; it must name a regulator\n",
				  name);

	regulator = devm_regulator_get_optional(kp->dev, id);
	if (IS_ERR(regulator))
		ret = dev_err_probe(kp->dev, PTR_ERR(regulator),
				    "%s: cannot get %pOF\n", name, np);
	else
		rail->regulator = regulator;

	of_node_put(np);

	return ret;
}

static int kyo_check_vdd(struct kyo_panel *kp)
{
	bool stn = kp->desc->features & KYO_STN;
	int uv = kp->vdd.regulator ? regulator_get_voltage(kp->vdd.regulator) : 0;

	/* A plain load switch does not know its voltage. */
	if (uv <= 0 || (uv >= 3000000 && uv <= 3600000) ||
	    (stn && uv >= 4750000 && uv <= 5250000))
		return 0;

	return kyo_refuse(kp, "power-supply is %d uV; allowed: 3000000 to 3600000%s\n",
			  uv, stn ? " or 4750000 to 5250000" : "");
}

/* The level stays as it is: the boot loader may have left the panel lit. */
static int kyo_line_get(struct kyo_panel *kp, struct gpio_desc **line,
			const char *id)
{
	*line = devm_gpiod_get_optional(kp->dev, id, GPIOD_ASIS);
	if (IS_ERR(*line))
		return dev_err_probe(kp->dev, PTR_ERR(*line),
				     "%s-gpios: cannot get the line\n", id);

	return 0;
}

static int kyo_pads_get(struct kyo_panel *kp)
{
	static const char * const states[] = {
		PINCTRL_STATE_INIT, PINCTRL_STATE_DEFAULT, PINCTRL_STATE_SLEEP,
	};
	const char *missing = NULL;
	bool gate = false;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(states); i++) {
		if (of_property_match_string(kp->dev->of_node, "pinctrl-names",
					     states[i]) < 0)
			missing = states[i];
		else if (strcmp(states[i], PINCTRL_STATE_DEFAULT))
			gate = true;
	}

	if (!gate)
		return 0;

	/* Without "init", the driver core opens the gate before probe. */
	if (missing)
		return kyo_refuse(kp,
				  "pinctrl-names lacks \"%s\"; allowed: \"default\" alone or with both \"init\" and \"sleep\"\n",
				  missing);

	kp->pads = devm_pinctrl_get(kp->dev);
	if (IS_ERR(kp->pads))
		return dev_err_probe(kp->dev, PTR_ERR(kp->pads),
				     "pinctrl-names: cannot get the pads\n");

	kp->pads_live = pinctrl_lookup_state(kp->pads, PINCTRL_STATE_DEFAULT);
	kp->pads_parked = pinctrl_lookup_state(kp->pads, PINCTRL_STATE_SLEEP);
	if (IS_ERR(kp->pads_live) || IS_ERR(kp->pads_parked))
		return kyo_refuse(kp,
				  "pinctrl-names has a name without its pinctrl-N\n");

	return 0;
}

int kyo_board_get(struct kyo_panel *kp)
{
	return kyo_check_foreign(kp, kp->dev->of_node) ?:
	       kyo_parse_port(kp) ?:
	       kyo_rail_get(kp, &kp->vdd, "power") ?:
	       kyo_check_vdd(kp) ?:
	       kyo_rail_get(kp, &kp->vcont, "vcont") ?:
	       kyo_line_get(kp, &kp->disp, "enable") ?:
	       kyo_line_get(kp, &kp->reset, "reset") ?:
	       kyo_line_get(kp, &kp->rl, "rl") ?:
	       kyo_line_get(kp, &kp->ud, "ud") ?:
	       kyo_line_get(kp, &kp->buffer, "buffer-enable") ?:
	       kyo_pads_get(kp) ?:
	       kyo_parse_rotation(kp);
}
