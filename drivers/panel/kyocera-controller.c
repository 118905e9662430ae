// SPDX-License-Identifier: GPL-2.0
/*
 * DRM keeps using a panel that has gone away, and a panel needs its backlight.
 * A chain of device links therefore has the driver core unbind these devices
 * from left to right, and bind them from right to left:
 *
 *	guard -> controller -> panel -> backlight
 *
 * The guard is a child of the panel and has no hardware. As a consumer it is
 * unbound while the controller still works, and switches the display off then.
 */

#include <linux/device.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/slab.h>
#include <linux/workqueue.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_probe_helper.h>

#include "../compat.h"
#include "kyocera-core.h"

#define GUARD_NAME	"kyocera-guard"

struct kyo_reprobe {
	struct work_struct work;
	struct device *consumer;
	struct device *supplier;
};

static struct workqueue_struct *kyo_reprobe_queue;

/* The driver core probes the device now, or as soon as its suppliers are bound. */
static void kyo_attach(struct device *dev)
{
	int ret = device_attach(dev);

	if (ret < 0 && ret != -EPROBE_DEFER)
		dev_warn(dev, "cannot be probed: %pe\n", ERR_PTR(ret));
}

static void kyo_reprobe_work(struct work_struct *work)
{
	struct kyo_reprobe *reprobe = container_of(work, struct kyo_reprobe, work);

	kyo_attach(reprobe->consumer);
	put_device(reprobe->consumer);
	kfree(reprobe);
}

/* Runs as the consumer is unbound, and so under its lock. */
static void kyo_reprobe_release(void *data)
{
	struct kyo_reprobe *reprobe = data;
	bool displaced = reprobe->supplier->links.status == DL_DEV_UNBINDING;

	put_device(reprobe->supplier);
	if (displaced) {
		get_device(reprobe->consumer);
		queue_work(kyo_reprobe_queue, &reprobe->work);
	} else {
		kfree(reprobe);
	}
}

/**
 * kyo_link() - Unbind a device before its supplier, and bind it again after
 * @consumer: a device that is being probed
 * @supplier: a device that has a driver
 *
 * If fw_devlink has made a link that only orders sync_state(), device_link_add()
 * reuses it and ignores DL_FLAG_AUTOPROBE_CONSUMER. The consumer then asks for
 * its next probe itself.
 *
 * Return: true on success.
 */
bool kyo_link(struct device *consumer, struct device *supplier)
{
	struct kyo_reprobe *reprobe;
	struct device_link *link;

	link = device_link_add(consumer, supplier, DL_FLAG_AUTOPROBE_CONSUMER);
	if (!link)
		return false;

	if (link->flags & DL_FLAG_AUTOPROBE_CONSUMER)
		return true;

	reprobe = kzalloc(sizeof(*reprobe), GFP_KERNEL);
	if (!reprobe)
		return false;

	INIT_WORK(&reprobe->work, kyo_reprobe_work);
	reprobe->consumer = consumer;
	reprobe->supplier = get_device(supplier);

	return !devm_add_action_or_reset(consumer, kyo_reprobe_release, reprobe);
}

/*
 * Controllers should make these two calls first when they are unbound. Some
 * stop their signals beforehand, some never switch the panel off, and PL111
 * leaves the polling timer running in freed memory. Both can be repeated.
 */
static void kyo_drm_stop(struct drm_device *drm)
{
	if (!IS_REACHABLE(CONFIG_DRM_KMS_HELPER))
		return;

	if (drm->mode_config.poll_enabled)
		drm_kms_helper_poll_disable(drm);
	if (drm_drv_uses_atomic_modeset(drm))
		drm_atomic_helper_shutdown(drm);
}

static void kyo_guard_release(void *data)
{
	struct kyo_panel *kp = data;
	struct drm_device *drm = kyo_drm_get(kp);

	if (drm) {
		kyo_drm_stop(drm);
		drm_dev_put(drm);
	}

	/* For a controller that the atomic helpers cannot stop */
	if (compat_panel_enabled(&kp->panel))
		drm_panel_disable(&kp->panel);
	if (compat_panel_maybe_prepared(&kp->panel))
		drm_panel_unprepare(&kp->panel);
}

static int kyo_guard_probe(struct platform_device *guard)
{
	struct device *dev = &guard->dev;

	/* A device must be registered, and so probed, before it can be linked. */
	if (list_empty(&dev->links.suppliers))
		return -ENODEV;

	return devm_add_action(dev, kyo_guard_release, dev_get_drvdata(dev->parent));
}

static struct platform_driver kyo_guard_driver = {
	.probe = kyo_guard_probe,
	.driver = {
		.name = GUARD_NAME,
		.suppress_bind_attrs = true,
	},
};

static void kyo_guard_unregister(void *guard)
{
	platform_device_unregister(guard);
}

static int kyo_guard_add(struct kyo_panel *kp, struct device *controller)
{
	struct platform_device *guard;
	struct device_link *link;
	int ret;

	guard = platform_device_register_data(kp->dev, GUARD_NAME,
					      PLATFORM_DEVID_AUTO, NULL, 0);
	if (IS_ERR(guard))
		return PTR_ERR(guard);

	ret = devm_add_action_or_reset(kp->dev, kyo_guard_unregister, guard);
	if (ret)
		return ret;

	link = device_link_add(&guard->dev, controller, DL_FLAG_AUTOPROBE_CONSUMER);
	if (!link)
		return -ENOMEM;

	/* Some controllers bind without their panel. */
	if (link->status == DL_STATE_AVAILABLE)
		kyo_attach(&guard->dev);

	return 0;
}

/*
 * The driver core warns if a link joins two probes and the consumer's then
 * fails, as a controller's does while it has no panel. Its lock waits for that.
 */
static struct device_link *kyo_controller_depend(struct kyo_panel *kp,
						 struct device *controller)
{
	struct device_link *link;
	struct device *above;

	/* No link can lead to a child, which may be probed under that very lock. */
	for (above = kp->dev; above; above = above->parent)
		if (above == controller)
			return NULL;

	device_lock(controller);
	link = device_link_add(controller, kp->dev, DL_FLAG_AUTOPROBE_CONSUMER);
	device_unlock(controller);

	return link;
}

static int kyo_controller_follow(struct kyo_panel *kp, struct device *controller)
{
	struct device_link *link;

	link = kyo_controller_depend(kp, controller);
	if (!link)
		return kyo_refuse(kp, "port: cannot link to %pOF\n",
				  controller->of_node);

	/* As in kyo_link(). The link defers this probe until ours has ended. */
	if (!(link->flags & DL_FLAG_AUTOPROBE_CONSUMER) &&
	    link->status == DL_STATE_DORMANT)
		kyo_attach(controller);

	/* A passive controller keeps the order by itself. */
	if (kp->desc->features & KYO_STN)
		return 0;

	return kyo_guard_add(kp, controller);
}

/* The links order system sleep and shutdown as well. */
int kyo_controller_link(struct kyo_panel *kp)
{
	struct device *controller;
	struct device_node *np;
	int ret;

	np = kyo_port_controller(kp);
	if (!np)
		return -ENODEV;

	controller = get_dev_from_fwnode(of_fwnode_handle(np));
	if (controller)
		ret = kyo_controller_follow(kp, controller);
	else
		ret = dev_err_probe(kp->dev, -EPROBE_DEFER,
				    "port: %pOF has no device yet\n", np);

	put_device(controller);
	of_node_put(np);

	return ret;
}

static int __init kyo_controller_init(void)
{
	int ret;

	kyo_reprobe_queue = alloc_ordered_workqueue("kyocera-reprobe", 0);
	if (!kyo_reprobe_queue)
		return -ENOMEM;

	ret = platform_driver_register(&kyo_guard_driver);
	if (ret)
		destroy_workqueue(kyo_reprobe_queue);

	return ret;
}
module_init(kyo_controller_init);

static void __exit kyo_controller_exit(void)
{
	platform_driver_unregister(&kyo_guard_driver);
	destroy_workqueue(kyo_reprobe_queue);
}
module_exit(kyo_controller_exit);
