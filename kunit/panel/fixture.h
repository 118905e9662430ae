/* SPDX-License-Identifier: GPL-2.0 */
/*
 * One panel on a fake board. The driver is the real one, bound through the
 * device tree, and is seen only from outside: drm_panel, sysfs, log and pins.
 */

#ifndef KUNIT_PANEL_BENCH_H
#define KUNIT_PANEL_BENCH_H

#include <kunit/test.h>
#include <linux/kmsg_dump.h>
#include <linux/platform_device.h>

#include <drm/drm_connector.h>
#include <drm/drm_modes.h>
#include <drm/drm_panel.h>

#include "fakes/board.h"
#include "../helpers/fake_dt.h"

/*
 * Unless its edits (see fake_dt.h) say otherwise, a board has a 3.3 V supply, a
 * standard backlight, every pin of the panel on a line, and no gate. The STN's
 * VCONT goes from 0.5 to 3.3 V in steps of 0.1 V.
 */
#define VDD_UV(uv)		" /vdd/regulator-min-microvolt=" #uv \
				" /vdd/regulator-max-microvolt=" #uv " "
#define VDD_UNKNOWN		" -/vdd/regulator-min-microvolt -/vdd/regulator-max-microvolt "
#define VCONT_UV(min, max)	" /vcont/regulator-min-microvolt=" #min \
				" /vcont/regulator-max-microvolt=" #max " "
#define VCONT_UNKNOWN		" -/vcont/regulator-min-microvolt -/vcont/regulator-max-microvolt "
#define STEPLESS(node)		" -/" node "/step "

#define LIGHT_SWITCH		" -backlight backlight-supply=&led "
#define LIGHT_DIMMER(max)	LIGHT_SWITCH "led-max-microamp=" #max \
				" /led/regulator-min-microamp=2000" \
				" /led/regulator-max-microamp=120000 /led/step=2000 "

/* A row that needs no more than a board */
struct wiring {
	const char *name;
	const struct sheet *sheet;
	const char *edits;
};

extern const struct wiring bench_tfts[4];

/* What get_modes() has told a connector */
struct bench_modes {
	int count;
	struct drm_display_mode mode;
	struct drm_display_info info;
	u32 bus_format;
	struct raster raster;
};

struct bench {
	struct kunit *test;
	const struct sheet *sheet;
	struct tree tree;
	struct board board;
	struct glass *glass;
	struct device_node *node;
	struct device *dev, *controller;
	struct drm_panel *panel;

	struct platform_driver controller_driver;
	struct drm_device *drm;
	struct drm_connector connector;
	struct bench_modes modes;

	unsigned long idle_pins;
	unsigned int references;
	struct kmsg_dump_iter log;
	char *text;
};

/* bench.c: a case has one bench at a time, which the suite's exit removes. */
struct bench *bench_build(struct kunit *test, const struct sheet *sheet,
			  const char *edits);
struct bench *bench_start(struct kunit *test, const struct sheet *sheet,
			  const char *edits);
void bench_exit(struct kunit *test);
void bench_leave_lit(struct bench *b);
int bench_bind(struct bench *b);
void bench_unbind(struct bench *b);

enum bench_state { BENCH_OFF, BENCH_PREPARED, BENCH_ON };
unsigned long bench_pins(struct bench *b, enum bench_state state);

/* user.c: each string lasts until the next of these calls. */
const char *bench_trace(struct bench *b);
void bench_skip_log(struct bench *b);
const char *bench_log(struct bench *b);
const char *bench_read(struct bench *b, const char *file);
long bench_number(struct bench *b, const char *file);
int bench_write(struct bench *b, const char *file, const char *text);
int bench_set(struct bench *b, const char *file, long value);
umode_t bench_file_mode(struct bench *b, const char *file);
void bench_expect_refusal(struct bench *b, const char *line);

/* controller.c */
const struct bench_modes *bench_get_modes(struct bench *b);
struct drm_panel *bench_find_panel(struct bench *b);
void bench_bind_controller(struct bench *b);
void bench_on(struct bench *b);
void bench_off(struct bench *b);
int bench_suspend(struct bench *b);
int bench_resume(struct bench *b);

/* Makes <id>_gen_params of an array of structures that each have a name. */
#define BENCH_ROWS(id, ...)						\
	static void id##_name(typeof(&(__VA_ARGS__)[0]) row, char *text) \
	{								\
		strscpy(text, row->name, KUNIT_PARAM_DESC_SIZE);	\
	}								\
	KUNIT_ARRAY_PARAM(id, __VA_ARGS__, id##_name)

#define BENCH_SUITE(suite_name, cases)					\
	static struct kunit_suite cases##_suite = {			\
		.name = "panel-kyocera-" suite_name,			\
		.exit = bench_exit,					\
		.test_cases = cases,					\
	};								\
	kunit_test_suite(cases##_suite)

#endif /* KUNIT_PANEL_BENCH_H */
