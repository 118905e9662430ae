// SPDX-License-Identifier: GPL-2.0
/* Joins a passive-matrix controller to the panel at the end of its graph. */

#include <linux/dma-mapping.h>
#include <linux/math64.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/units.h>

#include "../compat.h"
#include "stn-core.h"

/* Of several results, the first error stands, but a deferral gives way. */
static int stn_worse(int ret, int next)
{
	if (!ret || (ret == -EPROBE_DEFER && next))
		return next;

	return ret;
}

/* A board's tree may keep endpoints for outputs that are not in use. */
static struct device_node *stn_find_panel_node(struct device *dev)
{
	struct device_node *endpoint, *np;

	for_each_endpoint_of_node(dev->of_node, endpoint) {
		np = of_graph_get_remote_port_parent(endpoint);
		if (of_device_is_available(np)) {
			of_node_put(endpoint);
			return np;
		}
		of_node_put(np);
	}

	return NULL;
}

static int stn_get_panel(struct stn_fb *fb)
{
	struct device *dev = fb->stn.dev;
	struct fwnode_handle *size;
	struct device_node *np;
	u32 degrees;
	int ret;

	np = stn_find_panel_node(dev);
	if (!np)
		return dev_err_probe(dev, -ENODEV,
				     "port: no endpoint leads to an enabled panel\n");

	fb->panel = compat_panel_find(np);
	ret = PTR_ERR_OR_ZERO(fb->panel);
	if (ret)
		dev_err_probe(dev, ret, "port: %pOF has no driver yet\n", np);
	else if (!of_property_read_u32(np, "rotation", &degrees))
		fb->info->fbcon_rotate_hint = degrees / 90 % 4;
	of_node_put(np);
	if (ret)
		return ret;

	/* This keeps the panel there: we are unbound, and suspended, before it. */
	if (!device_link_add(dev, fb->panel->dev, DL_FLAG_AUTOPROBE_CONSUMER))
		return dev_err_probe(dev, -EINVAL, "port: cannot link to %s\n",
				     dev_name(fb->panel->dev));

	/*
	 * A drm_panel tells its size only to a DRM connector. What its driver
	 * has added comes before its node, which may be another panel's. 0 is unknown.
	 */
	size = dev_fwnode(fb->panel->dev);
	if (fwnode_property_present(size->secondary, "width-mm"))
		size = size->secondary;
	fwnode_property_read_u32(size, "width-mm", &fb->var.width);
	fwnode_property_read_u32(size, "height-mm", &fb->var.height);

	return 0;
}

static int stn_get_limits(struct stn_fb *fb)
{
	struct drm_panel *panel = fb->panel;
	char misfits[STN_MISFITS_SIZE];
	struct display_timing timing;
	int ret;

	if (!panel->funcs->get_timings ||
	    panel->funcs->get_timings(panel, 1, &timing) < 1)
		return dev_err_probe(fb->stn.dev, -EINVAL,
				     "port: %s gives no timings; it must be a passive panel\n",
				     dev_name(panel->dev));

	ret = stn_limits_init(&fb->limits, &timing, fb->controller, misfits);
	if (ret)
		return dev_err_probe(fb->stn.dev, ret,
				     "port: passive mode cannot give the %s of %s\n",
				     misfits, dev_name(panel->dev));

	return 0;
}

static int stn_get_clock(struct device *dev, const char *name, struct clk **clk)
{
	*clk = devm_clk_get(dev, name);
	if (IS_ERR(*clk))
		return dev_err_probe(dev, PTR_ERR(*clk), "clocks: cannot get %s\n", name);

	return 0;
}

/* Goes on after an error, so that one boot names all that the node lacks. */
static int stn_get_resources(struct stn_fb *fb, struct platform_device *pdev)
{
	const struct simple_stn_controller *controller = fb->controller;
	struct device *dev = &pdev->dev;
	int i, ret;

	fb->stn.regs = devm_platform_ioremap_resource(pdev, 0);
	ret = PTR_ERR_OR_ZERO(fb->stn.regs);

	fb->irq = platform_get_irq(pdev, 0);
	if (fb->irq < 0)
		ret = stn_worse(ret, fb->irq);

	ret = stn_worse(ret, stn_get_clock(dev, controller->clock, &fb->stn.clk));

	for (i = 0; i < SIMPLE_STN_BUS_CLOCKS && controller->bus_clocks[i]; i++) {
		struct clk_bulk_data *bus = &fb->bus_clocks[i];

		bus->id = controller->bus_clocks[i];
		if (strcmp(bus->id, controller->clock))
			ret = stn_worse(ret, stn_get_clock(dev, bus->id, &bus->clk));
		else
			bus->clk = fb->stn.clk;
	}
	fb->num_bus_clocks = i;

	return stn_worse(ret, dma_set_mask_and_coherent(dev, DMA_BIT_MASK(32)));
}

/* Others may share the clock, so its rate is changed only if that is needed. */
static void stn_tune_clock(struct stn_fb *fb)
{
	const struct stn_limits *limits = &fb->limits;
	struct clk *clk = fb->stn.clk;
	struct simple_stn_mode mode;
	long hz;

	if (stn_rate_allowed(limits, stn_mode_find(limits, clk_get_rate(clk), &mode)))
		return;

	/* Whatever comes of this, the rate is read back and judged. */
	hz = clk_round_rate(clk, stn_ideal_clock(limits));
	if (hz > 0 && stn_rate_allowed(limits, stn_mode_find(limits, hz, &mode)))
		clk_set_rate(clk, hz);
}

static void stn_release_clock(void *clk)
{
	clk_rate_exclusive_put(clk);
}

static int stn_choose_mode(struct stn_fb *fb)
{
	const struct stn_limits *limits = &fb->limits;
	struct simple_stn *stn = &fb->stn;
	unsigned long hz;
	u64 rate;
	int ret;

	stn_tune_clock(fb);

	ret = clk_rate_exclusive_get(stn->clk);
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(stn->dev, stn_release_clock, stn->clk);
	if (ret)
		return ret;

	hz = clk_get_rate(stn->clk);
	rate = stn_mode_find(limits, hz, &stn->mode);
	if (!stn_rate_allowed(limits, rate)) {
		u32 fraction = do_div(rate, MILLI);

		return dev_err_probe(stn->dev, -ERANGE,
				     "clocks: %s at %lu Hz gives a frame rate of %llu.%u Hz at best; allowed: %lu to %lu\n",
				     fb->controller->clock, hz, rate, fraction / 100,
				     limits->rate.min / MILLI, limits->rate.max / MILLI);
	}

	stn_mode_to_var(limits, &stn->mode, hz, &fb->var);
	fb->frame_us = div64_u64((u64)USEC_PER_SEC * MILLI, rate);

	return 0;
}

/**
 * simple_stn_probe() - Light the panel and register a frame buffer for it
 * @pdev: device whose match data is a &struct simple_stn_controller
 *
 * Touches neither controller nor clocks until the panel has a driver, as the
 * boot loader may have left the panel in need of its signals.
 *
 * Return: 0, or a negative error code.
 */
int simple_stn_probe(struct platform_device *pdev)
{
	struct stn_fb *fb;
	int ret;

	fb = stn_fbdev_create(&pdev->dev);
	if (!fb)
		return -ENOMEM;

	fb->controller = device_get_match_data(&pdev->dev);
	if (!fb->controller)
		return -ENODEV;

	platform_set_drvdata(pdev, fb);
	fb->swap_red_blue = device_property_read_bool(&pdev->dev, "swap-red-blue");

	ret = stn_get_panel(fb);
	if (ret == -EPROBE_DEFER)
		return ret;
	if (!ret)
		ret = stn_get_limits(fb);

	/* Even without a panel, name what else is wrong. */
	ret = stn_worse(ret, stn_get_resources(fb, pdev));
	if (ret)
		return ret;

	ret = stn_choose_mode(fb);
	if (ret)
		return ret;

	ret = stn_fbdev_init(fb);
	if (ret)
		return ret;

	ret = stn_power_init(fb);
	if (ret)
		return ret;

	return stn_fbdev_register(fb);
}
EXPORT_SYMBOL_GPL(simple_stn_probe);

MODULE_DESCRIPTION("Frame buffer for passive colour STN panels");
MODULE_LICENSE("GPL");
