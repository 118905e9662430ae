// SPDX-License-Identifier: GPL-2.0
/*
 * Applies an overlay with libfdt, as U-Boot does. libfdt trusts an overlay's
 * offsets and does not say what is missing, so both are looked at first.
 */

#include "job.h"

#define MAX_FIXUPS	4096
#define MAX_FRAGMENTS	256

/**
 * struct survey - What a look at an overlay has found
 * @opaque: as in &struct tree
 * @fixups: how many so far
 * @missing: a target that the tree lacks, unless an earlier fragment makes it
 */
struct survey {
	const char *opaque;
	int fixups;
	const char *missing;
};

static bool check_fixup(struct survey *survey, const struct node *node, const char *name,
			unsigned int offset)
{
	if (!equal(name, "target") && ref_kind(name) == REF_NONE)
		survey->opaque = copy(name, strlen(name));

	return ++survey->fixups <= MAX_FIXUPS && offset % sizeof(fdt32_t) == 0 &&
	       offset / sizeof(fdt32_t) < (unsigned int)prop_count(node, name);
}

/* These mirror the overlay's nodes, with the offsets of their own phandles. */
static bool check_local_fixups(struct survey *survey, const struct node *fixups,
			       const struct node *node)
{
	struct node *child;
	struct prop prop;
	int i;

	for_each_prop(prop, fixups)
		for (i = 0; i < prop.size / (int)sizeof(fdt32_t); i++)
			if (!check_fixup(survey, node, prop.name,
					 fdt32_ld((const fdt32_t *)prop.value + i)))
				return false;

	for_each_child(child, fixups)
		if (!check_local_fixups(survey, child, node_child(node, child->name)))
			return false;

	return true;
}

/* Each of a label's strings is "path:property:offset". */
static bool check_fixups(struct survey *survey, const struct tree *overlay)
{
	struct node *fixups = node_child(overlay->root, "__fixups__");
	struct prop prop;

	for_each_prop(prop, fixups) {
		char *text = copy(prop.value, prop.size), *end = text + prop.size;

		while (text < end) {
			char *rest = text;
			const char *path, *name;
			unsigned int offset;

			text += strlen(text) + 1;
			path = strsep(&rest, ":");
			name = strsep(&rest, ":");
			if (!rest || !parse_number(rest, &offset) ||
			    !check_fixup(survey, node_at(overlay, path), name, offset))
				return false;
		}
	}

	return true;
}

/* The first label that the overlay uses and the tree lacks, or NULL. */
const char *overlay_missing_label(const struct tree *base, const struct tree *overlay)
{
	struct node *fixups = node_child(overlay->root, "__fixups__");
	struct prop prop;

	for_each_prop(prop, fixups) {
		struct node *node = node_by_name(base, "__symbols__", prop.name);

		if (!node || !node->phandle)
			return prop.name;
	}

	return NULL;
}

static const char *check_overlay(struct survey *survey, const struct tree *base,
				 const struct tree *overlay)
{
	struct node *local = node_child(overlay->root, "__local_fixups__"), *fragment;
	const char *label, *path;
	int fragments = 0;

	for_each_child(fragment, overlay->root) {
		if (!node_child(fragment, "__overlay__"))
			continue;

		fragments++;
		path = prop_string(fragment, "target-path", 0);
		if (path && *path == '/' && !node_at(base, path) && !survey->missing)
			survey->missing = path;
	}

	if (!fragments)
		return "it is not an overlay";
	if (fragments > MAX_FRAGMENTS || !check_fixups(survey, overlay) ||
	    (local && !check_local_fixups(survey, local, overlay->root)))
		return format("it is damaged, or has more than %d fragments or %d references",
			      MAX_FRAGMENTS, MAX_FIXUPS);

	label = overlay_missing_label(base, overlay);
	if (label && !node_child(base->root, "__symbols__"))
		return format("the tree has no node for the label '%s'; build it with dtc -@",
			      label);

	return label ? format("the tree has no node for the label '%s'", label) : NULL;
}

/* Returns a new tree that is matched with @base, or NULL and @why. */
struct tree *overlay_apply(struct tree *base, const char *file, const char **why)
{
	struct survey survey = { .opaque = base->opaque };
	struct tree *overlay, *tree;
	void *fdt;
	int size, ret;

	overlay = tree_read(file, why);
	if (!overlay) {
		*why = format("it %s", *why);
		return NULL;
	}

	*why = check_overlay(&survey, base, overlay);
	if (*why)
		return NULL;

	/* Each of its labels grows by the path of its fragment's target. */
	size = fdt_totalsize(base->fdt) + 4 * fdt_totalsize(overlay->fdt) + (64 << 10);
	fdt = alloc(size);
	ret = fdt_open_into(base->fdt, fdt, size);
	if (!ret)
		ret = fdt_overlay_apply(fdt, overlay->fdt);
	if (ret) {
		*why = survey.missing ? format("the tree has no node %s", survey.missing) :
					fdt_strerror(ret);
		return NULL;
	}

	fdt_pack(fdt);
	tree = tree_parse(base->file, fdt, size, why);
	if (!tree) {
		*why = format("the result %s", *why);
		return NULL;
	}

	tree->opaque = survey.opaque;
	tree_match(tree, base);

	return tree;
}
