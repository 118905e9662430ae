/* SPDX-License-Identifier: GPL-2.0 */
/* The panels and the boards, as the files in dts/ describe them. */

#ifndef CATALOGUE_H
#define CATALOGUE_H

#include "util.h"

/* One line of a description: a key, its values, and the text from each on. */
struct row {
	struct row *next;
	const char **word;
	const char **rest;
	int count;
};

/* A file in panels/. Its rows are the PANEL_* names, without that prefix. */
struct panel_type {
	struct panel_type *next;
	struct row *rows;
	const char *name;
	const char *compatible;
	const char *part;
};

/* A .board file and the .labels beside it. */
struct board {
	struct board *next;
	struct row *rows;
	struct row *labels;
	const char *name;
};

#define for_each_row(row, rows, key) \
	for (row = row_find(rows, key); row; row = row_find(row->next, key))

void catalogue_open(const char *directory, const char *extra_board);
const struct row *row_find(const struct row *rows, const char *key);
unsigned int row_number(const struct row *row, int index);

const struct panel_type *panel_types(void);
const struct panel_type *panel_type_find(const char *name);
const char *panel_names(void);
const char *panel_text(const struct panel_type *type, const char *key);
bool panel_has(const struct panel_type *type, const char *key);

const struct board *boards(void);
const struct board *board_named(const char *name);
const struct board *board_find(const char *name, const char *model, const struct row **tree);
const char *board_tree_names(void);

#endif /* CATALOGUE_H */
