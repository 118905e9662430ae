// SPDX-License-Identifier: GPL-2.0
/* Writes the change as a compiled overlay, for a boot loader to apply. */

#include "job.h"

/* The node that stands for @node under __local_fixups__. */
static struct node *local_fixups(struct node *node)
{
	if (!node->parent)
		return node_need(node, "__local_fixups__");

	return node_need(local_fixups(node->parent), node->name);
}

static void add_fixup(struct node *node, const char *name, int cell, const char *label)
{
	const char *place = format("%s:%s:%zu", node_path(node), name, cell * sizeof(fdt32_t));

	prop_append(node_need(node->tree->root, "__fixups__"), label, place, strlen(place) + 1);
}

static void write_prop(const struct job *job, struct node *to, const struct node *node,
		       const struct prop *prop)
{
	fdt32_t *cells = copy(prop->value, prop->size);
	struct ref ref;

	for_each_ref(ref, node, prop->name) {
		if (!ref.target)
			continue;

		if (change_is_inline(ref.target)) {
			cells[ref.cell] = cpu_to_fdt32(ref.phandle - job->base->max_phandle);
			prop_append_cell(local_fixups(to), prop->name, ref.cell * sizeof(*cells));
		} else if (change_label(ref.target)) {
			cells[ref.cell] = cpu_to_fdt32(~0U);
			add_fixup(to, prop->name, ref.cell, change_label(ref.target));
		}
	}

	prop_set(to, prop->name, cells, prop->size);
}

static void write_content(const struct job *job, struct node *to, const struct node *node)
{
	struct node *child;
	struct prop prop;

	for_each_prop(prop, node)
		if (change_has_prop(node, &prop))
			write_prop(job, to, node, &prop);

	if (change_is_inline(node) && node->phandle) {
		prop_set_cell(to, "phandle", node->phandle - job->base->max_phandle);
		prop_set_string(node_need(to->tree->root, "__symbols__"), change_label(node),
				node_path(to));
	}

	for_each_child(child, node)
		if (change_is_inline(child))
			write_content(job, node_add(to, child->name), child);
}

/* After change_prepare(). */
void dtbo_write(struct job *job, const char *file)
{
	struct tree *overlay = tree_new(file);
	struct node *node, *fragment;
	int count = 0;

	for_each_node(node, job->tree) {
		if (!change_is_fragment(node))
			continue;

		fragment = node_add(overlay->root, format("fragment@%d", count++));
		if (change_label(node)) {
			prop_set_cell(fragment, "target", ~0U);
			add_fixup(fragment, "target", 0, change_label(node));
		} else {
			prop_set_string(fragment, "target-path", node_path(node));
		}
		write_content(job, node_add(fragment, "__overlay__"), node);
	}

	tree_save(overlay, file);
}
