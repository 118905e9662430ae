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
 *	{panel-timing hactive=640 }	several words below one node
 *	-port				deletes a property or a node
 *
 * Nodes come into being when they are named. A later word overrides an earlier
 * one. Once the branch is attached, only values can change.
 */

#ifndef KYOCERA_KUNIT_FAKE_DT_H
#define KYOCERA_KUNIT_FAKE_DT_H

#include <linux/of.h>

#define FAKE_DT_NODES	24

struct kunit;

struct fake_dt {
	struct kunit *test;
	struct device_node *nodes[FAKE_DT_NODES];
	unsigned int count;
	unsigned long deleted;
	struct of_changeset changes;
	bool attached;
};

void fake_dt_init(struct fake_dt *tree, struct kunit *test);
struct device_node *fake_dt_node(struct fake_dt *tree, struct device_node *from,
				 const char *path);
void fake_dt_set(struct fake_dt *tree, struct device_node *np, const char *name,
		 const void *value, int length);
void fake_dt_edit(struct fake_dt *tree, struct device_node *np, const char *words);
void fake_dt_attach(struct fake_dt *tree);
unsigned int fake_dt_references(const struct fake_dt *tree);
void fake_dt_destroy(struct fake_dt *tree);

#endif /* KYOCERA_KUNIT_FAKE_DT_H */
