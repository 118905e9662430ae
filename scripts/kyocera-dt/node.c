// SPDX-License-Identifier: GPL-2.0
/* Finds nodes and reads properties. A NULL node is one with nothing in it. */

#include <fnmatch.h>

#include "tree.h"

/* Depth first, and not beyond the end of @top. */
struct node *node_next(const struct node *node, const struct node *top)
{
	if (node->child)
		return node->child;

	for (; node != top; node = node->parent)
		if (node->sibling)
			return node->sibling;

	return NULL;
}

/* With any unit address, or none. */
bool node_named(const struct node *node, const char *name)
{
	size_t length = strlen(name);

	return node && !strncmp(node->name, name, length) &&
	       (!node->name[length] || node->name[length] == '@');
}

/* As in a path, the unit address may be left out. */
struct node *node_child(const struct node *parent, const char *name)
{
	struct node *child, *near = NULL;

	if (!parent)
		return NULL;

	for_each_child(child, parent) {
		if (equal(child->name, name))
			return child;
		if (!near && node_named(child, name))
			near = child;
	}

	return near;
}

struct node *node_at(const struct tree *tree, const char *path)
{
	struct node *node = tree->root;
	char *rest, *name;

	if (!path || *path != '/')
		return NULL;

	rest = copy(path, strlen(path));
	while (node && (name = strsep(&rest, "/")))
		if (*name)
			node = node_child(node, name);

	return node;
}

struct node *node_by_phandle(const struct tree *tree, unsigned int phandle)
{
	struct node *node = tree->phandles[phandle % PHANDLE_BUCKETS];

	while (node && node->phandle != phandle)
		node = node->same_bucket;

	return node;
}

/* @table is "aliases" or "__symbols__". */
struct node *node_by_name(const struct tree *tree, const char *table, const char *name)
{
	return node_at(tree, prop_string(node_child(tree->root, table), name, 0));
}

/* The nearest node, from this one up, that describes a device. */
struct node *node_device(struct node *node)
{
	while (node && node->parent && !prop_has(node, "compatible"))
		node = node->parent;

	return node;
}

const char *node_path(const struct node *node)
{
	if (!node->parent)
		return "/";

	return format("%s/%s", node->parent->parent ? node_path(node->parent) : "", node->name);
}

bool status_is_off(const char *value, int size)
{
	return !fdt_stringlist_contains(value, size, "okay") &&
	       !fdt_stringlist_contains(value, size, "ok");
}

bool node_enabled(const struct node *node)
{
	for (; node; node = node->parent)
		if (node->off)
			return false;

	return true;
}

/* Whether one of its compatibles matches a shell pattern. */
bool node_is(const struct node *node, const char *pattern)
{
	const char *list, *end;
	int size;

	list = prop_get(node, "compatible", &size);
	for (; list && (end = memchr(list, '\0', size)); list = end + 1) {
		if (!fnmatch(pattern, list, 0))
			return true;
		size -= end + 1 - list;
	}

	return false;
}

bool prop_next(const struct node *node, struct prop *prop)
{
	const void *fdt;

	if (!node)
		return false;

	fdt = node->tree->fdt;
	prop->offset = prop->offset ? fdt_next_property_offset(fdt, prop->offset) :
				      fdt_first_property_offset(fdt, node->offset);
	if (prop->offset < 0)
		return false;

	prop->value = fdt_getprop_by_offset(fdt, prop->offset, &prop->name, &prop->size);

	return prop->value;
}

/* @size is 0 if there is no such property. */
const void *prop_get(const struct node *node, const char *name, int *size)
{
	const void *value = node ? fdt_getprop(node->tree->fdt, node->offset, name, size) : NULL;

	if (!value)
		*size = 0;

	return value;
}

bool prop_has(const struct node *node, const char *name)
{
	int size;

	return prop_get(node, name, &size);
}

/* A copy, which outlasts changes to the tree, or NULL. */
const char *prop_string(const struct node *node, const char *name, int index)
{
	const char *text;
	int length;

	if (!node)
		return NULL;

	text = fdt_stringlist_get(node->tree->fdt, node->offset, name, index, &length);

	return text ? copy(text, length) : NULL;
}

/* In cells */
int prop_count(const struct node *node, const char *name)
{
	int size;

	prop_get(node, name, &size);

	return size / sizeof(fdt32_t);
}

unsigned int prop_cell(const struct node *node, const char *name, int index,
		       unsigned int absent)
{
	int size;
	const fdt32_t *cells = prop_get(node, name, &size);

	return index >= 0 && index < size / (int)sizeof(*cells) ? fdt32_ld(cells + index) : absent;
}

bool prop_same(const struct node *a, const struct node *b, const char *name)
{
	int a_size, b_size;
	const void *a_value = prop_get(a, name, &a_size);
	const void *b_value = prop_get(b, name, &b_size);

	if (!a_value || !b_value)
		return a_value == b_value;

	return a_size == b_size && !memcmp(a_value, b_value, a_size);
}

/* The first, or NULL. */
struct node *node_by_compatible(const struct tree *tree, const char *pattern)
{
	struct node *node;

	for_each_node(node, tree)
		if (node_is(node, pattern))
			break;

	return node;
}
