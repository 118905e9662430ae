// SPDX-License-Identifier: GPL-2.0
/* Which properties hold phandles. A compiled tree does not say. */

#include <ctype.h>

#include "refs.h"

struct ref_type {
	const char *name;
	enum ref_kind kind;
	/* The target's property that counts the cells after the phandle */
	const char *cells;
};

/* A name that starts with '-' is an ending. */
static const struct ref_type types[] = {
	{ "-gpio", REF_GPIO, "#gpio-cells" },
	{ "-gpios", REF_GPIO, "#gpio-cells" },
	{ "-supply", REF_SUPPLIER, NULL },
	{ "assigned-clock-parents", REF_LINK, "#clock-cells" },
	{ "assigned-clocks", REF_LINK, "#clock-cells" },
	{ "backlight", REF_SUPPLIER, NULL },
	{ "clocks", REF_SUPPLIER, "#clock-cells" },
	{ "gpio", REF_GPIO, "#gpio-cells" },
	{ "gpios", REF_GPIO, "#gpio-cells" },
	{ "interrupt-parent", REF_LINK, NULL },
	{ "interrupts-extended", REF_INTERRUPT, "#interrupt-cells" },
	{ "leds", REF_SUPPLIER, NULL },
	{ "native-mode", REF_LINK, NULL },
	{ "power-domains", REF_SUPPLIER, "#power-domain-cells" },
	{ "pwms", REF_PWM, "#pwm-cells" },
	{ "remote-endpoint", REF_LINK, NULL },
	{ "sound-dai", REF_LINK, "#sound-dai-cells" },
};

static const struct ref_type *ref_type(const char *name)
{
	static const struct ref_type state = { "pinctrl-N", REF_SUPPLIER, NULL };
	const char *end = strrchr(name, '-');
	const struct ref_type *type;

	if (starts_with(name, "pinctrl-") && isdigit((unsigned char)name[strlen("pinctrl-")]))
		return &state;
	if (ends_with(name, "nr-gpios"))
		return NULL;

	for (type = types; type < types + ARRAY_SIZE(types); type++)
		if (equal(type->name, *type->name == '-' ? end : name))
			return type;

	return NULL;
}

enum ref_kind ref_kind(const char *name)
{
	const struct ref_type *type = ref_type(name);

	return type ? type->kind : REF_NONE;
}

/* The list ends with an entry that points nowhere, whose length is unknown. */
bool ref_next(const struct node *node, const char *name, struct ref *ref)
{
	const struct ref_type *type = ref_type(name);
	unsigned int arguments = 0;
	const fdt32_t *cells;
	int count;

	if (!type)
		return false;

	cells = prop_get(node, name, &count);
	count /= sizeof(*cells);
	if (ref->next >= count)
		return false;

	/* A hog lists lines of its parent, without a phandle. */
	if (type->kind == REF_GPIO && prop_has(node, "gpio-hog"))
		return false;

	ref->cell = ref->next++;
	ref->phandle = fdt32_ld(cells + ref->cell);
	ref->target = node_by_phandle(node->tree, ref->phandle);
	if (type->cells)
		arguments = prop_cell(ref->target, type->cells, 0, 0);

	if ((ref->phandle && !ref->target) || arguments > (unsigned int)(count - ref->next)) {
		ref->target = NULL;
		ref->next = count;
		return true;
	}

	ref->argument = arguments ? fdt32_ld(cells + ref->next) : 0;
	ref->next += arguments;

	return true;
}

/* What the first cell of any property points to, or NULL. */
struct node *ref_target(const struct node *node, const char *name)
{
	return node ? node_by_phandle(node->tree, prop_cell(node, name, 0, 0)) : NULL;
}
