// SPDX-License-Identifier: GPL-2.0
/* A panel's port: the way to its controller, and the bus between them. */

#include <linux/device.h>
#include <linux/of.h>
#include <linux/of_graph.h>

#include "../compat.h"
#include "kyocera-core.h"

/* Waiting here, and not when the link is made, keeps the findings back. */
static void kyo_port_wait(struct kyo_panel *kp, struct device_node *controller)
{
	struct device *dev = get_dev_from_fwnode(of_fwnode_handle(controller));

	if (!dev)
		kyo_panel_report(kp, -EPROBE_DEFER, "port: %pOF has no device yet",
				 controller);
	put_device(dev);
}

/* Older kernels log an error of their own for a node without a port. */
static struct device_node *kyo_port_endpoint(struct kyo_panel *kp)
{
	if (!of_graph_is_present(kp->dev->of_node))
		return NULL;

	return of_graph_get_next_endpoint(kp->dev->of_node, NULL);
}

static bool kyo_leads_to(struct device_node *from, struct device_node *to)
{
	struct device_node *np = of_graph_get_remote_endpoint(from);

	of_node_put(np);

	return np == to;
}

/* The endpoint that leads to ours. DRM follows only that half of the link. */
static struct device_node *kyo_port_source(struct device_node *endpoint)
{
	struct device_node *np = of_graph_get_remote_endpoint(endpoint);

	if (kyo_leads_to(np, endpoint))
		return np;
	of_node_put(np);

	for_each_node_with_property(np, "remote-endpoint")
		if (kyo_leads_to(np, endpoint))
			break;

	return np;
}

/* A reference to the controller's node, or NULL */
struct device_node *kyo_port_controller(struct kyo_panel *kp)
{
	struct device_node *endpoint = kyo_port_endpoint(kp);
	struct device_node *source, *controller;

	source = endpoint ? kyo_port_source(endpoint) : NULL;
	controller = of_graph_get_port_parent(source);
	of_node_put(source);
	of_node_put(endpoint);

	return controller;
}

static void kyo_port_check_remote(struct kyo_panel *kp, struct device_node *endpoint)
{
	struct device_node *remote = of_graph_get_remote_endpoint(endpoint);
	struct device_node *source = kyo_port_source(endpoint);
	struct device_node *controller = of_graph_get_port_parent(source ?: remote);

	if (!source && !remote)
		kyo_panel_refuse(kp,
				 "port: remote-endpoint points nowhere; it must name the controller's endpoint");
	else if (!source)
		kyo_panel_refuse(kp,
				 "port: remote-endpoint is %pOF, which must point back and does not",
				 remote);
	else if (source != remote)
		kyo_panel_warn(kp, "port: remote-endpoint must name %pOF, which leads here",
			       source);

	if (controller && !of_device_is_available(controller))
		kyo_panel_refuse(kp, "port: %pOF is disabled; its status must be \"okay\"",
				 controller);
	else if (source)
		kyo_port_wait(kp, controller);

	of_node_put(controller);
	of_node_put(source);
	of_node_put(remote);
}

/* The panel's own node will do, unless the endpoint has the property too. */
static u32 kyo_port_cell(struct kyo_panel *kp, struct device_node *endpoint,
			 const char *name, u32 value)
{
	if (kyo_panel_read_cell(kp, kp->dev->of_node, name, &value, 0))
		kyo_panel_warn(kp, "%s belongs in the endpoint", name);
	kyo_panel_read_cell(kp, endpoint, name, &value, 0);

	return value;
}

static void kyo_port_read_bus(struct kyo_panel *kp, struct device_node *endpoint)
{
	const struct kyo_panel_desc *desc = kp->desc;
	bool settable = desc->features & KYO_REGISTERS;
	u32 width, edge;

	kp->bus_width = 3 * desc->bpc;
	if (desc->features & KYO_TFT) {
		width = kyo_port_cell(kp, endpoint, "bus-width", kp->bus_width);
		if (width == 16 || width == 18 || width == 24)
			kp->bus_width = width;
		else
			kyo_panel_warn(kp, "bus-width is %u; allowed: 16, 18 or 24; using %u",
				       width, kp->bus_width);
	}

	kp->latch_rising = desc->timing.latch_rising;
	edge = kyo_port_cell(kp, endpoint, "pclk-sample", kp->latch_rising);
	if (settable && edge <= 1)
		kp->latch_rising = edge;
	else if (edge != kp->latch_rising)
		kyo_panel_warn(kp, "pclk-sample is %u; allowed: %u%s; using %u", edge,
			       !settable && kp->latch_rising, settable ? " or 1" : "",
			       kp->latch_rising);
}

void kyo_port_read(struct kyo_panel *kp)
{
	static const char * const used[] = {
		"bus-width", "pclk-sample", "remote-endpoint", NULL
	};
	bool tft = kp->desc->features & KYO_TFT;
	struct device_node *np, *endpoint = kyo_port_endpoint(kp);

	if (endpoint) {
		for_each_endpoint_of_node(kp->dev->of_node, np)
			if (np != endpoint)
				kyo_panel_warn(kp, "port: %pOF is not used", np);

		kyo_port_check_remote(kp, endpoint);
		kyo_name_unused(kp, endpoint, tft ? used : &used[1]);
	} else {
		kyo_panel_refuse(kp,
				 "port is missing or empty; it needs an endpoint that leads to the controller");
	}

	kyo_port_read_bus(kp, endpoint);
	of_node_put(endpoint);
}
