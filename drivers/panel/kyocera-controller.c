// SPDX-License-Identifier: GPL-2.0
/* Ties a panel to its controller, so that neither goes away under the other. */

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/module.h>
#include <linux/notifier.h>
#include <linux/of.h>
#include <linux/of_graph.h>

#include <drm/drm_managed.h>

#include "../compat.h"
#include "kyocera-core.h"

struct kyo_watch {
	struct notifier_block notifier;
	struct device *controller;
	struct kyo_panel *kp;
};

/* On unbind, some controllers stop first and some leave the panel lit. */
static int kyo_watch_notify(struct notifier_block *nb, unsigned long event,
			    void *dev)
{
	struct kyo_watch *watch = container_of(nb, struct kyo_watch, notifier);

	if (event == BUS_NOTIFY_UNBIND_DRIVER && dev == watch->controller)
		kyo_panel_unprepare(&watch->kp->panel);

	return NOTIFY_DONE;
}

static void kyo_watch_release(void *data)
{
	struct kyo_watch *watch = data;

	bus_unregister_notifier(watch->controller->bus, &watch->notifier);
	put_device(watch->controller);
}

static int kyo_watch_controller(struct kyo_panel *kp, struct device *controller)
{
	struct kyo_watch *watch;
	int ret;

	if (!controller->bus)
		return 0;

	watch = devm_kzalloc(kp->dev, sizeof(*watch), GFP_KERNEL);
	if (!watch)
		return -ENOMEM;

	watch->notifier.notifier_call = kyo_watch_notify;
	watch->controller = controller;
	watch->kp = kp;

	ret = bus_register_notifier(controller->bus, &watch->notifier);
	if (ret)
		return ret;

	get_device(controller);

	return devm_add_action_or_reset(kp->dev, kyo_watch_release, watch);
}

/*
 * DRM keeps using a panel that has gone away. With this link the driver core
 * unbinds, suspends and shuts down the controller before the panel, and binds
 * it again when the panel is back.
 */
int kyo_controller_link(struct kyo_panel *kp)
{
	struct device *controller;
	struct device_node *np;
	int ret;

	np = of_graph_get_remote_node(kp->dev->of_node, -1, -1);
	if (!np)
		return -ENODEV;

	controller = get_dev_from_fwnode(of_fwnode_handle(np));
	if (!controller)
		ret = dev_err_probe(kp->dev, -EPROBE_DEFER,
				    "port: %pOF has no device yet\n", np);
	else if (!kyo_link(controller, kp->dev))
		ret = kyo_refuse(kp, "port: cannot link to %pOF\n", np);
	else
		ret = kyo_watch_controller(kp, controller);

	put_device(controller);
	of_node_put(np);

	return ret;
}

static void kyo_unpin_driver(struct drm_device *drm, void *module)
{
	module_put(module);
}

static int kyo_pin_driver(struct drm_device *drm, struct device *dev)
{
	struct module *module = dev && dev->driver ? dev->driver->owner : NULL;

	if (!try_module_get(module))
		return -ENODEV;

	return drmm_add_action_or_reset(drm, kyo_unpin_driver, module);
}

/**
 * kyo_panel_connect() - Give a connector the panel's size, and stay for it
 * @kp: the panel
 * @connector: as get_modes() has it
 *
 * Unloading the panel's or the light's module would unbind the controller, and
 * controllers do not survive that while a program has them open. So the first
 * call for a connector holds both modules until its DRM device is freed.
 *
 * Return: 0, or a negative error code.
 */
int kyo_panel_connect(struct kyo_panel *kp, struct drm_connector *connector)
{
	struct drm_display_info *info = &connector->display_info;
	struct backlight_device *light = kp->light.device;
	int ret;

	if (info->width_mm)
		return 0;

	ret = kyo_pin_driver(connector->dev, kp->dev) ?:
	      kyo_pin_driver(connector->dev, light ? light->dev.parent : NULL);
	if (ret)
		return ret;

	info->width_mm = kp->desc->width_mm;
	info->height_mm = kp->desc->height_mm;

	return 0;
}
EXPORT_SYMBOL_GPL(kyo_panel_connect);
