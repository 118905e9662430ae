/* SPDX-License-Identifier: GPL-2.0 */
/* Pads, and the GPIO lines on them. */

#ifndef PINS_H
#define PINS_H

#include "catalogue.h"
#include "refs.h"

/**
 * struct pad - One entry of a pin group
 * @next: in the list that it was returned in
 * @mux: its pin controller
 * @group: the node that has the entry
 * @list: the property
 * @id: the offset of its register or, on an i.MX23 or i.MX28, bank and pin
 * @mode: the function that it is set to
 * @cell: where it starts in @list
 * @cells: its length
 * @misread: @list does not have the form that @mux reads
 */
struct pad {
	struct pad *next;
	struct node *mux;
	struct node *group;
	const char *list;
	unsigned int id;
	unsigned int mode;
	int cell;
	int cells;
	bool misread;
};

struct line {
	struct node *chip;
	unsigned int number;
	bool low;
};

#define NO_MODE		(~0U)
#define NO_DATA_LINE	(-1)

/* pads.c */
struct pad *group_pads(struct node *group);
struct pad *state_pads(const struct node *node, const char *state);
struct pad *held_pads(const struct node *node);
struct pad *pad_find(struct pad *list, const struct pad *pad);
struct node *pad_holder(const struct pad *pad, struct pad **entry);
const char *pad_name(const struct board *board, const struct pad *pad);
const char *header_pin(const struct board *board, const char *mux, unsigned int id);
bool pad_add(struct node *panel, const struct pad *pad);
void pad_remove(struct node *panel, const struct pad *pad);

/* soc.c */
int soc_data_line(const struct pad *pad);
unsigned int soc_gpio_mode(const struct pad *pad, int bank, unsigned int number);
struct node *soc_gpio_bank(const struct tree *tree, unsigned int bank);
int soc_gpio_bank_of(const struct node *chip);

/* lines.c */
bool line_is_well_formed(const char *text);
bool line_find(const struct board *board, struct tree *tree, const char *text, struct line *line);
bool line_pad(const struct board *board, const struct line *line, struct pad *pad);
const char *line_name(const struct board *board, const struct line *line);
bool line_get(const struct node *node, const char *name, struct line *line);
void line_set(struct node *node, const char *name, const struct line *line);

#endif /* PINS_H */
