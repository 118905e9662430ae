// SPDX-License-Identifier: GPL-2.0
/*
 * Answers the scripts' questions, one answer to a line. The status is 1 where
 * there is no answer.
 */

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "job.h"

/* PANEL [SETTING=VALUE]...: its short name, if the settings suit it. */
static bool ask_panel(char **argv, int argc)
{
	struct job job = { .type = panel_type_find(argv[0]) };

	if (!job.type)
		die(E_USAGE, "there is no panel '%s'; known panels: %s", argv[0], panel_names());

	settings_parse(&job, argv + 1, argc - 1);
	say("%s", job.type->name);

	return true;
}

/* OVERLAYS BOARD: name, part and description. With no overlays, a board can adopt any TFT. */
static bool ask_panels(char **argv, int argc)
{
	struct job job = { .overlays = argv[0], .board = board_named(argv[1]) };
	const struct panel_type *type;
	bool any = false;

	for (type = panel_types(); type; type = type->next) {
		if (job.board ? !shipped_overlay(&job, type) : panel_has(type, "IS_STN"))
			continue;

		say("%s  %-19s  %s", type->name, type->part, panel_text(type, "DESCRIPTION"));
		any = true;
	}

	return any;
}

static bool ask_names(char **argv, int argc)
{
	say("%s", equal(argv[0], "panels") ? panel_names() : board_tree_names());

	return true;
}

static void say_board(const char *name, const char *model)
{
	const struct row *row;
	const struct board *board = board_find(name, model, &row);

	if (board)
		say("%s %s %s", board->name, row->word[1], row->rest[3] ? row->rest[3] : name);
	else
		say("- - %s", model ? model : name);
}

/* NAME: the board's overlays, its tree and its model; "-" for what is not known. */
static bool ask_board(char **argv, int argc)
{
	say_board(argv[0], NULL);

	return true;
}

/* LIVE: the same for the running board. */
static bool ask_live_board(char **argv, int argc)
{
	struct node *root = live_load(argv[0], true)->root;
	const char *compatible = prop_string(root, "compatible", 0);

	say_board(compatible ? compatible : "", prop_string(root, "model", 0));

	return true;
}

/* Only the start of the file is read, as a distribution has over a thousand. */
static bool has_same_root(const char *file, const struct node *live)
{
	struct tree tree = { .file = file };
	struct node root = { .tree = &tree };
	int fd = open(file, O_RDONLY);
	struct stat status;
	bool same = false;

	if (fd < 0)
		return false;

	if (!fstat(fd, &status) && status.st_size >= (off_t)sizeof(struct fdt_header)) {
		tree.fdt = mmap(NULL, status.st_size, PROT_READ, MAP_PRIVATE, fd, 0);
		if (tree.fdt != MAP_FAILED) {
			same = !fdt_check_header(tree.fdt) &&
			       fdt_totalsize(tree.fdt) <= status.st_size &&
			       prop_same(&root, live, "compatible") &&
			       (!prop_has(live, "model") || prop_same(&root, live, "model"));
			munmap(tree.fdt, status.st_size);
		}
	}
	close(fd);

	return same;
}

/* LIVE FILE...: those that have the running board's compatible and model. */
static bool ask_matches(char **argv, int argc)
{
	struct node *live = live_load(argv[0], true)->root;
	bool any = false;
	int i;

	for (i = 1; i < argc; i++) {
		if (has_same_root(argv[i], live)) {
			say("%s", argv[i]);
			any = true;
		}
	}

	return any;
}

/* LIVE FILE: copies the running tree to a DTB, for the questions below. */
static bool ask_pack(char **argv, int argc)
{
	struct tree *tree = live_load(argv[0], false);

	write_file(argv[1], tree->fdt, fdt_totalsize(tree->fdt));

	return true;
}

/* BOARD MUX OFFSET: the header pin of a pad. */
static bool ask_pin(char **argv, int argc)
{
	unsigned int id;
	const char *pin = parse_number(argv[2], &id) ?
			  header_pin(board_named(argv[0]), argv[1], id) : NULL;

	if (pin)
		say("%s", pin);

	return pin;
}

static const struct {
	const char *name;
	int words;
	bool (*ask)(char **argv, int argc);
} questions[] = {
	{ "panel", 1, ask_panel },
	{ "panels", 2, ask_panels },
	{ "names", 1, ask_names },
	{ "board", 1, ask_board },
	{ "live-board", 1, ask_live_board },
	{ "matches", 1, ask_matches },
	{ "pack", 2, ask_pack },
	{ "pin", 3, ask_pin },
	{ "node", 3, inspect_node },
};

int query_command(const char *name, int argc, char **argv)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(questions); i++)
		if (equal(name, questions[i].name) && argc >= questions[i].words)
			return questions[i].ask(argv, argc) ? 0 : E_NONE;

	die(E_USAGE, "kyocera-dt cannot answer '%s' with %d words", name, argc);
}
