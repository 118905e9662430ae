/* SPDX-License-Identifier: GPL-2.0 */
/* Putting one panel into one board's tree. */

#ifndef JOB_H
#define JOB_H

#include "pins.h"

enum setting {
	SET_ROTATION,
	SET_BUS_WIDTH,
	SET_CLOCK,
	SET_BRIGHTNESS,
	SET_VDD_GPIO,
	SET_BACKLIGHT_GPIO,
	SET_DISP_GPIO,
	SET_RESET_GPIO,
	SET_RL_GPIO,
	SET_UD_GPIO,
	SET_BUFFER_GPIO,
	SET_SPI,
	SET_SPI_GPIOS,
	SET_VCONT,
	SETTINGS
};

#define SPI_LINES	3

struct files {
	const char **name;
	int count;
};

/**
 * struct job - What the user asked for, and the tree on its way there
 * @type: the panel
 * @board: the board's description; NULL if there is none
 * @overlays: the directory of the shipped overlays
 * @own_overlay: the user's overlay, or NULL
 * @value: each setting as it was typed; NULL if it was not
 * @number: the value of those that are numbers
 * @base: the tree without the panel
 * @tree: the tree with it
 * @panel: its node in @tree
 * @adopted: the node of the board's own panel in @tree, if that was adopted
 * @applied: the overlay files that made @tree
 * @lacks_labels: @base is without labels that those need
 */
struct job {
	const struct panel_type *type;
	const struct board *board;
	const char *overlays;
	const char *own_overlay;
	const char *value[SETTINGS];
	unsigned int number[SETTINGS];

	struct tree *base;
	struct tree *tree;
	struct node *panel;
	struct node *adopted;
	struct files applied;
	bool lacks_labels;
};

/* overlay.c */
struct tree *overlay_apply(struct tree *base, const char *file, const char **why);
const char *overlay_missing_label(const struct tree *base, const struct tree *overlay);

/* labels.c */
struct tree *labels_add(const struct board *board, struct tree *base, const char *overlay_file);

/* shipped.c */
const char *shipped_overlay(const struct job *job, const struct panel_type *type);
void shipped_apply(struct job *job);
void shipped_tidy(struct job *job);

/* adopt.c */
void adopt(struct job *job);

/* connector.c */
struct connector {
	struct node *controller;
	struct node *panel;
	struct node *endpoint;
	bool legacy;
};

bool connector_find(const struct tree *tree, struct connector *found);
const char *controller_option(const struct node *controller);

/* width.c */
unsigned int width_of_board(struct job *job, const struct connector *connector);
void width_set(struct job *job, unsigned int width);

/* settings.c */
void settings_parse(struct job *job, char **words, int count);
const char *setting_name(enum setting setting);
bool settings_split_spi_lines(const char *text, const char *lines[SPI_LINES]);

/* tune.c */
void tune(struct job *job);

/* backlight.c */
int backlight_top(const struct node *backlight);
int backlight_duty(const struct node *backlight, unsigned int level);
bool is_backlight(const struct node *node);
bool backlight_starts_dark(const struct node *backlight);
void backlight_set_percent(struct job *job, unsigned int percent);
void backlight_leave_the_dark(struct job *job);

/* wiring.c */
bool wiring_line(struct job *job, enum setting setting, const char *text, struct line *line);
void wiring_set(struct job *job);

/* spi.c */
bool is_spi_bus(const struct node *node);
void spi_set(struct job *job);

/* claims.c */
bool claims_line_is_used(const struct line *line);
bool claims_clash_with(const struct job *job, struct node *node);
void claims_check(const struct job *job);

/* check.c */
void check_replaced_pads(const struct job *job, const struct tree *tree, const char *overlay,
			 bool only_needed);
void check_panel(const struct job *job);

/* advice.c */
void advise(const struct job *job);
void write_facts(const struct job *job, const char *file, int misfits);

/* change.c */
bool change_is_inline(const struct node *node);
bool change_has_prop(const struct node *node, const struct prop *prop);
bool change_is_fragment(const struct node *node);
const char *change_label(const struct node *node);
bool change_prepare(struct job *job);

/* dtso.c, dtbo.c */
void dtso_write(struct job *job, const char *file);
void dtso_print_node(FILE *out, const struct node *node);
void dtbo_write(struct job *job, const char *file);

/* merge.c */
int merge_command(int argc, char **argv);

/* query.c */
int query_command(const char *name, int argc, char **argv);

/* inspect.c */
bool inspect_node(char **argv, int argc);

#endif /* JOB_H */
