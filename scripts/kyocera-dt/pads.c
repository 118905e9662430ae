// SPDX-License-Identifier: GPL-2.0
/* Reads and changes pin groups, in the three forms that these SoCs have. */

#include <fnmatch.h>

#include "pins.h"

#define SINGLE_PINS	"pinctrl-single,pins"
#define IMX_PINS	"fsl,pins"
#define MXS_PINS	"fsl,pinmux-ids"

#define IMX_CELLS	6
#define IMX_MODE_CELL	3
#define IMX_NO_PAD_CTL	0x80000000
#define TI_INPUT_PULLDOWN	0x20
#define MAX_STATES	16

static int single_cells(const struct node *mux)
{
	return prop_cell(mux, "#pinctrl-cells", 0, 1) == 2 ? 3 : 2;
}

/* Other i.MX generations have fewer cells for a pad. */
static bool has_imx_cells(const struct node *mux)
{
	return node_is(mux, "fsl,imx[23]5-*") || node_is(mux, "fsl,imx[56]*") ||
	       node_is(mux, "fsl,imx7d-*") || node_is(mux, "fsl,imx8m*");
}

static void decode(struct pad *pad, const fdt32_t *cells)
{
	unsigned int first = fdt32_ld(cells);

	if (equal(pad->list, MXS_PINS)) {
		pad->id = first >> 4;
		pad->mode = first & 0xf;
	} else if (equal(pad->list, IMX_PINS)) {
		/* A pad with no mux register is known by its other one. */
		pad->id = first || node_is(pad->mux, "*-lpsr") || node_is(pad->mux, "*-snvs") ?
			  first : fdt32_ld(cells + 1);
		pad->mode = fdt32_ld(cells + IMX_MODE_CELL) & 0xf;
	} else {
		pad->id = first;
		pad->mode = (fdt32_ld(cells + 1) | fdt32_ld(cells + pad->cells - 1)) & 7;
	}
}

struct pad *group_pads(struct node *group)
{
	struct pad form = { .group = group }, *list = NULL, **link = &list;
	const fdt32_t *cells;
	bool words = false;
	int count;

	if (!group || !group->parent)
		return NULL;

	form.mux = node_device(group->parent);
	if (prop_has(group, SINGLE_PINS)) {
		form.list = SINGLE_PINS;
		form.cells = single_cells(form.mux);
		words = prop_cell(form.mux, "pinctrl-single,register-width", 0, 0) == 32;
	} else if (prop_has(group, IMX_PINS) && has_imx_cells(form.mux)) {
		form.list = IMX_PINS;
		form.cells = IMX_CELLS;
	} else {
		form.list = MXS_PINS;
		form.cells = 1;
	}

	cells = prop_get(group, form.list, &count);
	count /= sizeof(*cells);
	for (; form.cell + form.cells <= count; form.cell += form.cells) {
		*link = copy(&form, sizeof(form));
		decode(*link, cells + form.cell);
		(*link)->misread = words && (count % form.cells || (*link)->id % 4);
		link = &(*link)->next;
	}

	return list;
}

/* Of the states whose name matches a shell pattern. */
struct pad *state_pads(const struct node *node, const char *state)
{
	struct pad *list = NULL, **link = &list;
	const char *name, *groups;
	struct ref ref;
	int i, count = 0;

	for (i = 0; i < MAX_STATES && (name = prop_string(node, "pinctrl-names", i)); i++) {
		if (fnmatch(state, name, 0))
			continue;

		groups = format("pinctrl-%d", i);
		for_each_ref(ref, node, groups) {
			for (*link = group_pads(ref.target); *link; link = &(*link)->next)
				if (++count > MAX_NODES)
					die(E_SYSTEM, "%s is damaged: %s has more than %d pads",
					    node->tree->file, node_path(node), MAX_NODES);
		}
	}

	return list;
}

/* The kernel selects "init" and "default" by itself. Our panels use every state. */
struct pad *held_pads(const struct node *node)
{
	struct pad *list, **link = &list;

	if (node_is(node, "kyo,*"))
		return state_pads(node, "*");

	for (list = state_pads(node, "default"); *link;)
		link = &(*link)->next;
	*link = state_pads(node, "init");

	return list;
}

/* The list may be from another version of the tree. */
struct pad *pad_find(struct pad *list, const struct pad *pad)
{
	for (; list; list = list->next)
		if (list->id == pad->id && (list->mux == pad->mux || list->mux == pad->mux->base ||
					    list->mux->base == pad->mux))
			return list;

	return NULL;
}

/* An enabled node that holds the pad, and its @entry for it; or NULL. */
struct node *pad_holder(const struct pad *pad, struct pad **entry)
{
	struct node *node;

	for_each_node(node, pad->mux->tree) {
		if (!node_enabled(node) || !prop_has(node, "pinctrl-names"))
			continue;

		*entry = pad_find(held_pads(node), pad);
		if (*entry)
			return node;
	}

	return NULL;
}

/* @mux is a node's or a device's name. Without a @board, any that names it will do. */
const char *header_pin(const struct board *board, const char *mux, unsigned int id)
{
	const struct board *other;
	const struct row *names, *row;
	int i;

	for (other = boards(); other; other = other->next) {
		names = !board || other == board ? row_find(other->rows, "pinmux") : NULL;
		for (i = 1; names && i < names->count; i++) {
			if (!ends_with(mux, names->word[i]))
				continue;
			for_each_row(row, other->rows, "pin")
				if (row->count > 2 && row_number(row, 1) == id)
					return row->word[2];
		}
	}

	return NULL;
}

const char *pad_name(const struct board *board, const struct pad *pad)
{
	const char *pin = board ? header_pin(board, pad->mux->name, pad->id) : NULL;

	return format("pad 0x%03x%s of %s", pad->id, pin ? format(" (%s)", pin) : "",
		      node_path(pad->mux));
}

/* On an i.MX, one group at another depth than the rest hides them from the driver. */
static struct node *find_any_group(struct node *mux)
{
	struct node *node;

	for (node = mux; node; node = node_next(node, mux))
		if (prop_has(node, SINGLE_PINS) || prop_has(node, IMX_PINS))
			return node;

	return NULL;
}

/* A group of our own, which is in each of the panel's states. */
static struct node *need_line_group(struct node *panel, struct node *neighbour)
{
	bool imx = prop_has(neighbour, IMX_PINS);
	const char *stem = imx ? "kyoceralines" : "kyocera-lines";
	struct node *group;
	int i;

	for_each_child(group, neighbour->parent)
		if (!group->base && starts_with(group->name, stem))
			return group;

	group = node_add_unique(neighbour->parent, stem, imx ? "grp" : "-pins");
	if (!prop_has(panel, "pinctrl-names"))
		prop_set_string(panel, "pinctrl-names", "default");
	for (i = 0; prop_string(panel, "pinctrl-names", i); i++)
		prop_append_cell(panel, format("pinctrl-%d", i), node_phandle(group));

	return group;
}

/* Has the panel mux a pad. Returns false if the form of its entry is not known. */
bool pad_add(struct node *panel, const struct pad *pad)
{
	struct node *neighbour = find_any_group(pad->mux), *group;
	fdt32_t cells[IMX_CELLS] = { cpu_to_fdt32(pad->id) };

	if (!neighbour || pad->mode == NO_MODE)
		return false;

	group = need_line_group(panel, neighbour);
	if (prop_has(neighbour, IMX_PINS)) {
		/* The tree does not say where the pad's other register is. */
		cells[IMX_MODE_CELL] = cpu_to_fdt32(pad->mode);
		cells[IMX_CELLS - 1] = cpu_to_fdt32(IMX_NO_PAD_CTL);
		prop_append(group, IMX_PINS, cells, sizeof(cells));
	} else {
		cells[1] = cpu_to_fdt32(TI_INPUT_PULLDOWN);
		cells[single_cells(pad->mux) - 1] |= cpu_to_fdt32(pad->mode);
		prop_append(group, SINGLE_PINS, cells, single_cells(pad->mux) * sizeof(*cells));
	}

	return true;
}

/* The kernel rejects a group with no pads. */
static void drop_group(struct node *panel, struct node *group)
{
	struct ref ref;
	int i;

	for (i = 0; prop_string(panel, "pinctrl-names", i); i++) {
		const char *state = format("pinctrl-%d", i);

		for_each_ref(ref, panel, state)
			if (ref.target == group)
				prop_cut(panel, state, ref.cell, 1);
	}

	node_restore(group);
}

/* Takes a pad out of the groups that an overlay has written for the panel. */
void pad_remove(struct node *panel, const struct pad *pad)
{
	struct pad *entry;

	while ((entry = pad_find(held_pads(panel), pad))) {
		prop_cut(entry->group, entry->list, entry->cell, entry->cells);
		if (!prop_count(entry->group, entry->list))
			drop_group(panel, entry->group);
	}
}
