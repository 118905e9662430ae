// SPDX-License-Identifier: GPL-2.0
/* The ports and endpoints that lead from a display controller to a panel. */

#include "refs.h"

/* The device that has the endpoint, in "port" or in "ports". */
struct node *endpoint_owner(const struct node *endpoint)
{
	struct node *owner;

	if (!node_named(endpoint, "endpoint") || !node_named(endpoint->parent, "port"))
		return NULL;

	owner = endpoint->parent->parent;

	return node_named(owner, "ports") ? owner->parent : owner;
}

/* Only those with a remote-endpoint count. */
struct node *endpoint_next(const struct node *device, const struct node *previous)
{
	struct node *node;

	if (!device)
		return NULL;

	node = node_next(previous ? previous : device, device);
	while (node && (endpoint_owner(node) != device || !prop_has(node, "remote-endpoint")))
		node = node_next(node, device);

	return node;
}

/* NULL also for one that graph_retire() has looped. */
struct node *endpoint_remote(const struct node *endpoint)
{
	struct node *remote = ref_target(endpoint, "remote-endpoint");

	return remote != endpoint && endpoint_owner(remote) ? remote : NULL;
}

/* The controller or bridge that feeds a panel. */
struct node *graph_source(const struct node *panel)
{
	return endpoint_owner(endpoint_remote(endpoint_next(panel, NULL)));
}

/* The input of a bridge, or of an i.MX's parallel display. A controller has none. */
struct node *graph_upstream(const struct node *device)
{
	struct node *endpoint, *input = NULL;
	bool output = false;

	/* Its first ports are for cameras. */
	if (node_is(device, "fsl,imx*-ipu") || node_is(device, "ti,*-dss"))
		return NULL;

	for_each_endpoint(endpoint, device) {
		if (prop_cell(endpoint->parent, "reg", 0, 0))
			output = true;
		else if (!input)
			input = endpoint;
	}

	return output ? input : NULL;
}

void graph_link(struct node *a, struct node *b)
{
	prop_set_node(a, "remote-endpoint", b);
	prop_set_node(b, "remote-endpoint", a);
}

/* An overlay cannot delete a device, so it is disabled and its link is looped. */
void graph_retire(struct node *endpoint)
{
	prop_set_string(endpoint_owner(endpoint), "status", "disabled");
	prop_set_node(endpoint, "remote-endpoint", endpoint);
}
