// SPDX-License-Identifier: GPL-2.0
/* The TCG035QV's SPI frames, and the bus that carries them. */

#include <linux/spi/spi.h>

#include "fixture.h"

static const struct frames {
	const char *name;
	const char *edits;
	u32 index_start, data_start, r01, r05;
} frame_rows[] = {
	{ "as in the datasheet", "", 0x70, 0x72, 0x7300, 0xf444 },
	{ "REST strapped", "-reset-gpios", 0x70, 0x72, 0x7300, 0xf444 },
	{ "device 0", "kyo,spi-device-id=0", 0x70, 0x72, 0x7300, 0xf444 },
	{ "device 1", "kyo,spi-device-id=1", 0x74, 0x76, 0x7300, 0xf444 },
	{ "turned by 180", "rotation=180", 0x70, 0x72, 0x3100, 0xf444 },
	{ "turned by 90", "rotation=90", 0x70, 0x72, 0x7300, 0xf444 },
	{ "rising edge", "port/endpoint/pclk-sample=1", 0x70, 0x72, 0x7300, 0xf444 },
	{ "falling edge", "port/endpoint/pclk-sample=0", 0x70, 0x72, 0x7300, 0xf044 },
};

TEST_ROWS(frames, frame_rows);

static void expect_frames(struct fixture *f, const struct frames *row)
{
	const u32 *frame = f->board.frames;
	unsigned int i;

	/* One frame that changes nothing takes the stray clock of some buses. */
	KUNIT_ASSERT_EQ(f->test, f->board.frame_count, 1 + 2 * SHEET_REGISTERS);
	KUNIT_EXPECT_EQ(f->test, frame[0] >> 16, row->index_start);

	for (i = 0; i < SHEET_REGISTERS; i++) {
		u32 index = sheet_registers[i] >> 16;
		u32 value = index == 0x01 ? row->r01 :
			    index == 0x05 ? row->r05 : sheet_registers[i] & 0xffff;

		KUNIT_EXPECT_EQ(f->test, frame[1 + 2 * i], row->index_start << 16 | index);
		KUNIT_EXPECT_EQ_MSG(f->test, frame[2 + 2 * i], row->data_start << 16 | value,
				    "R%02Xh", index);
	}

	f->board.frame_count = 0;
}

/* Enable, unblank and resume each send the datasheet's registers, in its order. */
static void every_power_up_writes_them_all(struct kunit *test)
{
	const struct frames *row = test->param_value;
	struct fixture *f = fixture_start(test, &sheet_tcg035qv, row->edits);

	fixture_on(f);
	expect_frames(f, row);

	fixture_off(f);
	fixture_on(f);
	expect_frames(f, row);

	fixture_suspend(f);
	fixture_resume(f);
	expect_frames(f, row);
}

/* The first frame comes before REST rises: with a dead bus, REST never does. */
static void first_frame_goes_out_in_reset(struct kunit *test)
{
	struct fixture *f = fixture_start(test, &sheet_tcg035qv, "");

	f->board.stuck = BIT(PIN_REGS);
	fixture_on(f);
	KUNIT_EXPECT_STREQ(test, fixture_trace(f), "+VDD -VDD");
}

static const struct bus_setting {
	const char *name;
	const char *edits;
	u32 mode, hz;
} bus_settings[] = {
	{ "mode 0", "", SPI_MODE_0, 1000000 },
	{ "mode 3", "spi-cpol spi-cpha", SPI_MODE_3, 1000000 },
	{ "20 MHz", "spi-max-frequency=20000000", SPI_MODE_0, 20000000 },
	{ "faster than the panel", "spi-max-frequency=48000000", SPI_MODE_0, 20000000 },
	{ "mode 2", "spi-cpol", SPI_MODE_0, 1000000 },
	{ "no limit given on a faster bus", "-spi-max-frequency", SPI_MODE_0, 20000000 },
};

TEST_ROWS(bus_setting, bus_settings);

/* SPI mode, clock and chip select delays are within the datasheet. */
static void bus_is_set_within_the_datasheet(struct kunit *test)
{
	const struct bus_setting *row = test->param_value;
	struct fixture *f = fixture_start(test, &sheet_tcg035qv, row->edits);
	struct spi_device *spi = to_spi_device(f->dev);

	/* Twice, as the driver changes the device's mode while VDD is off */
	fixture_unbind(f);
	KUNIT_ASSERT_EQ(test, fixture_bind(f), 0);
	fixture_on(f);
	KUNIT_EXPECT_EQ(test, spi->mode, row->mode);
	KUNIT_EXPECT_EQ(test, spi->max_speed_hz, row->hz);

	/* Tcss, Tcsh and Tcs */
	KUNIT_EXPECT_GE(test, spi_delay_to_ns(&spi->cs_setup, NULL), 50);
	KUNIT_EXPECT_GE(test, spi_delay_to_ns(&spi->cs_hold, NULL), 50);
	KUNIT_EXPECT_GE(test, spi_delay_to_ns(&spi->cs_inactive, NULL), 50);
}

/* A chip select delay that the board has made longer is not shortened. */
static void longer_select_delay_is_kept(struct kunit *test)
{
	struct fixture *f = fixture_build(test, &sheet_tcg035qv, "");
	struct spi_device *spi = to_spi_device(f->dev);

	spi->cs_setup = (struct spi_delay){ 2, SPI_DELAY_UNIT_USECS };
	KUNIT_ASSERT_EQ(test, fixture_bind(f), 0);
	KUNIT_EXPECT_EQ(test, spi_delay_to_ns(&spi->cs_setup, NULL), 2000);
}

/* CSB, SCK and SDI are low after probe, after blanking and after unbind. */
static void lines_are_low_without_vdd(struct kunit *test)
{
	const struct bus_setting *row = test->param_value;
	struct fixture *f = fixture_start(test, &sheet_tcg035qv, row->edits);

	KUNIT_EXPECT_EQ(test, f->lcd->spi_high, 0);
	fixture_on(f);
	KUNIT_EXPECT_TRUE(test, f->lcd->spi_high & SPI_CSB);
	fixture_off(f);
	KUNIT_EXPECT_EQ(test, f->lcd->spi_high, 0);
	fixture_on(f);
	fixture_unbind(f);
	KUNIT_EXPECT_EQ(test, f->lcd->spi_high, 0);
}

/* They are low while probe waits, but a panel that keeps its VDD is not selected. */
static void select_follows_the_supply(struct kunit *test)
{
	struct fixture *f = fixture_build(test, &sheet_tcg035qv, "backlight=&late");

	KUNIT_EXPECT_EQ(test, fixture_bind(f), -EAGAIN);
	KUNIT_EXPECT_EQ(test, f->lcd->spi_high, 0);

	f = fixture_build(test, &sheet_tcg035qv, "backlight=&late /vdd/regulator-always-on");
	KUNIT_EXPECT_EQ(test, fixture_bind(f), -EAGAIN);
	KUNIT_EXPECT_EQ(test, f->lcd->spi_high, SPI_CSB);

	f = fixture_build(test, &sheet_tcg035qv, "backlight=&late -power-supply");
	KUNIT_EXPECT_EQ(test, fixture_bind(f), -EAGAIN);
	KUNIT_EXPECT_EQ(test, f->lcd->spi_high, SPI_CSB);

	/* As an earlier probe leaves them if it has waited for that supply */
	f = fixture_build(test, &sheet_tcg035qv, "/vdd/regulator-always-on");
	fake_lcd_spi_lines(f->lcd, 0);
	KUNIT_ASSERT_EQ(test, fixture_bind(f), 0);
	KUNIT_EXPECT_EQ(test, f->lcd->spi_high, SPI_CSB);
	fixture_on(f);
	fixture_off(f);
	KUNIT_EXPECT_EQ(test, f->lcd->spi_high, SPI_CSB);
}

static struct kunit_case register_cases[] = {
	KUNIT_CASE_PARAM(every_power_up_writes_them_all, frames_gen_params),
	KUNIT_CASE(first_frame_goes_out_in_reset),
	KUNIT_CASE_PARAM(bus_is_set_within_the_datasheet, bus_setting_gen_params),
	KUNIT_CASE_PARAM(lines_are_low_without_vdd, bus_setting_gen_params),
	KUNIT_CASE(select_follows_the_supply),
	KUNIT_CASE(longer_select_delay_is_kept),
	{ }
};

PANEL_SUITE("registers", register_cases);
