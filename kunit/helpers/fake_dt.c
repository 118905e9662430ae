// SPDX-License-Identifier: GPL-2.0
/* Builds nodes from words, so that a table row can describe a whole board. */

#include <kunit/test.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "../../drivers/compat.h"
#include "../compat.h"
#include "fake_dt.h"

/* Far above any that dtc gives out */
#define FIRST_PHANDLE	0x7e570000

static struct property **find_property(struct device_node *np, const char *name)
{
	struct property **link = &np->properties;

	while (*link && strcmp((*link)->name, name))
		link = &(*link)->next;

	return link;
}

void fake_dt_set(struct fake_dt *tree, struct device_node *np, const char *name,
		 const void *value, int length)
{
	struct property **link = find_property(np, name);

	if (!*link) {
		KUNIT_ASSERT_FALSE_MSG(tree->test, tree->attached, "%s is new", name);
		*link = kzalloc(sizeof(**link), GFP_KERNEL | __GFP_NOFAIL);
		(*link)->name = kstrdup(name, GFP_KERNEL | __GFP_NOFAIL);
	}

	kfree((*link)->value);
	(*link)->value = kmemdup(value, length, GFP_KERNEL | __GFP_NOFAIL);
	(*link)->length = length;
}
EXPORT_SYMBOL_IF_KUNIT(fake_dt_set);

static struct device_node *add_node(struct fake_dt *tree, struct device_node *parent,
				    const char *name)
{
	__be32 phandle = cpu_to_be32(FIRST_PHANDLE + tree->count);
	struct device_node *np;
	char base[32];

	KUNIT_ASSERT_LT(tree->test, tree->count, FAKE_DT_NODES);

	/* As of_node_init() does, which needs symbols that modules lack */
	np = kzalloc(sizeof(*np), GFP_KERNEL | __GFP_NOFAIL);
	kobject_init(&np->kobj, of_root->kobj.ktype);
	fwnode_init(&np->fwnode, of_root->fwnode.ops);

	np->full_name = kstrdup(name, GFP_KERNEL | __GFP_NOFAIL);
	np->phandle = be32_to_cpu(phandle);
	np->parent = parent;
	of_node_set_flag(np, OF_DYNAMIC);
	of_node_set_flag(np, OF_DETACHED);
	tree->nodes[tree->count++] = np;

	/* Or fw_devlink would defer the probe before the driver could. */
	compat_fwnode_skip_links(&np->fwnode);

	/* This one is without the unit address. */
	snprintf(base, sizeof(base), "%.*s", (int)strcspn(name, "@"), name);
	fake_dt_set(tree, np, "name", base, strlen(base) + 1);
	fake_dt_set(tree, np, "phandle", &phandle, sizeof(phandle));

	return np;
}

static int find_node(struct fake_dt *tree, struct device_node *parent,
		     const char *name)
{
	unsigned int i;

	for (i = 0; i < tree->count; i++)
		if (tree->nodes[i]->parent == parent &&
		    !strcmp(tree->nodes[i]->full_name, name))
			return i;

	return -ENOENT;
}

void fake_dt_init(struct fake_dt *tree, struct kunit *test)
{
	tree->test = test;
	of_changeset_init(&tree->changes);

	/* The flag keeps the platform bus from making a device of it. */
	of_node_set_flag(add_node(tree, of_root, "fixture"), OF_POPULATED);
}
EXPORT_SYMBOL_IF_KUNIT(fake_dt_init);

/* The path starts at the top if it begins with a slash, or @from is NULL. */
struct device_node *fake_dt_node(struct fake_dt *tree, struct device_node *from,
				 const char *path)
{
	struct device_node *np = from && *path != '/' ? from : tree->nodes[0];
	char copy[64], *rest = copy, *name;

	strscpy(copy, path, sizeof(copy));
	while ((name = strsep(&rest, "/"))) {
		int i = find_node(tree, np, name);

		if (*name)
			np = i < 0 ? add_node(tree, np, name) : tree->nodes[i];
	}

	return np;
}
EXPORT_SYMBOL_IF_KUNIT(fake_dt_node);

static void remove_name(struct fake_dt *tree, struct device_node *np, const char *name)
{
	struct property **link = find_property(np, name), *property = *link;
	int i = find_node(tree, np, name);

	KUNIT_ASSERT_TRUE_MSG(tree->test, !tree->attached && (property || i >= 0),
			      "cannot delete %s", name);
	if (!property) {
		tree->deleted |= BIT(i);
		return;
	}

	*link = property->next;
	kfree(property->name);
	kfree(property->value);
	kfree(property);
}

static void assign(struct fake_dt *tree, struct device_node *np, const char *name,
		   char *items)
{
	char value[64], *item;
	int length = 0;

	while ((item = strsep(&items, ","))) {
		const void *bytes = item;
		int size = strlen(item) + 1;
		__be32 cell;
		u32 number;

		if (*item == '&' || !kstrtou32(item, 0, &number)) {
			if (*item == '&')
				number = fake_dt_node(tree, NULL, item + 1)->phandle;
			cell = cpu_to_be32(number);
			bytes = &cell;
			size = sizeof(cell);
		}

		KUNIT_ASSERT_LE(tree->test, length + size, sizeof(value));
		memcpy(value + length, bytes, size);
		length += size;
	}

	fake_dt_set(tree, np, name, value, length);
}

static void edit_word(struct fake_dt *tree, struct device_node *np, char *word)
{
	bool deleting = *word == '-';
	char *path = strsep(&word, "=") + deleting;
	char *name = (char *)kbasename(path);
	char directory[64];

	snprintf(directory, sizeof(directory), "%.*s", (int)(name - path), path);
	np = fake_dt_node(tree, np, directory);

	if (deleting)
		remove_name(tree, np, name);
	else
		assign(tree, np, name, word);
}

void fake_dt_edit(struct fake_dt *tree, struct device_node *np, const char *words)
{
	struct device_node *here = np;
	char word[96];
	int length;

	for (; sscanf(words, "%95s%n", word, &length) == 1 && *word; words += length) {
		if (*word == '{')
			here = fake_dt_node(tree, np, word + 1);
		else if (*word == '}')
			here = np;
		else
			edit_word(tree, here, word);
	}
}
EXPORT_SYMBOL_IF_KUNIT(fake_dt_edit);

void fake_dt_attach(struct fake_dt *tree)
{
	unsigned int i, j;

	/* A parent always comes before its children. */
	for (i = 0; i < tree->count; i++) {
		for (j = 0; j < i; j++)
			if (tree->nodes[i]->parent == tree->nodes[j] &&
			    (tree->deleted & BIT(j)))
				tree->deleted |= BIT(i);

		if (!(tree->deleted & BIT(i)))
			KUNIT_ASSERT_EQ(tree->test, 0,
					of_changeset_attach_node(&tree->changes,
								 tree->nodes[i]));
	}

	KUNIT_ASSERT_EQ(tree->test, of_changeset_apply(&tree->changes), 0);
	tree->attached = true;
}
EXPORT_SYMBOL_IF_KUNIT(fake_dt_attach);

unsigned int fake_dt_references(const struct fake_dt *tree)
{
	unsigned int i, sum = 0;

	for (i = 0; i < tree->count; i++)
		sum += kref_read(&tree->nodes[i]->kobj.kref);

	return sum;
}
EXPORT_SYMBOL_IF_KUNIT(fake_dt_references);

void fake_dt_destroy(struct fake_dt *tree)
{
	unsigned int i;

	if (tree->attached)
		KUNIT_EXPECT_EQ(tree->test, of_changeset_revert(&tree->changes), 0);
	of_changeset_destroy(&tree->changes);

	for (i = tree->count; i--;)
		of_node_put(tree->nodes[i]);
}
EXPORT_SYMBOL_IF_KUNIT(fake_dt_destroy);

MODULE_DESCRIPTION("Helpers for the KUnit tests of the Kyocera panels and simple-stn");
MODULE_LICENSE("GPL");
