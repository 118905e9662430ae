// SPDX-License-Identifier: GPL-2.0
/*
 * Changes a tree through libfdt, and keeps the index in step.
 *
 * Callers delete only what was added to the board's tree, never what it came
 * with, so that every result can also be written as an overlay.
 */

#include <ctype.h>

#include "tree.h"

/* For the tags and the padding around a name and a value */
#define OVERHEAD	64

struct tree *tree_new(const char *file)
{
	void *fdt = alloc(4096);
	const char *why;

	fdt_create_empty_tree(fdt, 4096);

	return tree_parse(file, fdt, 4096, &why);
}

/* Returns the size of the structure block, for end_edit(). */
static int begin_edit(struct tree *tree, const char *name, int size)
{
	size_t needed = fdt_off_dt_strings(tree->fdt) + fdt_size_dt_strings(tree->fdt) +
			strlen(name) + size + OVERHEAD;

	if (needed > fdt_totalsize(tree->fdt)) {
		void *larger = alloc(2 * needed);

		fdt_open_into(tree->fdt, larger, 2 * needed);
		tree->fdt = larger;
	}

	return fdt_size_dt_struct(tree->fdt);
}

/* Moves every node that lies after @edited or in it. */
static void end_edit(struct node *edited, int old_size, int result)
{
	struct tree *tree = edited->tree;
	int growth = fdt_size_dt_struct(tree->fdt) - old_size;
	struct node *node = edited;

	if (result < 0)
		die(E_MERGE, "cannot change %s of %s: %s", node_path(edited), tree->file,
		    fdt_strerror(result));

	while (growth && (node = node_next(node, NULL)))
		node->offset += growth;
	tree->edits++;
}

void prop_set(struct node *node, const char *name, const void *value, int size)
{
	int old_size;

	/* Either may lie in the blob that is about to move. */
	value = copy(value, size);
	name = copy(name, strlen(name));

	old_size = begin_edit(node->tree, name, size);
	end_edit(node, old_size, fdt_setprop(node->tree->fdt, node->offset, name, value, size));
	if (equal(name, "status"))
		node->off = status_is_off(value, size);
}

void prop_append(struct node *node, const char *name, const void *value, int size)
{
	int old_size = begin_edit(node->tree, name, size);

	end_edit(node, old_size, fdt_appendprop(node->tree->fdt, node->offset, name, value, size));
}

void prop_set_string(struct node *node, const char *name, const char *value)
{
	prop_set(node, name, value, strlen(value) + 1);
}

void prop_set_cell(struct node *node, const char *name, unsigned int value)
{
	fdt32_t cell = cpu_to_fdt32(value);

	prop_set(node, name, &cell, sizeof(cell));
}

void prop_append_cell(struct node *node, const char *name, unsigned int value)
{
	fdt32_t cell = cpu_to_fdt32(value);

	prop_append(node, name, &cell, sizeof(cell));
}

void prop_set_node(struct node *node, const char *name, struct node *target)
{
	prop_set_cell(node, name, node_phandle(target));
}

/* Takes @count cells out. */
void prop_cut(struct node *node, const char *name, int first, int count)
{
	int size, total = prop_count(node, name);
	const void *value = prop_get(node, name, &size);
	fdt32_t *cells = copy(value, size);

	if (first + count > total)
		return;

	memmove(cells + first, cells + first + count, (total - first - count) * sizeof(*cells));
	prop_set(node, name, cells, (total - count) * sizeof(*cells));
}

/* Returns false if there is nothing to copy. */
bool prop_copy(struct node *to, const char *name, const struct node *from, const char *from_name)
{
	int size;
	const void *value = prop_get(from, from_name, &size);

	if (value)
		prop_set(to, name, value, size);

	return value;
}

void prop_delete(struct node *node, const char *name)
{
	int old_size;

	if (!prop_has(node, name))
		return;

	name = copy(name, strlen(name));
	old_size = begin_edit(node->tree, "", 0);
	end_edit(node, old_size, fdt_delprop(node->tree->fdt, node->offset, name));
	if (equal(name, "status"))
		node->off = false;
}

struct node *node_add(struct node *parent, const char *name)
{
	int old_size = begin_edit(parent->tree, name, 0);
	struct node *node = alloc(sizeof(*node));

	node->tree = parent->tree;
	node->parent = parent;
	node->name = copy(name, strlen(name));
	node->offset = fdt_add_subnode(parent->tree->fdt, parent->offset, name);
	end_edit(parent, old_size, node->offset);

	node->sibling = parent->child;
	parent->child = node;

	return node;
}

/* If the name is taken, a number goes between @stem and @end. */
struct node *node_add_unique(struct node *parent, const char *stem, const char *end)
{
	const char *name = format("%s%s", stem, end);
	int number;

	for (number = 2; node_child(parent, name); number++)
		name = format("%s%d%s", stem, number, end);

	return node_add(parent, name);
}

struct node *node_need(struct node *parent, const char *name)
{
	struct node *node = node_child(parent, name);

	return node ? node : node_add(parent, name);
}

/* Points the labels at or below a path to another, or with NULL deletes them. */
static void move_labels(struct tree *tree, const char *from, const char *to)
{
	struct node *symbols = node_child(tree->root, "__symbols__");
	size_t length = strlen(from);
	char *labels = NULL, *label;
	struct prop prop;

	for_each_prop(prop, symbols) {
		const char *path = copy(prop.value, prop.size);

		if (starts_with(path, from) && (!path[length] || path[length] == '/'))
			labels = join(labels, prop.name);
	}

	while ((label = strsep(&labels, ", "))) {
		const char *path = prop_string(symbols, label, 0);

		if (path && to)
			prop_set_string(symbols, label, format("%s%s", to, path + length));
		else
			prop_delete(symbols, label);
	}
}

void node_delete(struct node *node)
{
	struct node *parent = node->parent, *below, **link;
	int old_size = begin_edit(node->tree, "", 0), result, growth;

	for (below = node; below; below = node_next(below, node)) {
		link = &node->tree->phandles[below->phandle % PHANDLE_BUCKETS];
		while (*link && *link != below)
			link = &(*link)->same_bucket;
		if (*link)
			*link = below->same_bucket;
	}

	result = fdt_del_node(node->tree->fdt, node->offset);
	growth = fdt_size_dt_struct(node->tree->fdt) - old_size;
	if (result < 0)
		die(E_MERGE, "cannot delete %s: %s", node_path(node), fdt_strerror(result));

	node->child = NULL;
	for (below = node; (below = node_next(below, NULL));)
		below->offset += growth;
	for (link = &parent->child; *link != node;)
		link = &(*link)->sibling;
	*link = node->sibling;
	node->tree->edits++;

	move_labels(node->tree, node_path(node), NULL);
}

/* The name of a node's property number @index, or NULL. */
static const char *prop_name(const struct node *node, int index)
{
	struct prop prop;

	for_each_prop(prop, node)
		if (!index--)
			return copy(prop.name, strlen(prop.name));

	return NULL;
}

static void copy_content(struct node *to, struct node *from)
{
	struct node *child;
	const char *name;
	int i;

	for (i = 0; (name = prop_name(from, i)); i++)
		prop_copy(to, name, from, name);
	if (from->phandle)
		tree_hash(to, from->phandle);

	for_each_child(child, from)
		copy_content(node_add(to, child->name), child);
}

/* References and labels follow the node. */
struct node *node_move(struct node *node, struct node *parent, const char *name)
{
	struct node *moved = node_add(parent, name);

	copy_content(moved, node);
	move_labels(node->tree, node_path(node), node_path(moved));
	node_delete(node);

	return moved;
}

/* Takes back what was done to a node's own properties; deletes a new node. */
void node_restore(struct node *node)
{
	const char *name;
	int i = 0;

	if (!node->base) {
		node_delete(node);
		return;
	}

	while ((name = prop_name(node, i))) {
		if (equal(name, "phandle") || prop_copy(node, name, node->base, name))
			i++;
		else
			prop_delete(node, name);
	}
}

/* A node that is given a phandle also gets a label, as from "dtc -@". */
unsigned int node_phandle(struct node *node)
{
	struct node *symbols;
	char *stem, *label;
	int number;

	if (node->phandle)
		return node->phandle;

	tree_hash(node, node->tree->max_phandle + 1);
	prop_set_cell(node, "phandle", node->phandle);

	stem = format("kyo_%.40s", node->name);
	for (label = stem; *label; label++)
		if (!isalnum((unsigned char)*label))
			*label = '_';

	symbols = node_need(node->tree->root, "__symbols__");
	for (label = stem, number = 2; prop_has(symbols, label); number++)
		label = format("%s_%d", stem, number);
	prop_set_string(symbols, label, node_path(node));

	return node->phandle;
}
