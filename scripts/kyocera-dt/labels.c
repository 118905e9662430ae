// SPDX-License-Identifier: GPL-2.0
/*
 * Gives a tree that was built without labels those that an overlay needs.
 *
 * "make tables" notes where each lies in the kernel's own trees for the board.
 * Nodes get renamed and moved between kernels, so a near path will do.
 */

#include "job.h"

/* By name, or else by unit address. */
static struct node *find_child(const struct node *parent, const char *name)
{
	const char *address = strchr(name, '@');
	struct node *child = node_child(parent, name), *found = NULL;

	if (child || !address)
		return child;

	for_each_child(child, parent) {
		if (!equal(strchr(child->name, '@'), address) &&
		    !equal(child->name, copy(name, address - name)))
			continue;
		if (found)
			return NULL;
		found = child;
	}

	return found;
}

/* Only if no other node has that name. */
static struct node *find_anywhere(const struct tree *tree, const char *name)
{
	struct node *node, *found = NULL;

	for_each_node(node, tree) {
		if (!equal(node->name, name))
			continue;
		if (found)
			return NULL;
		found = node;
	}

	return found;
}

static struct node *find_near(const struct tree *tree, const char *path)
{
	const char *last = strrchr(path, '/'), *name;
	char *rest = format("%s", path + 1);
	struct node *node = tree->root;

	while (node && (name = strsep(&rest, "/")))
		node = find_child(node, name);

	/* Pin groups move in and out of a node for the board. */
	return node || !last || !ends_with(last, "grp") ? node : find_anywhere(tree, last + 1);
}

static struct node *find_labelled(const struct tree *tree, const struct row *row)
{
	struct node *node = NULL;
	int i;

	for (i = 1; !node && i < row->count; i++)
		node = node_at(tree, row->word[i]);
	for (i = 1; !node && i < row->count; i++)
		node = find_near(tree, row->word[i]);

	return node;
}

/* Returns @base itself if it lacks none. */
struct tree *labels_add(const struct board *board, struct tree *base, const char *overlay_file)
{
	struct tree *overlay = tree_load(overlay_file), *tree = base;
	const struct row *row;
	const char *label;
	struct node *node;

	while (board && (label = overlay_missing_label(tree, overlay))) {
		row = row_find(board->labels, label);
		if (!row || !find_labelled(tree, row))
			break;

		if (tree == base)
			tree = tree_clone(base);
		node = find_labelled(tree, row);
		node_phandle(node);
		prop_set_string(node_need(tree->root, "__symbols__"), label, node_path(node));
		if (node_by_name(tree, "__symbols__", label) != node)
			break;
	}

	return tree;
}
