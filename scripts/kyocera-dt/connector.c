// SPDX-License-Identifier: GPL-2.0
/* Finds a board's parallel RGB connector, by the panel that its tree describes. */

#include "job.h"

/* The kernel option for each controller that we know to have an RGB output */
static const struct {
	const char *compatible;
	const char *option;
} controllers[] = {
	{ "fsl,imx-parallel-display", "CONFIG_DRM_IMX_PARALLEL_DISPLAY" },
	{ "fsl,imx2[38]-lcdif", "CONFIG_DRM_MXSFB" },
	{ "fsl,imx[67]*-lcdif", "CONFIG_DRM_MXSFB" },
	{ "ti,am33xx-tilcdc", "CONFIG_DRM_TILCDC" },
	{ "ti,da850-tilcdc", "CONFIG_DRM_TILCDC" },
	{ "ti,omap3-dss", "CONFIG_DRM_OMAP" },
};

/* NULL for any other node. */
const char *controller_option(const struct node *controller)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(controllers); i++)
		if (node_is(controller, controllers[i].compatible))
			return controllers[i].option;

	return NULL;
}

/* For a panel, or for the device that feeds one. */
static bool is_serial(struct node *node)
{
	static const char * const words[] = {
		"*lvds*", "*ldb*", "*dsi*", "*edp*", "*-dp", "*hdmi*", "*mipi*", "*-connector",
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(words); i++)
		if (node_is(node_device(node), words[i]))
			return true;

	return false;
}

/* Panels have hundreds of compatibles, so one is known by its shape. */
static bool looks_like_panel(struct node *node)
{
	return !endpoint_next(node, endpoint_next(node, NULL)) && !controller_option(node) &&
	       (strstr(node->name, "panel") || starts_with(node->name, "display") ||
		starts_with(node->name, "lcd") || prop_has(node, "backlight") ||
		node_child(node, "panel-timing") || node_is(node, "panel-dpi"));
}

static bool has_port(struct node *node, struct connector *found)
{
	struct node *panel = endpoint_owner(node);

	if (!panel || !panel->parent || !endpoint_remote(node) || !looks_like_panel(panel))
		return false;

	found->panel = panel;
	found->endpoint = node;
	found->controller = endpoint_owner(endpoint_remote(node));
	found->legacy = false;

	if (found->controller == panel || (prop_has(panel, "compatible") && is_serial(panel)))
		return false;

	/* Behind another device, only a panel's name or its backlight is a sign. */
	return controller_option(found->controller) ||
	       (!is_serial(found->controller) && !is_serial(panel->parent) &&
		(strstr(panel->name, "panel") || prop_has(panel, "backlight")));
}

/* The forms that fbdev drivers read, and DRM drivers once did. */
static bool has_legacy_form(struct node *node, struct connector *found)
{
	found->controller = node;
	found->panel = NULL;
	found->endpoint = NULL;
	found->legacy = true;

	if (!prop_has(node, "compatible"))
		return false;

	if (node_is(node, "ti,tilcdc,panel")) {
		found->panel = node;
		found->controller = node_by_compatible(node->tree, "ti,*-tilcdc");
		return found->controller;
	}

	if (node_is(node, "fsl,imx-parallel-display"))
		return node_child(node, "display-timings") && !graph_upstream(node);

	return node_is(node, "fsl,imx*-lcdif") && ref_target(node, "display") &&
	       !endpoint_next(node, NULL);
}

static int rank(const struct connector *connector)
{
	return 4 * !!controller_option(connector->controller) +
	       2 * node_enabled(connector->controller) + node_enabled(connector->panel);
}

/* Of several, a known controller counts most, and then what is enabled. */
bool connector_find(const struct tree *tree, struct connector *best)
{
	struct connector found;
	struct node *node;

	memset(best, 0, sizeof(*best));
	for_each_node(node, tree)
		if ((has_port(node, &found) || has_legacy_form(node, &found)) &&
		    (!best->controller || rank(&found) > rank(best)))
			*best = found;

	return best->controller;
}
