// SPDX-License-Identifier: GPL-2.0
/* panel-timing: every limit of each datasheet from both sides, then at random. */

#include <linux/math64.h>

#include "../helpers/rng.h"
#include "fixture.h"

static const char * const field_names[] = {
	"clock-frequency", "hactive", "hfront-porch", "hsync-len", "hback-porch",
	"vactive", "vfront-porch", "vsync-len", "vback-porch",
};

enum field { CLOCK, HACTIVE, HFRONT, HSYNC, HBACK, VACTIVE, VFRONT, VSYNC, VBACK, FIELDS };

union fields {
	struct raster raster;
	u32 value[FIELDS];
};

static struct raster typical_raster(const struct sheet *sheet)
{
	const struct sheet_axis *h = &sheet->h, *v = &sheet->v;

	return (struct raster){
		sheet->typical_hz,
		{ h->active, h->typical_total - h->active - h->typical_start,
		  4, h->typical_start - 4 },
		{ v->active, v->typical_total - v->active - v->typical_start,
		  2, v->typical_start - 2 },
	};
}

/* A board whose panel-timing is the typical one, but for the edits */
static struct fixture *build(struct kunit *test, const struct sheet *sheet,
			     const char *edits)
{
	union fields typical = { typical_raster(sheet) };
	char words[512];
	int i, used = 0;

	for (i = 0; i < FIELDS; i++)
		used += scnprintf(words + used, sizeof(words) - used, "panel-timing/%s=%u ",
				  field_names[i], typical.value[i]);
	strscpy(words + used, edits, sizeof(words) - used);

	return fixture_build(test, sheet, words);
}

static void set_fields(struct fixture *f, const union fields *fields)
{
	struct device_node *np = fake_dt_node(&f->tree, f->node, "panel-timing");
	int i;

	for (i = 0; i < FIELDS; i++) {
		__be32 cell = cpu_to_be32(fields->value[i]);

		fake_dt_set(&f->tree, np, field_names[i], &cell, sizeof(cell));
	}
}

/* DRM counts in kHz, and the mode must be allowed after that rounding too. */
static void expect_mode(struct fixture *f, const struct raster *asked)
{
	struct raster got = fixture_get_modes(f)->raster;

	KUNIT_EXPECT_TRUE_MSG(f->test, sheet_allows(f->sheet, &got),
			      "%u Hz has become %u", asked->hz, got.hz);
	KUNIT_EXPECT_LT(f->test, abs((int)(got.hz - asked->hz)), 1000);
	got.hz = asked->hz;
	KUNIT_EXPECT_EQ(f->test, memcmp(&got, asked, sizeof(got)), 0);
}

/*
 * @inside is on the limit; a field that it leaves 0 is typical, with sync
 * pulses of 4 clocks and 2 lines. Adding @step to @field goes beyond it.
 */
struct limit {
	const char *name;
	u32 inside[FIELDS];
	enum field field;
	int step;
	const char *line;
};

#define LINE(hz, clocks, ns) \
	"clock-frequency is " #hz ", so a line of " #clocks " clocks takes " #ns " ns; allowed: "
#define H_START	"hsync-len + hback-porch is "
#define V_START	"vsync-len + vback-porch is "
#define H_TOTAL	"hactive + hfront-porch + " H_START
#define V_TOTAL	"vactive + vfront-porch + " V_START

static const struct limit tcg043wq_limits[] = {
	{ "Fclk max", { [CLOCK] = 12000000, [HBACK] = 211 }, CLOCK, 1,
	  "clock-frequency is 12000001; allowed: 5000000 to 12000000" },
	{ "Th min, us", { [CLOCK] = 9545454 }, CLOCK, 1,
	  LINE(9545455, 525, 54999) "at least 55000 ns" },
	{ "Th min, us, exactly", { [CLOCK] = 10000000, [HFRONT] = 30 }, HFRONT, -1,
	  LINE(10000000, 549, 54900) "at least 55000 ns" },
	{ "Th min, us, between two kHz", { [CLOCK] = 9563636, [HFRONT] = 6 }, CLOCK, 1,
	  LINE(9563637, 526, 54999) "at least 55000 ns" },
	{ "Th max, us", { [CLOCK] = 8092308, [HFRONT] = 6 }, CLOCK, -1,
	  LINE(8092307, 526, 65001) "at most 65000 ns" },
	{ "slowest clock", { [CLOCK] = 8000000, [HFRONT] = 4, [HBACK] = 32 }, CLOCK, -1,
	  LINE(7999999, 520, 65001) "at most 65000 ns" },
	{ "longest line", { [CLOCK] = 12000000, [HFRONT] = 45, [HBACK] = 251 }, HFRONT, 1,
	  LINE(12000000, 781, 65084) "at most 65000 ns" },
	{ "Thd, below", { }, HACTIVE, -1, "hactive is 479; allowed: 480" },
	{ "Thd, above", { }, HACTIVE, 1, "hactive is 481; allowed: 480" },
	{ "Thfp min", { [HFRONT] = 4 }, HFRONT, -1, "hfront-porch is 3; allowed: 4 to 65" },
	{ "Thfp max", { [HFRONT] = 65 }, HFRONT, 1, "hfront-porch is 66; allowed: 4 to 65" },
	{ "Thw min", { [HSYNC] = 1 }, HSYNC, -1, "hsync-len is 0; allowed: 1 to 254" },
	{ "no back porch", { [HSYNC] = 39, [HBACK] = 1 }, HBACK, -1,
	  "hback-porch is 0; allowed: 1 to 254" },
	{ "Thbp min", { [HBACK] = 32 }, HBACK, -1, H_START "35; allowed: 36 to 255" },
	{ "Thbp max", { [CLOCK] = 12000000, [HBACK] = 251 }, HSYNC, 1,
	  H_START "256; allowed: 36 to 255" },
	{ "Tvd, below", { }, VACTIVE, -1, "vactive is 271; allowed: 272" },
	{ "Tvd, above", { }, VACTIVE, 1, "vactive is 273; allowed: 272" },
	{ "Tv and Tvfp min", { [VFRONT] = 2, [VBACK] = 1 }, VFRONT, -1,
	  "vfront-porch is 1; allowed: 2 to 97" },
	{ "Tv and Tvfp max", { [VFRONT] = 97, [VBACK] = 29 }, VFRONT, 1,
	  "vfront-porch is 98; allowed: 2 to 97" },
	{ "Tvw min", { [VSYNC] = 1 }, VSYNC, -1, "vsync-len is 0; allowed: 1 to 30" },
	{ "Tvbp min", { [VBACK] = 1 }, VSYNC, -1, V_START "2; allowed: 3 to 31" },
	{ "Tvbp max", { [VBACK] = 29 }, VBACK, 1, V_START "32; allowed: 3 to 31" },
};

/* The same in the datasheets of the TCG057VG and the TCG104VG */
static const struct limit vga_limits[] = {
	{ "1/Tc min", { [CLOCK] = 22660000 }, CLOCK, -1,
	  "clock-frequency is 22659999; allowed: 22660000 to 27690000" },
	{ "1/Tc max", { [CLOCK] = 27690000, [HFRONT] = 106 }, CLOCK, 1,
	  "clock-frequency is 27690001; allowed: 22660000 to 27690000" },
	{ "TH min, us", { [CLOCK] = 26666666 }, CLOCK, 1,
	  LINE(26666667, 800, 29999) "at least 30000 ns" },
	{ "TH min", { [HFRONT] = 46, [HBACK] = 80 }, HFRONT, -1,
	  H_TOTAL "769; allowed: 770 to 850" },
	{ "TH max", { [HFRONT] = 106 }, HFRONT, 1, H_TOTAL "851; allowed: 770 to 850" },
	{ "THd, below", { }, HACTIVE, -1, "hactive is 639; allowed: 640" },
	{ "THd, above", { }, HACTIVE, 1, "hactive is 641; allowed: 640" },
	{ "TVd, below", { }, VACTIVE, -1, "vactive is 479; allowed: 480" },
	{ "TVd, above", { }, VACTIVE, 1, "vactive is 481; allowed: 480" },
	{ "TV min", { [VFRONT] = 1 }, VFRONT, -1, "vfront-porch is 0; allowed: 1 to 47" },
	{ "TV max", { [VFRONT] = 46 }, VFRONT, 1, V_TOTAL "561; allowed: 515 to 560" },
	{ "TVp min", { }, VSYNC, -1, "vsync-len is 1; allowed: 2 to 34" },
	{ "TVp max", { [VSYNC] = 34, [VBACK] = 1 }, VSYNC, 1, "vsync-len is 35; allowed: 2 to 34" },
	{ "TVs, below", { [VBACK] = 31 }, VBACK, -1, V_START "32; allowed: 33 to 35" },
	{ "TVs, above", { [VSYNC] = 3 }, VSYNC, 1, V_START "36; allowed: 33 to 35" },
};

static const struct limit tcg057vg_limits[] = {
	{ "THp min", { [HSYNC] = 2 }, HSYNC, -1, "hsync-len is 1; allowed: 2 to 103" },
	{ "THp max", { [HSYNC] = 103, [HBACK] = 1 }, HSYNC, 1,
	  "hsync-len is 104; allowed: 2 to 103" },
	{ "THe min", { [HFRONT] = 166, [HBACK] = 40 }, HBACK, -1,
	  H_START "43; allowed: 44 to 104" },
	{ "THe max", { }, HBACK, 1, H_START "105; allowed: 44 to 104" },
	{ "shortest front porch", { [HFRONT] = 26 }, HFRONT, -1,
	  "hfront-porch is 25; allowed: 26 to 166" },
};

static const struct limit tcg104vg_limits[] = {
	{ "THp min", { [HSYNC] = 2 }, HSYNC, -1, "hsync-len is 1; allowed: 2 to 185" },
	{ "THp max", { [HFRONT] = 24, [HSYNC] = 185, [HBACK] = 1 }, HSYNC, 1,
	  "hsync-len is 186; allowed: 2 to 185" },
	{ "THe min", { [HFRONT] = 166, [HBACK] = 40 }, HBACK, -1,
	  H_START "43; allowed: 44 to 186" },
	{ "THe max", { [HFRONT] = 24, [HBACK] = 182 }, HBACK, 1,
	  H_START "187; allowed: 44 to 186" },
	{ "THe max, TH - 664", { [HFRONT] = 24, [HBACK] = 132 }, HFRONT, -1,
	  "hfront-porch is 23; allowed: 24 to 166" },
};

static const struct limit tcg035qv_limits[] = {
	{ "1/Tc min", { [CLOCK] = 3250000 }, CLOCK, -1,
	  "clock-frequency is 3249999; allowed: 3250000 to 10000000" },
	{ "Tch + Tcl", { [CLOCK] = 10000000 }, CLOCK, 1,
	  "clock-frequency is 10000001; allowed: 3250000 to 10000000" },
	{ "Thd, below", { }, HACTIVE, -1, "hactive is 319; allowed: 320" },
	{ "Thd, above", { }, HACTIVE, 1, "hactive is 321; allowed: 320" },
	{ "Thf min", { [HFRONT] = 1 }, HFRONT, -1, "hfront-porch is 0; allowed: 1 to 255" },
	{ "Thf max", { [HFRONT] = 255 }, HFRONT, 1, "hfront-porch is 256; allowed: 1 to 255" },
	{ "no H sync", { [HSYNC] = 1, [HBACK] = 67 }, HSYNC, -1,
	  "hsync-len is 0; allowed: 1 to 67" },
	{ "Thb, below", { }, HBACK, -1, H_START "67; allowed: 68" },
	{ "Thb, above", { }, HBACK, 1, H_START "69; allowed: 68" },
	{ "Tvd, below", { }, VACTIVE, -1, "vactive is 239; allowed: 240" },
	{ "Tvd, above", { }, VACTIVE, 1, "vactive is 241; allowed: 240" },
	{ "Tvf min", { [VFRONT] = 1 }, VFRONT, -1, "vfront-porch is 0; allowed: 1 to 255" },
	{ "Tvf max", { [VFRONT] = 255 }, VFRONT, 1, "vfront-porch is 256; allowed: 1 to 255" },
	{ "no V sync", { [VSYNC] = 1, [VBACK] = 17 }, VSYNC, -1,
	  "vsync-len is 0; allowed: 1 to 17" },
	{ "Tvb, below", { }, VBACK, -1, V_START "17; allowed: 18" },
	{ "Tvb, above", { }, VBACK, 1, V_START "19; allowed: 18" },
};

TEST_ROWS(tcg043wq, tcg043wq_limits);
TEST_ROWS(vga, vga_limits);
TEST_ROWS(tcg057vg, tcg057vg_limits);
TEST_ROWS(tcg104vg, tcg104vg_limits);
TEST_ROWS(tcg035qv, tcg035qv_limits);

/* No sync pulse is typical, so those are only checked against their limits. */
static void expect_datasheet_mode(struct fixture *f)
{
	struct raster typical = typical_raster(f->sheet);
	const struct raster *got = &fixture_get_modes(f)->raster;

	typical.h.back += typical.h.sync - got->h.sync;
	typical.h.sync = got->h.sync;
	typical.v.back += typical.v.sync - got->v.sync;
	typical.v.sync = got->v.sync;
	expect_mode(f, &typical);
}

/* One step may break a second limit too, such as a sum's. */
static void expect_timing_dropped(struct fixture *f, const char *reason)
{
	const char *log;
	char line[160];

	KUNIT_ASSERT_EQ(f->test, fixture_bind(f), 0);
	log = fixture_log(f);
	snprintf(line, sizeof(line), "panel-timing: %s\n", reason);
	KUNIT_EXPECT_TRUE_MSG(f->test, strstr(log, line) && strstr(log, DATASHEET_MODE),
			      "%s", log);
	expect_datasheet_mode(f);
}

static void check_limit(struct kunit *test, const struct sheet *sheet)
{
	const struct limit *row = test->param_value;
	union fields fields = { typical_raster(sheet) };
	struct fixture *f = build(test, sheet, "");
	int i;

	for (i = 0; i < FIELDS; i++)
		fields.value[i] = row->inside[i] ?: fields.value[i];

	KUNIT_ASSERT_TRUE(test, sheet_allows(sheet, &fields.raster));
	set_fields(f, &fields);
	i = fixture_bind(f);
	KUNIT_ASSERT_EQ_MSG(test, i, 0, "%s", fixture_log(f));
	expect_mode(f, &fields.raster);
	fixture_unbind(f);

	fields.value[row->field] += row->step;
	KUNIT_ASSERT_FALSE(test, sheet_allows(sheet, &fields.raster));
	set_fields(f, &fields);
	expect_timing_dropped(f, row->line);
}

/* Each TCG043WQ limit is accepted, and one step beyond it is named and not used. */
static void tcg043wq_limit(struct kunit *test)
{
	check_limit(test, &sheet_tcg043wq);
}

/* The same for the limits that only the TCG057VG has. */
static void tcg057vg_limit(struct kunit *test)
{
	check_limit(test, &sheet_tcg057vg);
}

/* The same for the limits that only the TCG104VG has. */
static void tcg104vg_limit(struct kunit *test)
{
	check_limit(test, &sheet_tcg104vg);
}

/* The same for the TCG035QV's limits. */
static void tcg035qv_limit(struct kunit *test)
{
	check_limit(test, &sheet_tcg035qv);
}

/* The same for the limits that both VGA panels have. */
static void both_vga_panels_limit(struct kunit *test)
{
	check_limit(test, &sheet_tcg057vg);
	check_limit(test, &sheet_tcg104vg);
}

#define SET		" panel-timing/"
#define MALFORMED	" is missing or malformed; allowed: <value> or <min typ max>"
#define NEVER		" is set; not allowed on this panel"

/* No line means that it is accepted. */
static const struct form {
	const char *name;
	const struct sheet *sheet;
	const char *edits;
	const char *line;
} forms[] = {
	{ "a triplet counts by its middle", &sheet_tcg043wq, SET "hfront-porch=0,5,999" },
	{ "a triplet's middle is out", &sheet_tcg043wq, SET "hfront-porch=5,3,5",
	  "hfront-porch is 3; allowed: 4 to 65" },
	{ "two cells", &sheet_tcg043wq, SET "hsync-len=4,4", "hsync-len" MALFORMED },
	{ "four cells", &sheet_tcg043wq, SET "vactive=272,272,272,272", "vactive" MALFORMED },
	{ "no clock", &sheet_tcg035qv, "-panel-timing/clock-frequency",
	  "clock-frequency" MALFORMED },
	{ "a monitor's VGA", &sheet_tcg057vg,
	  SET "hfront-porch=16" SET "hsync-len=96" SET "hback-porch=48",
	  "hfront-porch is 16; allowed: 26 to 166" },
	{ "Fclk min, which Th rules out", &sheet_tcg043wq, SET "clock-frequency=5000000",
	  LINE(5000000, 525, 105001) "at most 65000 ns" },
	{ "below Fclk min", &sheet_tcg043wq, SET "clock-frequency=4999999",
	  "clock-frequency is 4999999; allowed: 5000000 to 12000000" },
	{ "the right polarities", &sheet_tcg104vg, SET "hsync-active=0" SET "vsync-active=0"
	  SET "de-active=1" SET "pixelclk-active=1" SET "syncclk-active=1" },
	{ "the right edge for the tcg035qv", &sheet_tcg035qv,
	  SET "pixelclk-active=0" SET "syncclk-active=0" },
	{ "H sync high", &sheet_tcg043wq, SET "hsync-active=1", "hsync-active is 1; allowed: 0" },
	{ "V sync high", &sheet_tcg057vg, SET "vsync-active=1", "vsync-active is 1; allowed: 0" },
	{ "DE low", &sheet_tcg104vg, SET "de-active=0", "de-active is 0; allowed: 1" },
	{ "the wrong data edge", &sheet_tcg043wq, SET "pixelclk-active=0",
	  "pixelclk-active is 0; allowed: 1" },
	{ "the wrong sync edge", &sheet_tcg035qv, SET "syncclk-active=1",
	  "syncclk-active is 1; allowed: 0" },
	{ "an edge against pclk-sample", &sheet_tcg035qv,
	  "port/endpoint/pclk-sample=0" SET "pixelclk-active=0",
	  "pixelclk-active is 0; allowed: 1" },
	{ "interlaced", &sheet_tcg043wq, SET "interlaced", "interlaced" NEVER },
	{ "doublescan", &sheet_tcg057vg, SET "doublescan", "doublescan" NEVER },
	{ "doubleclk", &sheet_tcg035qv, SET "doubleclk", "doubleclk" NEVER },
};

TEST_ROWS(form, forms);

/* Triplets and the right polarities are accepted; other forms and flags are not. */
static void form_and_flags(struct kunit *test)
{
	const struct form *row = test->param_value;
	struct raster typical = typical_raster(row->sheet);
	struct fixture *f = build(test, row->sheet, row->edits);

	if (row->line) {
		expect_timing_dropped(f, row->line);
	} else {
		KUNIT_ASSERT_EQ(test, fixture_bind(f), 0);
		expect_mode(f, &typical);
	}
}

/* Waits count frames of the panel-timing; the fake LCD fails shorter ones. */
static void waits_are_frames_of_the_override(struct kunit *test)
{
	struct fixture *f = build(test, &sheet_tcg043wq, GATE_PADS SET "vfront-porch=97");

	f->lcd->frame_us = 525 * 377 / 9;
	KUNIT_ASSERT_EQ(test, fixture_bind(f), 0);
	fixture_on(f);
	KUNIT_EXPECT_TRUE(test, fake_lcd_high(f->lcd, PIN_LIGHT));
	fixture_off(f);
}

/* Mostly within the span, and often at or just beyond one of its ends */
static u32 near(struct rnd_state *rng, u32 min, u32 max)
{
	switch (rng_below(rng, 8)) {
	case 0:
		return min - 1 + rng_below(rng, 3);
	case 1:
		return max - 1 + rng_below(rng, 3);
	}

	return min + rng_below(rng, max > min ? max - min + 1 : 1);
}

static u32 random_axis(struct rnd_state *rng, const struct sheet_axis *limits,
		       struct raster_axis *axis)
{
	u32 start = near(rng, limits->start.min, min(limits->start.max, 256U));
	int used = limits->active + start;
	int room = min(limits->total.max, 4096U) - used;

	axis->active = limits->active;
	axis->sync = near(rng, limits->sync.min, start - 1);
	axis->back = start - axis->sync;
	axis->front = near(rng, max_t(int, limits->front.min, limits->total.min - used),
			   min_t(u32, limits->front.max, max(room, 1)));

	return used + axis->front;
}

static const u32 wild[] = { 0, 1U << 16, 1U << 31, U32_MAX - 255, U32_MAX };

static void random_fields(struct rnd_state *rng, const struct sheet *sheet,
			  union fields *fields)
{
	struct raster *r = &fields->raster;
	u64 line = (u64)random_axis(rng, &sheet->h, &r->h) * NSEC_PER_SEC;
	u32 *field = &fields->value[rng_below(rng, FIELDS)];
	u32 offset = wild[rng_below(rng, ARRAY_SIZE(wild))];

	random_axis(rng, &sheet->v, &r->v);
	r->hz = near(rng, max_t(u64, sheet->hz.min, div_u64(line, sheet->line_ns.max)),
		     min_t(u64, sheet->hz.max, div_u64(line, sheet->line_ns.min)));

	switch (rng_below(rng, 12)) {
	case 0:
		*field = offset;
		break;
	case 1:
		/* Right in its low bits */
		*field += offset;
		break;
	case 2:
		/* Right in every sum that wraps around */
		r->h.sync += offset;
		r->h.back -= offset;
		break;
	case 3:
		r->v.front += offset;
		r->v.back -= offset;
		break;
	}
}

TEST_ROWS(tft, tft_sheets);

/* Probe uses an extreme or random timing exactly if the datasheet allows it. */
static void random_timings_agree_with_the_datasheet(struct kunit *test)
{
	const struct sheet *sheet = test->param_value;
	struct fixture *f = build(test, sheet, "-backlight -power-supply");
	unsigned int round, accepted = 0, sweep = FIELDS * ARRAY_SIZE(wild);
	union fields fields;
	struct rnd_state rng;

	rng_init(&rng, test, fixture_seed);
	for (round = 0; round < sweep + fixture_rounds; round++) {
		const u32 *v = fields.value;
		const char *log;
		bool used;

		/* First each wild value in each field of a good timing */
		if (round < sweep) {
			fields.raster = typical_raster(sheet);
			fields.value[round % FIELDS] = wild[round / FIELDS];
		} else {
			random_fields(&rng, sheet, &fields);
		}

		set_fields(f, &fields);
		KUNIT_ASSERT_EQ(test, fixture_bind(f), 0);
		log = fixture_log(f);
		used = !strstr(log, DATASHEET_MODE);
		KUNIT_ASSERT_EQ_MSG(test, used, sheet_allows(sheet, &fields.raster),
				    "%u Hz, %u %u %u %u, %u %u %u %u: %s", v[0], v[1],
				    v[2], v[3], v[4], v[5], v[6], v[7], v[8], log);
		KUNIT_ASSERT_EQ_MSG(test, used, !strstr(log, "; allowed: "), "%s", log);

		accepted += used;
		if (used)
			expect_mode(f, &fields.raster);
		else
			expect_datasheet_mode(f);
		fixture_unbind(f);
	}

	/* Or the random rounds would prove little. */
	KUNIT_EXPECT_GT(test, accepted, fixture_rounds / 10);
	KUNIT_EXPECT_LT(test, accepted, fixture_rounds * 9 / 10);
}

static struct kunit_case timing_cases[] = {
	KUNIT_CASE_PARAM(tcg043wq_limit, tcg043wq_gen_params),
	KUNIT_CASE_PARAM(both_vga_panels_limit, vga_gen_params),
	KUNIT_CASE_PARAM(tcg057vg_limit, tcg057vg_gen_params),
	KUNIT_CASE_PARAM(tcg104vg_limit, tcg104vg_gen_params),
	KUNIT_CASE_PARAM(tcg035qv_limit, tcg035qv_gen_params),
	KUNIT_CASE_PARAM(form_and_flags, form_gen_params),
	KUNIT_CASE(waits_are_frames_of_the_override),
	KUNIT_CASE_PARAM(random_timings_agree_with_the_datasheet, tft_gen_params),
	{ }
};

PANEL_SUITE("timing", timing_cases);
