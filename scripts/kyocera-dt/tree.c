// SPDX-License-Identifier: GPL-2.0
/* Loads a tree, checks every part of it, and builds the index. */

#include <errno.h>

#include "tree.h"

#define DAMAGED		"is not a device tree, or is damaged"
/* Leaves room for the phandles of any overlay. */
#define MAX_PHANDLE	0x7fffffffU

/**
 * struct reader - A walk through the structure block
 * @tree: gets the index
 * @open: the node whose content comes next
 * @closed: the last child of @open so far
 * @depth: of @open
 * @nodes: how many so far
 * @properties: how many @open has so far
 */
struct reader {
	struct tree *tree;
	struct node *open;
	struct node *closed;
	int depth;
	int nodes;
	int properties;
};

void tree_hash(struct node *node, unsigned int phandle)
{
	struct tree *tree = node->tree;

	node->phandle = phandle;
	node->same_bucket = tree->phandles[phandle % PHANDLE_BUCKETS];
	tree->phandles[phandle % PHANDLE_BUCKETS] = node;
	if (phandle > tree->max_phandle)
		tree->max_phandle = phandle;
}

static const char *read_node(struct reader *r, int offset)
{
	struct node *node;
	const char *name;
	int length;

	name = fdt_get_name(r->tree->fdt, offset, &length);
	if (!name || length > MAX_NAME || strchr(name, '/'))
		return DAMAGED;
	if (r->open ? !length : length || offset)
		return DAMAGED;
	if (++r->depth > MAX_DEPTH)
		return format("has nodes nested more than %d deep", MAX_DEPTH);
	if (++r->nodes > MAX_NODES)
		return format("has more than %d nodes", MAX_NODES);

	node = alloc(sizeof(*node));
	node->tree = r->tree;
	node->parent = r->open;
	node->name = copy(name, length);
	node->offset = offset;

	if (!r->open)
		r->tree->root = node;
	else if (r->closed)
		r->closed->sibling = node;
	else
		r->open->child = node;

	r->open = node;
	r->closed = NULL;
	r->properties = 0;

	return NULL;
}

static const char *read_phandle(struct node *node, unsigned int phandle)
{
	struct node *other = node_by_phandle(node->tree, phandle);

	if (other == node)
		return NULL;
	if (other)
		return format("is damaged: %s and %s have the same phandle",
			      node_path(other), node_path(node));
	if (!phandle || phandle > MAX_PHANDLE || node->phandle)
		return format("is damaged: %s has an invalid phandle", node_path(node));

	tree_hash(node, phandle);

	return NULL;
}

static const char *read_property(struct reader *r, int offset, int room)
{
	const char *name = NULL;
	const void *value;
	int size;

	value = fdt_getprop_by_offset(r->tree->fdt, offset, &name, &size);
	if (!value || !name || size < 0 || size > room || !r->open || r->closed ||
	    strlen(name) > MAX_NAME)
		return DAMAGED;

	/* A table of labels has one for each, and its names mean nothing here. */
	if (r->depth == 2 && (equal(r->open->name, "__symbols__") ||
			      equal(r->open->name, "__fixups__")))
		return NULL;
	if (++r->properties > MAX_PROPERTIES)
		return format("has a node with more than %d properties", MAX_PROPERTIES);

	if (equal(name, "status"))
		r->open->off = status_is_off(value, size);
	if (size == sizeof(fdt32_t) && (equal(name, "phandle") || equal(name, "linux,phandle")))
		return read_phandle(r->open, fdt32_ld(value));

	return NULL;
}

static const char *read_structure(struct tree *tree)
{
	struct reader r = { .tree = tree };
	const char *why = NULL;
	int offset, next;

	for (offset = 0; !why; offset = next) {
		unsigned int tag = fdt_next_tag(tree->fdt, offset, &next);

		if (next <= offset)
			return DAMAGED;

		switch (tag) {
		case FDT_BEGIN_NODE:
			why = read_node(&r, offset);
			break;
		case FDT_PROP:
			why = read_property(&r, offset, next - offset);
			break;
		case FDT_END_NODE:
			if (!r.open)
				return DAMAGED;
			r.closed = r.open;
			r.open = r.open->parent;
			r.depth--;
			break;
		case FDT_END:
			return tree->root && !r.open ? NULL : DAMAGED;
		}
	}

	return why;
}

static const char *check_header(const void *fdt, size_t size)
{
	if (size < sizeof(struct fdt_header) || fdt_magic(fdt) != FDT_MAGIC)
		return memmem(fdt, size, "/dts-v1/", strlen("/dts-v1/")) ?
		       "is device tree source; compile it with dtc" : DAMAGED;
	if (fdt_totalsize(fdt) > size)
		return format("is damaged: it is cut off after %zu of its %u bytes",
			      size, fdt_totalsize(fdt));
	if (fdt_check_header(fdt) || fdt_version(fdt) < 16 || fdt_off_dt_struct(fdt) % 4 ||
	    fdt_off_mem_rsvmap(fdt) % 8 || fdt_num_mem_rsv(fdt) < 0)
		return DAMAGED;

	return NULL;
}

/* Returns NULL, and in @why what follows the file's name in a message. */
struct tree *tree_parse(const char *file, void *fdt, size_t size, const char **why)
{
	struct tree *tree = alloc(sizeof(*tree));

	tree->file = file;
	tree->fdt = fdt;

	*why = check_header(fdt, size);
	if (!*why)
		*why = read_structure(tree);

	return *why ? NULL : tree;
}

struct tree *tree_read(const char *file, const char **why)
{
	size_t size;
	void *fdt = read_file(file, &size);

	if (fdt)
		return tree_parse(file, fdt, size, why);

	if (errno == EFBIG)
		*why = format("is larger than %d MiB, the limit for a device tree",
			      MAX_FILE_SIZE >> 20);
	else
		*why = format("cannot be read: %s", strerror(errno));

	return NULL;
}

struct tree *tree_load(const char *file)
{
	const char *why;
	struct tree *tree = tree_read(file, &why);

	if (!tree)
		die(E_SYSTEM, "%s %s", file, why);

	return tree;
}

static struct node *clone_node(struct tree *tree, struct node *parent, struct node *base)
{
	struct node *node = alloc(sizeof(*node)), **link = &node->child, *child;

	node->tree = tree;
	node->parent = parent;
	node->base = base;
	node->name = base->name;
	node->offset = base->offset;
	node->off = base->off;
	if (base->phandle)
		tree_hash(node, base->phandle);

	for_each_child(child, base) {
		*link = clone_node(tree, node, child);
		link = &(*link)->sibling;
	}

	return node;
}

/* The copy has room for changes, and is matched with the original. */
struct tree *tree_clone(const struct tree *base)
{
	struct tree *tree = alloc(sizeof(*tree));
	int size = 2 * fdt_totalsize(base->fdt) + 4096;

	tree->file = base->file;
	tree->opaque = base->opaque;
	tree->fdt = alloc(size);
	if (fdt_open_into(base->fdt, tree->fdt, size))
		die(E_SYSTEM, "%s " DAMAGED, base->file);
	tree->root = clone_node(tree, NULL, base->root);

	return tree;
}

void tree_save(struct tree *tree, const char *file)
{
	fdt_pack(tree->fdt);
	write_file(file, tree->fdt, fdt_totalsize(tree->fdt));
}

/* libfdt keeps the order of the nodes that were there, and puts new ones first. */
static void match_node(struct node *node, struct node *base)
{
	struct node *child, *next = base ? base->child : NULL;

	node->base = base;
	for_each_child(child, node) {
		if (next && equal(child->name, next->name)) {
			match_node(child, next);
			next = next->sibling;
		} else {
			match_node(child, NULL);
		}
	}
}

/* Tells each node what it was in a tree that this one was made from. */
void tree_match(struct tree *tree, struct tree *base)
{
	match_node(tree->root, base->root);
}
