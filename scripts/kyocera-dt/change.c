// SPDX-License-Identifier: GPL-2.0
/*
 * The difference between the board's tree and the finished one, in the terms of
 * an overlay: fragments, each for a node that was there, with nodes inside.
 */

#include <ctype.h>

#include "job.h"

/* A node that is new, or has a new phandle, is written inside its parent. */
bool change_is_inline(const struct node *node)
{
	return node->parent && !equal(node->name, "__symbols__") &&
	       (!node->base || node->phandle != node->base->phandle);
}

/* Writers see to the phandle themselves, as it is counted from the base's highest. */
bool change_has_prop(const struct node *node, const struct prop *prop)
{
	return !equal(prop->name, "phandle") && !prop_same(node, node->base, prop->name);
}

bool change_is_fragment(const struct node *node)
{
	struct node *child;
	struct prop prop;

	if (!node->base || change_is_inline(node) || equal(node->name, "__symbols__"))
		return false;

	for_each_child(child, node)
		if (change_is_inline(child))
			return true;
	for_each_prop(prop, node)
		if (change_has_prop(node, &prop))
			return true;

	return false;
}

static bool is_label(const char *text)
{
	const char *c;

	for (c = text; *c; c++)
		if (!isalnum((unsigned char)*c) && *c != '_')
			return false;

	return *text && !isdigit((unsigned char)*text);
}

/* The overlay's own label for an inline node, and else the board's; or NULL. */
const char *change_label(const struct node *node)
{
	const struct tree *tree = change_is_inline(node) || !node->base ? node->tree :
									 node->base->tree;
	const char *path = node_path(node);
	struct prop prop;

	if (!node->phandle)
		return NULL;

	for_each_prop(prop, node_child(tree->root, "__symbols__"))
		if (prop.size == (int)strlen(path) + 1 && !memcmp(prop.value, path, prop.size) &&
		    is_label(prop.name))
			return format("%s", prop.name);

	return NULL;
}

static bool refers_by_label(const struct node *node)
{
	struct prop prop;
	struct ref ref;

	for_each_prop(prop, node) {
		if (!change_has_prop(node, &prop))
			continue;
		for_each_ref(ref, node, prop.name)
			if (ref.target && !change_label(ref.target))
				return false;
	}

	return true;
}

/* Returns false if the overlay has to give some of the board's phandles as numbers. */
bool change_prepare(struct job *job)
{
	struct node *node, *symbols = node_need(job->tree->root, "__symbols__");
	bool by_label = true;

	for_each_node(node, job->tree)
		if (change_is_inline(node) && node->phandle && !change_label(node))
			prop_set_string(symbols, format("kyo_node%u", node->phandle -
							job->base->max_phandle), node_path(node));

	for_each_node(node, job->tree)
		if (change_is_inline(node) || change_is_fragment(node))
			by_label &= refers_by_label(node);

	return by_label;
}
