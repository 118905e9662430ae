/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A branch of the live device tree, written as words with spaces between:
 *
 *	rotation=180			one cell
 *	enable-gpios=&board,0,0		a phandle and two cells
 *	pinctrl-names=init,sleep	strings
 *	spi-cpol			an empty property
 *	port/endpoint/bus-width=18	below the node that is being edited
 *	/vdd/regulator-always-on	below the top of the branch
 *	-port				deletes a property or a node
 *
 * Nodes come into being when they are named. A later word overrides an earlier
 * one. Once the branch is attached, only values can change.
 */

#ifndef KUNIT_PANEL_TREE_H
#define KUNIT_PANEL_TREE_H

#include <linux/of.h>

#define TREE_NODES	24

struct kunit;

struct tree {
	struct kunit *test;
	struct device_node *nodes[TREE_NODES];
	unsigned int count;
	unsigned long deleted;
	struct of_changeset changes;
	bool attached;
};

void tree_init(struct tree *tree, struct kunit *test);
struct device_node *tree_node(struct tree *tree, struct device_node *from,
			      const char *path);
void tree_set(struct tree *tree, struct device_node *np, const char *name,
	      const void *value, int length);
void tree_edit(struct tree *tree, struct device_node *np, const char *words);
void tree_attach(struct tree *tree);
unsigned int tree_references(const struct tree *tree);
void tree_destroy(struct tree *tree);

#endif /* KUNIT_PANEL_TREE_H */
