// SPDX-License-Identifier: GPL-2.0
/* Keeps a panel's modules loaded for as long as a DRM device can use them. */

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/list.h>
#include <linux/module.h>
#include <linux/mutex.h>

#include <drm/drm_drv.h>
#include <drm/drm_managed.h>

#include "kyocera-core.h"

/**
 * struct kyo_user - A DRM device that has asked a panel for its modes
 * @node: in kyo_users
 * @drm: owns this record. An open file can make it outlive the panel.
 * @panel: the panel's device, for comparison only
 */
struct kyo_user {
	struct list_head node;
	struct drm_device *drm;
	const struct device *panel;
};

static LIST_HEAD(kyo_users);
static DEFINE_MUTEX(kyo_users_lock);

/* A reference to the registered DRM device that uses a panel, or NULL */
struct drm_device *kyo_drm_get(struct kyo_panel *kp)
{
	struct drm_device *drm = NULL;
	struct kyo_user *user;

	mutex_lock(&kyo_users_lock);
	list_for_each_entry(user, &kyo_users, node) {
		if (user->panel == kp->dev && user->drm->registered) {
			drm = user->drm;
			drm_dev_get(drm);
			break;
		}
	}
	mutex_unlock(&kyo_users_lock);

	return drm;
}

static bool kyo_is_user(struct kyo_panel *kp, struct drm_device *drm)
{
	struct kyo_user *user;
	bool found = false;

	mutex_lock(&kyo_users_lock);
	list_for_each_entry(user, &kyo_users, node)
		if (user->panel == kp->dev && user->drm == drm)
			found = true;
	mutex_unlock(&kyo_users_lock);

	return found;
}

static void kyo_user_release(struct drm_device *drm, void *data)
{
	struct kyo_user *user = data;

	mutex_lock(&kyo_users_lock);
	list_del(&user->node);
	mutex_unlock(&kyo_users_lock);
}

static void kyo_module_release(struct drm_device *drm, void *module)
{
	module_put(module);
}

/* A device also goes away with the driver of any bus above it. */
static int kyo_hold_modules(struct drm_device *drm, struct device *dev)
{
	int ret;

	for (; dev; dev = dev->parent) {
		struct device_driver *driver = READ_ONCE(dev->driver);

		if (!driver || !driver->owner)
			continue;

		if (!try_module_get(driver->owner))
			return -ENODEV;

		ret = drmm_add_action_or_reset(drm, kyo_module_release, driver->owner);
		if (ret)
			return ret;
	}

	return 0;
}

static int kyo_user_add(struct kyo_panel *kp, struct drm_device *drm)
{
	struct kyo_user *user;
	int ret;

	ret = kyo_hold_modules(drm, kp->dev);
	if (ret)
		return ret;

	/* One of our own is the panel's child. */
	if (kp->light.device && kp->light.device->dev.parent != kp->dev) {
		ret = kyo_hold_modules(drm, kp->light.device->dev.parent);
		if (ret)
			return ret;
	}

	user = drmm_kzalloc(drm, sizeof(*user), GFP_KERNEL);
	if (!user)
		return -ENOMEM;

	user->drm = drm;
	user->panel = kp->dev;

	mutex_lock(&kyo_users_lock);
	list_add(&user->node, &kyo_users);
	mutex_unlock(&kyo_users_lock);

	return drmm_add_action_or_reset(drm, kyo_user_release, user);
}

/**
 * kyo_panel_connect() - Give a connector the panel's size, and stay for it
 * @kp: the panel
 * @connector: as get_modes() has it
 *
 * Unloading the module of the panel, of its backlight or of a bus that either
 * is on would unbind the controller, and controllers do not survive that while
 * a program has them open. So the first call for a DRM device holds those
 * modules until that device is freed.
 *
 * Return: 0, or a negative error code.
 */
int kyo_panel_connect(struct kyo_panel *kp, struct drm_connector *connector)
{
	struct drm_display_info *info = &connector->display_info;

	info->width_mm = kp->desc->width_mm;
	info->height_mm = kp->desc->height_mm;

	/* The caller's mode_config.mutex keeps two calls for one device apart. */
	if (kyo_is_user(kp, connector->dev))
		return 0;

	return kyo_user_add(kp, connector->dev);
}
EXPORT_SYMBOL_GPL(kyo_panel_connect);
