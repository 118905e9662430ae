/* SPDX-License-Identifier: GPL-2.0 */

#ifndef STN_COMPAT_H
#define STN_COMPAT_H

#include <drm/drm_panel.h>

/*
 * Whether a panel followed. The kernels that return no error keep its state,
 * and came with devm_drm_panel_alloc(), so this goes before its stand-in.
 */
#ifdef devm_drm_panel_alloc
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
#endif

#endif /* STN_COMPAT_H */
