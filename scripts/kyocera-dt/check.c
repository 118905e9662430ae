// SPDX-License-Identifier: GPL-2.0
/* Whether a finished tree can light the panel. */

#include "job.h"

/*
 * An overlay replaces a pinctrl-0 and does not add to it. @tree is matched with
 * the one before @overlay. An empty list is a deliberate handover.
 */
void check_replaced_pads(const struct job *job, const struct tree *tree, const char *overlay,
			 bool only_needed)
{
	struct pad *pad, *now;
	struct node *node;

	for_each_node(node, tree) {
		if (!node->base || (only_needed && !node->base->needed) ||
		    !node_enabled(node->base) || !node_enabled(node) ||
		    !prop_count(node, "pinctrl-0") || prop_same(node, node->base, "pinctrl-0"))
			continue;

		now = held_pads(node);
		for (pad = held_pads(node->base); pad; pad = pad->next)
			if (!pad_find(now, pad))
				problem(E_MERGE,
					"%s is held by %s, whose pinctrl-0 %s would replace",
					pad_name(job->board, pad), node_path(node),
					file_name(overlay));
	}
}

static void check_link(const struct node *endpoint)
{
	struct node *remote = endpoint_remote(endpoint), *back = endpoint_remote(remote);

	if (!remote)
		problem(E_MERGE, "%s leads to no display controller", node_path(endpoint));
	else if (back != endpoint)
		problem(E_MERGE, "%s leads to %s, and not back to %s", node_path(remote),
			back ? node_path(back) : "nothing", node_path(endpoint));
}

static void check_graph(const struct node *panel)
{
	struct node *endpoint = endpoint_next(panel, NULL);
	int length;

	if (!endpoint)
		problem(E_MERGE, "%s has no port with an endpoint", node_path(panel));

	for (length = 0; endpoint && length < MAX_DEPTH; length++) {
		check_link(endpoint);
		endpoint = graph_upstream(endpoint_owner(endpoint_remote(endpoint)));
	}
}

static void check_needed(const struct job *job, const struct node *node)
{
	struct prop prop;
	struct pad *pad;
	struct ref ref;

	if (node->off)
		problem(E_MERGE, "the panel needs %s, whose status is not \"okay\"",
			node_path(node));

	for_each_prop(prop, node)
		for_each_ref(ref, node, prop.name)
			if (ref.phandle && !ref.target && ref_kind(prop.name) != REF_LINK)
				problem(E_MERGE, "the panel needs %s, whose %s points nowhere",
					node_path(node), prop.name);

	for (pad = held_pads(node); pad && !pad->misread;)
		pad = pad->next;
	if (pad)
		problem(E_MERGE,
			"the pad list of %s does not fit the #pinctrl-cells of %s; write it with AM33XX_PADCONF",
			node_path(pad->group), job->base->file);
}

/* Names every fault, and does not return if there is one. */
void check_panel(const struct job *job)
{
	struct node *node;

	mark_needed(job->panel);
	check_graph(job->panel);
	for_each_node(node, job->tree)
		if (node->needed)
			check_needed(job, node);
	claims_check(job);

	stop_at_problems();
}
