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

/* Kbuild looks for this header. */
#ifdef HAVE_KUNIT_VISIBILITY
#include <kunit/visibility.h>
#elif IS_ENABLED(CONFIG_KUNIT)
#define EXPORT_SYMBOL_IF_KUNIT(symbol) \
	EXPORT_SYMBOL_NS_GPL(symbol, EXPORTED_FOR_KUNIT_TESTING)
#else
#define EXPORT_SYMBOL_IF_KUNIT(...)
#endif

#ifdef devm_drm_panel_alloc
/* These panels keep their state, and the calls may return no error. */
static inline int compat_panel_prepare(struct drm_panel *panel)
{
	drm_panel_prepare(panel);

	return panel->prepared ? 0 : -EIO;
}

static inline int compat_panel_enable(struct drm_panel *panel)
{
	drm_panel_enable(panel);

	return panel->enabled ? 0 : -EIO;
}

static inline int compat_panel_disable(struct drm_panel *panel)
{
	drm_panel_disable(panel);

	return panel->enabled ? -EIO : 0;
}
#else
#define compat_panel_prepare drm_panel_prepare
#define compat_panel_enable drm_panel_enable
#define compat_panel_disable drm_panel_disable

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

/* No macro came with the next two features, so Kbuild looks for them. */
#ifdef HAVE_DRM_PANEL_STATE
static inline bool compat_panel_enabled(const struct drm_panel *panel)
{
	return panel->enabled;
}

static inline bool compat_panel_maybe_prepared(const struct drm_panel *panel)
{
	return panel->prepared;
}
#else
/* These panels keep no state, and pass every call on to their driver. */
static inline bool compat_panel_enabled(const struct drm_panel *panel)
{
	return false;
}

static inline bool compat_panel_maybe_prepared(const struct drm_panel *panel)
{
	return true;
}
#endif

/*
 * Returns no reference: a device link must keep the panel there.
 *
 * No header shows whether of_drm_find_panel() takes one. Kbuild looks for
 * drm_of_get_panel_orientation(), as the first kernel with that does. One that
 * counts without it leaks the panel's structure when the panel is unbound.
 */
static inline struct drm_panel *compat_panel_find(struct device_node *np)
{
	struct drm_panel *panel = of_drm_find_panel(np);

#ifdef HAVE_COUNTED_PANEL_LOOKUP
	if (!IS_ERR(panel))
		drm_panel_put(panel);
#endif

	return panel;
}

/* The driver core has this too, but not every kernel shares it. */
#ifndef get_dev_from_fwnode
#define get_dev_from_fwnode(fwnode) get_device((fwnode)->dev)
#endif

#endif /* KYOCERA_COMPAT_H */
