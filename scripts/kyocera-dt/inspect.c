// SPDX-License-Identifier: GPL-2.0
/* Answers doctor's questions: kyocera-dt node DTB QUESTION PATH [WORD] */

#include "job.h"

static bool say_node(const struct node *node)
{
	if (node)
		say("%s", node_path(node));

	return node;
}

/* The short name and the path of our panel; the node is ignored. */
static bool ask_panel(struct node *node, const char *word)
{
	struct node *panel = find_kyocera_panel(node->tree);
	const struct panel_type *type;

	for (type = panel_types(); type && !node_is(panel, type->compatible);)
		type = type->next;
	if (type)
		say("%s %s", type->name, node_path(panel));

	return type;
}

/* A property's first string. */
static bool ask_string(struct node *node, const char *name)
{
	const char *text = prop_string(node, name, 0);

	if (text)
		say("%s", text);

	return text;
}

static bool ask_has(struct node *node, const char *name)
{
	return prop_has(node, name);
}

static bool ask_is(struct node *node, const char *compatible)
{
	return node_is(node, compatible);
}

static bool ask_okay(struct node *node, const char *word)
{
	return !node->off;
}

static bool ask_follow(struct node *node, const char *name)
{
	return say_node(ref_target(node, name));
}

/* The device that the node is part of, or on. */
static bool ask_parent(struct node *node, const char *word)
{
	node = node_device(node->parent);

	return node && node->parent && say_node(node);
}

/* Each device that it needs, after the property that names it. */
static bool ask_suppliers(struct node *node, const char *word)
{
	struct prop prop;
	struct ref ref;

	for_each_prop(prop, node)
		for_each_ref(ref, node, prop.name)
			if (ref.target && ref_kind(prop.name) != REF_LINK &&
			    !equal(prop.name, "clocks"))
				say("%s %s", prop.name, node_path(node_device(ref.target)));

	return true;
}

/* What feeds a panel, and what feeds that, up to the controller. */
static bool ask_sources(struct node *panel, const char *word)
{
	struct node *device = graph_source(panel);
	int length;

	for (length = 0; device && length < MAX_DEPTH; length++) {
		say_node(node_device(device));
		device = endpoint_owner(endpoint_remote(graph_upstream(device)));
	}

	return length;
}

/* Another device on its chip select. */
static bool ask_rival(struct node *node, const char *word)
{
	struct node *other;

	if (!is_spi_bus(node->parent))
		return false;

	for_each_child(other, node->parent)
		if (other != node && !other->off && prop_has(node, "reg") &&
		    prop_same(node, other, "reg"))
			return say_node(other);

	return false;
}

/* In thousandths, at that level. */
static bool ask_duty(struct node *backlight, const char *text)
{
	unsigned int level;
	int duty = parse_number(text, &level) ? backlight_duty(backlight, level) : -1;

	if (duty >= 0)
		say("%d", duty);

	return duty >= 0;
}

static bool ask_source_text(struct node *node, const char *word)
{
	dtso_print_node(stdout, node);

	return true;
}

static const struct {
	const char *name;
	bool (*ask)(struct node *node, const char *word);
} questions[] = {
	{ "panel", ask_panel },
	{ "string", ask_string },
	{ "has", ask_has },
	{ "is", ask_is },
	{ "okay", ask_okay },
	{ "follow", ask_follow },
	{ "parent", ask_parent },
	{ "suppliers", ask_suppliers },
	{ "sources", ask_sources },
	{ "rival", ask_rival },
	{ "duty", ask_duty },
	{ "text", ask_source_text },
};

bool inspect_node(char **argv, int argc)
{
	struct node *node = node_at(tree_load(argv[0]), argv[2]);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(questions); i++)
		if (equal(argv[1], questions[i].name))
			return node && questions[i].ask(node, argc > 3 ? argv[3] : "");

	die(E_USAGE, "kyocera-dt cannot answer '%s' about a node", argv[1]);
}
