// SPDX-License-Identifier: GPL-2.0
/*
 * kyocera-dt merge [OPTION]... PANEL IN OUT [SETTING=VALUE]...
 *
 *	-d DIRECTORY	has the shipped overlays
 *	-b BOARD	use that board's overlays, whatever the tree says it is
 *	-o FILE		use the user's own overlay
 *	-B FILE		an overlay that the boot loader applies before ours
 *	-A FILE		one that it applies after ours, which is only checked
 *	-m		mark the tree as one that "enable" wrote
 *	-s		OUT is a directory for overlays; its file "list" names them
 *	-f FILE		gets facts for the scripts
 */

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

#include "job.h"

/* A property of /chosen, by which a merged tree is known wherever it is copied */
#define MARK	"kyocera-panel,enabled"

struct options {
	struct files before;
	struct files after;
	const char *facts;
	bool mark;
	bool as_overlays;
};

/* How many of the boot loader's other overlays do not apply */
static int misfits;

/* Returns @tree itself if the overlay does not apply. */
static struct tree *apply_other(struct tree *tree, const char *file)
{
	const char *why;
	struct tree *result = overlay_apply(tree, file, &why);

	if (!result) {
		log_warn("the overlay %s does not apply (%s), so it is not checked",
			 file_name(file), why);
		misfits++;
		return tree;
	}

	/* Its references are the board's from now on, and are not written out. */
	result->opaque = tree->opaque;

	return result;
}

static struct tree *apply_before(struct tree *tree, const struct files *files)
{
	int i;

	for (i = 0; i < files->count; i++)
		tree = apply_other(tree, files->name[i]);

	return tree;
}

static bool moves_lines(const struct job *job)
{
	enum setting setting;

	for (setting = SET_VDD_GPIO; setting <= SET_SPI_GPIOS; setting++)
		if (job->value[setting])
			return true;

	return false;
}

static void add_panel(struct job *job)
{
	const char *enabled = NULL, *more;
	const char *compatible = prop_string(job->base->root, "compatible", 0);
	const struct row *unused;

	if (!job->board)
		job->board = board_find(compatible, NULL, &unused);

	if (job->board || job->own_overlay)
		shipped_apply(job);
	else
		adopt(job);

	/* Before the settings too, which look at who holds a pad. */
	if (!job->own_overlay)
		enabled = enable_needed(job->panel);

	tune(job);
	if (job->board && !job->own_overlay && moves_lines(job))
		shipped_tidy(job);

	more = !job->own_overlay && moves_lines(job) ? enable_needed(job->panel) : NULL;
	if (more)
		enabled = join(enabled, more);
	if (enabled)
		log_info("Enabled these nodes for the panel: %s.", enabled);
}

/* Checks the tree that the boot loader makes of @tree and the later overlays. */
static void check_final(struct job job, struct tree *tree, const struct files *after)
{
	const char *adopted = job.adopted ? node_path(job.adopted) : NULL;
	const char *panel = node_path(job.panel);
	struct tree *next;
	int i;

	for (i = 0; i < after->count; i++) {
		mark_needed(node_at(tree, panel));
		next = apply_other(tree, after->name[i]);
		if (next != tree)
			check_replaced_pads(&job, next, after->name[i], true);
		tree = next;
	}

	tree_match(tree, job.base);
	job.tree = tree;
	job.panel = node_at(tree, panel);
	job.adopted = node_at(tree, adopted);
	if (!node_is(job.panel, job.type->compatible))
		problem(E_MERGE, "a later overlay changes the compatible of %s", panel);
	check_panel(&job);
}

/* The files as they were shipped, unless something had to be changed. */
static struct files write_overlays(struct job *job, const char *directory)
{
	struct files files = job->applied;
	const char *list = "", *file;
	size_t size;
	void *data;
	int i;

	if (!files.count || job->lacks_labels)
		exit(E_NOT_AS_OVERLAY);

	if (job->tree->edits) {
		if (job->tree->opaque || !change_prepare(job))
			exit(E_NOT_AS_OVERLAY);
		files.name += files.count - 1;
		files.count = 1;
	}

	if (mkdir(directory, 0700) && errno != EEXIST)
		die(E_WRITE, "cannot make %s: %s", directory, strerror(errno));

	for (i = 0; i < files.count; i++) {
		file = format("%s/%s", directory, file_name(files.name[i]));
		if (job->tree->edits) {
			dtbo_write(job, file);
		} else {
			data = read_file(files.name[i], &size);
			if (!data)
				die(E_SYSTEM, "cannot read %s", files.name[i]);
			write_file(file, data, size);
		}
		files.name[i] = file;
		list = format("%s%s\n", list, file_name(file));
	}
	write_file(format("%s/list", directory), list, strlen(list));

	return files;
}

/*
 * Our overlays are made for the bare tree, so that they do not depend on the
 * user's, and are then checked among those.
 */
static void merge_as_overlays(struct job *job, const struct options *options, const char *out)
{
	struct job final;
	struct files ours;
	const char *why;
	int i;

	add_panel(job);
	stop_at_problems();
	ours = write_overlays(job, out);

	final = *job;
	if (options->before.count) {
		final.base = apply_before(job->base, &options->before);
		final.tree = final.base;
		for (i = 0; i < ours.count; i++) {
			final.tree = overlay_apply(final.tree, ours.name[i], &why);
			if (!final.tree)
				die(E_MERGE,
				    "%s does not apply after the other overlays: %s; nothing was changed",
				    file_name(ours.name[i]), why);
			check_replaced_pads(job, final.tree, ours.name[i], false);
		}
		final.panel = node_at(final.tree, node_path(job->panel));
		if (!final.panel)
			die(E_MERGE,
			    "the other overlays move the panel's node; nothing was changed");
	}
	check_final(final, final.tree, &options->after);
}

static void merge_into_tree(struct job *job, const struct options *options, const char *out)
{
	job->base = apply_before(job->base, &options->before);
	add_panel(job);
	check_final(*job, job->tree, &options->after);

	if (options->mark)
		prop_set_string(node_need(job->tree->root, "chosen"), MARK, job->type->name);

	if (ends_with(out, ".dtso")) {
		dtso_write(job, out);
	} else if (ends_with(out, ".dtbo")) {
		if (job->tree->opaque || !change_prepare(job))
			die(E_MERGE,
			    "%s lacks the labels that an overlay needs; build it with dtc -@, or write a .dtb",
			    job->base->file);
		dtbo_write(job, out);
	} else {
		tree_save(job->tree, out);
	}
}

static void read_options(struct job *job, struct options *options, int argc, char **argv)
{
	int letter;

	options->before.name = alloc(argc * sizeof(*argv));
	options->after.name = alloc(argc * sizeof(*argv));

	while ((letter = getopt(argc, argv, "+d:b:o:B:A:msf:")) != -1) {
		if (letter == 'd')
			job->overlays = optarg;
		else if (letter == 'b')
			job->board = board_named(optarg);
		else if (letter == 'o')
			job->own_overlay = optarg;
		else if (letter == 'B')
			options->before.name[options->before.count++] = optarg;
		else if (letter == 'A')
			options->after.name[options->after.count++] = optarg;
		else if (letter == 'm')
			options->mark = true;
		else if (letter == 's')
			options->as_overlays = true;
		else if (letter == 'f')
			options->facts = optarg;
		else
			exit(E_USAGE);
	}

	if (argc - optind < 3 || !job->overlays)
		die(E_USAGE, "merge needs -d, a panel, a device tree to read and a file to write");
}

static struct tree *load_base(const char *file)
{
	struct tree *tree = tree_load(file);

	if (node_child(tree->root, "images") && node_child(tree->root, "configurations"))
		die(E_SYSTEM,
		    "%s is a FIT image; apply the panel to the DTB that goes into it, and build the image again",
		    file);
	if (node_child(node_child(tree->root, "fragment"), "__overlay__"))
		die(E_SYSTEM, "%s is an overlay, and not a board's device tree", file);
	if (prop_has(node_child(tree->root, "chosen"), MARK))
		die(E_SYSTEM,
		    "%s has a panel merged in already; start from the board's own device tree",
		    file);

	return tree;
}

int merge_command(int argc, char **argv)
{
	struct options options = {};
	struct job job = {};

	read_options(&job, &options, argc, argv);
	argc -= optind;
	argv += optind;

	job.type = panel_type_find(argv[0]);
	if (!job.type)
		die(E_USAGE, "there is no panel '%s'; known panels: %s", argv[0], panel_names());
	settings_parse(&job, argv + 3, argc - 3);
	if (ends_with(argv[2], ".dts") || ends_with(argv[2], ".dtsi"))
		die(E_USAGE,
		    "%s would be a DTB under the name of source; for overlay source, end the name in .dtso",
		    argv[2]);

	job.base = load_base(argv[1]);
	if (options.as_overlays)
		merge_as_overlays(&job, &options, argv[2]);
	else
		merge_into_tree(&job, &options, argv[2]);

	advise(&job);
	if (options.facts)
		write_facts(&job, options.facts, misfits);
	print_notes();

	return 0;
}
