/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What differs between the kernels that these drivers build on, 6.1 onwards.
 *
 * Stable kernels backport interfaces, so each test asks for the feature and
 * none for a version. The drivers are written against the newest interface.
 */

#ifndef KYOCERA_COMPAT_H
#define KYOCERA_COMPAT_H

#include <linux/device.h>
#include <linux/err.h>
#include <linux/fwnode.h>

#include <drm/drm_panel.h>

#ifndef devm_drm_panel_alloc
static inline void *compat_panel_alloc(struct device *dev, size_t size,
				       size_t offset,
				       const struct drm_panel_funcs *funcs,
				       int connector_type)
{
	void *container = devm_kzalloc(dev, size, GFP_KERNEL);

	if (!container)
		return ERR_PTR(-ENOMEM);

	drm_panel_init(container + offset, dev, funcs, connector_type);

	return container;
}

#define devm_drm_panel_alloc(dev, type, member, funcs, connector_type)	\
	((type *)compat_panel_alloc(dev, sizeof(type),			\
				    offsetof(type, member), funcs,	\
				    connector_type))
#endif

/* The driver core has this too, but not every kernel shares it. */
#ifndef get_dev_from_fwnode
#define get_dev_from_fwnode(fwnode) get_device((fwnode)->dev)
#endif

#endif /* KYOCERA_COMPAT_H */
