// SPDX-License-Identifier: GPL-2.0
/* A panel that an overlay describes: a shipped one, or the user's own. */

#include <unistd.h>

#include "job.h"

#define MAX_OVERLAYS	8

/* Its file name, or NULL if the board has none for that panel. */
const char *shipped_overlay(const struct job *job, const struct panel_type *type)
{
	const char *name = format("%s-%s.dtbo", job->board->name, type->name);

	return access(format("%s/%s", job->overlays, name), F_OK) ? NULL : name;
}

/* An AM335x's overlays exist in the two forms that its pin controller may read. */
static const char *overlay_directory(const struct job *job)
{
	const struct row *soc = row_find(job->board->rows, "soc");
	struct node *mux;
	unsigned int cells;

	if (!soc || !equal(soc->word[1], "am335x"))
		return job->overlays;

	for_each_node(mux, job->base)
		if (node_named(mux, "pinmux") && node_is(mux, "pinctrl-single"))
			break;
	if (!mux)
		return job->overlays;

	/* The default is the kernel's. */
	cells = prop_cell(mux, "#pinctrl-cells", 0, 1);
	if (cells != 1 && cells != 2)
		die(E_MERGE,
		    "%s has #pinctrl-cells = <%u>, and the overlays exist for 1 and 2; nothing was changed",
		    node_path(mux), cells);

	return format("%s/pinctrl-cells-%u", job->overlays, cells);
}

static __noreturn void refuse_panel(const struct job *job)
{
	const struct panel_type *type;
	const char *list = NULL;

	for (type = panel_types(); type; type = type->next)
		if (shipped_overlay(job, type))
			list = join(list, type->name);

	if (!list)
		die(E_SYSTEM, "%s has no overlay for %s; run 'make overlays', or install again",
		    job->overlays, job->board->name);
	die(E_USAGE, "%s does not fit the %s overlays; these do: %s", job->type->name,
	    job->board->name, list);
}

static void choose_overlays(struct job *job)
{
	struct files *files = &job->applied;
	const char *directory, *name;
	const struct row *row;
	int i;

	files->name = alloc(MAX_OVERLAYS * sizeof(*files->name));
	if (job->own_overlay) {
		files->name[files->count++] = job->own_overlay;
		return;
	}

	name = shipped_overlay(job, job->type);
	if (!name)
		refuse_panel(job);

	directory = overlay_directory(job);
	for_each_row(row, job->board->rows, "first")
		if (row->count > 2 && files->count < MAX_OVERLAYS - 1 &&
		    node_by_compatible(job->base, row->word[2]))
			files->name[files->count++] = format("%s/%s.dtbo", directory, row->word[1]);
	files->name[files->count++] = format("%s/%s", directory, name);

	for (i = 0; i < files->count; i++)
		if (access(files->name[i], F_OK))
			die(E_SYSTEM, "%s is missing; run 'make overlays', or install again",
			    files->name[i]);
}

static __noreturn void refuse_tree(const struct job *job, const char *file, const char *why)
{
	struct connector connector;

	log_warn("%s does not apply to %s: %s", file_name(file), job->base->file, why);
	if (connector_find(job->base, &connector) && connector.legacy &&
	    controller_option(connector.controller))
		log_warn("this device tree describes its display for a vendor's fbdev driver, and the panel needs the mainline DRM driver; use a kernel that has %s, and that kernel's own device tree",
			 controller_option(connector.controller));
	die(E_MERGE, "nothing was changed");
}

/* A sound card would wait for ever, and its other end may hold pads. */
static void disable_sound_of(struct node *bridge)
{
	struct node *codec, *link, *other;

	for_each_node(codec, bridge->tree) {
		if (ref_target(codec, "sound-dai") != bridge || !codec->parent ||
		    !node_is(codec->parent, "simple-audio-card"))
			continue;

		prop_set_string(codec->parent, "status", "disabled");
		for_each_child(link, codec->parent) {
			other = ref_target(link, "sound-dai");
			if (other)
				prop_set_string(other, "status", "disabled");
		}
	}
}

/* The node in the job's tree that was this one in the base, or NULL. */
static struct node *successor(const struct job *job, const struct node *old)
{
	return old ? node_at(job->tree, node_path(old)) : NULL;
}

/* For a relative of the board that has something else on its LCD port. */
static void free_port(struct job *job)
{
	struct node *output = endpoint_remote(endpoint_next(job->panel, NULL));
	struct node *controller = endpoint_owner(output), *old;
	struct pad *pad;

	if (!controller)
		return;

	old = successor(job, endpoint_remote(output->base));
	if (old && node_enabled(old) && ref_target(old, "remote-endpoint") != old) {
		log_info("Disabled %s, which was on the LCD port.", node_path(endpoint_owner(old)));
		graph_retire(old);
		disable_sound_of(endpoint_owner(old));
	}

	for (pad = held_pads(controller); pad; pad = pad->next) {
		if (pad_find(held_pads(job->panel), pad)) {
			log_info("The pads of %s are the panel's now.", node_path(controller));
			prop_set(controller, "pinctrl-0", "", 0);
			break;
		}
	}
}

void shipped_apply(struct job *job)
{
	struct node *present = find_kyocera_panel(job->base);
	struct tree *labelled, *tree = job->base;
	const char *why;
	int i;

	if (present && node_enabled(present) && !job->own_overlay)
		die(E_SYSTEM,
		    "%s has a panel merged in already, at %s; start from the board's own device tree",
		    job->base->file, node_path(present));

	choose_overlays(job);
	for (i = 0; i < job->applied.count; i++) {
		const char *file = job->applied.name[i];

		labelled = labels_add(job->board, tree, file);
		job->lacks_labels |= labelled != tree;
		tree = overlay_apply(labelled, file, &why);
		if (!tree)
			refuse_tree(job, file, why);
		check_replaced_pads(job, tree, file, false);
	}

	tree_match(tree, job->base);
	job->tree = tree;
	job->panel = find_kyocera_panel(tree);
	if (!node_is(job->panel, job->type->compatible) || !node_enabled(job->panel))
		die(E_MERGE,
		    "%s adds no enabled node with the compatible \"%s\"; nothing was changed",
		    job->applied.name[i - 1], job->type->compatible);

	if (!job->own_overlay)
		free_port(job);
}

/* Lets go of the pad of each line that nothing uses any more. */
static void release_pads(struct job *job)
{
	struct pad pad, *live;
	struct line line;
	int bank;

	for (bank = 0; bank < 8; bank++) {
		line.chip = soc_gpio_bank(job->tree, bank);
		for (line.number = 0; line.chip && line.number < 32; line.number++) {
			if (!line_pad(job->board, &line, &pad))
				continue;

			live = pad_find(state_pads(job->panel, "default"), &pad);
			if (live && live->mode == pad.mode && !claims_line_is_used(&line))
				pad_remove(job->panel, &pad);
		}
	}
}

/* Gives the board back what the overlay took for lines that settings have moved. */
void shipped_tidy(struct job *job)
{
	const struct row *row;
	struct node *node;

	release_pads(job);

	for_each_row(row, job->board->rows, "spare") {
		node = row->count > 1 ? node_by_name(job->tree, "__symbols__", row->word[1]) : NULL;
		if (!node || !node->base || node->base->off)
			continue;

		node_restore(node);
		if (claims_clash_with(job, node)) {
			prop_set_string(node, "status", "disabled");
			log_info("%s is disabled, as the panel has one of its lines.",
				 node_path(node));
		}
	}
}
