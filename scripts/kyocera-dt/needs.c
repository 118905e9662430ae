// SPDX-License-Identifier: GPL-2.0
/* Everything that must work for a panel to show a picture. */

#include "refs.h"

#define MAX_CHAIN	64

/* The last that is enabled, or else the last. */
struct node *find_kyocera_panel(const struct tree *tree)
{
	struct node *node, *found = NULL;

	for_each_node(node, tree)
		if (node_is(node, "kyo,*") &&
		    (!found || node_enabled(node) || !node_enabled(found)))
			found = node;

	return found;
}

/* A chain of regulators or backlights that never ends would never probe. */
static void check_chain(struct node *start, const char *name)
{
	struct node *node = start;
	int length;

	for (length = 0; (node = ref_target(node, name)); length++)
		if (length == MAX_CHAIN)
			die(E_SYSTEM,
			    "%s has a phandle loop: the %s of %s leads round in a circle, or through more than %d nodes",
			    start->tree->file, name, node_path(start), MAX_CHAIN);
}

static void mark(struct node *node, int depth)
{
	struct prop prop;
	struct ref ref;

	if (!node || node->needed)
		return;
	if (depth > 4 * MAX_CHAIN)
		die(E_SYSTEM, "%s has a chain of more than %d suppliers, at %s",
		    node->tree->file, 4 * MAX_CHAIN, node_path(node));

	node->needed = true;
	mark(node->parent, depth + 1);

	for_each_prop(prop, node) {
		enum ref_kind kind = ref_kind(prop.name);

		if (kind == REF_NONE || kind == REF_LINK)
			continue;
		if (ends_with(prop.name, "-supply") || equal(prop.name, "backlight"))
			check_chain(node, prop.name);
		for_each_ref(ref, node, prop.name)
			mark(ref.target, depth + 1);
	}
}

/* Sets "needed" in the nodes of the panel's tree. */
void mark_needed(struct node *panel)
{
	struct node *node, *device = graph_source(panel);
	bool ipu = false;
	int length;

	for_each_node(node, panel->tree)
		node->needed = false;

	mark(panel, 0);
	for (length = 0; device; length++) {
		if (length == MAX_CHAIN)
			die(E_SYSTEM,
			    "%s has a phandle loop: the ports before %s lead round in a circle",
			    panel->tree->file, node_path(panel));
		mark(device, 0);
		ipu |= node_is(device, "fsl,imx*-ipu");
		device = endpoint_owner(endpoint_remote(graph_upstream(device)));
	}

	for_each_node(node, panel->tree)
		if (equal(node->name, "lcd-idle-hog") ||
		    (ipu && node->parent == panel->tree->root &&
		     node_is(node, "fsl,imx-display-subsystem")))
			mark(node, 0);
}

/* Returns the nodes that were disabled, or NULL. A "fail" or "reserved" stays. */
const char *enable_needed(struct node *panel)
{
	const char *list = NULL;
	struct node *node;

	mark_needed(panel);
	for_each_node(node, panel->tree) {
		const char *status = node->needed && node->off ?
				     prop_string(node, "status", 0) : NULL;

		if (status && starts_with(status, "disable")) {
			prop_set_string(node, "status", "okay");
			list = join(list, node_path(node));
		}
	}

	return list;
}
