// SPDX-License-Identifier: GPL-2.0
/* The panels and the boards, as the files in dts/ describe them. */

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <strings.h>

#include "catalogue.h"

#define BLANKS	" \t\r"

static const char *directory, *extra_board;

void catalogue_open(const char *path, const char *extra)
{
	directory = path;
	extra_board = extra;
}

static struct row *split_row(char *line)
{
	size_t length = strlen(line);
	struct row *row = alloc(sizeof(*row));

	while (length && strchr(BLANKS, line[length - 1]))
		line[--length] = '\0';

	row->word = alloc((length / 2 + 2) * sizeof(*row->word));
	row->rest = alloc((length / 2 + 2) * sizeof(*row->rest));
	for (line += strspn(line, BLANKS); *line; line += strspn(line, BLANKS)) {
		length = strcspn(line, BLANKS);
		row->rest[row->count] = line;
		row->word[row->count++] = copy(line, length);
		line += length;
	}

	return row;
}

/* With @macros, the rows are the file's "#define PANEL_" lines. */
static struct row *read_rows(const char *file, bool macros)
{
	struct row *rows = NULL, **link = &rows;
	char *text, *line;
	size_t size;

	text = read_file(file, &size);
	while ((line = strsep(&text, "\n"))) {
		if (!macros)
			line = strsep(&line, "#");
		else if (starts_with(line, "#define") && strstr(line, "PANEL_"))
			line = strstr(line, "PANEL_") + strlen("PANEL_");
		else
			continue;

		*link = split_row(line);
		link = &(*link)->next;
	}

	return rows;
}

const struct row *row_find(const struct row *row, const char *key)
{
	while (row && !equal(row->word[0], key))
		row = row->next;

	return row;
}

/* 0 if there is none. */
unsigned int row_number(const struct row *row, int index)
{
	unsigned int value;

	return row && index < row->count && parse_number(row->word[index], &value) ? value : 0;
}

/* The files of a subdirectory that have an ending, sorted, and then NULL. */
static const char **list_files(const char *subdirectory, const char *ending)
{
	const char *path = format("%s/%s", directory, subdirectory);
	struct dirent **entries;
	int count, found = 0, i;
	const char **files;

	count = scandir(path, &entries, NULL, alphasort);
	if (count < 0)
		die(E_SYSTEM, "cannot read %s: %s; install it again", path, strerror(errno));

	/* One more, for the caller */
	files = alloc((count + 2) * sizeof(*files));
	for (i = 0; i < count; i++)
		if (ends_with(entries[i]->d_name, ending))
			files[found++] = format("%s/%s", path, entries[i]->d_name);

	return files;
}

static const char *stem(const char *file)
{
	const char *name = file_name(file);

	return copy(name, strrchr(name, '.') ? (size_t)(strrchr(name, '.') - name) : strlen(name));
}

bool panel_has(const struct panel_type *type, const char *key)
{
	return row_find(type->rows, key);
}

/* What stands between the quotes, or "". */
const char *panel_text(const struct panel_type *type, const char *key)
{
	const struct row *row = row_find(type->rows, key);
	const char *from = row && row->count > 1 ? strchr(row->rest[1], '"') : NULL;
	char *text, *to;

	if (!from)
		return "";

	text = alloc(strlen(from));
	for (to = text, from++; *from && *from != '"'; from++) {
		if (*from == '\\' && from[1])
			from++;
		*to++ = *from;
	}

	return text;
}

static struct panel_type *read_panel(const char *file)
{
	struct panel_type *type = alloc(sizeof(*type));
	char *part, *c;

	type->name = stem(file);
	type->rows = read_rows(file, true);
	type->compatible = panel_text(type, "COMPATIBLE");
	type->part = panel_text(type, "PART");
	if (*type->part || !strchr(type->compatible, ','))
		return type;

	part = format("%s", strchr(type->compatible, ',') + 1);
	for (c = part; *c; c++)
		*c = toupper((unsigned char)*c);
	type->part = part;

	return type;
}

/* The TFTs first */
const struct panel_type *panel_types(void)
{
	static struct panel_type *types;
	struct panel_type *stns = NULL, **link[] = { &types, &stns };
	const char **file;

	if (types)
		return types;

	for (file = list_files("panels", ".dtsi"); *file; file++) {
		struct panel_type *type = read_panel(*file);
		bool stn = panel_has(type, "IS_STN");

		if (*type->compatible) {
			*link[stn] = type;
			link[stn] = &type->next;
		}
	}
	*link[0] = stns;

	return types;
}

/* By short name, part number or compatible, in any case. */
const struct panel_type *panel_type_find(const char *name)
{
	const struct panel_type *type;

	for (type = panel_types(); type; type = type->next)
		if (!strcasecmp(name, type->name) || !strcasecmp(name, type->compatible) ||
		    !strcasecmp(name, type->part) ||
		    !strcasecmp(name, copy(type->part, strcspn(type->part, "-"))))
			return type;

	return strncasecmp(name, "kyo,", 4) ? NULL : panel_type_find(name + 4);
}

const char *panel_names(void)
{
	const struct panel_type *type;
	const char *list = NULL;

	for (type = panel_types(); type; type = type->next)
		list = join(list, type->name);

	return list ? list : "none";
}

const struct board *boards(void)
{
	static struct board *list;
	struct board **link = &list;
	const char **files;
	int i;

	if (list)
		return list;

	files = list_files("boards", ".board");
	for (i = 0; files[i];)
		i++;
	files[i] = extra_board;

	for (; *files; files++) {
		struct board *board = alloc(sizeof(*board));
		int length = strlen(*files) - strlen("board");

		board->name = stem(*files);
		board->rows = read_rows(*files, false);
		board->labels = read_rows(format("%.*slabels", length, *files), false);
		*link = board;
		link = &board->next;
	}

	return list;
}

const struct board *board_named(const char *name)
{
	const struct board *board = boards();

	while (board && !equal(board->name, name))
		board = board->next;

	return board;
}

static bool names_a_tree(const struct row *row)
{
	return row->count >= 3 && (equal(row->word[0], "tree") || equal(row->word[0], "relative"));
}

/*
 * By a tree's file name, first compatible or model. Where trees share their
 * compatible, @model picks the @tree.
 */
const struct board *board_find(const char *name, const char *model, const struct row **tree)
{
	const struct board *board, *found = NULL;
	const struct row *row;

	for (board = boards(); board; board = board->next) {
		for (row = board->rows; row; row = row->next) {
			if (!names_a_tree(row) ||
			    !(equal(name, row->word[1]) || equal(name, row->word[2]) ||
			      equal(name, row->rest[3])))
				continue;
			if (!found || equal(model, row->rest[3])) {
				found = board;
				*tree = row;
			}
		}
	}

	return found;
}

const char *board_tree_names(void)
{
	const struct board *board;
	const char *list = NULL;
	const struct row *row;

	for (board = boards(); board; board = board->next)
		for (row = board->rows; row; row = row->next)
			if (names_a_tree(row))
				list = join(list, row->word[1]);

	return list ? list : "none";
}
