/* SPDX-License-Identifier: GPL-2.0 */
/*
 * One panel on a fake board. The driver is the real one, bound through the
 * device tree, and is seen only from outside: drm_panel, sysfs, log and pins.
 */

#ifndef KUNIT_PANEL_FIXTURE_H
#define KUNIT_PANEL_FIXTURE_H

#include <kunit/test.h>
#include <linux/kmsg_dump.h>
#include <linux/platform_device.h>

#include <drm/drm_connector.h>
#include <drm/drm_drv.h>
#include <drm/drm_modes.h>
#include <drm/drm_panel.h>

#include "../helpers/fake_dt.h"
#include "../helpers/rows.h"
#include "fakes/board.h"
#include "tft_sheets.h"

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

/* What the driver says */
#define DATASHEET_MODE		" is not used; using the datasheet's mode"
#define DO_NOT_BLANK(why)	"VDD is " why ", so blanking can leave the panel powered " \
				"without signals; dim the backlight and do not blank"

/* A row that needs no more than a board */
struct wiring {
	const char *name;
	const struct sheet *sheet;
	const char *edits;
};

/* What get_modes() has told a connector */
struct fixture_modes {
	int count;
	struct drm_display_mode mode;
	struct drm_display_info info;
	u32 bus_format;
	struct raster raster;
};

struct fixture {
	struct kunit *test;
	const struct sheet *sheet;
	struct fake_dt tree;
	struct board board;
	struct fake_lcd *lcd;
	struct device_node *node;
	struct device *dev, *controller;
	struct drm_panel *panel;

	struct platform_driver controller_driver;
	struct drm_device *drm;
	struct drm_connector connector;
	struct fixture_modes modes;

	unsigned long idle_pins;
	unsigned int references;
	struct kmsg_dump_iter log;
	char *text;
};

/* The module's parameters */
extern unsigned int fixture_seed, fixture_rounds;

/* fixture.c: a case has one fixture at a time, which the suite's exit removes. */
struct fixture *fixture_build(struct kunit *test, const struct sheet *sheet,
			      const char *edits);
struct fixture *fixture_start(struct kunit *test, const struct sheet *sheet,
			      const char *edits);
void fixture_exit(struct kunit *test);
void fixture_leave_lit(struct fixture *f);
int fixture_bind(struct fixture *f);
void fixture_unbind(struct fixture *f);

enum panel_state { PANEL_OFF, PANEL_PREPARED, PANEL_ON };
unsigned long fixture_pins(struct fixture *f, enum panel_state state);

/* user.c: each string lasts until the next of these calls. */
const char *fixture_trace(struct fixture *f);
void fixture_skip_log(struct fixture *f);
const char *fixture_log(struct fixture *f);
const char *fixture_read(struct fixture *f, const char *file);
long fixture_number(struct fixture *f, const char *file);
int fixture_write(struct fixture *f, const char *file, const char *text);
int fixture_set(struct fixture *f, const char *file, long value);
umode_t fixture_file_mode(struct fixture *f, const char *file);
void fixture_expect_refusal(struct fixture *f, const char *line);

/* controller.c */
void fixture_add_drm(struct fixture *f, const struct drm_driver *driver);
const struct fixture_modes *fixture_get_modes(struct fixture *f);
struct drm_panel *fixture_find_panel(struct fixture *f);
void fixture_bind_controller(struct fixture *f);
void fixture_on(struct fixture *f);
void fixture_off(struct fixture *f);
int fixture_suspend(struct fixture *f);
int fixture_resume(struct fixture *f);

#define PANEL_SUITE(suite_name, cases)					\
	static struct kunit_suite cases##_suite = {			\
		.name = "panel-kyocera-" suite_name,			\
		.exit = fixture_exit,					\
		.test_cases = cases,					\
	};								\
	kunit_test_suite(cases##_suite)

#endif /* KUNIT_PANEL_FIXTURE_H */
