// SPDX-License-Identifier: GPL-2.0
/*
 * Kyocera TCG035QVLPDANN-GN50, 3.5" TFT, specification TQ3C-8EAF0-E1YAD25-00
 *
 * The frame format and the meaning of the register bits are inferred: the
 * register values are those of the Himax HX8238 family.
 */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/regulator/consumer.h>
#include <linux/spi/spi.h>

#include "panel-kyocera.h"

#define START_INDEX		0x70
#define START_DATA		0x72
#define START_DEVICE_ID		BIT(2)

#define REG_NONE		0x00

#define REG_OUTPUT		0x01
#define OUTPUT_LEFT_TO_RIGHT	BIT(14)
#define OUTPUT_TOP_TO_BOTTOM	BIT(9)

#define REG_AC_DRIVE		0x02
#define REG_POWER_1		0x03
#define REG_DATA_FILTER		0x04

#define REG_FUNCTION		0x05
#define FUNCTION_LATCH_RISING	BIT(10)

#define REG_CONTRAST		0x0a
#define REG_FRAME_CYCLE		0x0b
#define REG_POWER_2		0x0d
#define REG_POWER_3		0x0e
#define REG_GATE_START		0x0f
#define REG_H_PORCH		0x16
#define REG_V_PORCH		0x17
#define REG_POWER_4		0x1e
#define REG_GAMMA(n)		(0x30 + (n))
#define REG_GAMMA_POSITIVE	0x3a
#define REG_GAMMA_NEGATIVE	0x3b

#define SCK_MAX_HZ		20000000	/* Tsc, the clock's period */
#define CSB_NS			50		/* Tcss, Tcsh and Tcs: set-up, hold, gap */
#define RESET_US		10		/* Tres, REST low */
#define RESET_RECOVERY_US	1000		/* ours, REST high to the first write */

/**
 * struct tcg035qv - How the board wants the frames sent
 * @mode: SPI_MODE_0 or SPI_MODE_3
 * @device_id: 0 or 1
 */
struct tcg035qv {
	u32 mode;
	u32 device_id;
};

/* Section 8-3. They are lost with VDD and cannot be read back. */
static const struct {
	u8 index;
	u16 value;
} tcg035qv_registers[] = {
	{ REG_OUTPUT, 0x7300 },
	{ REG_AC_DRIVE, 0x0200 },
	{ REG_POWER_1, 0x6464 },
	{ REG_DATA_FILTER, 0x04c7 },
	{ REG_FUNCTION, 0xf444 },
	{ 0x06, 0xe860 },
	{ 0x08, 0x06ff },
	{ REG_CONTRAST, 0x4008 },
	{ REG_FRAME_CYCLE, 0xd400 },
	{ REG_POWER_2, 0x422c },
	{ REG_POWER_3, 0x2d00 },
	{ REG_GATE_START, 0x0000 },
	{ REG_H_PORCH, 0x9f80 },
	{ REG_V_PORCH, 0x2212 },
	{ REG_POWER_4, 0x006d },
	{ REG_GAMMA(0), 0x0001 },
	{ REG_GAMMA(1), 0x0105 },
	{ REG_GAMMA(2), 0x0000 },
	{ REG_GAMMA(3), 0x0102 },
	{ REG_GAMMA(4), 0x0707 },
	{ REG_GAMMA(5), 0x0206 },
	{ REG_GAMMA(6), 0x0607 },
	{ REG_GAMMA(7), 0x0201 },
	{ REG_GAMMA_POSITIVE, 0x1400 },
	{ REG_GAMMA_NEGATIVE, 0x1400 },
};

/* A message of its own, so that every controller raises CSB after it. */
static int tcg035qv_send(struct kyo_panel *kp, u8 start, u16 word)
{
	const struct tcg035qv *lcd = kp->priv;
	const u8 frame[] = {
		start | (lcd->device_id ? START_DEVICE_ID : 0), word >> 8, word,
	};

	return spi_write_then_read(to_spi_device(kp->dev), frame, sizeof(frame),
				   NULL, 0);
}

static int tcg035qv_write(struct kyo_panel *kp, u8 index, u16 value)
{
	int ret;

	ret = tcg035qv_send(kp, START_INDEX, index);
	if (ret)
		return ret;

	return tcg035qv_send(kp, START_DATA, value);
}

static int tcg035qv_configure(struct kyo_panel *kp)
{
	unsigned int i;
	int ret;

	/*
	 * Some controllers move SCK to its idle level only after CSB has
	 * fallen, which gives their first frame a 25th clock. Let that be a
	 * frame that does not matter.
	 */
	ret = tcg035qv_send(kp, START_INDEX, REG_NONE);
	if (ret)
		return ret;

	/* Twice, as a delay this short may end a little early. */
	fsleep(2 * RESET_US);
	if (kp->reset) {
		ret = gpiod_direction_output(kp->reset, 0);
		if (ret)
			return ret;
	}
	fsleep(RESET_RECOVERY_US);

	for (i = 0; i < ARRAY_SIZE(tcg035qv_registers); i++) {
		u8 index = tcg035qv_registers[i].index;
		u16 value = tcg035qv_registers[i].value;

		if (index == REG_OUTPUT && kp->flipped)
			value &= ~(OUTPUT_LEFT_TO_RIGHT | OUTPUT_TOP_TO_BOTTOM);
		if (index == REG_FUNCTION && !kp->latch_rising)
			value &= ~FUNCTION_LATCH_RISING;

		ret = tcg035qv_write(kp, index, value);
		if (ret) {
			/* SDI keeps the last bit. Like the table, end with a 0. */
			tcg035qv_send(kp, START_INDEX, REG_NONE);
			return ret;
		}
	}

	return 0;
}

/* Also ends a chip select that was left active. */
static int tcg035qv_set_mode(struct spi_device *spi, u32 mode)
{
	spi->mode = (spi->mode & ~(SPI_MODE_X_MASK | SPI_LSB_FIRST)) | mode;

	return spi_setup(spi);
}

/*
 * An idle bus has CSB high, and in mode 3 SCK too, which would feed the
 * unpowered panel. So go to mode 0, and leave the chip select active after a
 * transfer of no bits. The inputs bear 4.0 V without VDD, so a controller that
 * cannot do this is no reason to keep VDD on.
 */
static void tcg035qv_lower_bus(struct spi_device *spi)
{
	struct spi_transfer select = { .cs_change = 1 };
	int ret = 0;

	if (spi->mode & SPI_CPOL)
		ret = tcg035qv_set_mode(spi, SPI_MODE_0);
	if (!ret)
		ret = spi_sync_transfer(spi, &select, 1);
	if (ret)
		dev_warn(&spi->dev, "cannot take the SPI lines low: %pe\n", ERR_PTR(ret));
}

static int tcg035qv_set_bus(struct kyo_panel *kp, bool on)
{
	struct spi_device *spi = to_spi_device(kp->dev);
	const struct tcg035qv *lcd = kp->priv;

	/* With CSB low, a panel that keeps its power would hear the bus's other devices. */
	if (on || kp->vdd_always_on)
		return tcg035qv_set_mode(spi, lcd->mode);

	tcg035qv_lower_bus(spi);

	return 0;
}

/* For a probe that fails before it has switched anything */
static bool tcg035qv_has_power(struct kyo_panel *kp)
{
	if (!kp)
		return false;

	if (kp->vdd.regulator)
		return regulator_is_enabled(kp->vdd.regulator) > 0;

	return !kp->vdd_name && gpiod_count(kp->dev, "enable") <= 0;
}

static void tcg035qv_lengthen(struct spi_delay *delay)
{
	if (spi_delay_to_ns(delay, NULL) < CSB_NS)
		*delay = (struct spi_delay){ CSB_NS, SPI_DELAY_UNIT_NSECS };
}

/* From the node, as an earlier binding has changed the device's settings. */
static void tcg035qv_parse(struct kyo_panel *kp)
{
	struct device_node *np = kp->dev->of_node;
	bool cpol = of_property_present(np, "spi-cpol");
	bool cpha = of_property_present(np, "spi-cpha");
	struct tcg035qv *lcd;
	u32 value;

	lcd = devm_kzalloc(kp->dev, sizeof(*lcd), GFP_KERNEL);
	if (!lcd) {
		kyo_panel_report(kp, -ENOMEM, "cannot set up the SPI bus");
		return;
	}
	kp->priv = lcd;

	if (kyo_panel_read_cell(kp, np, "kyo,spi-device-id", &value, 0)) {
		if (value <= 1)
			lcd->device_id = value;
		else
			kyo_panel_warn(kp, "kyo,spi-device-id is %u; allowed: 0 or 1; using 0",
				       value);
	}

	if (kyo_panel_read_cell(kp, np, "spi-max-frequency", &value, 0) &&
	    value > SCK_MAX_HZ)
		kyo_panel_warn(kp, "spi-max-frequency is %u; using the panel's limit of %u",
			       value, SCK_MAX_HZ);

	/* Modes 0 and 3 both sample on the rising edge. */
	lcd->mode = cpol && cpha ? SPI_MODE_3 : SPI_MODE_0;
	if (cpol != cpha)
		kyo_panel_warn(kp,
			       "%s is set alone; allowed: both spi-cpol and spi-cpha, or neither; using neither",
			       cpol ? "spi-cpol" : "spi-cpha");

	if (of_property_present(np, "spi-lsb-first"))
		kyo_panel_warn(kp, "spi-lsb-first is not used; the panel takes the high bit first");

	if (of_property_present(np, "spi-cs-high"))
		kyo_panel_warn(kp,
			       "spi-cs-high is set, so the panel hears nothing unless the board inverts CSB");
}

static const char * const tcg035qv_properties[] = { "kyo,spi-device-id", NULL };

static const struct kyo_panel_desc tcg035qv_desc = {
	.features = KYO_TFT | KYO_REGISTERS,
	.width_mm = 71,
	.height_mm = 53,
	.bpc = 8,
	.vdd_uv = { { 3000000, 3600000 } },
	/*
	 * Section 8-1 has typical values only. The starts are fixed by R17h,
	 * and Tch + Tcl bound the clock. The other limits and the sync widths
	 * are ours. The latching edge is inferred.
	 */
	.timing = {
		.clock_hz = { 3250000, 6500000, 10000000 },	/* 1/Tc */
		.h = {
			.active = 320,				/* Thd */
			.total = { 388 + 1, 408, 388 + 255 },	/* Th */
			.sync = { .min = 1, .typ = 30 },
			.start = { 68, 68, 68 },		/* Thb */
		},
		.v = {
			.active = 240,				/* Tvd */
			.total = { 258 + 1, 262, 258 + 255 },	/* Tv */
			.sync = { .min = 1, .typ = 3 },
			.start = { 18, 18, 18 },		/* Tvb */
		},
		.latch_rising = true,
	},
	/* IF, sections 9 and 4-1 */
	.led = { .even_ua = 5000, .rated_ua = 15000, .absolute_ua = 30000 },
	/* Inferred; the off time is ours. */
	.wait = { .vdd_us = 1000, .light_frames = 10, .off_us = 100000 },
	.properties = tcg035qv_properties,
	.parse = tcg035qv_parse,
	.set_bus = tcg035qv_set_bus,
	.configure = tcg035qv_configure,
};

static int tcg035qv_probe(struct spi_device *spi)
{
	struct kyo_panel *kp;
	int ret;

	/* spi_setup() raises CSB, so it is left to tcg035qv_set_bus(). */
	spi->max_speed_hz = min_not_zero(spi->max_speed_hz, (u32)SCK_MAX_HZ);
	spi->bits_per_word = 8;
	tcg035qv_lengthen(&spi->cs_setup);
	tcg035qv_lengthen(&spi->cs_hold);
	tcg035qv_lengthen(&spi->cs_inactive);

	kp = kyo_panel_create(&spi->dev, &tcg035qv_desc);
	if (IS_ERR(kp)) {
		if (!tcg035qv_has_power(spi_get_drvdata(spi)))
			tcg035qv_lower_bus(spi);
		return PTR_ERR(kp);
	}

	ret = kyo_panel_take_over(kp);
	if (ret)
		return ret;

	return kyo_panel_add(kp);
}

static void tcg035qv_shutdown(struct spi_device *spi)
{
	struct kyo_panel *kp = spi_get_drvdata(spi);

	kyo_panel_unprepare(&kp->panel);
}

static const struct of_device_id tcg035qv_of_match[] = {
	{ .compatible = "kyo,tcg035qvlpdann-gn50" },
	{ }
};
MODULE_DEVICE_TABLE(of, tcg035qv_of_match);

/* An SPI device asks for its module by this name, not by its compatible. */
static const struct spi_device_id tcg035qv_ids[] = {
	{ .name = "tcg035qvlpdann-gn50" },
	{ }
};
MODULE_DEVICE_TABLE(spi, tcg035qv_ids);

static struct spi_driver tcg035qv_driver = {
	.probe = tcg035qv_probe,
	.shutdown = tcg035qv_shutdown,
	.id_table = tcg035qv_ids,
	.driver = {
		.name = "panel-kyocera-tcg035qv",
		.of_match_table = tcg035qv_of_match,
		.dev_groups = kyo_panel_groups,
		.pm = pm_sleep_ptr(&kyo_panel_pm_ops),
	},
};
module_spi_driver(tcg035qv_driver);

MODULE_DESCRIPTION("Kyocera TCG035QVLPDANN-GN50 panel driver");
MODULE_LICENSE("GPL");
