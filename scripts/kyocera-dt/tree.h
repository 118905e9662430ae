/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A flattened device tree with an index.
 *
 * libfdt holds the content and makes every change. It finds a parent or a
 * phandle by reading the whole tree, so the index keeps those, and follows the
 * offsets as they move.
 */

#ifndef TREE_H
#define TREE_H

#include <libfdt.h>

#include "util.h"

#define MAX_DEPTH	64
#define MAX_NODES	100000
#define MAX_PROPERTIES	1000
#define MAX_NAME	255
#define PHANDLE_BUCKETS	4093

/**
 * struct node - A node's place in the index
 * @tree: its tree
 * @parent: NULL for the root
 * @child: the first
 * @sibling: the next
 * @same_bucket: the next with such a phandle
 * @base: the same node in the tree that tree_match() was given; NULL if new
 * @name: with its unit address
 * @offset: libfdt's name for it
 * @phandle: or 0
 * @off: its own status is not "okay"
 * @needed: the panel depends on it
 */
struct node {
	struct tree *tree;
	struct node *parent;
	struct node *child;
	struct node *sibling;
	struct node *same_bucket;
	struct node *base;
	const char *name;
	int offset;
	unsigned int phandle;
	bool off;
	bool needed;
};

/**
 * struct tree - A device tree or an overlay
 * @file: its name in messages
 * @fdt: the blob
 * @root: the index
 * @phandles: hash table of the nodes that have one
 * @max_phandle: the highest
 * @edits: changes since it was last indexed
 * @opaque: a property with phandles in places that refs.c does not know
 */
struct tree {
	const char *file;
	void *fdt;
	struct node *root;
	struct node *phandles[PHANDLE_BUCKETS];
	unsigned int max_phandle;
	unsigned int edits;
	const char *opaque;
};

/* A property. Any change to its tree invalidates it. */
struct prop {
	const char *name;
	const void *value;
	int size;
	int offset;
};

#define for_each_node(np, tree) \
	for (np = (tree)->root; np; np = node_next(np, NULL))
#define for_each_child(np, parent) \
	for (np = (parent)->child; np; np = np->sibling)
#define for_each_prop(prop, np) \
	for ((prop).offset = 0; prop_next(np, &(prop));)

/* tree.c */
struct tree *tree_parse(const char *file, void *fdt, size_t size, const char **why);
struct tree *tree_read(const char *file, const char **why);
struct tree *tree_load(const char *file);
struct tree *tree_clone(const struct tree *tree);
void tree_save(struct tree *tree, const char *file);
void tree_match(struct tree *tree, struct tree *base);
void tree_hash(struct node *node, unsigned int phandle);

/* live.c */
struct tree *live_load(const char *directory, bool only_root);

/* node.c */
struct node *node_next(const struct node *node, const struct node *top);
struct node *node_child(const struct node *parent, const char *name);
struct node *node_at(const struct tree *tree, const char *path);
struct node *node_by_phandle(const struct tree *tree, unsigned int phandle);
struct node *node_by_name(const struct tree *tree, const char *table, const char *name);
struct node *node_by_compatible(const struct tree *tree, const char *pattern);
struct node *node_device(struct node *node);
const char *node_path(const struct node *node);
bool node_named(const struct node *node, const char *name);
bool node_enabled(const struct node *node);
bool node_is(const struct node *node, const char *pattern);

bool prop_next(const struct node *node, struct prop *prop);
const void *prop_get(const struct node *node, const char *name, int *size);
bool prop_has(const struct node *node, const char *name);
const char *prop_string(const struct node *node, const char *name, int index);
int prop_count(const struct node *node, const char *name);
unsigned int prop_cell(const struct node *node, const char *name, int index,
		       unsigned int absent);
bool prop_same(const struct node *a, const struct node *b, const char *name);
bool status_is_off(const char *value, int size);

/* edit.c */
struct tree *tree_new(const char *file);
struct node *node_add(struct node *parent, const char *name);
struct node *node_add_unique(struct node *parent, const char *stem, const char *end);
struct node *node_need(struct node *parent, const char *name);
struct node *node_move(struct node *node, struct node *parent, const char *name);
void node_delete(struct node *node);
void node_restore(struct node *node);
unsigned int node_phandle(struct node *node);

void prop_set(struct node *node, const char *name, const void *value, int size);
void prop_append(struct node *node, const char *name, const void *value, int size);
void prop_set_string(struct node *node, const char *name, const char *value);
void prop_set_cell(struct node *node, const char *name, unsigned int value);
void prop_append_cell(struct node *node, const char *name, unsigned int value);
void prop_set_node(struct node *node, const char *name, struct node *target);
void prop_cut(struct node *node, const char *name, int first, int count);
bool prop_copy(struct node *to, const char *name, const struct node *from,
	       const char *from_name);
void prop_delete(struct node *node, const char *name);

#endif /* TREE_H */
